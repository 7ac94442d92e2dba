// take() writes None over slots that are already None.
#[inline(never)]
pub fn collect(slots: &mut [Option<u32>; 4], wake: fn(u32) -> u64) -> u64 {
    let mut total = 0;
    for slot in slots {
        if let Some(id) = slot.take() {
            total += wake(id);
        }
    }
    total
}
