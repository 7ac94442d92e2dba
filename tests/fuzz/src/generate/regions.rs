//! Loops that are needed for their results alone, and loops with a rare call.

use super::Generator;
use super::builder::Operand;
use super::draft::Ty;
use crate::externals::metadata::UNLIKELY;

#[derive(Clone, Copy)]
struct Search {
    /// Whether a round tests for the end before it tests the element.
    tests_end_first: bool,
    /// It has one more exit.
    gives_up: bool,
    /// Its result is a counter of its own.
    counts: bool,
    /// The first test stands above the loop, and again at the end of a round.
    is_rotated: bool,
}

impl Generator {
    /// A sum or a search over some words. Its recipe gives the same loop again.
    fn value_loop(&mut self, array: &str, end: &str, key: &str) -> Operand {
        let result = self.code.variable(Ty::I32, "0");
        self.code.set(result, key);
        self.count("0", end, "1", |this, counter| {
            let (element, old) = (this.current_element(array, counter), this.code.get(result));
            if this.chance(30) {
                let (found, on) = (this.compare("ult", &element, key), this.code.block());
                let [_, exit] = *this.loops.last().expect("this is a loop's body");
                this.branch(&found, [exit, on], "", on);
            }
            // Now and then two loops of one recipe differ after all.
            let opcode = if this.noise.u8(..12) == 0 { "sub" } else { this.pick(&["add", "xor"]) };
            let new = this.binary(opcode, &old, &element);
            this.code.set(result, new);
        });
        self.code.get(result)
    }

    /// Writes `shape`, which may call its argument for the same loop as often as it likes.
    fn with_value_loop(&mut self, shape: impl FnOnce(&mut Self, &dyn Fn(&mut Self) -> Operand)) {
        self.sealed(|this| {
            let (array, key, bound) = (this.base(), this.leaf(), this.leaf());
            let (end, recipe) = (this.plain("and", &bound, "3"), this.new_recipe());
            shape(this, &|this| this.follow(recipe, |this| this.value_loop(&array, &end, &key)));
        });
    }

    pub(super) fn partially_dead_loop(&mut self) {
        self.with_value_loop(|this, compute| {
            let mut value = if this.chance(15) { this.endless_value() } else { compute(this) };
            if this.chance(40) {
                value = this.operate(value);
            }
            this.obstacle();
            if this.chance(30) {
                let (condition, other) = (this.condition(), this.leaf());
                let text = format!("select i1 {condition}, i32 {value}, i32 {other}");
                let chosen = this.code.value(Ty::I32, text);
                this.show(&chosen);
            } else if this.chance(15) {
                let (condition, test) = (this.condition(), this.compare("ult", &value, "9"));
                let opcode = this.pick(&["and", "or"]);
                let both = this.code.value(Ty::I1, format!("{opcode} i1 {condition}, {test}"));
                this.when(&both, "", Self::call);
            } else if this.chance(25) {
                this.rarely(|this| this.show(&value));
                this.rarely(|this| this.show(&value));
            } else if this.chance(40) {
                this.either(|this, _| {
                    this.obstacle();
                    let own = this.operate(value.clone());
                    this.rarely(|this| this.show(&own));
                });
            } else {
                this.on_some_paths(|this| this.show(&value));
            }
        });
    }

    /// The rounds that a loop takes which ends on some inputs only.
    fn endless_value(&mut self) -> Operand {
        let (state, start) = (self.code.variable(Ty::I32, "0"), self.leaf());
        self.code.set(state, start);
        let [header, exit] = [(); 2].map(|()| self.code.block());
        self.code.jump(header, header);
        let old = self.code.get(state);
        let stepped = self.plain("add", &old, "2");
        let new = self.plain("and", &stepped, "7");
        self.code.set(state, new.clone());
        let goes_on = self.compare("ne", &new, "0");
        self.branch(&goes_on, [header, exit], "", exit);
        old
    }

    pub(super) fn repeated_loop(&mut self) {
        self.with_value_loop(|this, compute| {
            let show = |this: &mut Self| {
                let value = compute(this);
                this.consume(value);
            };
            if this.chance(40) {
                this.around_rare_obstacle(show);
            } else {
                if this.chance(50) {
                    this.sometimes(show)
                } else {
                    show(this)
                }
                this.obstacle();
                show(this);
            }
        });
    }

    /// Two searches for one key. The first may give up early, and the second may count.
    /// It may also be rotated, and then only seems to be a twin.
    pub(super) fn repeated_search(&mut self) {
        self.sealed(|this| {
            let (array, key, bound) = (this.base(), this.leaf(), this.leaf());
            let (key, end) = (this.plain("and", &key, "3"), this.plain("and", &bound, "3"));
            let (tests_end_first, gives_up) = (this.chance(50), this.chance(40));
            let first = Search { tests_end_first, gives_up, counts: false, is_rotated: false };
            let found = this.search(&array, &end, &key, first);
            this.consume(found);
            this.obstacle();
            let (counts, is_rotated) = (this.chance(50), this.chance(60));
            let second = Search { gives_up: false, counts, is_rotated, ..first };
            let found = this.search(&array, &end, &key, second);
            this.consume(found);
        });
    }

    fn search(&mut self, array: &str, end: &str, key: &str, form: Search) -> Operand {
        let [index, steps, word] = [(); 3].map(|()| self.code.variable(Ty::I32, "0"));
        self.code.set(index, "0");
        self.code.set(steps, "5");
        let [header, exit] = [(); 2].map(|()| self.code.block());
        let stops = |this: &mut Self, is_end: bool| {
            if is_end {
                let at = this.code.get(index);
                this.compare("ugt", &at, end)
            } else {
                let element = this.current_element(array, index);
                this.code.set(word, element.clone());
                let low = this.plain("and", &element, "3");
                this.compare("eq", &low, key)
            }
        };
        let test = |this: &mut Self, is_end: bool, on| {
            let stops = stops(this, is_end);
            this.branch(&stops, [exit, on], "", on);
        };
        let test_and_go_on = |this: &mut Self, is_end: bool| {
            let on = this.code.block();
            test(this, is_end, on);
        };
        if form.is_rotated {
            test(self, form.tests_end_first, header);
        } else {
            self.code.jump(header, header);
            test_and_go_on(self, form.tests_end_first);
        }
        if form.gives_up {
            let (at, on) = (self.code.get(index), self.code.block());
            let stops = self.compare("eq", &at, "1");
            self.branch(&stops, [exit, on], "", on);
        }
        test_and_go_on(self, !form.tests_end_first);
        for (variable, step) in [(index, "1"), (steps, "3")] {
            let old = self.code.get(variable);
            let new = self.plain("add", &old, step);
            self.code.set(variable, new);
        }
        if form.is_rotated {
            let stops = stops(self, form.tests_end_first);
            self.branch(&stops, [exit, header], "", exit);
        } else {
            self.code.jump(header, exit);
        }
        let result = if form.counts { steps } else { self.pick(&[index, word]) };
        self.code.get(result)
    }

    /// One call that only reads, under each of two conditions.
    pub(super) fn call_under_two_conditions(&mut self) {
        self.sealed(|this| {
            let pointer = this.place(Ty::I64).address;
            for _ in 0..2 {
                this.sometimes(|this| {
                    let claims = this.claim(&["range(i32 0, 400) ", "noundef "]);
                    let text = format!("call {claims}i32 @digest(ptr {pointer})");
                    let value = this.code.value(Ty::I32, text);
                    this.consume(value);
                    this.obstacle();
                });
                this.obstacle();
            }
        });
    }

    /// A cursor in memory, which a call may see before a round stores it. The store may be in an inner
    /// loop, or be left out.
    pub(super) fn call_and_cursor(&mut self) {
        self.sealed(|this| {
            let address = this.place(Ty::I32).address;
            let round = |this: &mut Self| {
                let condition = this.condition();
                this.when(&condition, UNLIKELY, Self::call);
                let advance = |this: &mut Self| {
                    let old = this.load_word(&address);
                    let new = this.plain("shl", &old, "1");
                    let new = this.plain("or", &new, "1");
                    this.store_word(&address, &new);
                };
                if this.chance(25) { this.sometimes(advance) } else { advance(this) }
            };
            this.repeat(|this, _| match this.chance(30) {
                true => this.repeat(|this, _| round(this)),
                false => round(this),
            });
        });
    }

    /// A call that only reads, in a loop that seldom changes its memory or its argument.
    pub(super) fn repeated_call(&mut self) {
        let recipe = self.new_recipe();
        self.around_rare_obstacle(|this| {
            let value = this.follow(recipe, Self::reading_call);
            this.keep(value);
        });
    }

    /// A counter in memory, and a call that may see it.
    pub(super) fn counter_and_call(&mut self) {
        self.sealed(|this| {
            let address = this.place(Ty::I32).address;
            this.repeat(|this, _| {
                let old = this.load_word(&address);
                let new = this.plain("add", &old, "1");
                this.store_word(&address, &new);
                this.rarely(Self::call);
                if this.chance(30) {
                    this.sometimes(Self::assign);
                }
                if this.chance(30) {
                    this.rarely(Self::call);
                }
            });
        });
    }

    fn around_rare_obstacle(&mut self, work: impl Fn(&mut Self)) {
        self.count("0", "4", "1", |this, _| {
            if this.chance(50) {
                this.sometimes(&work)
            } else {
                work(this)
            }
            this.rarely(|this| match this.rng.u8(..4) {
                0 => this.move_pointer(),
                1 => this.store(),
                2 => this.call(),
                _ => this.obstacle(),
            });
        });
    }
}
