//! Branches, switches, jumps, calls and the ways out of a function.

use super::builder::Operand;
use super::draft::{BlockId, Ty};
use super::{Generator, LABELS};
use crate::externals::metadata::{LIKELY, UNLIKELY};

impl Generator {
    pub(super) fn weights(&mut self) -> &'static str {
        self.pick(&["", "", "", UNLIKELY, UNLIKELY, LIKELY])
    }

    /// Ends the block with a conditional branch, and goes on in `next`.
    pub(super) fn branch(
        &mut self,
        condition: &str,
        [yes, no]: [BlockId; 2],
        metadata: &str,
        next: BlockId,
    ) {
        self.code.exit(format!("br i1 {condition}, label %b{yes}, label %b{no}{metadata}"), next);
    }

    /// A triangle, whose short side is a critical edge.
    pub(super) fn when(&mut self, condition: &str, weights: &str, arm: impl FnOnce(&mut Self)) {
        let (then, join) = (self.code.block(), self.code.block());
        self.branch(condition, [then, join], weights, then);
        arm(self);
        self.code.jump(join, join);
    }

    pub(super) fn sometimes(&mut self, arm: impl FnOnce(&mut Self)) {
        let (condition, weights) = (self.condition(), self.weights());
        self.when(&condition, weights, arm);
    }

    pub(super) fn rarely(&mut self, arm: impl FnOnce(&mut Self)) {
        let (condition, weights) = (self.condition(), self.pick(&[UNLIKELY, UNLIKELY, ""]));
        self.when(&condition, weights, arm);
    }

    /// A diamond. `arm` is told which side it writes.
    pub(super) fn either(&mut self, mut arm: impl FnMut(&mut Self, bool)) {
        let (condition, weights) = (self.condition(), self.weights());
        let (yes, no, join) = (self.code.block(), self.code.block(), self.code.block());
        self.branch(&condition, [yes, no], weights, yes);
        arm(self, true);
        self.code.jump(join, no);
        arm(self, false);
        self.code.jump(join, join);
    }

    /// A switch with repeated targets, cases that go straight to the join, and fall-through.
    pub(super) fn cases(&mut self, mut arm: impl FnMut(&mut Self)) {
        let value = self.leaf();
        let value = if self.chance(60) { self.plain("and", &value, "7") } else { value };
        let targets: Vec<BlockId> = (0..self.rng.u8(3..=5)).map(|_| self.code.block()).collect();
        let join = targets[targets.len() - 1];
        let mut text = format!("switch i32 {value}, label %b{} [", self.pick(&targets));
        for case in 0..targets.len() + self.rng.usize(..3) {
            let target = targets.get(case).copied().unwrap_or_else(|| self.pick(&targets));
            text += &format!(" i32 {case}, label %b{target}");
        }
        self.code.exit(text + " ]", targets[0]);
        for &next in &targets[1..] {
            arm(self);
            let target = if self.chance(20) { next } else { join };
            self.code.jump(target, next);
        }
    }

    /// If a condition holds, runs `arm` and ends its block with the terminator that it gives.
    pub(super) fn leave(&mut self, weights: &str, arm: impl FnOnce(&mut Self) -> String) {
        let (condition, out, on) = (self.condition(), self.code.block(), self.code.block());
        self.branch(&condition, [out, on], weights, out);
        let exit = arm(self);
        self.code.exit(exit, on);
    }

    pub(super) fn if_then(&mut self) {
        self.sometimes(|this| {
            this.body(2);
            this.simple_statement();
        });
    }

    pub(super) fn if_else(&mut self) {
        self.either(|this, _| this.body(3));
    }

    pub(super) fn switch(&mut self) {
        self.cases(|this| if this.chance(50) { this.simple_statement() } else { this.body(2) });
    }

    /// The same statement in several arms, so that its copies meet in a phi.
    pub(super) fn matching_arms(&mut self) {
        let recipe = self.new_recipe();
        let arm = |this: &mut Self| {
            this.body(1);
            this.follow(recipe, Self::simple_statement);
            if this.chance(25) {
                this.body(1);
            }
        };
        if self.chance(70) { self.either(|this, _| arm(this)) } else { self.cases(arm) }
    }

    pub(super) fn return_instruction(&mut self) -> String {
        let mut result = if self.chance(30) { self.expression() } else { self.leaf() };
        for _ in 0..self.rng.u8(..3) {
            let other = self.leaf();
            result = self.plain("xor", &result, &other);
        }
        for local in self.marked_locals.clone() {
            self.lifetime("end", &local);
        }
        format!("ret i32 {result}")
    }

    pub(super) fn early_return(&mut self) {
        let weights = self.weights();
        self.leave(weights, |this| {
            this.body(1);
            this.return_instruction()
        });
    }

    /// Puts here a label that an earlier `goto` named or that a later one may name, if one is left.
    pub(super) fn place_label(&mut self) -> bool {
        let label =
            self.labels.iter().copied().find(|&label| !self.code.is_placed(label) && !self.sealed);
        label.inspect(|&label| self.code.jump(label, label)).is_some()
    }

    /// Jumps anywhere, into loops too, which makes them irreducible.
    pub(super) fn goto(&mut self) {
        if self.labels.is_empty() {
            self.labels = (0..LABELS).map(|_| self.code.block()).collect();
        }
        let label = self.labels[self.rng.usize(..LABELS)];
        let mut condition = self.condition();
        if self.code.is_placed(label) {
            let fuel = self.code.get(self.fuel);
            let left = self.plain("add", &fuel, "-1");
            let has_fuel = self.compare("sgt", &left, "0");
            self.code.set(self.fuel, left);
            condition = self.code.value(Ty::I1, format!("and i1 {condition}, {has_fuel}"));
        }
        let (on, weights) = (self.code.block(), self.weights());
        self.branch(&condition, [label, on], weights, on);
    }

    pub(super) fn unreachable_code(&mut self) {
        let (dead, on) = (self.code.block(), self.code.block());
        self.code.jump(on, dead);
        self.sealed(|this| this.body(2));
        let target = self.pick(&[dead, on, on]);
        self.code.jump(target, on);
    }

    /// The callee and the arguments of a call that may read and write anything.
    fn opaque_call(&mut self, pointer: &str) -> String {
        let (callee, value) =
            (self.pick(&["opaque", "opaque", "returning", "borrow"]), self.leaf());
        format!("i32 @{callee}(ptr {pointer}, i32 {value})")
    }

    pub(super) fn call_with(&mut self, pointer: &str) {
        let call = self.opaque_call(pointer);
        let result = self.code.value(Ty::I32, format!("call {call}"));
        if self.chance(40) {
            self.keep(result);
        }
    }

    fn argument(&mut self) -> Operand {
        if self.chance(30) { "null".into() } else { self.base() }
    }

    pub(super) fn call(&mut self) {
        let pointer = self.argument();
        self.call_with(&pointer);
    }

    pub(super) fn rare_call(&mut self) {
        self.rarely(Self::call);
    }

    pub(super) fn fail_with(&mut self, pointer: &str) {
        self.leave("", |this| {
            let value = this.leaf();
            this.code.effect(format!("call void @fail(ptr {pointer}, i32 {value})"));
            "unreachable".into()
        });
    }

    pub(super) fn fail(&mut self) {
        let pointer = self.argument();
        self.fail_with(&pointer);
    }

    /// One or two invokes with one landing pad, which either catches or cleans up and resumes.
    pub(super) fn invoke(&mut self) {
        self.has_landing_pad = true;
        let (pad, join) = (self.code.block(), self.code.block());
        for _ in 0..self.rng.u8(1..=2) {
            let call = if self.chance(25) {
                format!("i32 @validate(i1 {})", self.condition())
            } else {
                let pointer = self.argument();
                self.opaque_call(&pointer)
            };
            let normal = self.code.block();
            let text = format!("invoke {call} to label %b{normal} unwind label %b{pad}");
            let result = self.code.exit_with_value(Ty::I32, text, normal);
            if self.chance(50) {
                self.keep(result);
            }
            self.body(1);
        }
        self.code.jump(join, pad);
        let catches = self.chance(60);
        let clause = if catches { "catch ptr null" } else { "cleanup" };
        let exception =
            self.code.value(Ty::Exception, format!("landingpad {} {clause}", Ty::Exception));
        self.sealed(|this| this.body(1));
        if self.chance(70) {
            self.simple_statement();
        }
        let exit = if catches {
            format!("br label %b{join}")
        } else {
            format!("resume {} {exception}", Ty::Exception)
        };
        self.code.exit(exit, join);
    }

    /// A division or a load that traps unless its guard, a branch or a call, holds it back. It
    /// may come twice, or in a loop, to tempt a pass to compute it earlier.
    pub(super) fn guarded_trap(&mut self) {
        let divisor = self.chance(50).then(|| self.pick(&["%a", "%b", "%c"]));
        let is_safe = |this: &mut Self| match divisor {
            Some(divisor) => this.compare("sgt", divisor, "0"),
            None => this.code.value(Ty::I1, "icmp ne ptr %n, null".into()),
        };
        let recipe = self.new_recipe();
        let trap = |this: &mut Self| {
            let value = match divisor {
                Some(divisor) => this.follow(recipe, |this| this.divide("%a", divisor)),
                None => this.code.value(Ty::I32, "load i32, ptr %n, align 4".into()),
            };
            this.consume(value);
        };
        let guarded = |this: &mut Self| {
            let condition = is_safe(this);
            if this.chance(50) {
                let weights = this.pick(&["", LIKELY]);
                return this.when(&condition, weights, trap);
            }
            let guard = this.pick(&["require", "validate"]);
            let result = this.code.value(Ty::I32, format!("call i32 @{guard}(i1 {condition})"));
            if this.chance(30) {
                this.sometimes(|this| this.show(&result));
            }
            if this.chance(15) {
                this.code.effect(format!("call void @llvm.assume(i1 {condition})"));
            }
            trap(this);
        };
        self.sealed(|this| {
            if this.chance(60) {
                let condition = is_safe(this);
                this.when(&condition, LIKELY, trap);
            }
            if this.chance(40) { this.repeat(|this, _| guarded(this)) } else { guarded(this) }
        });
    }
}
