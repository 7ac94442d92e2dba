//! A content-addressed store that several threads and processes can share.
//!
//! An entry is a folder, `KIND/KEY`. One user at a time fills it, under a file lock, and writes its
//! record last, so an interrupted run leaves nothing that looks finished. Failures are not stored.

use anyhow::{Context, Result};
use object::{Object, ObjectSection};
use rustix::fs::{FlockOperation, flock};
use serde::{Serialize, de::DeserializeOwned};
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use xxhash_rust::xxh3::xxh3_128;

/// Part of every key. Raise it when the contents of entries change their meaning.
const FORMAT: u32 = 1;
const RECORD: &str = "dde-bench-record.json";

#[derive(Clone)]
pub struct Cache {
    root: PathBuf,
}

pub fn digest(bytes: &[u8]) -> String {
    format!("{:032x}", xxh3_128(bytes))
}

pub fn file_digest(path: &Path) -> Result<String> {
    let bytes = fs::read(path).with_context(|| format!("cannot read {}", path.display()))?;
    Ok(digest(&bytes))
}

/// The same for a binary, but for what only tells of its making: the plugin writes its settings there.
pub fn code_digest(path: &Path) -> Result<String> {
    let bytes = fs::read(path).with_context(|| format!("cannot read {}", path.display()))?;
    let Ok(file) = object::File::parse(&*bytes) else { return Ok(digest(&bytes)) };
    let sections =
        file.sections().filter(|it| !matches!(it.name(), Ok(".comment" | ".note.gnu.build-id")));
    let digests: String = sections.map(|it| digest(it.data().unwrap_or_default())).collect();
    Ok(if digests.is_empty() { digest(&bytes) } else { digest(digests.as_bytes()) })
}

impl Cache {
    /// Opens the cache in `root`, or in the user's cache folder.
    pub fn open(root: Option<PathBuf>) -> Result<Self> {
        let root = root
            .or_else(|| Some(PathBuf::from(std::env::var_os("XDG_CACHE_HOME")?).join("dde-bench")))
            .or_else(|| Some(std::env::home_dir()?.join(".cache/dde-bench")))
            .context("no home folder to keep the cache in: give one with --cache")?;
        fs::create_dir_all(&root)
            .with_context(|| format!("cannot create the cache folder {}", root.display()))?;
        Ok(Self { root: root.canonicalize()? })
    }

    pub fn root(&self) -> &Path {
        &self.root
    }

    /// The folder and the record of the entry for `key`. If there is none, `fill` makes it.
    pub fn entry<T: Serialize + DeserializeOwned>(
        &self,
        kind: &str,
        key: impl Serialize,
        fill: impl FnOnce(&Path) -> Result<T>,
    ) -> Result<(PathBuf, T)> {
        let folder = self.root.join(kind).join(digest(&serde_json::to_vec(&(FORMAT, key))?));
        let finished = || serde_json::from_slice(&fs::read(folder.join(RECORD)).ok()?).ok();
        if let Some(record) = finished() {
            return Ok((folder, record));
        }

        fs::create_dir_all(self.root.join(kind))
            .with_context(|| format!("cannot write to the cache in {}", self.root.display()))?;
        let lock = File::create(folder.with_extension("lock"))?;
        flock(&lock, FlockOperation::LockExclusive)?;
        if let Some(record) = finished() {
            return Ok((folder, record));
        }
        if folder.exists() {
            fs::remove_dir_all(&folder)?;
        }
        fs::create_dir(&folder)?;
        let record = fill(&folder)?;
        fs::write(folder.join(RECORD), serde_json::to_vec(&record)?)?;
        Ok((folder, record))
    }
}
