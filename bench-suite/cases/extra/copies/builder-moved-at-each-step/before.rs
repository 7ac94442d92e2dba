// Each step of the builder takes it by value and returns it.
pub struct Options {
    pub limits: [u32; 100],
    pub level: u32,
}

impl Options {
    fn limit(mut self, which: usize, to: u32) -> Self {
        self.limits[which % 100] = to;
        self
    }
}

#[inline(never)]
pub fn run(a: usize, b: usize, start: fn(&Options) -> u32) -> u32 {
    let options = Options { limits: [0; 100], level: 1 }.limit(a, 1).limit(b, 2).limit(a + b, 3);
    start(&options)
}
