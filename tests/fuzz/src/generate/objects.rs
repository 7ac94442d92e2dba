//! Heap blocks that some paths never read, and locals that are copied.

use super::Generator;
use super::builder::Operand;
use super::draft::Ty;
use crate::externals::OBJECT_SIZE;

impl Generator {
    fn new_block(&mut self, is_zeroed: bool) -> Operand {
        let call = if is_zeroed { "calloc(i64 1, " } else { "malloc(" };
        self.code.value(Ty::Ptr, format!("call ptr @{call}i64 {OBJECT_SIZE})"))
    }

    fn write_into(&mut self, object: &str) {
        let size = OBJECT_SIZE.to_string();
        match self.rng.u8(..4) {
            0 => self.fill((object, 0), "7", &size),
            1 => {
                let source = self.object();
                self.copy("memcpy", (object, 0), (&source, 0), &size);
            }
            _ => {
                let offset = 4 * self.rng.u64(..4);
                let (address, value) = (self.offset(object, offset), self.leaf());
                self.store_word(&address, &value);
            }
        }
    }

    fn read_from(&mut self, object: &str) {
        let value = self.load_word(object);
        self.show(&value);
    }

    /// A block that is filled before the branch that needs it. A local may hold its pointer.
    pub(super) fn block_for_one_side(&mut self) {
        self.sealed(|this| {
            let (holder, condition) =
                (this.code.alloca("ptr"), this.chance(60).then(|| this.condition()));
            let block = this.new_block(true);
            this.write_into(&block);
            this.code.effect(format!("store ptr {block}, ptr {holder}, align 8"));
            let through_holder = |this: &mut Self| {
                let held = this.code.value(Ty::Ptr, format!("load ptr, ptr {holder}, align 8"));
                this.read_from(&held);
            };
            if this.chance(40) {
                this.simple_statement();
            }
            let condition = condition.unwrap_or_else(|| this.condition());
            this.when(&condition, "", through_holder);
            match this.rng.u8(..8) {
                0 => through_holder(this),
                1 => this.read_from(&block),
                2 => this.simple_statement(),
                _ => {}
            }
            this.code.effect(format!("call void @free(ptr {block})"));
        });
    }

    /// One of two blocks, or of a block and other memory, which is cleared or written and seldom read.
    pub(super) fn chosen_block(&mut self) {
        self.sealed(|this| {
            let (pointer, owned) =
                (this.code.variable(Ty::Ptr, "null"), this.code.variable(Ty::Ptr, "null"));
            this.either(|this, _| {
                let (is_new, is_zeroed) = (this.chance(85), this.chance(85));
                let block = if is_new { this.new_block(is_zeroed) } else { this.object() };
                if this.chance(15) {
                    this.write_into(&block);
                }
                this.code.set(owned, if is_new { block.clone() } else { "null".into() });
                this.code.set(pointer, block);
            });
            let block = this.code.get(pointer);
            this.fill((&block, 0), "0", &OBJECT_SIZE.to_string());
            if this.chance(50) {
                this.read_from(&block);
            }
            let owned = this.code.get(owned);
            this.code.effect(format!("call void @free(ptr {owned})"));
        });
    }

    /// A local that is only a copy, and is read later.
    pub(super) fn read_copy(&mut self) {
        self.sealed(|this| {
            let (local, source) =
                (this.code.alloca(&format!("[{OBJECT_SIZE} x i8]")), this.object());
            this.copy("memcpy", (&local, 0), (&source, 0), &OBJECT_SIZE.to_string());
            this.obstacle();
            this.on_some_paths(|this| this.read_from(&local));
        });
    }

    /// A local that is built and then copied, to another local or to other memory.
    pub(super) fn copied_local(&mut self) {
        self.sealed(|this| {
            let (ty, size) = (format!("[{OBJECT_SIZE} x i8]"), OBJECT_SIZE.to_string());
            let source = this.code.alloca(&ty);
            let target = if this.chance(50) { this.code.alloca(&ty) } else { this.object() };
            this.fill((&source, 0), "3", &size);
            this.write_into(&source);
            match this.rng.u8(..6) {
                0 => this.read_from(&source),
                1 => this.call_with(&target),
                2 | 3 => this.obstacle(),
                _ => {}
            }
            this.copy("memcpy", (&target, 0), (&source, 0), &size);
            this.call_with(&target);
            if this.chance(20) {
                this.read_from(&source);
            }
        });
    }
}
