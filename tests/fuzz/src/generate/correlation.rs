//! Branches that an earlier branch decides on some paths, or only seems to.

use super::Generator;
use super::builder::Operand;
use super::draft::Ty;

const RELATIONS: [&str; 10] = ["eq", "ne", "ugt", "uge", "ult", "ule", "sgt", "sge", "slt", "sle"];
const OPERATIONS: [&str; 11] =
    ["add", "add", "sub", "sub", "mul", "shl", "udiv", "lshr", "urem", "and", "or"];
const BOUNDS: [&str; 5] = ["0", "1", "2", "3", "-1"];

impl Generator {
    /// Tests two values, perhaps changes one, and tests them again.
    pub(super) fn correlated_branches(&mut self) {
        let chain = |this: &mut Self| {
            let (variable, other) = (this.pick(&this.integers.clone()), this.leaf());
            for _ in 0..this.rng.u8(2..=4) {
                let value = this.code.get(variable);
                let condition = this.test_of(&value, &other);
                this.when(&condition, "", |this| {
                    this.show(&value);
                    if this.chance(40) {
                        let bound = this.pick(&BOUNDS);
                        this.code.set(variable, bound);
                    }
                });
                if this.chance(15) {
                    let value = this.code.get(variable);
                    this.switch_on(&value);
                }
            }
        };
        self.sealed(
            |this| if this.chance(40) { this.repeat(|this, _| chain(this)) } else { chain(this) },
        );
    }

    /// Nested comparisons between terms of two small numbers, which may be negative so that sums wrap round.
    pub(super) fn related_checks(&mut self) {
        self.sealed(|this| {
            let mut terms = Vec::from([(); 2].map(|()| {
                let value = this.leaf();
                let small = this.plain("and", &value, "7");
                this.plain("sub", &small, "2")
            }));
            for _ in 0..2 {
                let (left, operation) = (this.pick(&terms), this.pick(&OPERATIONS));
                let is_by_term =
                    ["add", "sub", "and", "or"].contains(&operation) && this.chance(50);
                let right =
                    if is_by_term { this.pick(&terms) } else { this.pick(&BOUNDS[1..4]).into() };
                terms.push(this.plain(operation, &left, &right));
            }
            this.check_within(&terms, 3);
        });
    }

    fn check_within(&mut self, terms: &[Operand], depth: u8) {
        let (left, right, relation) =
            (self.pick(terms), self.pick(terms), self.pick(&RELATIONS[..7]));
        let condition = self.compare(relation, &left, &right);
        self.when(&condition, "", |this| {
            this.show(&left);
            if depth > 1 {
                this.check_within(terms, depth - 1);
            }
        });
    }

    fn switch_on(&mut self, value: &str) {
        let [one, two, join] = [(); 3].map(|()| self.code.block());
        let third = self.pick(&[one, two, join]);
        let cases = format!("i32 1, label %b{one} i32 2, label %b{two} i32 3, label %b{third}");
        self.code.exit(format!("switch i32 {value}, label %b{join} [ {cases} ]"), one);
        self.show("1");
        self.code.jump(join, two);
        self.show("2");
        self.code.jump(join, join);
    }

    fn test_of(&mut self, value: &str, other: &str) -> Operand {
        let first = self.comparison_of(value, other);
        if self.chance(70) {
            return first;
        }
        let second = self.comparison_of(value, other);
        let forms = [
            format!("and i1 {first}, {second}"),
            format!("or i1 {first}, {second}"),
            format!("select i1 {first}, i1 {second}, i1 false"),
            format!("select i1 {first}, i1 true, i1 {second}"),
        ];
        let text = self.pick(&forms);
        self.code.value(Ty::I1, text)
    }

    fn comparison_of(&mut self, value: &str, other: &str) -> Operand {
        let (relation, bound) = (self.pick(&RELATIONS), self.pick(&BOUNDS));
        match self.rng.u8(..8) {
            0 => self.compare(relation, value, other),
            1 => self.compare(relation, other, value),
            2 => {
                let operation = self.pick(&["and", "add"]);
                let changed = self.plain(operation, value, "3");
                self.compare(relation, &changed, bound)
            }
            _ => self.compare(relation, value, bound),
        }
    }
}
