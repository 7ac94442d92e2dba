//! How calls and data cross to the shim. The C++ twins of these types are in `shim/ffi.h`.

use std::ffi::{CStr, c_char, c_void};
use std::mem::MaybeUninit;

/// Declares safe methods, each of which calls one function of the shim with `self` first.
macro_rules! shim {
    (impl $owner:ty {$(
        $(#[$attribute:meta])*
        $visibility:vis fn $name:ident(self $(, $arg:ident: $ty:ty)*) $(-> $result:ty)? = $symbol:ident;
    )*}) => {
        impl $owner {$(
            $(#[$attribute])*
            $visibility fn $name(self $(, $arg: $ty)*) $(-> $result)? {
                #[allow(unused_imports)]
                use $crate::llvm::ffi::{Lift, Lower};
                unsafe extern "C" {
                    fn $symbol(this: <$owner as Lower>::C $(, $arg: <$ty as Lower>::C)*) $(-> <$result as Lift>::C)?;
                }
                // SAFETY: the shim defines the symbol with these types, and `lower` lets only
                // live code through.
                Lift::lift(unsafe { $symbol(Lower::lower(self) $(, Lower::lower($arg))*) })
            }
        )*}
    };
}

/// Declares that these types have the same layout on both sides.
macro_rules! plain {
    (@results $($ty:ty),*) => {$(
        impl $crate::llvm::ffi::Lift for $ty {
            type C = Self;
            fn lift(raw: Self) -> Self {
                raw
            }
        }
    )*};
    ($($ty:ty),*) => {$(
        impl $crate::llvm::ffi::Lower for $ty {
            type C = Self;
            fn lower(self) -> Self {
                self
            }
        }
        $crate::llvm::ffi::plain!(@results $ty);
    )*};
}

/// Declares a handle: a non-null pointer to one of LLVM's objects. `Option` of it may be null. It
/// goes to the shim only if the test after `if` holds for it.
macro_rules! handle {
    ($(#[$attribute:meta])* $name:ident($raw:ty) $(if $is_live:expr)?) => {
        $(#[$attribute])*
        #[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
        #[repr(transparent)]
        pub struct $name(pub(super) std::ptr::NonNull<$raw>);

        impl $crate::llvm::ffi::Lower for $name {
            type C = Self;
            #[inline]
            fn lower(self) -> Self {
                $(assert!($is_live(self), "erased code was used");)?
                self
            }
        }
        impl $crate::llvm::ffi::Lower for Option<$name> {
            type C = Self;
            fn lower(self) -> Self {
                self.map($crate::llvm::ffi::Lower::lower)
            }
        }
        $crate::llvm::ffi::plain!(@results $name, Option<$name>);
    };
}

/// Calls a function of LLVM's C API.
macro_rules! c_api {
    ($function:ident($handle:expr $(, $arg:expr)*)) => {{
        let handle = $handle.0.as_ptr();
        // SAFETY: handles are valid while a pass runs, and the caller has checked the kind.
        unsafe { $function(handle $(, $arg)*) }
    }};
}

pub(super) use {c_api, handle, plain, shim};

/// An argument of the shim.
pub trait Lower {
    type C;
    fn lower(self) -> Self::C;
}

/// A result of the shim.
pub trait Lift {
    type C;
    fn lift(raw: Self::C) -> Self;
}

plain!((), bool, u8, u32, u64, i64, f64);

#[derive(Clone, Copy)]
#[repr(C)]
pub struct Slice<T> {
    data: *const T,
    size: usize,
}

pub type Str = Slice<u8>;

impl Str {
    /// # Safety
    /// The bytes must outlive the result.
    pub unsafe fn bytes<'a>(&self) -> &'a [u8] {
        if self.size == 0 {
            &[]
        } else {
            unsafe { std::slice::from_raw_parts(self.data, self.size) }
        }
    }

    /// # Safety
    /// As for [`Self::bytes`].
    pub unsafe fn read<'a>(&self) -> std::borrow::Cow<'a, str> {
        String::from_utf8_lossy(unsafe { self.bytes() })
    }
}

impl<T> Lower for &[T] {
    type C = Slice<T>;
    fn lower(self) -> Slice<T> {
        Slice { data: self.as_ptr(), size: self.len() }
    }
}

impl Lower for &str {
    type C = Str;
    fn lower(self) -> Str {
        self.as_bytes().lower()
    }
}

impl Lower for &CStr {
    type C = *const c_char;
    fn lower(self) -> Self::C {
        self.as_ptr()
    }
}

impl Lower for &mut i64 {
    type C = *mut i64;
    fn lower(self) -> Self::C {
        self
    }
}

/// A vector that the shim appends to.
#[repr(C)]
pub struct Out<T> {
    vec: *mut c_void,
    extend: unsafe extern "C" fn(*mut c_void, *const T, usize),
}

impl<T: Copy> Lower for &mut Vec<T> {
    type C = Out<T>;
    fn lower(self) -> Out<T> {
        unsafe extern "C" fn extend<T: Copy>(vec: *mut c_void, data: *const T, size: usize) {
            if size > 0 {
                // SAFETY: `vec` is the vector borrowed for this call, and the shim owns `data`.
                unsafe { (*vec.cast::<Vec<T>>()).extend(std::slice::from_raw_parts(data, size)) }
            }
        }
        Out { vec: std::ptr::from_mut(self).cast(), extend: extend::<T> }
    }
}

/// The list that the shim writes.
pub fn collect<T>(fill: impl FnOnce(&mut Vec<T>)) -> Vec<T> {
    let mut list = Vec::new();
    fill(&mut list);
    list
}

/// The text that the shim writes.
pub fn text(fill: impl FnOnce(&mut Vec<u8>)) -> String {
    String::from_utf8_lossy(&collect(fill)).into_owned()
}

#[repr(C)]
pub struct Maybe<T> {
    is_some: bool,
    value: MaybeUninit<T>,
}

macro_rules! maybe {
    ($($ty:ty),*) => {$(
        impl Lift for Option<$ty> {
            type C = Maybe<$ty>;
            fn lift(raw: Self::C) -> Self {
                // SAFETY: the shim sets the value whenever it sets the flag.
                raw.is_some.then(|| unsafe { raw.value.assume_init() })
            }
        }
    )*};
}

maybe!(u64, i64, f64, super::address::AddressStep, super::Use);
