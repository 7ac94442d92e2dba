pub struct Options {
    pub limits: [u32; 100],
    pub level: u32,
}

#[inline(never)]
pub fn run(a: usize, b: usize, start: fn(&Options) -> u32) -> u32 {
    let mut options = Options { limits: [0; 100], level: 1 };
    options.limits[a % 100] = 1;
    options.limits[b % 100] = 2;
    options.limits[(a + b) % 100] = 3;
    start(&options)
}
