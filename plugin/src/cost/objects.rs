//! What it is worth to spare a path a heap block.

/// An allocation with its release, in instructions. glibc's fast path takes about 140.
pub const BLOCK: f64 = 100.0;
/// A loop that runs twice, because the lean version restarts after it. Its length is not known.
pub const REPEATED_LOOP: f64 = 1000.0;
/// Instructions that may be added to spare a path one block, and each further one.
const LONGEST_VERSION: usize = 64;
const LONGER_FOR_EACH_SITE: usize = 48;
/// The least expected saving of a run, and the least ratio to what restarts waste.
const LEAST_SAVING: f64 = 10.0;
const MARGIN: f64 = 2.0;

/// What a lean version of some code is expected to do, for each run.
pub struct Version {
    /// On the paths that leave out their blocks.
    pub saving: f64,
    /// On the paths that restart.
    pub waste: f64,
    pub size: usize,
    /// How many allocating calls it leaves out.
    pub sites: usize,
}

impl Version {
    /// `None` if it does not pay.
    pub fn gain(&self) -> Option<f64> {
        let longest = LONGEST_VERSION + LONGER_FOR_EACH_SITE * self.sites.clamp(1, 3);
        let pays = self.saving >= LEAST_SAVING && self.saving >= MARGIN * self.waste;
        (pays && self.size <= longest).then_some(self.saving - self.waste)
    }
}
