//! Counts the heap blocks that a run allocates, with valgrind's DHAT.

use super::count::{SLOWDOWN, valgrind_tool};
use super::run::Invocation;
use anyhow::Result;
use serde::Deserialize;

#[derive(Deserialize)]
struct Profile {
    #[serde(rename = "pps")]
    sites: Vec<Site>,
}

#[derive(Deserialize)]
struct Site {
    #[serde(rename = "tbk")]
    blocks: u64,
}

pub fn count(invocation: &Invocation) -> Result<u64> {
    let bench = invocation.bench;
    let (_, blocks) = bench.cache.entry("allocations", invocation.key()?, |folder| {
        let mut command = invocation.command(&valgrind_tool("dhat", &["--num-callers=2"], folder)?);
        invocation.execute_within(&mut command, bench.timeout.saturating_mul(SLOWDOWN))?;
        let mut blocks = 0;
        // Each process has written a file.
        for entry in std::fs::read_dir(folder)? {
            let path = entry?.path();
            let profile: Profile = serde_json::from_slice(&std::fs::read(&path)?)?;
            blocks += profile.sites.iter().map(|site| site.blocks).sum::<u64>();
            std::fs::remove_file(path)?;
        }
        Ok(blocks)
    })?;
    Ok(blocks)
}
