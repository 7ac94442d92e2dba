#[inline(never)]
pub fn receive(size: usize, ready: bool, open: bool, read: fn(&mut [u8]) -> usize) -> Result<usize, u8> {
    if !open {
        return Err(1);
    }
    if !ready {
        return Err(2);
    }
    let mut buffer = vec![0u8; size];
    Ok(read(&mut buffer))
}
