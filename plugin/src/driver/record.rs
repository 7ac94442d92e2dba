//! What the passes have done: counted for the summary, listed in `DDE_LOG`, and signed in the object.

use std::cell::{Cell, RefCell, RefMut};
use std::collections::BTreeMap;
use std::env;
use std::ffi::OsStr;
use std::fs::File;
use std::io::Write;

use crate::llvm::{Function, Inst};

/// How many changes of each kind one entry made to the file.
pub type Tally = BTreeMap<&'static str, u64>;

#[derive(Default)]
pub struct Record {
    /// A tally for each entry that has run.
    pub tallies: RefCell<BTreeMap<&'static str, Tally>>,
    /// The passes that the user asked for.
    settings: RefCell<Vec<String>>,
    /// The module that has the plugin's name.
    signed: Cell<Option<usize>>,
    log: Option<File>,
}

impl Record {
    pub fn from_environment() -> Result<Self, String> {
        let open = |path: &OsStr| {
            let file = File::options().create(true).append(true).open(path);
            file.map_err(|error| format!("DDE_LOG: {}: {error}", path.display()))
        };
        let log = env::var_os("DDE_LOG").filter(|path| !path.is_empty());
        Ok(Self { log: log.as_deref().map(open).transpose()?, ..Self::default() })
    }

    pub fn add_setting(&self, text: &str) {
        let mut settings = self.settings.borrow_mut();
        if !settings.iter().any(|known| known == text) {
            settings.push(text.into());
        }
    }

    /// The entry's tally, which the first call opens.
    pub fn tally(&self, entry: &'static str) -> RefMut<'_, Tally> {
        RefMut::map(self.tallies.borrow_mut(), |tallies| tallies.entry(entry).or_default())
    }

    /// It names no path, so that builds stay reproducible.
    pub fn sign(&self, function: Function, has_list: bool) {
        let module = function.module();
        if self.signed.replace(Some(module.id())) != Some(module.id()) {
            let (version, passes) = (env!("CARGO_PKG_VERSION"), self.settings.borrow().join(","));
            let list = if has_list { ", with an ignore list" } else { "" };
            module.add_ident(&format!("dde version {version} (DDE_PASSES={passes}{list})"));
        }
    }

    pub fn has_log(&self) -> bool {
        self.log.is_some()
    }

    pub fn log(&self, function: Function, pass: &str, at: Inst, text: &str) -> Result<(), String> {
        let Some(mut log) = self.log.as_ref() else { return Ok(()) };
        let place = at.source_file().map(|file| format!("{}:{}", file.name, at.line()));
        let place = place.unwrap_or_else(|| function.module().source());
        // One write, so that the lines of parallel compiles do not mix.
        log.write_all(format!("{place}\t{}\t{pass}\t{text}\n", function.name()).as_bytes())
            .map_err(|error| format!("DDE_LOG: {error}"))
    }
}
