//! When two spellings are one name, and when they only look so. `é` is the same letter as one code
//! point or as two, and `2.0` is `2` where all vertices are numbers. Another letter case or kind of
//! space may be a slip or may be meant, so those are only pointed out.

use super::error::try_write;
use super::number;
use super::quoting::{append, characters, is_invisible, push_character};
use super::scanner::is_any;
use crate::support::memory::{OutOfMemory, TryVec};
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
#[cfg(feature = "unicode")]
use unicode_normalization::UnicodeNormalization;

/// A name that is a whole number, as programs that hold it in a float write it: `2.0`, `1e+05`.
#[derive(Clone, Copy)]
pub struct Numeral {
    is_negative: bool,
    magnitude: u64,
    /// Leading zeros are no accident of floats, and may be part of a code.
    is_padded: bool,
}

impl Numeral {
    pub fn of(name: &[u8]) -> Option<Self> {
        let digits = name.strip_prefix(b"-").unwrap_or(name);
        digits.first().filter(|byte| byte.is_ascii_digit())?;
        let magnitude = match number::whole(digits.strip_suffix(b",0").unwrap_or(digits)) {
            Some(value) => value,
            None => number::real(digits).and_then(|_| number::exact_integer(digits))?,
        };
        let is_padded = matches!(digits, [b'0', b'0'..=b'9', ..]);
        let is_negative = digits.len() < name.len();
        (magnitude < u64::MAX).then_some(Self { is_negative, magnitude, is_padded })
    }

    pub fn is(self, value: u64) -> bool {
        !self.is_negative && self.magnitude == value
    }
}

impl fmt::Display for Numeral {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", if self.is_negative { "-" } else { "" }, self.magnitude)
    }
}

/// Sets `standard` to the one spelling that stands for all spellings of a name.
pub fn standardise(
    name: &[u8],
    is_numbered: bool,
    standard: &mut String,
) -> Result<(), OutOfMemory> {
    standard.clear();
    match Numeral::of(name).filter(|numeral| is_numbered && !numeral.is_padded) {
        Some(numeral) => try_write(standard, format_args!("{numeral}")),
        None if name.is_ascii() => append(standard, name),
        None => composed(characters(name)).try_for_each(|character| {
            standard.try_reserve(character.len_utf8())?;
            standard.push(character);
            Ok(())
        }),
    }
}

/// Sets `look` to what remains of a name without all that a reader may overlook.
pub fn look_of(name: &[u8], look: &mut Vec<u8>) -> Result<(), OutOfMemory> {
    look.clear();
    if name.iter().all(|&byte| byte == b' ' || byte.is_ascii_graphic()) {
        look.try_extend(name.iter().map(u8::to_ascii_lowercase))?;
    } else {
        let visible = simplified(characters(name).filter(|&character| !is_invisible(character)));
        // Going through upper case makes `ß` and `SS` agree.
        let mut letters = visible.flat_map(char::to_uppercase).flat_map(char::to_lowercase);
        letters.try_for_each(|character| push_character(look, typed(character)))?;
    }
    if look.contains(&b' ') {
        look.dedup_by(|a, b| (*a, *b) == (b' ', b' '));
        look.truncate(look.trim_ascii_end().len());
        look.drain(..look.len() - look.trim_ascii_start().len());
    }
    look.pop_if(|last| *last == b'.');
    if let Some(Numeral { is_negative, magnitude, .. }) = Numeral::of(look) {
        // No text has this byte, so a number looks like no other name.
        look.try_assign(&[0xff, is_negative.into()])?;
        look.try_extend(magnitude.to_le_bytes())?;
    }
    Ok(())
}

/// The key on a keyboard for a character that word processors put in its place.
fn typed(character: char) -> char {
    match character {
        '\u{2010}'..='\u{2015}' | '\u{2212}' => '-',
        '\u{2018}' | '\u{2019}' => '\'',
        _ if character.is_whitespace() => ' ',
        _ => character,
    }
}

/// What a name may be in place of the vertex that was meant.
pub fn damage(name: &[u8]) -> Option<&'static str> {
    const MISSING: &[&str] = &["nan", "null", "none", "n/a", "#n/a", "<na>", "\\n", "#ref!"];
    match name {
        _ if name == b"NA" || is_any(name, MISSING) => Some("a missing value"),
        // Spreadsheets cut numbers of twelve digits or more down to six, as in `1.23457E+11`.
        [b'1'..=b'9', b'.' | b',', digits @ .., b'E', b'+', b'1', b'1'..=b'9']
            if digits.len() <= 5 =>
        {
            Some("a number that a spreadsheet has rounded")
        }
        _ => None,
    }
}

/// Unicode's form NFC. A safe stream bounds the marks that are held at a time.
fn composed(text: impl Iterator<Item = char>) -> impl Iterator<Item = char> {
    #[cfg(feature = "unicode")]
    let text = text.stream_safe().nfc();
    text
}

/// Unicode's form NFKC, which also undoes ligatures and full-width letters.
fn simplified(text: impl Iterator<Item = char>) -> impl Iterator<Item = char> {
    #[cfg(feature = "unicode")]
    let text = text.stream_safe().nfkc();
    text
}
