// The block is built in a local, and moved into the Ok that is returned.
pub struct Block {
    pub words: [u64; 64],
}

#[inline(never)]
pub fn block(seed: u64, at: usize) -> Result<Block, u8> {
    if seed == 0 {
        return Err(1);
    }
    let mut block = Block { words: [0; 64] };
    block.words[at % 64] = seed;
    Ok(block)
}
