//! JSON as slices of its text. `serde_json` checks the syntax and finds the members of an object or
//! the items of an array. No tree of values is built, so a file needs no more memory than its graph.

use super::lines::Lines;
use crate::formats::decode::as_string;
use crate::formats::error::{ReadError, refusal, require_shallow};
use crate::formats::literal::string_length;
use crate::formats::quoting::append;
use alloc::borrow::Cow;
use alloc::string::String;
use core::fmt;
use serde::de::{self, Deserializer as _, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

/// What Python writes for floats that JSON does not have, and JSON of the same length for each.
const NOT_JSON: [(&str, &str); 3] =
    [("-Infinity", "\"-inf\"   "), ("Infinity", "\"inf\"   "), ("NaN", "\"\" ")];

/// The text as standard JSON, unless it is nested too deeply.
pub fn standard_text(text: &[u8], max_bytes: usize) -> Result<Cow<'_, str>, ReadError> {
    let text = as_string(text, max_bytes)?;
    let (mut at, mut depth, mut mended, mut copied) = (0, 0usize, String::new(), 0);
    while let Some(rest @ [first, ..]) = text.as_bytes().get(at..) {
        match first {
            b'"' => at += string_length(rest).unwrap_or(rest.len()) - 1,
            b'[' | b'{' => {
                depth += 1;
                require_shallow(depth, || Lines::new(&text).of(&text[at..]))?;
            }
            b']' | b'}' => depth = depth.saturating_sub(1),
            b'-' | b'I' | b'N' => {
                let found = NOT_JSON.iter().find(|(word, _)| rest.starts_with(word.as_bytes()));
                if let Some((word, json)) = found {
                    mended.try_reserve_exact(text.len() - copied)?;
                    mended.extend([&text[copied..at], json]);
                    copied = at + word.len();
                    at = copied - 1;
                }
            }
            _ => {}
        }
        at += 1;
    }
    if copied == 0 {
        return Ok(text);
    }
    append(&mut mended, &text.as_bytes()[copied..])?;
    Ok(Cow::Owned(mended))
}

/// Visits the key and the value of each member of an object, or each item of an array with an empty
/// key. Keys and strings keep their quotes. An error in the syntax counts lines from the value's.
pub fn for_each<'a>(
    value: &'a str,
    visit: impl FnMut(&'a str, &'a str) -> Result<(), ReadError>,
) -> Result<(), ReadError> {
    let mut parser = serde_json::Deserializer::from_str(value);
    let mut children = Children { visit, refusal: None };
    parser.deserialize_any(&mut children).and_then(|()| parser.end()).map_err(|error| {
        let fault = if error.is_eof() { "truncated" } else { "malformed" };
        let (line, column) = (error.line(), error.column());
        let syntax = || refusal!(Invalid, line, "the JSON is {fault} at column {column}");
        children.refusal.unwrap_or_else(syntax)
    })
}

struct Children<F> {
    visit: F,
    /// Serde's errors cannot carry this one.
    refusal: Option<ReadError>,
}

impl<'a, F: FnMut(&'a str, &'a str) -> Result<(), ReadError>> Children<F> {
    fn take<E: de::Error>(&mut self, key: &'a str, value: &'a RawValue) -> Result<(), E> {
        (self.visit)(key, value.get()).map_err(|refusal| {
            self.refusal = Some(refusal);
            E::custom("")
        })
    }
}

impl<'a, F: FnMut(&'a str, &'a str) -> Result<(), ReadError>> Visitor<'a> for &mut Children<F> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("an object or an array")
    }

    fn visit_map<A: MapAccess<'a>>(self, mut members: A) -> Result<(), A::Error> {
        while let Some((key, value)) = members.next_entry::<&RawValue, _>()? {
            self.take(key.get(), value)?;
        }
        Ok(())
    }

    fn visit_seq<A: SeqAccess<'a>>(self, mut items: A) -> Result<(), A::Error> {
        while let Some(item) = items.next_element()? {
            self.take("", item)?;
        }
        Ok(())
    }
}
