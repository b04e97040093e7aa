//! Sets of small numbers, held as the bits of a word.

/// The positions of the set bits, lowest first.
#[inline(always)]
pub fn ones(set: impl Into<u64>) -> impl Iterator<Item = usize> + Clone {
    let mut rest = set.into();
    core::iter::from_fn(move || {
        let position = (rest != 0).then_some(rest.trailing_zeros() as usize)?;
        rest &= rest - 1;
        Some(position)
    })
}

/// The set that holds only the lowest member of `set`.
#[inline(always)]
pub fn lowest(set: u32) -> u32 {
    set & set.wrapping_neg()
}
