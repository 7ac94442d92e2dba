//! Loops: plain ones, and those whose stores, values or whole bodies a pass should remove.

use super::Generator;
use super::builder::{Operand, Variable};
use super::draft::Ty;
use crate::externals::metadata::{MUST_PROGRESS, UNLIKELY};

impl Generator {
    fn progress(&mut self) -> &'static str {
        self.pick(&["", MUST_PROGRESS])
    }

    /// Runs `body` with a counter from `start` while it is below `end`. Tested at the bottom, the
    /// loop runs at least once.
    pub(super) fn count(
        &mut self,
        start: &str,
        end: &str,
        step: &str,
        body: impl FnOnce(&mut Self, Variable),
    ) {
        let (counter, bound) = (self.code.variable(Ty::I32, "0"), self.code.variable(Ty::I32, "0"));
        self.code.set(counter, start);
        self.code.set(bound, end);
        let goes_on = |this: &mut Self| {
            let (index, end) = (this.code.get(counter), this.code.get(bound));
            this.compare("slt", &index, &end)
        };
        let [header, latch, exit] = [(); 3].map(|()| self.code.block());
        let tests_at_top = self.chance(35);
        if !tests_at_top && self.chance(40) {
            let condition = goes_on(self);
            self.branch(&condition, [header, exit], "", header);
        } else {
            self.code.jump(header, header);
        }
        if tests_at_top {
            let (condition, first) = (goes_on(self), self.code.block());
            self.branch(&condition, [first, exit], "", first);
        }
        self.loops.push([latch, exit]);
        body(self, counter);
        self.loops.pop();
        self.code.jump(latch, latch);
        let (index, opcode) =
            (self.code.get(counter), self.pick(&["add", "add nsw", "add nuw nsw"]));
        let next = self.plain(opcode, &index, step);
        self.code.set(counter, next);
        let progress = self.progress();
        if tests_at_top {
            self.code.exit(format!("br label %b{header}{progress}"), exit);
        } else {
            let condition = goes_on(self);
            self.branch(&condition, [header, exit], progress, exit);
        }
    }

    /// A counted loop of at most four rounds.
    pub(super) fn repeat(&mut self, body: impl FnOnce(&mut Self, Variable)) {
        let end = if self.chance(30) {
            self.rng.u8(1..=4).to_string()
        } else {
            let value = self.leaf();
            self.plain("and", &value, "3")
        };
        self.count("0", &end, "1", body);
    }

    /// The address of element `index` in an array of `i32`.
    pub(super) fn element(&mut self, array: &str, index: &str) -> Operand {
        let index = self.code.value(Ty::I64, format!("sext i32 {index} to i64"));
        self.code.value(Ty::Ptr, format!("getelementptr inbounds i32, ptr {array}, i64 {index}"))
    }

    pub(super) fn current_element(&mut self, array: &str, counter: Variable) -> Operand {
        let index = self.code.get(counter);
        let address = self.element(array, &index);
        self.load_word(&address)
    }

    /// Applies an operation to a variable.
    fn update(&mut self, variable: Variable, opcode: &str, operand: &str) {
        let old = self.code.get(variable);
        let new = self.binary(opcode, &old, operand);
        self.code.set(variable, new);
    }

    pub(super) fn counted_loop(&mut self) {
        self.repeat(|this, counter| {
            if this.chance(50) {
                let index = this.code.get(counter);
                this.keep(index);
            }
            this.body(3);
            this.simple_statement();
        });
    }

    /// A loop that only the world knows the end of.
    pub(super) fn open_loop(&mut self) {
        let [header, latch, exit] = [(); 3].map(|()| self.code.block());
        self.code.jump(header, header);
        self.loops.push([latch, exit]);
        self.simple_statement();
        self.body(3);
        self.loops.pop();
        self.code.jump(latch, latch);
        let answer = self.code.value(Ty::I32, "call i32 @next()".into());
        let condition = self.compare("ugt", &answer, "3");
        self.branch(&condition, [header, exit], "", exit);
    }

    /// `break` or `continue`, of any enclosing loop.
    pub(super) fn leave_loop(&mut self) {
        if self.loops.is_empty() {
            return self.counted_loop();
        }
        let target = self.loops[self.rng.usize(..self.loops.len())][self.rng.usize(..2)];
        let (condition, weights, on) = (self.condition(), self.weights(), self.code.block());
        self.branch(&condition, [target, on], weights, on);
    }

    /// A loop nest whose result is seldom needed, and which may hide a loop that does not end.
    pub(super) fn dead_loop(&mut self) {
        let sum = self.code.variable(Ty::I32, "0");
        self.repeat(|this, _| {
            let value = this.expression();
            this.update(sum, "add", &value);
            match this.rng.u8(..5) {
                0 => this.dead_loop(),
                1 => this.endless_loop(),
                2 => this.sometimes(|this| this.update(sum, "xor", "5")),
                _ => {}
            }
        });
        if self.chance(25) {
            let value = self.code.get(sum);
            self.sometimes(|this| this.show(&value));
        }
    }

    /// A loop with no effect that ends on some inputs only. It may have two entries.
    pub(super) fn endless_loop(&mut self) {
        let state = self.code.variable(Ty::I32, "0");
        let start = self.leaf();
        self.code.set(state, start);
        let [header, latch, exit] = [(); 3].map(|()| self.code.block());
        if self.chance(25) {
            let condition = self.condition();
            self.branch(&condition, [header, latch], "", header);
        } else {
            self.code.jump(header, header);
        }
        let old = self.code.get(state);
        let stepped = self.plain("add", &old, "2");
        let new = self.plain("and", &stepped, "7");
        self.code.set(state, new);
        self.code.jump(latch, latch);
        let value = self.code.get(state);
        let (condition, progress) =
            (self.compare("ne", &value, "0"), self.pick(&["", "", MUST_PROGRESS]));
        self.branch(&condition, [header, exit], progress, exit);
    }

    /// Writes one location in each round, or in some rounds.
    pub(super) fn counter_loop(&mut self) {
        self.sealed(|this| {
            let address = this.place(Ty::I32).address;
            let write = |this: &mut Self| match this.rng.u8(..6) {
                0 => this.memset(),
                1 => {
                    let value = this.expression();
                    this.store_word(&address, &value);
                }
                _ => {
                    let (old, amount) = (this.load_word(&address), this.leaf());
                    let new = this.binary("add", &old, &amount);
                    this.store_word(&address, &new);
                }
            };
            this.repeat(|this, counter| {
                let value = this.current_element("%r", counter);
                this.keep(value.clone());
                if this.chance(60) {
                    let condition = this.test(&value);
                    this.when(&condition, "", write);
                } else {
                    write(this);
                }
                this.body(1);
            });
        });
    }

    /// Advances a length in memory that a rare call in the loop may read and change.
    pub(super) fn cursor_loop(&mut self) {
        self.sealed(|this| {
            let cursor = this.base();
            this.repeat(|this, _| {
                let length = this.load_word(&cursor);
                let is_full = this.test(&length);
                this.when(&is_full, UNLIKELY, |this| this.call_with(&cursor));
                let length = this.load_word(&cursor);
                if this.chance(50) {
                    let (index, array) =
                        (this.plain("and", &length, "3"), this.pick(&["%r", "%r", "%q", "@g1"]));
                    let item = this.element(array, &index);
                    this.store_word(&item, &length);
                }
                let next = this.binary("add", &length, "1");
                this.store_word(&cursor, &next);
                this.body(1);
            });
        });
    }

    /// Computes on an element what the round before computed on its neighbour.
    pub(super) fn neighbour_loop(&mut self) {
        self.sealed(|this| {
            let (array, recipe) = (this.base(), this.new_recipe());
            this.repeat(|this, counter| {
                let index = this.code.get(counter);
                let next = this.plain("add nsw", &index, "1");
                let [here, there] = [&index, &next].map(|index| {
                    let address = this.element(&array, index);
                    let value = this.load_word(&address);
                    this.follow(recipe, |this| this.operate(value))
                });
                let difference = this.plain("xor", &here, &there);
                if this.chance(30) {
                    let (other, index) = (this.base(), this.pick(&[&index, &next]));
                    let address = this.element(&other, index);
                    this.store_word(&address, &difference);
                }
                this.consume(difference);
            });
        });
    }

    /// Computes above a loop what only its rare cases use, as LICM leaves it.
    pub(super) fn hoisted_loop(&mut self) {
        self.sealed(|this| {
            let depth = this.rng.u32(1..=3);
            let invariant = this.chain(depth);
            this.repeat(|this, _| {
                for _ in 0..this.rng.u8(1..=2) {
                    this.rarely(|this| {
                        this.consume(invariant.clone());
                        this.body(1);
                        this.consume(invariant.clone());
                    });
                }
                this.simple_statement();
            });
        });
    }

    /// Two variables that get the same updates, or nearly.
    pub(super) fn twin_loop(&mut self) {
        let twins = [(); 2].map(|()| self.code.variable(Ty::I32, "0"));
        let start = self.leaf();
        for twin in twins {
            let start = if self.chance(8) { self.leaf() } else { start.clone() };
            self.code.set(twin, start);
        }
        self.repeat(|this, counter| {
            if this.chance(50) {
                let [first, second] = twins.map(|twin| this.code.get(twin));
                let differ = this.compare("ne", &first, &second);
                this.when(&differ, "", |this| {
                    this.emit();
                    this.update(twins[1], "xor", "1");
                });
            }
            let (step, recipe) = (this.current_element("%p", counter), this.new_recipe());
            for twin in twins {
                let recipe = if this.chance(8) { this.new_recipe() } else { recipe };
                this.update(twin, "add", &step);
                let old = this.code.get(twin);
                let new = this.follow(recipe, |this| this.operate(old));
                this.code.set(twin, new);
            }
            this.body(1);
        });
        for twin in twins {
            let value = self.code.get(twin);
            self.consume(value);
        }
    }

    /// A variable that rises only below a limit, and a test that is at or just past its range.
    pub(super) fn bounded_loop(&mut self) {
        let (depth, limit) = (self.code.variable(Ty::I32, "0"), self.rng.i32(1..4));
        let start = self.pick(&["0", "0", "1", "-1"]);
        self.code.set(depth, start);
        self.repeat(|this, _| {
            let (value, predicate) =
                (this.code.get(depth), this.pick(&["slt", "ult", "sle", "ne"]));
            let has_room = this.compare(predicate, &value, &limit.to_string());
            this.when(&has_room, "", |this| {
                let step = this.leaf();
                let step = if this.chance(50) { this.plain("and", &step, "1") } else { "1".into() };
                this.update(depth, "add", &step);
            });
            let (value, predicate) =
                (this.code.get(depth), this.pick(&["sgt", "ugt", "sge", "eq"]));
            let threshold = limit + this.rng.i32(-1..3);
            let is_beyond = this.compare(predicate, &value, &threshold.to_string());
            this.when(&is_beyond, "", |this| {
                this.emit();
                this.update(depth, "sub", "2");
            });
        });
        let value = self.code.get(depth);
        self.consume(value);
    }

    /// A variable that stays constant only because the code that changes it is never reached.
    pub(super) fn optimistic_loop(&mut self) {
        let state = self.code.variable(Ty::I32, "1");
        self.code.set(state, "1");
        self.repeat(|this, _| {
            let value = this.code.get(state);
            let has_changed = this.compare("ne", &value, "1");
            this.when(&has_changed, "", |this| this.code.set(state, "2"));
            let (value, other) = (this.code.get(state), this.leaf());
            let (opcode, right) =
                this.pick(&[("sub", other.as_str()), ("xor", &other), ("mul", "0"), ("and", "1")]);
            let zero = this.binary(opcode, &other, right);
            let minuend = this.plain("add", &zero, "2");
            let new = this.binary("sub", &minuend, &value);
            this.code.set(state, new);
            this.body(1);
        });
        let value = self.code.get(state);
        self.consume(value);
    }
}
