//! Upstream's source archives, pinned by checksum and fetched from a Debian mirror.

use crate::cache::Cache;
use crate::process::run;
use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

const PINS: &str = include_str!("../../archives.toml");
const MIRROR: &str = "https://deb.debian.org/debian";

#[derive(Deserialize, Serialize)]
struct Pin {
    path: String,
    sha256: String,
}

/// A folder in which each of the archives is unpacked under its name. Downloads them if need be.
pub fn folder(names: &[String], cache: &Cache) -> Result<PathBuf> {
    let pins: BTreeMap<String, Pin> = toml::from_str(PINS)?;
    let pin = |name| pins.get_key_value::<String>(name).context(format!("{name} is not pinned"));
    let pins = names.iter().map(pin).collect::<Result<Vec<_>>>()?;
    let fill =
        |folder: &Path| pins.iter().try_for_each(|(name, pin)| pin.unpack(&folder.join(name)));
    Ok(cache.entry("archives", &pins, fill)?.0)
}

impl Pin {
    fn unpack(&self, folder: &Path) -> Result<()> {
        let mirror = std::env::var("DDE_MIRROR").unwrap_or(MIRROR.into());
        let url = format!("{}/pool/main/{}", mirror.trim_end_matches('/'), self.path);
        let file = folder.with_extension("download");
        run(Command::new("curl").args(["-fsSL", "--retry", "2", "--url", &url, "-o"]).arg(&file))
            .with_context(|| format!("cannot download {url} (DDE_MIRROR names another mirror)"))?;
        let sum = run(Command::new("sha256sum").arg(&file))?.text();
        ensure!(sum.contains(&self.sha256), "{url} does not have the SHA-256 {}", self.sha256);
        fs::create_dir(folder)?;
        let options = ["--strip-components=1", "--no-same-owner", "-xf"];
        run(Command::new("tar").args(options).arg(&file).current_dir(folder))?;
        Ok(fs::remove_file(file)?)
    }
}
