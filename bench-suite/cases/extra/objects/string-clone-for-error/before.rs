// The name is cloned for an error that seldom comes.
pub struct Missing {
    pub name: String,
    pub index: usize,
}

#[inline(never)]
pub fn field(name: &String, values: &[u32], index: usize) -> Result<u32, Missing> {
    values.get(index).copied().ok_or(Missing { name: name.clone(), index })
}
