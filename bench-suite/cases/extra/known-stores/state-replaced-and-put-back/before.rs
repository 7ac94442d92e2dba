// The state is replaced by a placeholder and mostly put back as it was.
pub enum State { Busy, Waiting(u64, u32), Done(u64) }

#[inline(never)]
pub fn poll(s: &mut State, now: u64, fire: fn(u32) -> u64) -> bool {
    match std::mem::replace(s, State::Busy) {
        State::Waiting(until, id) if now < until => { *s = State::Waiting(until, id); false }
        State::Waiting(_, id) => { *s = State::Done(fire(id)); true }
        other => { *s = other; true }
    }
}
