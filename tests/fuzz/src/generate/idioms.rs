//! The shapes of waste that the passes remove, each with room for statements that may forbid it.

use super::Generator;
use super::builder::Operand;
use super::draft::Ty;
use crate::externals::OBJECT_SIZE;

const WORDS: u64 = OBJECT_SIZE / 4;

impl Generator {
    /// Something that a pass has to look at before it moves code past it.
    pub(super) fn obstacle(&mut self) {
        match self.rng.u8(..10) {
            0..=2 => self.store(),
            3..=6 => self.body(2),
            _ => {}
        }
    }

    /// Runs `arm` on some of the paths from here.
    pub(super) fn on_some_paths(&mut self, mut arm: impl FnMut(&mut Self)) {
        match self.rng.u8(..8) {
            0 => self.cases(|this| if this.chance(60) { arm(this) } else { this.obstacle() }),
            1 => self.either(|this, first| if first { arm(this) } else { this.obstacle() }),
            2 => self.either(|this, _| this.sometimes(&mut arm)),
            3 => self.repeat(|this, _| {
                this.sometimes(arm);
                this.obstacle();
            }),
            _ => self.sometimes(arm),
        }
    }

    pub(super) fn partially_dead_value(&mut self) {
        self.sealed(|this| {
            let depth = this.rng.u32(1..=4);
            let value = this.chain(depth);
            this.obstacle();
            this.on_some_paths(|this| {
                this.body(1);
                this.consume(value.clone());
            });
        });
    }

    pub(super) fn partially_dead_store(&mut self) {
        let (place, value) = (self.new_recipe(), self.expression());
        self.store_at(place, &value);
        self.obstacle();
        let overwrite = |this: &mut Self| {
            this.body(1);
            let value = this.leaf();
            this.store_at(place, &value);
        };
        if self.chance(60) {
            self.on_some_paths(overwrite);
        } else {
            self.on_some_paths(|this| if this.chance(50) { this.call() } else { this.assign() });
            overwrite(self);
        }
    }

    pub(super) fn partially_redundant(&mut self) {
        let (recipe, depth) = (self.new_recipe(), self.rng.u32(1..=3));
        let is_store = self.chance(20);
        let compute = |this: &mut Self| {
            if is_store {
                return this.follow(recipe, Self::store);
            }
            let value = this.follow(recipe, |this| this.chain(depth));
            this.consume(value);
        };
        if self.chance(65) {
            self.on_some_paths(compute);
        } else {
            compute(self);
            self.rarely(|this| if this.chance(50) { this.call() } else { this.simple_statement() });
        }
        self.obstacle();
        if self.chance(75) { compute(self) } else { self.on_some_paths(compute) }
    }

    /// Stores the value that the location holds already, unless something changed it.
    pub(super) fn store_back(&mut self) {
        self.sealed(|this| {
            let address = this.place(Ty::I32).address;
            let value = this.load_word(&address);
            this.on_some_paths(Self::obstacle);
            let address = if this.chance(80) { address } else { this.place(Ty::I32).address };
            this.store_word(&address, &value);
        });
    }

    /// Spills values for a cold call, which gets their addresses directly or through a descriptor.
    pub(super) fn report(&mut self) {
        let slots: Vec<Operand> =
            (0..self.rng.u8(1..=2)).map(|_| self.code.alloca("i32")).collect();
        let descriptor = self.chance(60).then(|| self.code.alloca("[2 x ptr]"));
        let locals: Vec<&Operand> = slots.iter().chain(&descriptor).collect();
        let is_marked = self.chance(60);
        let mark = |this: &mut Self, edge| {
            locals.iter().filter(|_| is_marked).for_each(|local| this.lifetime(edge, local))
        };
        mark(self, "start");
        for (index, slot) in (0..).zip(&slots) {
            let value = self.expression();
            self.store_word(slot, &value);
            if let Some(descriptor) = &descriptor {
                let field = self.offset(descriptor, 8 * index);
                self.code.effect(format!("store ptr {slot}, ptr {field}, align 8"));
            }
        }
        let root = descriptor.as_ref().unwrap_or(&slots[0]);
        self.sealed(|this| {
            for _ in 0..this.rng.u8(1..=2) {
                this.obstacle();
                match (this.rng.u8(..8), &descriptor) {
                    (0, _) => this.fail_with(root),
                    (1, Some(descriptor)) => this.sometimes(|this| {
                        let value = this
                            .code
                            .value(Ty::I32, format!("call i32 @peek_through(ptr {descriptor})"));
                        this.consume(value);
                    }),
                    (2, Some(descriptor)) => {
                        let slot = this
                            .code
                            .value(Ty::Ptr, format!("load ptr, ptr {descriptor}, align 8"));
                        let value = this.load_word(&slot);
                        this.consume(value);
                    }
                    (3, _) => this.repeat(|this, counter| {
                        let index = this.code.get(counter);
                        this.store_word(&slots[0], &index);
                        this.call_with("null");
                        this.rarely(|this| this.call_with(root));
                    }),
                    _ => this.rarely(|this| this.call_with(root)),
                }
                if this.chance(25) {
                    let value = this.leaf();
                    this.store_word(&slots[0], &value);
                    this.call_with("null");
                }
            }
        });
        mark(self, "end");
    }

    /// Clears an object, writes all or most of it again, and shows it.
    pub(super) fn clear_and_overwrite(&mut self) {
        self.sealed(|this| {
            let object = if this.chance(60) { this.object() } else { this.base() };
            if this.chance(75) {
                let byte = this.pick(&["0", "0", "-86"]);
                this.fill((&object, 0), byte, &OBJECT_SIZE.to_string());
            } else {
                this.copy("memmove", (&object, 0), ("%r", 0), &OBJECT_SIZE.to_string());
            }
            let outer = this.focus.replace(object.clone());
            if this.chance(25) {
                this.obstacle();
            }
            match this.rng.u8(..6) {
                0 => this.either(|this, _| this.overwrite_fields(&object)),
                1..=2 => this.overwrite_fields(&object),
                _ => this.overwrite_in_loop(&object),
            }
            this.focus = outer;
            this.call_with(&object);
        });
    }

    fn overwrite_fields(&mut self, object: &str) {
        let (field, coverage) = (OBJECT_SIZE / 4, self.pick(&[100, 100, 70, 40]));
        for offset in (0..OBJECT_SIZE).step_by(field as usize) {
            if self.chance(coverage) {
                let (address, ty) =
                    (self.offset(object, offset), if self.chance(90) { Ty::I64 } else { Ty::I32 });
                self.code.effect(format!("store {ty} {}, ptr {address}, align 4", offset + 1));
            }
        }
    }

    /// A loop that covers the object, or misses it by an end, a stride, a width or a condition.
    fn overwrite_in_loop(&mut self, object: &str) {
        let (start, step) =
            (self.pick(&["0", "0", "0", "1", "2"]), self.pick(&["1", "1", "1", "1", "2"]));
        let end = if self.chance(85) {
            self.pick(&[WORDS, WORDS, WORDS - 1, WORDS / 2]).to_string()
        } else {
            self.plain("and", "%b", "7")
        };
        self.count(start, &end, step, |this, counter| {
            let index = this.code.get(counter);
            let position = if this.chance(15) {
                this.plain("sub", &(WORDS - 1).to_string(), &index)
            } else {
                index.clone()
            };
            let (address, value) =
                (this.element(object, &position), this.plain("add", &index, "%a"));
            match this.rng.u8(..14) {
                0 => return this.sometimes(|this| this.store_word(&address, &value)),
                1 => return this.code.effect(format!("store i16 7, ptr {address}, align 4")),
                2 => this.leave_loop(),
                3 => this.obstacle(),
                4 => {
                    let old = this.load();
                    this.show(&old);
                }
                _ => {}
            }
            this.store_word(&address, &value);
        });
    }

    /// An array that feeds only itself, unless one cell is read at the end.
    pub(super) fn histogram(&mut self) {
        let is_local = self.chance(70);
        let table = if is_local {
            self.object()
        } else {
            self.code.value(Ty::Ptr, format!("call ptr @malloc(i64 {OBJECT_SIZE})"))
        };
        self.fill((&table, 0), "0", &OBJECT_SIZE.to_string());
        self.sealed(|this| {
            this.repeat(|this, _| {
                let (key, mask) = (this.expression(), this.pick(&["1", "3", "7"]));
                let index = this.plain("and", &key, mask);
                let cell = this.element(&table, &index);
                let old = this.load_word(&cell);
                let new = this.binary("add", &old, "1");
                this.store_word(&cell, &new);
                this.body(1);
            });
        });
        if self.chance(40) {
            let offset = self.pick(&[0, 2, 4, 16]);
            let cell = self.offset(&table, offset);
            let value = self.load_word(&cell);
            self.consume(value);
        }
        if !is_local {
            self.code.effect(format!("call void @free(ptr {table})"));
        }
    }

    /// A long chain that only one side of a select or of a flattened `&&` needs.
    pub(super) fn costly_select(&mut self) {
        let mut value = match self.rng.u8(..8) {
            0 => self.code.value(Ty::I32, "load volatile i32, ptr %p, align 4".into()),
            1..=2 => self.reading_call(),
            _ => self.chain(2),
        };
        for _ in 0..self.rng.u8(1..=3) {
            let other = self.leaf();
            let divisor = self.plain("or", &other, "1");
            value =
                if self.chance(60) { self.divide(&value, &divisor) } else { self.operate(value) };
        }
        if self.chance(25) {
            self.store();
        }
        let condition = if self.chance(25) {
            // Poison on some inputs, which is harmless in a select but not in a branch.
            let shifted = self.plain("sub nuw", "%a", "%b");
            self.test(&shifted)
        } else {
            self.condition()
        };
        let other = self.expression();
        let result = match self.rng.u8(..3) {
            0 => self.select(Ty::I32, &condition, &value, &other),
            1 => self.select(Ty::I32, &condition, &other, &value),
            _ => {
                let holds = self.test(&value);
                let both = self.connect(&condition, &holds);
                if self.chance(50) {
                    return self.when(&both, "", Self::simple_statement);
                }
                self.convert(&both, Ty::I1, Ty::I32)
            }
        };
        self.consume(result);
    }

    /// A `freeze` of what may be poison, with uses that must all see one value.
    pub(super) fn shared_freeze(&mut self) {
        self.sealed(|this| {
            let (left, right) = (this.leaf(), this.leaf());
            let risky = this.plain("sub nuw", &left, &right);
            let frozen = this.code.value(Ty::I32, format!("freeze i32 {risky}"));
            for _ in 0..this.rng.u8(1..=2) {
                this.on_some_paths(|this| this.show(&frozen));
            }
        });
    }
}
