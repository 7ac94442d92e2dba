// The slots are undefined, yet building the value from a constant fills them too.
use std::mem::MaybeUninit;
#[repr(C)]
pub struct Stack { pub len: usize, pub slots: [MaybeUninit<u64>; 64], pub dropped: usize }

const EMPTY: Stack = Stack { len: 0, slots: [MaybeUninit::uninit(); 64], dropped: 0 };
#[inline(never)]
pub fn reset(s: &mut Stack) {
    *s = EMPTY;
}
