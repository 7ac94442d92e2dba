// before.rs as an ideal pass would leave it.
#[derive(Clone, Copy)]
pub struct Settings(pub [u64; 14]);

#[inline(never)]
pub fn refresh(current: &mut Settings, update: Option<&Settings>) {
    if let Some(new) = update { *current = *new; }
}
