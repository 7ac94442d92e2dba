//! Which of a project's built files a run uses. A run that reaches the user's own old binary or
//! library would measure the same thing under every configuration.

use crate::build::Build;
use crate::process::text;
use anyhow::{Context, Result, bail, ensure};
use object::read::elf::{Dyn, ElfFile64};
use object::{Endianness, elf};
use rustix::fs::inotify::{self, CreateFlags, WatchFlags};
use std::mem::MaybeUninit;
use std::path::{Path, PathBuf};

/// Does `work`, and gives those of `files` that were opened meanwhile. To run or load is to open.
pub fn opened_during<T>(
    files: &[PathBuf],
    work: impl FnOnce() -> Result<T>,
) -> Result<(T, Vec<PathBuf>)> {
    if files.is_empty() {
        return Ok((work()?, Vec::new()));
    }
    let watch = || -> rustix::io::Result<_> {
        let queue = inotify::init(CreateFlags::CLOEXEC | CreateFlags::NONBLOCK)?;
        let add = |file| inotify::add_watch(&queue, file, WatchFlags::OPEN | WatchFlags::ONESHOT);
        let watches = files.iter().map(add).collect::<Result<Vec<_>, _>>()?;
        Ok((queue, watches))
    };
    let (queue, watches) = watch().context("cannot watch the built files with inotify")?;
    let result = work()?;

    let (mut buffer, mut fired) = ([MaybeUninit::uninit(); 4096], Vec::new());
    let mut events = inotify::Reader::new(&queue, &mut buffer);
    while let Ok(event) = events.next() {
        fired.push(event.wd());
    }
    let opened = files.iter().zip(watches).filter(|(_, watch)| fired.contains(watch));
    Ok((result, opened.map(|(file, _)| file.clone()).collect()))
}

/// Fails if a word of the run command is the user's own version of a file that was built in the copy.
pub fn check_command(build: &Build, root: &Path, line: &str) -> Result<()> {
    let Some(copy) = &build.folder else { return Ok(()) };
    let words = shlex::split(line).unwrap_or_default();
    for word in words.iter().flat_map(|word| word.split(['=', ':', ';', '|', '&', '<', '>'])) {
        let path = copy.join(word).canonicalize().unwrap_or(word.into());
        if let Ok(name) = path.strip_prefix(root)
            && build.made.contains(&copy.join(name))
        {
            bail!(
                "the run command names {word}, which is your own build; each configuration is \
                 built in a copy of the folder, so write `./{}`",
                name.display()
            );
        }
    }
    Ok(())
}

/// Fails unless a run that opened `used` ran the binary, with the libraries that were built for it.
pub fn check_run(build: &Build, used: &[PathBuf]) -> Result<()> {
    let Some(copy) = &build.folder else { return Ok(()) };
    let name = |file: &Path| text(file.strip_prefix(copy).unwrap_or(file));
    ensure!(
        used.contains(&build.binary),
        "the run command never ran the `{}` that was built; it runs in a copy of the folder, so \
         name the program by a relative path, or as `{{binary}}`",
        name(&build.binary)
    );
    let needed: Vec<_> = used.iter().flat_map(|file| dynamic_names(file, elf::DT_NEEDED)).collect();
    for library in &needed {
        let provides = |file: &&PathBuf| {
            file.ends_with(library) || dynamic_names(file, elf::DT_SONAME).contains(library)
        };
        if let Some(built) = build.made.iter().find(provides) {
            ensure!(
                used.iter().any(|file| provides(&file)),
                "the run loaded another {library} than the `{}` that was built; check for an \
                 absolute path in LD_LIBRARY_PATH or in the link's -rpath",
                name(built)
            );
        }
    }
    Ok(())
}

/// The strings that have this tag in a file's dynamic section.
fn dynamic_names(file: &Path, tag: u32) -> Vec<String> {
    let read = || {
        let bytes = std::fs::read(file).ok()?;
        let elf = ElfFile64::<Endianness>::parse(&*bytes).ok()?;
        let (endian, sections) = (elf.endian(), elf.elf_section_table());
        let (entries, strings) = sections.dynamic(endian, &*bytes).ok()??;
        let strings = sections.strings(endian, &*bytes, strings).ok()?;
        let tagged = entries.iter().filter(|entry| entry.tag32(endian) == Some(tag));
        let names = tagged.filter_map(|entry| entry.string(endian, strings).ok());
        Some(names.map(|name| String::from_utf8_lossy(name).into_owned()).collect())
    };
    read().unwrap_or_default()
}
