//! Loops over arrays, where one address means different bytes in different rounds.

use super::Generator;
use super::draft::Ty;
use crate::externals::metadata::{IN_SCOPE, OUT_OF_SCOPE, SCOPE, UNLIKELY};

impl Generator {
    /// Walks a pointer along an array. Each round touches its own element and its neighbours', and
    /// the last value loaded may be needed only after the loop.
    pub(super) fn walking_loop(&mut self) {
        let (cursor, last) = (self.code.variable(Ty::Ptr, "%p"), self.code.variable(Ty::I32, "0"));
        let array = self.base();
        self.code.set(cursor, &array);
        // Accesses through two addresses never meet in one round, but do in the next.
        let is_scoped = !self.has_scope && self.chance(40);
        self.has_scope |= is_scoped;
        self.sealed(|this| {
            this.repeat(|this, _| {
                if is_scoped {
                    let declare = "llvm.experimental.noalias.scope.decl";
                    this.code.effect(format!("call void @{declare}(metadata {SCOPE})"));
                }
                let here = this.code.get(cursor);
                let next = this.offset(&here, 4);
                this.code.set(cursor, &next);
                let mut sides = [(here, IN_SCOPE), (next, OUT_OF_SCOPE)];
                if this.chance(25) {
                    sides[0].0 = this.offset(&array, 16);
                }
                for _ in 0..this.rng.u8(2..=4) {
                    let (address, scope) = this.pick(&sides);
                    let place =
                        format!("ptr {address}, align 4{}", if is_scoped { scope } else { "" });
                    let access = |this: &mut Self| {
                        if this.chance(50) {
                            let value = this.leaf();
                            return this.code.effect(format!("store i32 {value}, {place}"));
                        }
                        let value = this.code.value(Ty::I32, format!("load i32, {place}"));
                        if this.chance(50) {
                            this.code.set(last, value)
                        } else {
                            this.consume(value)
                        }
                    };
                    if this.chance(30) { this.sometimes(access) } else { access(this) }
                }
                this.body(1);
            });
        });
        let (value, end) = (self.code.get(last), self.code.get(cursor));
        self.sometimes(|this| this.show(&value));
        if self.chance(40) {
            self.store_word(&end, "9");
        }
    }

    /// Appends through a pointer in memory, which a rare call may move.
    pub(super) fn appending_loop(&mut self) {
        const CURSOR: &str = "getelementptr (i8, ptr @slots, i64 16)";
        self.repeat(|this, _| {
            let condition = this.condition();
            this.when(&condition, UNLIKELY, Self::call);
            let append = |this: &mut Self| {
                let here = this.code.value(Ty::Ptr, format!("load ptr, ptr {CURSOR}, align 8"));
                let (next, value) = (this.offset(&here, 4), this.leaf());
                this.code.effect(format!("store ptr {next}, ptr {CURSOR}, align 8"));
                if this.chance(40) {
                    this.store_word("%r", &value);
                }
            };
            if this.chance(40) { this.sometimes(append) } else { append(this) }
        });
    }

    /// Clears as many elements as a run-time count says, fills about as many in one loop, and may
    /// read about as many in another.
    pub(super) fn clear_by_count(&mut self) {
        self.sealed(|this| {
            let value = this.leaf();
            let count = this.plain("and", &value, "3");
            let wide = this.convert(&count, Ty::I32, Ty::I64);
            let is_allocated = this.chance(35);
            let array = if is_allocated {
                this.code.value(Ty::Ptr, format!("call ptr @calloc(i64 {wide}, i64 4)"))
            } else {
                let array = this.base();
                let length = this.code.value(Ty::I64, format!("shl nuw nsw i64 {wide}, 2"));
                this.fill((&array, 0), "0", &length);
                array
            };
            if this.chance(25) {
                this.body(1);
            }
            this.over_about(&count, |this, index| {
                if this.chance(20) {
                    let before = this.plain("lshr", index, "1");
                    let address = this.element(&array, &before);
                    let value = this.load_word(&address);
                    this.show(&value);
                }
                let (address, value) =
                    (this.element(&array, index), this.plain("add", index, "%a"));
                let store = |this: &mut Self| this.store_word(&address, &value);
                if this.chance(12) { this.sometimes(store) } else { store(this) }
            });
            if this.chance(50) {
                this.over_about(&count, |this, index| {
                    let address = this.element(&array, index);
                    let value = this.load_word(&address);
                    this.show(&value);
                });
            } else {
                this.call_with(&array);
            }
            if is_allocated {
                this.code.effect(format!("call void @free(ptr {array})"));
            }
        });
    }

    /// A loop from zero up to `count`, or one that is off by one at an end.
    fn over_about(&mut self, count: &str, body: impl FnOnce(&mut Self, &str)) {
        let start = if self.chance(12) { "1" } else { "0" };
        let end = if self.chance(15) { self.plain("add nsw", count, "-1") } else { count.into() };
        let is_not_empty = self.compare("slt", start, &end);
        self.when(&is_not_empty, "", |this| {
            this.count(start, &end, "1", |this, counter| {
                let index = this.code.get(counter);
                body(this, &index);
            });
        });
    }
}
