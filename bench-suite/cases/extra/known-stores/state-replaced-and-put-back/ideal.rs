// before.rs as an ideal pass would leave it.
pub enum State { Busy, Waiting(u64, u32), Done(u64) }

#[inline(never)]
pub fn poll(s: &mut State, now: u64, fire: fn(u32) -> u64) -> bool {
    if let State::Waiting(until, _) = *s { if now < until { return false; } }
    match std::mem::replace(s, State::Busy) {
        State::Waiting(_, id) => { *s = State::Done(fire(id)); true }
        other => { *s = other; true }
    }
}
