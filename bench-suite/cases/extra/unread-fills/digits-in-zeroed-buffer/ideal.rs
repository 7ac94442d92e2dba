// before.rs as an ideal pass would leave it.
#[inline(never)]
pub fn digit_hash(mut x: u32) -> u64 {
    let mut buf = [std::mem::MaybeUninit::<u8>::uninit(); 512];
    let mut n = 0;
    while x != 0 {
        buf[n].write((x % 10) as u8);
        n += 1;
        x /= 10;
    }
    buf[..n].iter().rev().fold(0, |h, d| h * 31 + unsafe { d.assume_init() } as u64)
}
