//! Typed indices, so that a vertex cannot be used where an edge is meant.

use super::memory::{OutOfMemory, TryVec, collect, filled};
use alloc::vec::Vec;
use core::marker::PhantomData;
use core::ops::{Deref, DerefMut, Index, IndexMut};

/// A 32-bit index with a type of its own.
pub trait Id: Copy + Ord {
    /// The id at a position.
    fn at(index: usize) -> Self;
    /// The position of this id.
    fn index(self) -> usize;
}

/// Declares an [`Id`] type.
macro_rules! id_type {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub u32);

        impl $name {
            /// Stands for "none" in dense arrays.
            #[allow(dead_code, reason = "not every id type needs it")]
            pub const NONE: Self = Self(u32::MAX);
        }

        impl $crate::support::Id for $name {
            #[inline(always)]
            fn at(index: usize) -> Self {
                Self(index as u32)
            }

            #[inline(always)]
            fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}
pub(crate) use id_type;

/// The first `count` ids.
#[inline]
pub fn ids<I: Id>(count: usize) -> impl DoubleEndedIterator<Item = I> + ExactSizeIterator + Clone {
    (0..count).map(I::at)
}

/// One value for each id. It dereferences to a slice of the values.
#[derive(Debug, PartialEq)]
pub struct Map<I, T>(Vec<T>, PhantomData<fn(I)>);

impl<I, T> From<Vec<T>> for Map<I, T> {
    fn from(values: Vec<T>) -> Self {
        Self(values, PhantomData)
    }
}

impl<I: Id, T> Map<I, T> {
    /// The same value for each of `len` ids.
    pub fn filled(len: usize, value: T) -> Result<Self, OutOfMemory>
    where
        T: Clone,
    {
        Ok(Self(filled(len, value)?, PhantomData))
    }

    /// The values in order of id.
    pub fn collect(values: impl IntoIterator<Item = T>) -> Result<Self, OutOfMemory> {
        Ok(Self(collect(values)?, PhantomData))
    }

    /// Like [`Self::filled`], in the existing allocation.
    pub fn refill(&mut self, len: usize, value: T) -> Result<(), OutOfMemory>
    where
        T: Clone,
    {
        self.0.try_refill(len, value)
    }

    /// Becomes a copy of `other`, in the existing allocation.
    pub fn assign(&mut self, other: &Self) -> Result<(), OutOfMemory>
    where
        T: Copy,
    {
        self.0.try_assign(other)
    }

    /// Keeps the values of the first `len` ids.
    pub fn truncate(&mut self, len: usize) {
        self.0.truncate(len);
    }

    /// Removes all values.
    pub fn clear(&mut self) {
        self.0.clear();
    }

    /// Adds the value of the next id, and returns that id.
    #[inline]
    pub fn push(&mut self, value: T) -> Result<I, OutOfMemory> {
        self.0.try_push(value)?;
        Ok(I::at(self.0.len() - 1))
    }

    /// A copy.
    pub fn try_clone(&self) -> Result<Self, OutOfMemory>
    where
        T: Copy,
    {
        Self::collect(self.0.iter().copied())
    }
}

impl<I, T> Default for Map<I, T> {
    fn default() -> Self {
        Self(Vec::new(), PhantomData)
    }
}

impl<I, T> AsMut<Vec<T>> for Map<I, T> {
    fn as_mut(&mut self) -> &mut Vec<T> {
        &mut self.0
    }
}

impl<I, T> Deref for Map<I, T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<I, T> DerefMut for Map<I, T> {
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.0
    }
}

impl<I: Id, T> Index<I> for Map<I, T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, id: I) -> &T {
        &self.0[id.index()]
    }
}

impl<I: Id, T> IndexMut<I> for Map<I, T> {
    #[inline(always)]
    fn index_mut(&mut self, id: I) -> &mut T {
        &mut self.0[id.index()]
    }
}
