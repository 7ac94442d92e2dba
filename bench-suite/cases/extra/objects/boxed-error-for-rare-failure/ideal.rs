pub struct Fault {
    pub line: u32,
    pub text: String,
}

#[inline(never)]
pub fn halve(value: u32, line: u32) -> Result<u32, Box<Fault>> {
    (value % 32 != 1).then_some(value / 2).ok_or_else(|| Box::new(Fault { line, text: "it is odd".into() }))
}
