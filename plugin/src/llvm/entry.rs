//! The plugin's entry point. It makes sure of the host before anything calls into it.
//!
//! `build.rs` makes every reference to LLVM weak, so that any host gets this far.

use std::ffi::{CString, c_char, c_uint, c_void};
use std::io::{self, Write};
use std::sync::Once;
use std::{env, mem, ptr};

use super::failure::{exit_with, record_panics};
use super::ffi::{List, Lower, Out};
use super::host::{Driver, Session, configuring};

const BUILT_FOR: &str = env!("DDE_LLVM_MAJOR");
/// The symbols that the shim needs from the host, one on each line.
const HOST_SYMBOLS: &str = include_str!(concat!(env!("OUT_DIR"), "/host_symbols.txt"));
/// The same for the plugin's copy of LLVM's C API.
const C_API_SYMBOLS: &str = include_str!(concat!(env!("OUT_DIR"), "/c_api_symbols.txt"));

static FIRST_CALL: Once = Once::new();

unsafe extern "C" {
    safe fn dde_host_banner(to: Out<u8>);
    fn dde_register(builder: *mut c_void, session: *mut c_void);
}

/// Exports the function by which hosts find the plugin. Each pass builder gets a driver of its own.
macro_rules! export_plugin {
    ($driver:ty) => {
        #[allow(unsafe_code)]
        #[unsafe(no_mangle)]
        extern "C" fn llvmGetPassPluginInfo() -> $crate::llvm::PassPluginLibraryInfo {
            $crate::llvm::plugin_info::<$driver>()
        }
    };
}

pub(crate) use export_plugin;

unsafe extern "C" fn register<D: Driver + 'static>(builder: *mut c_void) {
    let session: Session = Box::new(configuring(D::new));
    // SAFETY: the host passes its pass builder, and the shim gives the session back to delete it.
    unsafe { dde_register(builder, Box::into_raw(Box::new(session)).cast()) }
}

#[repr(C)]
pub struct PassPluginLibraryInfo {
    api_version: u32,
    name: *const c_char,
    version: *const c_char,
    register: unsafe extern "C" fn(*mut c_void),
    #[cfg(llvm22)]
    before_code_generation: *const c_void,
}

pub fn plugin_info<D: Driver + 'static>() -> PassPluginLibraryInfo {
    // This comes first: another major has another layout for the result.
    FIRST_CALL.call_once(|| {
        check_host().unwrap_or_else(|message| exit_with(&message));
        record_panics();
        warn_if_ignored();
    });
    PassPluginLibraryInfo {
        api_version: if cfg!(llvm22) { 2 } else { 1 },
        name: c"dde".as_ptr(),
        version: concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast(),
        register: register::<D>,
        #[cfg(llvm22)]
        before_code_generation: ptr::null(),
    }
}

fn check_host() -> Result<(), String> {
    let built_for = format!("this libdde.so is built for LLVM {BUILT_FOR}");
    let version = host_version();
    if let Some(version) = &version {
        let major = version.split('.').next().unwrap_or_default();
        if major != BUILT_FOR {
            let remedy = match major.parse() {
                Ok(18..=22) => format!(", or build the plugin with `scripts/build {major}`"),
                _ => String::new(),
            };
            return Err(format!(
                "{built_for}, but its host is LLVM {version}; use a host of LLVM {BUILT_FOR}{remedy}"
            ));
        }
    }
    // A host with the C API has all that the C API needs.
    let for_c_api = if look_up("LLVMGetOperand").is_some() { "" } else { C_API_SYMBOLS };
    let mut needed = HOST_SYMBOLS.lines().chain(for_c_api.lines());
    let Some(name) = needed.find(|name| look_up(name).is_none()) else { return Ok(()) };
    let host = version.map_or("of unknown version".into(), |version| format!("LLVM {version}"));
    Err(format!(
        "{built_for}, but its host, {host}, lacks the symbol {name}; \
         build the plugin with LLVM_CONFIG set to the host's own llvm-config"
    ))
}

pub fn has_argument(prefix: &str) -> bool {
    env::args_os().any(|argument| argument.as_encoded_bytes().starts_with(prefix.as_bytes()))
}

/// Whether the host is rustc, which follows a compile for LTO with the link, unless it leaves that to the linker.
pub fn host_links_itself() -> bool {
    let mentions = |word| env::args_os().any(|argument| argument.to_string_lossy().contains(word));
    mentions("llvm-plugins=") && !mentions("linker-plugin-lto")
}

/// The file that rustc was given, if that is the host. Its modules do not have the file's name.
pub fn crate_root() -> Option<String> {
    let mut arguments = env::args_os().map(|argument| argument.display().to_string());
    arguments.find(|argument| argument.ends_with(".rs") && !argument.starts_with('-'))
}

fn warn(message: &str) {
    let _ = io::stderr().write_all(format!("dde: warning: {message}\n").as_bytes());
}

/// As a back end of distributed ThinLTO, clang loads plugins and then never asks for their passes.
fn warn_if_ignored() {
    if has_argument("-fthinlto-index=") {
        warn(
            "clang runs no plugin with -fthinlto-index; \
             add -emit-llvm, and pass the result through `opt -passes=dde`",
        );
    }
}

/// `-fplugin` and `-load` open the library and never call it, which shows only when the host ends.
#[used]
#[unsafe(link_section = ".fini_array")]
static AT_UNLOAD: extern "C" fn() = warn_if_never_called;

extern "C" fn warn_if_never_called() {
    // With the right flag as well, the host has merely not come to optimise, as under `-E`.
    if !FIRST_CALL.is_completed() && !has_argument("-fpass-plugin=") {
        warn(
            "the plugin did nothing, because it was not loaded as a pass plugin; \
             use clang's -fpass-plugin= in place of -fplugin=, or opt's -load-pass-plugin=",
        );
    }
}

fn host_version() -> Option<String> {
    type GetVersion = unsafe extern "C" fn(&mut c_uint, &mut c_uint, &mut c_uint);

    if let Some(address) = look_up("LLVMGetVersion") {
        let (mut major, mut minor, mut patch) = (0, 0, 0);
        // SAFETY: this is the function's type since it came, in LLVM 16.
        unsafe {
            mem::transmute::<Address, GetVersion>(address)(&mut major, &mut minor, &mut patch)
        };
        return Some(format!("{major}.{minor}.{patch}"));
    }
    let mut banner = Vec::new();
    dde_host_banner((&mut banner).lower());
    let banner = String::from_items(banner);
    let mut words = banner.split(|c: char| !c.is_ascii_digit() && c != '.');
    words.find(|word| word.split('.').count() == 3).map(str::to_owned)
}

type Address = ptr::NonNull<c_void>;

/// Where the loader finds a symbol for this library.
fn look_up(name: &str) -> Option<Address> {
    let name = CString::new(name).ok()?;
    // SAFETY: the name is a C string.
    Address::new(unsafe { libc::dlsym(libc::RTLD_DEFAULT, name.as_ptr()) })
}
