//! Addresses, and the statements that read, write, allocate and publish memory.
//!
//! Every base pointer reaches [`OBJECT_SIZE`] bytes and is aligned to four, so an access stays in
//! bounds whichever base it gets.

use super::builder::Operand;
use super::draft::Ty;
use super::{Generator, Pool};
use crate::externals::{OBJECT_SIZE, metadata};

const PLACE_RECIPES: u64 = 4;
const WORD: u64 = 4;
/// With typed memory, `i32` fields come before this offset and `i64` fields after it.
const FIRST_LONG: u64 = 16;

pub struct Place {
    pub address: Operand,
    /// The `align` and the `!tbaa` of an access to it.
    suffix: String,
}

/// The largest alignment that an offset from a base is sure to have.
fn alignment(offset: u64) -> u64 {
    1 << (offset | WORD).trailing_zeros()
}

impl Generator {
    pub(super) fn object(&mut self) -> Operand {
        self.code.alloca(&format!("[{OBJECT_SIZE} x i8]"))
    }

    pub(super) fn lifetime(&mut self, edge: &str, local: &str) {
        self.code.effect(format!("call void @llvm.lifetime.{edge}.p0(i64 -1, ptr {local})"));
    }

    pub(super) fn declare_locals(&mut self) {
        for _ in 0..self.rng.u8(..3) {
            let local = self.object();
            if self.chance(40) {
                self.lifetime("start", &local);
                self.marked_locals.push(local.clone());
            }
            self.initialise(&local);
            self.locals.push(local);
        }
    }

    /// Most often gives all of an object a value.
    fn initialise(&mut self, object: &str) {
        match self.rng.u8(..10) {
            0 => {}
            1..=2 => {
                let from = self.pick(&["%p", "%r", "@g1"]);
                self.copy("memcpy", (object, 0), (from, 0), &OBJECT_SIZE.to_string());
            }
            _ => self.fill((object, 0), "0", &OBJECT_SIZE.to_string()),
        }
    }

    /// A pointer that is valid for the rest of the function.
    fn lasting_base(&mut self) -> Operand {
        let local = self.locals.get(self.rng.usize(..2)).or(self.locals.first()).cloned();
        match (self.rng.u8(..20), local) {
            (0..=7, Some(local)) => local,
            (8..=9, _) => self.code.get(self.pointer),
            (10, _) => {
                let (slot, claims) =
                    (self.slot(), self.claim(&[metadata::NONNULL, metadata::NOUNDEF]));
                self.code.value(Ty::Ptr, format!("load ptr, ptr {slot}, align 8{claims}"))
            }
            (choice, _) => ["%p", "%q", "%r", "@g0", "@g1"][usize::from(choice) % 5].into(),
        }
    }

    pub(super) fn base(&mut self) -> Operand {
        let recipe = self.new_recipe();
        match (self.chance(60), self.focus.clone()) {
            (true, Some(focus)) => focus,
            _ => self.follow(recipe, Self::lasting_base),
        }
    }

    fn slot(&mut self) -> Operand {
        let offset = self.pick(&[0, 0, 8]);
        self.offset("@slots", offset)
    }

    pub(super) fn offset(&mut self, base: &str, offset: u64) -> Operand {
        if offset == 0 {
            return base.into();
        }
        let flags = if self.noise.u8(..4) == 0 { "" } else { " inbounds" };
        self.code.value(Ty::Ptr, format!("getelementptr{flags} i8, ptr {base}, i64 {offset}"))
    }

    /// Where to access a `ty`: most often where the function has other accesses.
    pub(super) fn place(&mut self, ty: Ty) -> Place {
        let recipe = if self.chance(80) {
            self.recipe(Pool::Place, PLACE_RECIPES)
        } else {
            self.new_recipe()
        };
        let base = self.follow(recipe, Self::base);
        let skew = if self.typed_memory || self.chance(88) { 0 } else { self.rng.u64(..=WORD) };
        let (start, tag) = match ty {
            Ty::I32 if self.typed_memory => (0, metadata::TBAA_INT),
            Ty::I64 if self.typed_memory => (FIRST_LONG, metadata::TBAA_LONG),
            _ => (skew, ""),
        };
        let address = self.follow(!recipe, |this| {
            if this.chance(85) {
                let field = this.pick(&[0, 0, 4, 8]);
                return this.offset(&base, start + field);
            }
            let (value, first) = (this.leaf(), this.offset(&base, start));
            let index = this.plain("and", &value, "1");
            let element = if this.noise.u8(..6) == 0 { Ty::I64 } else { Ty::I32 };
            let index = this.convert(&index, Ty::I32, Ty::I64);
            this.code.value(
                Ty::Ptr,
                format!("getelementptr inbounds {element}, ptr {first}, i64 {index}"),
            )
        });
        let tag = if self.noise.u8(..8) == 0 { "" } else { tag };
        Place { address, suffix: format!(", align {}{tag}", alignment(start)) }
    }

    fn width(&mut self) -> Ty {
        if self.chance(75) { Ty::I32 } else { self.pick(&[Ty::I8, Ty::I16, Ty::I64, Ty::I64]) }
    }

    pub(super) fn load(&mut self) -> Operand {
        let ty = self.width();
        let Place { address, suffix } = self.place(ty);
        let range = if ty == Ty::I32 { self.claim(&metadata::RANGES) } else { "" };
        let noundef = self.claim(&[metadata::NOUNDEF, ""]);
        let value =
            self.code.value(ty, format!("load {ty}, ptr {address}{suffix}{range}{noundef}"));
        self.convert(&value, ty, Ty::I32)
    }

    pub(super) fn store_value(&mut self, value: &str) {
        let recipe = self.new_recipe();
        self.store_at(recipe, value);
    }

    /// Stores to the place that `recipe` stands for.
    pub(super) fn store_at(&mut self, recipe: u64, value: &str) {
        self.follow(recipe, |this| {
            let ty = this.width();
            let Place { address, suffix } = this.place(ty);
            let value = this.convert(value, Ty::I32, ty);
            this.code.effect(format!("store {ty} {value}, ptr {address}{suffix}"));
        });
    }

    pub(super) fn load_word(&mut self, address: &str) -> Operand {
        self.code.value(Ty::I32, format!("load i32, ptr {address}, align 1"))
    }

    pub(super) fn store_word(&mut self, address: &str, value: &str) {
        self.code.effect(format!("store i32 {value}, ptr {address}, align 1"));
    }

    pub(super) fn store(&mut self) {
        let value = match self.rng.u8(..10) {
            0..=1 => self.constant(),
            2..=5 => self.leaf(),
            _ => self.expression(),
        };
        self.store_value(&value);
    }

    pub(super) fn reading_call(&mut self) -> Operand {
        let (callee, pointer) =
            match self.pick(&["digest", "digest", "digest", "peek", "peek", "peek_through"]) {
                callee @ "peek_through" => (callee, self.slot()),
                callee => (callee, self.place(Ty::I64).address),
            };
        let claims = self.claim(&["range(i32 0, 400) ", "noundef "]);
        self.code.value(Ty::I32, format!("call {claims}i32 @{callee}(ptr {pointer})"))
    }

    pub(super) fn writing_call(&mut self) {
        let (pointer, value) = (self.place(Ty::I64).address, self.leaf());
        match self.pick(&["fill", "initialize", "update"]) {
            "update" => {
                let old = self
                    .code
                    .value(Ty::I32, format!("call i32 @update(ptr {pointer}, i32 {value})"));
                self.keep(old);
            }
            callee => self.code.effect(format!("call void @{callee}(ptr {pointer}, i32 {value})")),
        }
    }

    /// A pointer argument of a memory intrinsic.
    fn region(&mut self, (base, offset): (&str, u64)) -> String {
        format!("ptr align {} {}", alignment(offset), self.offset(base, offset))
    }

    pub(super) fn fill(&mut self, to: (&str, u64), byte: &str, length: &str) {
        let to = self.region(to);
        self.code.effect(format!(
            "call void @llvm.memset.p0.i64({to}, i8 {byte}, i64 {length}, i1 false)"
        ));
    }

    pub(super) fn copy(&mut self, name: &str, to: (&str, u64), from: (&str, u64), length: &str) {
        let (to, from) = (self.region(to), self.region(from));
        self.code.effect(format!(
            "call void @llvm.{name}.p0.p0.i64({to}, {from}, i64 {length}, i1 false)"
        ));
    }

    fn start(&mut self) -> u64 {
        self.pick(&[0, 0, 0, 0, 1, 4, 8, 16])
    }

    /// A length that fits after `start`, which may be known only at run time and may be zero.
    fn length(&mut self, start: u64) -> Operand {
        if self.chance(80) {
            return self
                .pick(&[3, 4, 8, 12, 16, OBJECT_SIZE, OBJECT_SIZE])
                .min(OBJECT_SIZE - start)
                .to_string();
        }
        let value = self.leaf();
        let length = self.plain("and", &value, "15");
        self.convert(&length, Ty::I32, Ty::I64)
    }

    pub(super) fn memset(&mut self) {
        let (base, start) = (self.base(), self.start());
        let value = if self.chance(60) { "0".into() } else { self.leaf() };
        let byte = if value == "0" { value } else { self.convert(&value, Ty::I32, Ty::I8) };
        let length = self.length(start);
        self.fill((&base, start), &byte, &length);
    }

    pub(super) fn memcpy(&mut self) {
        let (to, to_start, from, from_start) =
            (self.base(), self.start(), self.base(), self.start());
        let name = if to == from || self.chance(35) { "memmove" } else { "memcpy" };
        let length = self.length(to_start.max(from_start));
        self.copy(name, (&to, to_start), (&from, from_start), &length);
    }

    /// Gives the pointer variable a value that alias analysis cannot always see through.
    pub(super) fn move_pointer(&mut self) {
        let base = self.lasting_base();
        let pointer = match self.rng.u8(..4) {
            0 => self.code.value(Ty::Ptr, format!("call ptr @identity(ptr {base})")),
            1 => {
                let (condition, other) = (self.condition(), self.lasting_base());
                self.select(Ty::Ptr, &condition, &base, &other)
            }
            _ => base,
        };
        self.code.set(self.pointer, &pointer);
        if self.chance(40) {
            let value = self.load_word(&pointer);
            self.consume(value);
        }
    }

    /// Lets a pointer escape through a global.
    pub(super) fn publish(&mut self) {
        let (pointer, slot) = (self.base(), self.slot());
        self.code.effect(format!("store ptr {pointer}, ptr {slot}, align 8"));
    }

    /// Statements that are mostly about `object`, which some path then shows to a callee.
    fn work_on(&mut self, object: &str) {
        let outer = self.focus.replace(object.into());
        self.sealed(|this| {
            this.body(3);
            match this.rng.u8(..6) {
                0 => this.simple_statement(),
                1 => this.fail_with(object),
                2 => this.sometimes(|this| {
                    let value = this.load();
                    this.consume(value);
                }),
                _ => this.rarely(|this| this.call_with(object)),
            }
            this.body(1);
        });
        self.focus = outer;
    }

    pub(super) fn scoped_local(&mut self) {
        let local = self.object();
        self.lifetime("start", &local);
        self.initialise(&local);
        self.work_on(&local);
        self.lifetime("end", &local);
    }

    pub(super) fn allocation(&mut self) {
        let is_zeroed = self.chance(35);
        let call = if is_zeroed {
            format!("calloc(i64 1, i64 {OBJECT_SIZE})")
        } else {
            format!("malloc(i64 {OBJECT_SIZE})")
        };
        let object = self.code.value(Ty::Ptr, format!("call ptr @{call}"));
        let free = |this: &mut Self| this.code.effect(format!("call void @free(ptr {object})"));
        if !is_zeroed && self.chance(50) {
            self.initialise(&object);
        }
        let work = |this: &mut Self| {
            if this.chance(40) {
                let exists = this.code.value(Ty::I1, format!("icmp ne ptr {object}, null"));
                this.when(&exists, "", |this| this.work_on(&object));
            } else {
                this.work_on(&object);
            }
        };
        self.sealed(|this| match this.rng.u8(..4) {
            0 => {
                work(this);
                let last = this.load_word(&object);
                free(this);
                this.sometimes(|this| this.show(&last));
            }
            1 => {
                this.leave("", |this| {
                    free(this);
                    this.return_instruction()
                });
                work(this);
            }
            _ => this.either(|this, rejects| {
                if !rejects {
                    work(this);
                }
                if rejects || this.chance(40) {
                    free(this);
                } else {
                    this.code.effect(format!("store ptr {object}, ptr @slots, align 8"));
                }
            }),
        });
    }

    pub(super) fn synchronise(&mut self) {
        match self.rng.u8(..3) {
            0 => {
                // Two fences in a row may become one, so keep them apart.
                self.show("0");
                self.code.effect("fence seq_cst".into());
            }
            1 => {
                let value = self.leaf();
                self.code.effect(format!("store atomic i32 {value}, ptr @flag seq_cst, align 4"));
            }
            _ => {
                let value =
                    self.code.value(Ty::I32, "load atomic i32, ptr @flag seq_cst, align 4".into());
                self.keep(value);
            }
        }
    }

    pub(super) fn volatile(&mut self) {
        let Place { address, suffix } = self.place(Ty::I32);
        if self.chance(50) {
            let value = self.leaf();
            return self.code.effect(format!("store volatile i32 {value}, ptr {address}{suffix}"));
        }
        let value = self.code.value(Ty::I32, format!("load volatile i32, ptr {address}{suffix}"));
        self.keep(value);
    }
}
