//! The plugin's entry point. It makes sure of the host before anything calls into it.
//!
//! `build.rs` makes the shim's references to LLVM weak, so that any host gets this far. The C
//! functions that Rust calls are not weak, but old: a test finds them all in LLVM 14.

use std::ffi::{CStr, CString, c_char, c_uint, c_void};
use std::io::{self, Write};
use std::sync::Once;
use std::{env, mem, ptr};

use super::failure::{exit_with, record_panics};
use super::host::{Driver, Session, configuring};

const BUILT_FOR: &str = env!("DDE_LLVM_MAJOR");
/// The symbols that the shim needs from the host, one on each line.
const HOST_SYMBOLS: &str = include_str!(concat!(env!("OUT_DIR"), "/host_symbols.txt"));

unsafe extern "C" {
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
    static FIRST_CALL: Once = Once::new();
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
    let version = host_version().unwrap_or_else(|| "15 or older".into());
    let major = version.split('.').next().unwrap_or_default();
    if major != BUILT_FOR {
        let remedy = match major.parse() {
            Ok(19..=22) => format!(", or build the plugin with `scripts/build {major}`"),
            _ => String::new(),
        };
        return Err(format!(
            "{built_for}, but its host is LLVM {version}; use a host of LLVM {BUILT_FOR}{remedy}"
        ));
    }
    match HOST_SYMBOLS.lines().find(|name| look_up(name).is_none()) {
        Some(name) => Err(format!(
            "{built_for}, but its host, LLVM {version}, lacks the symbol {name}; \
             build the plugin with LLVM_CONFIG set to the host's own llvm-config"
        )),
        None => Ok(()),
    }
}

/// As a back end of distributed ThinLTO, clang loads plugins and then never asks for their passes.
fn warn_if_ignored() {
    if env::args_os().any(|argument| argument.as_encoded_bytes().starts_with(b"-fthinlto-index=")) {
        let _ = io::stderr().write_all(
            b"dde: warning: clang runs no plugin with -fthinlto-index; \
              add -emit-llvm, and pass the result through `opt -passes=dde`\n",
        );
    }
}

fn host_version() -> Option<String> {
    type GetVersion = unsafe extern "C" fn(&mut c_uint, &mut c_uint, &mut c_uint);
    type GetBanner = unsafe extern "C" fn() -> *const c_char;

    if let Some(address) = look_up("LLVMGetVersion") {
        let (mut major, mut minor, mut patch) = (0, 0, 0);
        // SAFETY: this is the function's type since it came, in LLVM 16.
        unsafe {
            mem::transmute::<Address, GetVersion>(address)(&mut major, &mut minor, &mut patch)
        };
        return Some(format!("{major}.{minor}.{patch}"));
    }
    let address = look_up("_ZN4llvm16LTOCodeGenerator16getVersionStringEv")?;
    // SAFETY: this static method gives a constant such as "LLVM version 14.0.6".
    let banner = unsafe { CStr::from_ptr(mem::transmute::<Address, GetBanner>(address)()) };
    Some(banner.to_string_lossy().split_once("version ")?.1.to_owned())
}

type Address = ptr::NonNull<c_void>;

/// Where the loader finds a symbol for this library.
fn look_up(name: &str) -> Option<Address> {
    let name = CString::new(name).ok()?;
    // SAFETY: the name is a C string.
    Address::new(unsafe { libc::dlsym(libc::RTLD_DEFAULT, name.as_ptr()) })
}
