// The buffer is zeroed, but only the digits written to it are read.
#[inline(never)]
pub fn digit_hash(mut x: u32) -> u64 {
    let mut buf = [0u8; 512];
    let mut n = 0;
    while x != 0 {
        buf[n] = (x % 10) as u8;
        n += 1;
        x /= 10;
    }
    buf[..n].iter().rev().fold(0, |h, d| h * 31 + *d as u64)
}
