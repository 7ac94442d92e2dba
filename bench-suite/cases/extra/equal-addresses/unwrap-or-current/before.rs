// Without an update, the settings are copied onto themselves.
#[derive(Clone, Copy)]
pub struct Settings(pub [u64; 14]);

#[inline(never)]
pub fn refresh(current: &mut Settings, update: Option<&Settings>) {
    *current = *update.unwrap_or(current);
}
