// before.rs as an ideal pass would leave it.
use std::mem::MaybeUninit;
#[repr(C)]
pub struct Stack { pub len: usize, pub slots: [MaybeUninit<u64>; 64], pub dropped: usize }


#[inline(never)]
pub fn reset(s: &mut Stack) {
    s.len = 0;
    s.dropped = 0;
}
