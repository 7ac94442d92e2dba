pub struct Job {
    pub id: u64,
    pub arguments: [u64; 6],
}

#[inline(never)]
pub fn offer(slot: &mut Option<Box<Job>>, id: u64, paused: bool) -> bool {
    if paused || slot.is_some() {
        return false;
    }
    let job = Box::new(Job { id, arguments: [id; 6] });
    *slot = Some(job);
    true
}
