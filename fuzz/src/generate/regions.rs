//! Loops that are needed for their results alone, and loops with a rare call.

use super::Generator;
use super::builder::Operand;
use super::draft::Ty;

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
