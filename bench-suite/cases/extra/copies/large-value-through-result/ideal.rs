pub struct Block {
    pub words: [u64; 64],
}

#[inline(never)]
pub fn block(seed: u64, at: usize) -> Result<Block, u8> {
    if seed == 0 {
        return Err(1);
    }
    let mut result = Ok(Block { words: [0; 64] });
    if let Ok(block) = &mut result {
        block.words[at % 64] = seed;
    }
    result
}
