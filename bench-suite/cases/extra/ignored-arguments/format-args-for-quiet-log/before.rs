// The format arguments are built for a logger that mostly ignores them.
pub struct Log { pub on: bool, pub text: String }

#[inline(never)]
fn debug(log: &mut Log, args: std::fmt::Arguments) {
    if log.on { let _ = std::fmt::Write::write_fmt(&mut log.text, args); }
}
#[inline(never)]
pub fn area(log: &mut Log, w: u64, h: u64) -> u64 {
    debug(log, format_args!("{w} by {h}"));
    w * h
}
