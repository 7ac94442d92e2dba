//! A binary that the user has built already.

use super::Build;
use crate::cache::{digest, file_digest};
use crate::process::run;
use anyhow::Result;
use std::path::Path;
use std::process::Command;

pub fn build(binary: &Path) -> Result<Build> {
    let mut build = Build::new(binary.into(), 0.0, Vec::new())?;
    // Two builds may differ only in their shared libraries. `ldd` fails on a static binary.
    let libraries = run(Command::new("ldd").arg(binary)).map(|it| it.text()).unwrap_or_default();
    for line in libraries.lines() {
        let named = line.rsplit("=> ").next().and_then(|rest| rest.trim().rsplit_once(" ("));
        build.digest.extend(named.and_then(|(library, _)| file_digest(Path::new(library)).ok()));
    }
    Ok(Build { digest: digest(build.digest.as_bytes()), ..build })
}
