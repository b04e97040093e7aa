//! Unoptimised code is some twenty times slower, so there a test takes only the first of its random cases.

/// The part of a number of cases, or of those that must reach some point, that this build takes.
pub fn scaled<T: From<u8> + core::ops::Div<Output = T>>(count: T) -> T {
    count / T::from(if cfg!(unoptimised) { 25 } else { 1 })
}
