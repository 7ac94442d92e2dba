// before.rs as an ideal pass would leave it.
pub struct Log { pub on: bool, pub text: String }

#[inline(never)]
fn debug(log: &mut Log, args: std::fmt::Arguments) {
    if log.on { let _ = std::fmt::Write::write_fmt(&mut log.text, args); }
}
#[inline(never)]
pub fn area(log: &mut Log, w: u64, h: u64) -> u64 {
    if log.on { let (w, h) = (w, h); debug(log, format_args!("{w} by {h}")); }
    w * h
}
