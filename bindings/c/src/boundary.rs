//! Checked views of the caller's pointers, and the guard that turns failures into status codes.

use std::{
    ffi::{CStr, c_char},
    panic::{AssertUnwindSafe, catch_unwind},
    str::FromStr,
};

use flowblock::{Error, kernel::Config};

use crate::FlowblockStatus::{self, *};

pub struct Failure(pub FlowblockStatus, pub String);

pub type Outcome<T = ()> = Result<T, Failure>;

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let cause = if let Error::Member { cause, .. } = &error { cause } else { &error };
        let status = match cause {
            Error::UnsupportedBackend { .. } => FlowblockUnsupported,
            Error::WrongLength { .. } => FlowblockBadLength,
            _ => FlowblockInvalid,
        };
        Self(status, error.to_string())
    }
}

pub fn guard(call: impl FnOnce() -> Outcome) -> FlowblockStatus {
    let caught = catch_unwind(AssertUnwindSafe(call));
    let Err(Failure(status, message)) =
        caught.unwrap_or_else(|_| Err(Failure(FlowblockInternal, "internal error".into())))
    else {
        return FlowblockOk;
    };
    crate::last_error::set(&message);
    status
}

/// Checks one of the caller's pointers and gives a view of it, or returns the failure.
macro_rules! view {
    ($kind:ident $pointer:ident $(, $len:expr)?) => {{
        // SAFETY: the header obliges the caller to pass null, or a pointer that is valid for its
        // length, overlaps no other and is not in use by another thread. The rest is checked.
        unsafe { $crate::boundary::$kind(stringify!($pointer), $pointer $(, $len)?) }?
    }};
}

fn check<T>(name: &str, pointer: *const T, len: usize) -> Outcome {
    if pointer.is_null() || !pointer.is_aligned() {
        Err(Failure(FlowblockBadPointer, format!("{name} is null or misaligned")))
    } else if len > isize::MAX as usize / size_of::<T>() {
        Err(Failure(FlowblockBadLength, format!("{name} cannot hold {len} items")))
    } else {
        Ok(())
    }
}

pub unsafe fn read<'a, T>(name: &str, pointer: *const T) -> Outcome<&'a T> {
    // SAFETY: as for `view`.
    check(name, pointer, 1).map(|()| unsafe { &*pointer })
}

pub unsafe fn change<'a, T>(name: &str, pointer: *mut T) -> Outcome<&'a mut T> {
    // SAFETY: as for `view`.
    check(name, pointer, 1).map(|()| unsafe { &mut *pointer })
}

pub unsafe fn list<'a, T>(name: &str, pointer: *const T, len: usize) -> Outcome<&'a [T]> {
    if len == 0 {
        return Ok(&[]);
    }
    // SAFETY: as for `view`.
    check(name, pointer, len).map(|()| unsafe { std::slice::from_raw_parts(pointer, len) })
}

pub unsafe fn optional_list<'a, T>(
    name: &str,
    pointer: *const T,
    len: usize,
) -> Outcome<Option<&'a [T]>> {
    // SAFETY: as for `view`.
    (!pointer.is_null()).then(|| unsafe { list(name, pointer, len) }).transpose()
}

/// The value that the text names, or `None` for null.
pub unsafe fn named<T: FromStr<Err = Error>>(
    _name: &str,
    pointer: *const c_char,
) -> Outcome<Option<T>> {
    // SAFETY: as for `view`; a valid string ends with a zero.
    let text = (!pointer.is_null()).then(|| unsafe { CStr::from_ptr(pointer) }.to_string_lossy());
    Ok(text.map(|text| text.parse()).transpose()?)
}

/// The value of an argument that may not be null.
pub fn required<T>(name: &str, value: Option<T>) -> Outcome<T> {
    value.ok_or_else(|| Failure(FlowblockBadPointer, format!("{name} is null")))
}

pub unsafe fn config(name: &str, backend: *const c_char) -> Outcome<Config> {
    // SAFETY: as for `view`.
    Ok(unsafe { named(name, backend) }?.into_iter().fold(Config::new(), Config::backend))
}

/// The caller's memory for a result. It may be uninitialised, so it is only ever written.
pub struct Out<'a, T> {
    name: &'a str,
    slots: &'a mut [std::mem::MaybeUninit<T>],
}

pub unsafe fn buffer<T>(name: &str, pointer: *mut T, capacity: usize) -> Outcome<Out<'_, T>> {
    if capacity == 0 {
        return Ok(Out { name, slots: &mut [] });
    }
    check(name, pointer, capacity)?;
    // SAFETY: as for `view`.
    Ok(Out { name, slots: unsafe { std::slice::from_raw_parts_mut(pointer.cast(), capacity) } })
}

pub unsafe fn optional_buffer<T>(
    name: &str,
    pointer: *mut T,
    capacity: usize,
) -> Outcome<Option<Out<'_, T>>> {
    // SAFETY: as for `view`.
    (!pointer.is_null()).then(|| unsafe { buffer(name, pointer, capacity) }).transpose()
}

pub unsafe fn out<T>(name: &str, pointer: *mut T) -> Outcome<Out<'_, T>> {
    // SAFETY: as for `view`.
    unsafe { buffer(name, pointer, 1) }
}

impl<T: Copy> Out<'_, T> {
    pub fn reserve(&self, len: usize) -> Outcome {
        if len <= self.slots.len() {
            return Ok(());
        }
        Err(Failure(
            FlowblockBadLength,
            format!("{} has room for {} items, and {len} are needed", self.name, self.slots.len()),
        ))
    }

    /// Writes as many of `values` as there is room for.
    pub fn write(self, values: impl IntoIterator<Item = T>) {
        self.slots.iter_mut().zip(values).for_each(|(slot, value)| _ = slot.write(value));
    }

    pub fn fill(self, values: &[T]) -> Outcome {
        self.reserve(values.len()).map(|()| self.write(values.iter().copied()))
    }

    pub fn set(self, value: T) -> Outcome {
        self.fill(&[value])
    }
}

pub fn handle<T>(value: T) -> *mut T {
    Box::into_raw(Box::new(value))
}

/// Frees a handle from [`handle`]. Null is allowed.
macro_rules! free {
    ($pointer:ident) => {
        if !$pointer.is_null() {
            // SAFETY: the header obliges the caller to pass a live handle, once.
            drop(unsafe { Box::from_raw($pointer) });
        }
    };
}
