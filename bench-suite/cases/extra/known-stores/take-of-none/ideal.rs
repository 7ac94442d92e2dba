// before.rs as an ideal pass would leave it.
#[inline(never)]
pub fn collect(slots: &mut [Option<u32>; 4], wake: fn(u32) -> u64) -> u64 {
    let mut total = 0;
    for slot in slots {
        if let Some(id) = *slot {
            *slot = None;
            total += wake(id);
        }
    }
    total
}
