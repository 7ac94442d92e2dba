//! Reads and writes on a walk: of its own objects, and of real memory.
//!
//! Each step gives `None` if the path cannot do without its objects.

use std::ops::Range;

use super::bytes::{Bytes, Content, FAR, overlap};
use super::plan::{Definition, Operands, Role, Term};
use super::state::{Kind, Object, Place, Symbol};
use super::walk::Walk;
use crate::llvm::{Attributes, Inst, Intrinsic, Location, Type, Value};
use crate::memory::{Direction, Mobility, may_duplicate};

/// The most stores that wait on one path, and the most effects that it runs.
const MOST_DEFERRED: usize = 8;
const MOST_EFFECTS: usize = 24;

/// The bytes that an access of this size may touch, and whether it touches them all.
fn extent(place: Place, size: Option<i64>) -> (Range<i64>, bool) {
    match place.offset().zip(size.filter(|size| (0..FAR / 4).contains(size))) {
        Some((offset, size)) => (offset..offset + size, true),
        None => (place.least..FAR, false),
    }
}

impl Walk<'_> {
    /// The object to access. A block that has been released is none.
    pub fn object(&mut self, place: Place) -> Option<&mut Object> {
        let object = &mut self.state.objects[place.object];
        (object.is_open || matches!(object.kind, Kind::Local(_))).then_some(object)
    }

    pub fn bytes_to_write(&mut self, place: Place) -> Option<&mut Bytes> {
        let object = self.object(place)?;
        object.is_open = true;
        Some(&mut object.bytes)
    }

    fn size_of(&self, ty: Type) -> Option<i64> {
        self.memory.function.store_size(ty).and_then(|size| size.try_into().ok())
    }

    pub fn load(&mut self, load: Inst) -> Option<Symbol> {
        let pointer = self.symbol(load.operand(0));
        let Some(place) = pointer.place else { return self.read(load, &[pointer]) };
        let (range, is_exact) = extent(place, self.size_of(load.ty()));
        let bytes = &self.object(place)?.bytes;
        if !overlap(&bytes.written, &range) {
            return self.read(load, &[pointer.term.into()]);
        }
        let cell = bytes.cell(&range).filter(|_| is_exact);
        let source = match cell.map(|cell| (cell.range.start == range.start, cell.content)) {
            Some((true, Content::Value(held))) => return Some(self.convert(held, load.ty())),
            Some((_, Content::Zeros)) => return Some(self.plan.outer(load.ty().zero()).into()),
            Some((_, Content::Copy { source, shift })) => Some(match range.start + shift {
                0 => source,
                offset => self.push(Definition::Offset(source, offset)),
            }),
            _ => self.in_source(pointer),
        };
        Some(source.map(|it| self.value(load, Operands::from_slice(&[it]), Role::Forwarded)).into())
    }

    /// The pointer's counterpart in real memory, if its whole block is a copy.
    pub fn in_source(&mut self, pointer: Symbol) -> Option<Term> {
        let (place, term) = pointer.place.zip(pointer.term)?;
        let source = self.object(place)?.bytes.whole_source()?;
        (self.plan.ty(term) == self.plan.ty(source)).then(|| match place.offset() {
            Some(0) => source,
            _ => self.push(Definition::Rebased([term, source])),
        })
    }

    /// A stored value as a load of another type from the same address gives it.
    fn convert(&mut self, held: Symbol, ty: Type) -> Symbol {
        let Some(term) = held.term else { return Symbol::LOST };
        let from = self.plan.ty(term);
        let bits = |ty: Type| {
            let bits = self.size_of(ty)? * 8;
            (ty.is_pointer() || ty.int_width().map(i64::from) == Some(bits)).then_some(bits)
        };
        let is_cast = match bits(from).zip(bits(ty)) {
            _ if from == ty => return held,
            Some((from_bits, bits)) if from_bits == bits => from.is_pointer() != ty.is_pointer(),
            Some(_) if held.place.is_some() || from.is_pointer() || ty.is_pointer() => false,
            sizes => sizes.is_some() && self.memory.function.is_little_endian(),
        };
        match self.plan.constant(term).and_then(|it| it.as_address()) {
            _ if !is_cast => Symbol::LOST,
            Some(0) => self.plan.outer(ty.zero()).into(),
            Some(number) if !ty.is_pointer() => self.plan.outer(ty.int(number)).into(),
            _ => Symbol { term: Some(self.push(Definition::Cast(term, ty))), ..held },
        }
    }

    /// A load or a call that reads real memory. The stores that it may see run first.
    pub fn read(&mut self, reader: Inst, operands: &[Symbol]) -> Option<Symbol> {
        let Some(operands) = operands.iter().map(|it| it.plain()).collect::<Option<Operands>>()
        else {
            return Some(Symbol::LOST);
        };
        let (memory, is_in_callee) = (self.memory, self.is_in_callee());
        // LLVM takes an allocator to leave `errno` alone. After a restart it would use this read in
        // place of the original's, which comes after the allocation.
        if !self.sites.is_empty() && self.state.effects == 0 && self.may_read_errno(reader) {
            return Some(Symbol::LOST);
        }
        let may_see = |&term: &Term| {
            let Definition::Like(write) = &self.plan.terms[term] else { return true };
            // Alias analysis knows nothing of a callee's values.
            is_in_callee
                || memory.clobbers(
                    &memory.effect(write.inst),
                    &memory.effect(reader),
                    Direction::Up,
                )
        };
        if memory.mobility(reader) == Mobility::Reader && self.state.deferred.iter().any(may_see) {
            self.run_deferred();
        }
        Some(self.value(reader, operands, Role::Value).into())
    }

    /// As an `int`, or in a call that is given its address or reads what it likes.
    fn may_read_errno(&self, reader: Inst) -> bool {
        let memory = self.memory;
        let may_be = |at: Location| memory.may_be_errno(at, at.pointer.underlying_object());
        let is_its_address = |pointer: Value| {
            let object = pointer.underlying_object();
            (object.is_global() || object.as_inst().is_some_and(|it| it.callee().is_some()))
                && may_be(Location::whole_object(pointer, None))
        };
        match memory.location_read(reader) {
            Some(at) => {
                is_its_address(at.pointer) || reader.ty().int_width() == Some(32) && may_be(at)
            }
            None => {
                memory.llvm.attributes(reader).contains(Attributes::READS_OTHER)
                    || memory.mobility(reader) == Mobility::Reader
                        && reader.arguments().any(|it| it.ty().is_pointer() && is_its_address(it))
            }
        }
    }

    pub fn store(&mut self, store: Inst) -> Option<()> {
        let (value, pointer) = (self.symbol(store.operand(0)), self.symbol(store.operand(1)));
        let Some(place) = pointer.place else { return self.defer(store) };
        let (range, is_exact) = extent(place, self.size_of(store.operand(0).ty()));
        let bytes = self.bytes_to_write(place)?;
        match is_exact && value != Symbol::LOST {
            true => bytes.write(range, Content::Value(value)),
            false => bytes.forget(&range),
        }
        if value.place.is_some() {
            self.note_holder(place);
        }
        Some(())
    }

    /// A `memset`, `memcpy` or `memmove`.
    pub fn fill(&mut self, fill: Inst) -> Option<()> {
        let [target, source, length] = [0, 1, 2].map(|index| self.symbol(fill.operand(index)));
        let Some(place) = target.place else { return self.defer(fill) };
        let size = length.plain().and_then(|it| self.plan.int(it));
        let (mut range, mut is_exact) = extent(place, size);
        if place.offset() == Some(0)
            && length.plain().is_some()
            && self.object(place)?.size == length.term
        {
            (range, is_exact) = (0..FAR, true);
        }
        let moved = source.place.and_then(|from| {
            let (read, is_known) = extent(from, size);
            let bytes = &self.state.objects[from.object].bytes;
            (is_known && is_exact).then(|| bytes.moved(&read, range.start - read.start))
        });
        let content = match source.plain().filter(|_| is_exact) {
            Some(byte) if fill.intrinsic() == Intrinsic::MemSet => {
                (self.plan.int(byte) == Some(0)).then_some(Content::Zeros)
            }
            Some(source) if self.state.deferred.is_empty() => {
                Some(Content::Copy { source, shift: -range.start })
            }
            _ => None,
        };
        let bytes = self.bytes_to_write(place)?;
        bytes.forget(&range);
        content.into_iter().for_each(|content| bytes.write(range.clone(), content));
        moved.into_iter().flatten().for_each(|cell| bytes.write(cell.range, cell.content));
        if bytes.pointers().next().is_some() {
            self.note_holder(place);
        }
        Some(())
    }

    pub fn mark_lifetime(&mut self, marker: Inst) -> Option<()> {
        let pointer = marker.operands().find(|operand| operand.ty().is_pointer())?;
        let Some(place) = self.symbol(pointer).place else { return self.defer(marker) };
        let object = &mut self.state.objects[place.object];
        match object.kind {
            Kind::Slot(_) => {}
            Kind::Local(_)
                if self.memory.object_marked(marker).is_some() && self.state.frames.len() == 1 =>
            {
                object.close();
                object.is_open = marker.intrinsic() == Intrinsic::LifetimeStart;
            }
            _ => return self.blame(&[pointer]),
        }
        Some(())
    }

    /// The operands of an instruction that really runs. No effect of a callee's does.
    pub fn real_operands(&mut self, inst: Inst) -> Option<Operands> {
        (!self.is_in_callee()).then_some(())?;
        let operands = self.symbols(inst).into_iter().map(Symbol::plain).collect::<Option<_>>();
        operands.or_else(|| self.blame(&Vec::from_iter(inst.operands())))
    }

    /// A write of real memory. It waits, but not from one round of a loop to the next.
    fn defer(&mut self, write: Inst) -> Option<()> {
        let operands = self.real_operands(write)?;
        let term = self.plan.terms.push(self.replica(write, operands, Role::Effect));
        self.state.deferred.push(term);
        self.state.forget_reads(&self.plan);
        if self.state.deferred.len() > MOST_DEFERRED || self.is_in_inner_loop(write) {
            self.run_deferred();
        }
        Some(())
    }

    pub fn run_deferred(&mut self) {
        for term in std::mem::take(&mut self.state.deferred) {
            self.push(self.plan.terms[term].clone());
            self.state.effects += 1;
        }
    }

    /// Commits the path for any other effect, which the caller puts into the plan.
    pub fn commit(&mut self, inst: Inst) -> Option<Definition> {
        let operands = self.real_operands(inst)?;
        self.run_deferred();
        self.state.forget_reads(&self.plan);
        self.state.effects += 1;
        (self.state.effects <= MOST_EFFECTS).then(|| self.replica(inst, operands, Role::Effect))
    }

    pub fn effect(&mut self, inst: Inst) -> Option<Symbol> {
        let effect = may_duplicate(inst).then(|| self.commit(inst))??;
        Some(self.push(effect).into())
    }
}
