//! Makes sure that nothing which the tool has started outlives its time limit, or the tool.
//!
//! Children stay in the tool's process group, so that the terminal's keys reach them. Their
//! descendants are found in `/proc`, whatever group or session they have moved to.

use anyhow::Result;
use rustix::process::{Pid, Signal, getpid, kill_process, set_child_subreaper};
use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};
use std::process::{Child, Command};
use std::sync::{PoisonError, RwLock};

/// Read while a child is started, and written while the tool ends.
static STARTING: RwLock<()> = RwLock::new(());

/// Ends every descendant when it is dropped, or when a signal ends the tool first.
pub struct Guardian(());

impl Guardian {
    pub fn new() -> Result<Self> {
        // Orphans become our children, and so can still be found.
        set_child_subreaper(Some(getpid()))?;
        let fatal = [SIGHUP, SIGINT, SIGQUIT, SIGTERM].into_iter().filter(|&it| !is_ignored(it));
        let mut signals = signal_hook::iterator::Signals::new(fatal)?;
        std::thread::spawn(move || {
            for signal in &mut signals {
                let _no_more = STARTING.write();
                kill_descendants(getpid());
                let _ = signal_hook::low_level::emulate_default_handler(signal);
            }
        });
        Ok(Self(()))
    }
}

impl Drop for Guardian {
    fn drop(&mut self) {
        let _no_more = STARTING.write();
        kill_descendants(getpid());
    }
}

pub fn spawn(command: &mut Command) -> std::io::Result<Child> {
    let _starting = STARTING.read().unwrap_or_else(PoisonError::into_inner);
    command.spawn()
}

/// Kills a child and all that it has started.
pub fn kill_tree(child: Pid) {
    let _ = kill_process(child, Signal::STOP);
    kill_descendants(child);
    let _ = kill_process(child, Signal::KILL);
}

fn kill_descendants(root: Pid) {
    // Each is stopped first, so that none starts another, or acts on the death of another.
    let mut tree = vec![root];
    loop {
        let is_new =
            |(process, parent): &(Pid, Pid)| tree.contains(parent) && !tree.contains(process);
        let found: Vec<_> = processes().filter(is_new).map(|(process, _)| process).collect();
        if found.is_empty() {
            break;
        }
        send(Signal::STOP, &found);
        tree.extend(found);
    }
    send(Signal::KILL, &tree[1..]);
}

fn send(signal: Signal, processes: &[Pid]) {
    for &process in processes {
        // It may have ended meanwhile.
        let _ = kill_process(process, signal);
    }
}

/// Each process, with its parent.
fn processes() -> impl Iterator<Item = (Pid, Pid)> {
    std::fs::read_dir("/proc").into_iter().flatten().flatten().filter_map(|entry| {
        let process = entry.file_name().into_string().ok()?;
        let id = Pid::from_raw(process.parse().ok()?)?;
        Some((id, Pid::from_raw(status(&process, "PPid:")?.parse().ok()?)?))
    })
}

/// As `nohup` arranges. A handler would undo that.
fn is_ignored(signal: i32) -> bool {
    let mask = status("self", "SigIgn:").and_then(|mask| u64::from_str_radix(&mask, 16).ok());
    mask.is_some_and(|mask| mask >> (signal - 1) & 1 == 1)
}

fn status(process: &str, field: &str) -> Option<String> {
    let bytes = std::fs::read(format!("/proc/{process}/status")).ok()?;
    let text = String::from_utf8_lossy(&bytes);
    Some(text.lines().find_map(|line| line.strip_prefix(field))?.trim().to_owned())
}
