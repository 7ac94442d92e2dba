//! What it is worth to spare a path a heap block.

/// An allocation with its release, in instructions. glibc's fast path takes about 140.
const BLOCK: f64 = 100.0;
/// Besides its instructions, a round of a loop that runs again after a restart. The loop may be long.
pub const REPEATED_ROUND: f64 = 30.0;
/// The most blocks that one allocating call counts for. A growing vector makes few, however long its loop.
const MOST_BLOCKS_FOR_EACH_SITE: f64 = 2.0;
/// Instructions that may be added to spare a path one block, and each further one.
const LONGEST_VERSION: usize = 64;
const LONGER_FOR_EACH_SITE: usize = 48;
/// The least expected saving of a run, and the least ratio to what restarts waste.
const LEAST_SAVING: f64 = 10.0;
const MARGIN: f64 = 2.0;

/// What a lean version of some code is expected to do, for each run.
pub struct Version {
    /// The blocks that it leaves out.
    pub releases: f64,
    /// The instructions on the paths that restart.
    pub waste: f64,
    pub size: usize,
    /// How many allocating calls it leaves out.
    pub sites: usize,
}

impl Version {
    /// `None` if it does not pay.
    pub fn gain(&self) -> Option<f64> {
        let longest = LONGEST_VERSION + LONGER_FOR_EACH_SITE * self.sites.clamp(1, 3);
        let saving = BLOCK * self.releases.min(MOST_BLOCKS_FOR_EACH_SITE * self.sites as f64);
        let pays = saving >= LEAST_SAVING && saving >= MARGIN * self.waste;
        (pays && self.size <= longest).then_some(saving - self.waste)
    }
}
