//! Expressions and conditions, and the statements that only compute or show values.

use super::builder::{Operand, Variable};
use super::draft::Ty;
use super::{Generator, Pool};
use crate::externals::metadata;

const EXPRESSION_RECIPES: u64 = 4;
const CONDITION_RECIPES: u64 = 4;
const CONSTANTS: [i32; 12] = [0, 0, 1, 1, 2, 3, 4, 7, 13, 255, -1, i32::MAX];
const PREDICATES: [&str; 12] =
    ["eq", "eq", "ne", "ne", "slt", "sle", "sgt", "sge", "ult", "ule", "ugt", "uge"];

impl Generator {
    pub(super) fn integer(&mut self) -> Variable {
        self.integers[self.rng.usize(..self.integers.len())]
    }

    pub(super) fn leaf(&mut self) -> Operand {
        match self.rng.u8(..10) {
            0..=1 => self.pick(&["%a", "%b", "%c"]).into(),
            _ => {
                let variable = self.integer();
                self.code.get(variable)
            }
        }
    }

    pub(super) fn constant(&mut self) -> Operand {
        self.pick(&CONSTANTS).to_string()
    }

    fn leaf_or_constant(&mut self) -> Operand {
        if self.chance(45) { self.constant() } else { self.leaf() }
    }

    /// A binary operation with no flags.
    pub(super) fn plain(&mut self, opcode: &str, left: &str, right: &str) -> Operand {
        self.code.value(Ty::I32, format!("{opcode} i32 {left}, {right}"))
    }

    /// A binary operation that may have flags.
    pub(super) fn binary(&mut self, opcode: &str, left: &str, right: &str) -> Operand {
        let flags = self.claim(match opcode {
            "add" | "sub" | "mul" | "shl" => &[" nsw", " nsw", " nuw", " nuw nsw"],
            "lshr" | "ashr" | "udiv" | "sdiv" => &[" exact"],
            "or" => &[" disjoint"],
            _ => &[],
        });
        self.code.value(Ty::I32, format!("{opcode}{flags} i32 {left}, {right}"))
    }

    pub(super) fn compare(&mut self, predicate: &str, left: &str, right: &str) -> Operand {
        self.code.value(Ty::I1, format!("icmp {predicate} i32 {left}, {right}"))
    }

    pub(super) fn select(
        &mut self,
        ty: Ty,
        condition: &str,
        if_true: &str,
        if_false: &str,
    ) -> Operand {
        let hint =
            self.pick(&["", "", "", metadata::UNLIKELY, metadata::LIKELY, metadata::UNPREDICTABLE]);
        self.code.value(ty, format!("select i1 {condition}, {ty} {if_true}, {ty} {if_false}{hint}"))
    }

    /// An `i32`, most often one that the function computes elsewhere too.
    pub(super) fn expression(&mut self) -> Operand {
        let recipe = if self.chance(60) {
            self.recipe(Pool::Expression, EXPRESSION_RECIPES)
        } else {
            self.new_recipe()
        };
        self.follow(recipe, |this| {
            let depth = this.pick(&[1, 1, 1, 2, 2, 3]);
            this.chain(depth)
        })
    }

    /// An `i32` that takes `depth` operations in a row.
    pub(super) fn chain(&mut self, depth: u32) -> Operand {
        if depth == 0 {
            return self.leaf();
        }
        if self.chance(25) {
            return if self.chance(85) { self.load() } else { self.reading_call() };
        }
        let left = self.chain(depth - 1);
        self.operate(left)
    }

    /// One more operation on `left`.
    pub(super) fn operate(&mut self, left: Operand) -> Operand {
        let right = if self.chance(10) { self.chain(1) } else { self.leaf_or_constant() };
        match self.rng.u8(..20) {
            0..=10 => {
                let opcode = self.pick(&["add", "add", "add", "sub", "mul", "and", "or", "xor"]);
                let commuted = opcode != "sub" && self.noise.u8(..8) == 0;
                if commuted {
                    self.binary(opcode, &right, &left)
                } else {
                    self.binary(opcode, &left, &right)
                }
            }
            11..=12 => {
                let amount =
                    if self.chance(90) { self.pick(&["1", "2", "5", "31"]).into() } else { right };
                let opcode = self.pick(&["shl", "lshr", "ashr"]);
                self.binary(opcode, &left, &amount)
            }
            13..=14 => {
                let divisor = match self.rng.u8(..8) {
                    0 => self.leaf(),
                    1..=4 => self.plain("or", &right, "1"),
                    _ => self.pick(&["3", "7", "1000"]).into(),
                };
                self.divide(&left, &divisor)
            }
            15 => {
                let condition = self.simple_condition();
                self.select(Ty::I32, &condition, &left, &right)
            }
            16 => {
                let narrow = self.pick(&[Ty::I8, Ty::I16]);
                let narrowed = self.convert(&left, Ty::I32, narrow);
                self.convert(&narrowed, narrow, Ty::I32)
            }
            17 => {
                let name = self.pick(&["smin", "umax", "usub.sat"]);
                self.code
                    .value(Ty::I32, format!("call i32 @llvm.{name}.i32(i32 {left}, i32 {right})"))
            }
            _ => {
                let result =
                    self.claim(&["range(i32 0, 400) ", "range(i32 100, 512) ", "noundef "]);
                let argument = self.claim(&["noundef "]);
                self.code.value(
                    Ty::I32,
                    format!("call {result}i32 @mix(i32 {argument}{left}, i32 {right})"),
                )
            }
        }
    }

    /// An operation that traps if `divisor` is zero.
    pub(super) fn divide(&mut self, dividend: &str, divisor: &str) -> Operand {
        match self.pick(&["udiv", "sdiv", "urem", "srem", "call"]) {
            "call" => self
                .code
                .value(Ty::I32, format!("call i32 @quotient(i32 {dividend}, i32 {divisor})")),
            opcode => self.binary(opcode, dividend, divisor),
        }
    }

    /// Converts between integer types.
    pub(super) fn convert(&mut self, value: &str, from: Ty, to: Ty) -> Operand {
        if from == to {
            return value.into();
        }
        let (opcode, flags) = if (to as u8) < (from as u8) {
            ("trunc", self.claim(&[" nuw", " nsw"]))
        } else if self.chance(50) {
            ("zext", self.claim(&[" nneg"]))
        } else {
            ("sext", "")
        };
        self.code.value(to, format!("{opcode}{flags} {from} {value} to {to}"))
    }

    /// An `i1`, most often one that the function tests elsewhere too.
    pub(super) fn condition(&mut self) -> Operand {
        let recipe = if self.chance(60) {
            self.recipe(Pool::Condition, CONDITION_RECIPES)
        } else {
            self.new_recipe()
        };
        self.follow(recipe, |this| match this.rng.u8(..10) {
            0 => {
                let (first, second) = (this.simple_condition(), this.simple_condition());
                this.connect(&first, &second)
            }
            1..=2 => {
                let value = this.chain(1);
                this.test(&value)
            }
            _ => this.simple_condition(),
        })
    }

    fn simple_condition(&mut self) -> Operand {
        if self.chance(35) {
            return self.pick(&["%s", "%t"]).into();
        }
        let value = self.leaf();
        self.test(&value)
    }

    /// Compares `value` with something.
    pub(super) fn test(&mut self, value: &str) -> Operand {
        let other = if self.chance(60) { self.rng.u8(..6).to_string() } else { self.leaf() };
        let predicate = self.pick(&PREDICATES);
        self.compare(predicate, value, &other)
    }

    /// `&&` or `||` with no branch.
    pub(super) fn connect(&mut self, first: &str, second: &str) -> Operand {
        match self.pick(&["&&", "||", "and", "or"]) {
            "&&" => self.select(Ty::I1, first, second, "false"),
            "||" => self.select(Ty::I1, first, "true", second),
            opcode => self.code.value(Ty::I1, format!("{opcode} i1 {first}, {second}")),
        }
    }

    pub(super) fn keep(&mut self, value: Operand) {
        let variable = self.integer();
        self.code.set(variable, value);
    }

    pub(super) fn show(&mut self, value: &str) {
        self.code.effect(format!("call void @emit(i32 {value})"));
    }

    /// Makes a value matter, in one way or another.
    pub(super) fn consume(&mut self, value: Operand) {
        match self.rng.u8(..4) {
            0 => self.store_value(&value),
            1 => self.keep(value),
            _ => self.show(&value),
        }
    }

    pub(super) fn assign(&mut self) {
        let value = match self.rng.u8(..40) {
            0 => self.pick(&["undef", "undef", "poison"]).into(),
            1..=6 => self.leaf_or_constant(),
            _ => self.expression(),
        };
        self.keep(value);
    }

    pub(super) fn emit(&mut self) {
        let value = if self.chance(60) { self.leaf() } else { self.expression() };
        self.show(&value);
    }

    /// Arithmetic in another width, on a variable that is often converted after a join.
    pub(super) fn other_width(&mut self) {
        let (variable, ty) = self.odd;
        let update = |this: &mut Self| {
            let operand = match this.rng.u8(..3) {
                0 => this.pick(&["1", "3", "127", "-128", "-1"]).into(),
                1 => this.code.value(ty, format!("load {ty}, ptr %p, align 4")),
                _ => {
                    let value = this.leaf();
                    this.convert(&value, Ty::I32, ty)
                }
            };
            let new = match this.pick(&["set", "add", "add", "sub", "mul", "and", "xor"]) {
                "set" => operand,
                opcode => {
                    let can_wrap = !matches!(opcode, "and" | "xor");
                    let flags = if can_wrap { this.claim(&[" nsw", " nuw"]) } else { "" };
                    let old = this.code.get(variable);
                    this.code.value(ty, format!("{opcode}{flags} {ty} {old}, {operand}"))
                }
            };
            this.code.set(variable, new);
        };
        let recipe = self.new_recipe();
        let read = |this: &mut Self| {
            let value = this.code.get(variable);
            let value = if this.chance(20) {
                let (predicate, bound) = (this.pick(&PREDICATES), this.pick(&[0, 1, 127, -128]));
                let holds =
                    this.code.value(Ty::I1, format!("icmp {predicate} {ty} {value}, {bound}"));
                this.convert(&holds, Ty::I1, Ty::I32)
            } else {
                this.follow(recipe, |this| this.convert(&value, ty, Ty::I32))
            };
            this.consume(value);
        };
        let step = |this: &mut Self| {
            update(this);
            if this.chance(50) {
                read(this);
            }
        };
        match self.rng.u8(..4) {
            0 => self.sometimes(step),
            1 => self.either(|this, _| step(this)),
            2 => self.repeat(|this, _| {
                read(this);
                step(this);
            }),
            _ => step(self),
        }
        read(self);
    }

    /// Arithmetic on which the integers' identities fail, because of NaN and negative zero.
    pub(super) fn floating_point(&mut self) {
        let old = self.code.get(self.real);
        let other = match self.rng.u8(..4) {
            0 => old.clone(),
            1 => self.pick(&["0.0", "-0.0", "1.0", "0x7FF0000000000000"]).into(),
            _ => {
                let integer = self.leaf();
                self.code.value(Ty::Double, format!("sitofp i32 {integer} to double"))
            }
        };
        let (opcode, flags) =
            (self.pick(&["fadd", "fsub", "fmul", "fdiv", "fdiv"]), self.claim(&[" nnan", " ninf"]));
        let new = self.code.value(Ty::Double, format!("{opcode}{flags} double {old}, {other}"));
        self.code.set(self.real, &new);
        let (predicate, other) =
            (self.pick(&["oeq", "une", "olt", "uge"]), self.pick(&[new.as_str(), "0.0"]));
        let holds = self.code.value(Ty::I1, format!("fcmp {predicate} double {new}, {other}"));
        self.when(&holds, "", |this| {
            this.code.effect(format!("call void @emit_double(double {new})"))
        });
    }
}
