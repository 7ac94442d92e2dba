//! How calls and data cross to the shim. The C++ twins of these types are in `shim/ffi.h`.

use std::ffi::{CStr, c_char, c_void};
use std::mem::MaybeUninit;

/// Declares safe methods, each of which calls one function of the shim with `self` first.
///
/// `= list(symbol)` collects what the function writes to its last parameter. `requires` states what
/// LLVM only asserts: a breach is a panic.
macro_rules! shim {
    ($(impl $owner:ty {$(
        $(#[$attribute:meta])*
        $visibility:vis fn $name:ident($this:ident $(, $arg:ident: $ty:ty)*) $(-> $result:ty)?
            = $symbol:ident $(($writer:ident))? $(requires $check:expr)?;
    )*})*) => {$(
        impl $owner {$(
            $(#[$attribute])*
            $visibility fn $name($this $(, $arg: $ty)*) $(-> $result)? {
                $(assert!($check);)?
                let this = $this;
                shim!(@call $symbol $($writer)? (this: $owner $(, $arg: $ty)*) $($result)?)
            }
        )*}
    )*};
    (@call list $symbol:ident ($($arg:ident: $ty:ty),*) $list:ty) => {{
        use $crate::llvm::ffi::List;
        let mut items = Vec::new();
        let to = &mut items;
        let () = shim!(@call $symbol ($($arg: $ty,)* to: &mut Vec<<$list as List>::Item>));
        List::from_items(items)
    }};
    (@call $symbol:ident ($($arg:ident: $ty:ty),*) $($result:ty)?) => {{
        use $crate::llvm::ffi::{Lift, Lower};
        unsafe extern "C" {
            fn $symbol($($arg: <$ty as Lower>::C),*) $(-> <$result as Lift>::C)?;
        }
        // SAFETY: the shim defines the symbol with these types, and `lower` lets only live code through.
        Lift::lift(unsafe { $symbol($(Lower::lower($arg)),*) })
    }};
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

/// Declares a handle: a non-null pointer to one of LLVM's objects, bare or as one of inkwell's values.
/// `Option` of it may be null. It goes to the shim only if the test after `if` holds for it.
macro_rules! handle {
    ($(#[$attribute:meta])* $name:ident($raw:ty) $(if $is_live:expr)?) => {
        handle!($(#[$attribute])* $name($raw as std::ptr::NonNull<$raw>) $(if $is_live)?);
    };
    ($(#[$attribute:meta])* $name:ident($raw:ty as $inner:ty) $(if $is_live:expr)?) => {
        $(#[$attribute])*
        #[derive(Clone, Copy, PartialEq, Eq, Hash)]
        #[repr(transparent)]
        pub struct $name(pub(super) $inner);

        #[allow(dead_code, reason = "some handles go only to the shim")]
        impl $name {
            /// inkwell's constructors would call LLVM again, to check the kind.
            pub(super) fn wrap(raw: *mut $raw) -> Option<Self> {
                // SAFETY: inkwell's values are transparent wrappers of `NonNull`.
                unsafe { std::mem::transmute(raw) }
            }

            pub(super) fn as_ptr(self) -> *mut $raw {
                // SAFETY: as above.
                unsafe { std::mem::transmute(self) }
            }
        }
        /// The address alone: inkwell would print the code, which may be erased.
        impl std::fmt::Debug for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
                write!(f, "{}({:p})", stringify!($name), self.as_ptr())
            }
        }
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
        let handle = $handle.as_ptr();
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

/// A result that the shim writes item by item.
pub trait List {
    type Item;
    fn from_items(items: Vec<Self::Item>) -> Self;
}

impl<T> List for Vec<T> {
    type Item = T;
    fn from_items(items: Self) -> Self {
        items
    }
}

impl List for String {
    type Item = u8;
    fn from_items(bytes: Vec<u8>) -> Self {
        String::from_utf8_lossy(&bytes).into_owned()
    }
}

#[repr(C)]
pub struct Maybe<T> {
    is_some: bool,
    value: MaybeUninit<T>,
}

/// Plain data whose `Option` crosses as a [`Maybe`].
pub trait Optional {}
impl Optional for bool {}
impl Optional for u64 {}
impl Optional for i64 {}

impl<T: Optional> Lift for Option<T> {
    type C = Maybe<T>;
    fn lift(raw: Self::C) -> Self {
        // SAFETY: the shim sets the value whenever it sets the flag.
        raw.is_some.then(|| unsafe { raw.value.assume_init() })
    }
}
