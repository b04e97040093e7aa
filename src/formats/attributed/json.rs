//! JSON as slices of its text. `hifijson` finds the tokens without allocating, and no tree of values
//! is built, so a file needs no more memory than its graph. `serde_json` would do, but its comparisons
//! of numbers with values would spoil type inference in every program that links this library.

use crate::formats::error::{ReadError, refusal, require_shallow};
use crate::formats::quoting::Excerpt;
use crate::formats::scanner::Scanner;
use hifijson::token::Lex;
use hifijson::{Expect, Read, SliceLexer, ignore};

/// What Python writes for the floats that JSON does not have.
const PYTHON_FLOATS: [&[u8]; 3] = [b"NaN", b"Infinity", b"-Infinity"];

/// Visits the key and the value of each member of an object, or each item of an array with an empty
/// key. Keys and strings keep their quotes. An error in the syntax counts lines from the value's.
pub fn for_each<'a>(
    value: &'a str,
    mut visit: impl FnMut(&'a str, &'a str) -> Result<(), ReadError>,
) -> Result<(), ReadError> {
    let (text, mut lexer) = (Text(value), SliceLexer::new(value.as_bytes()));
    let outcome =
        lexer.exactly_one(Lex::ws_peek, |_, lexer| text.read_children(lexer, 1, &mut visit));
    outcome.map_err(|fault| match fault {
        Fault::Refusal(refusal) => refusal,
        Fault::Syntax if lexer.as_slice().is_empty() => {
            refusal!(Invalid, text.line(&lexer), "the JSON ends too early: is it truncated?")
        }
        Fault::Syntax => {
            let rest = Excerpt(Scanner::new(lexer.as_slice()).rest_of_line());
            refusal!(Invalid, text.line(&lexer), "the JSON is malformed before {rest}")
        }
    })
}

enum Fault {
    Syntax,
    Refusal(ReadError),
}

impl From<Expect> for Fault {
    fn from(_: Expect) -> Self {
        Self::Syntax
    }
}

/// The whole of the text that a lexer has the rest of.
#[derive(Clone, Copy)]
struct Text<'a>(&'a str);

impl<'a> Text<'a> {
    fn offset(self, lexer: &SliceLexer) -> usize {
        self.0.len() - lexer.as_slice().len()
    }

    fn line(self, lexer: &SliceLexer) -> usize {
        let mut scanner = Scanner::of_line(self.0.as_bytes(), 1);
        scanner.take(self.offset(lexer));
        scanner.line
    }

    /// Reads an object or an array that is `depth` levels deep.
    fn read_children(
        self,
        lexer: &mut SliceLexer,
        depth: usize,
        visit: &mut dyn FnMut(&'a str, &'a str) -> Result<(), ReadError>,
    ) -> Result<(), Fault> {
        require_shallow(depth, || self.line(lexer)).map_err(Fault::Refusal)?;
        let is_object = lexer.take_next() == Some(b'{');
        lexer.seq(if is_object { b'}' } else { b']' }, Lex::ws_peek, |first, lexer| {
            let mut key = "";
            if is_object {
                if first != b'"' {
                    return Err(Fault::Syntax);
                }
                key = self.read_value(lexer, depth)?;
                lexer.expect(Lex::ws_peek, b':').ok_or(Fault::Syntax)?;
            }
            visit(key, self.read_value(lexer, depth)?).map_err(Fault::Refusal)
        })
    }

    fn read_value(self, lexer: &mut SliceLexer, depth: usize) -> Result<&'a str, Fault> {
        let first = lexer.ws_peek().ok_or(Fault::Syntax)?;
        let start = self.offset(lexer);
        match first {
            b'[' | b'{' => self.read_children(lexer, depth + 1, &mut |_, _| Ok(()))?,
            b'N' | b'I' | b'-' if PYTHON_FLOATS.iter().any(|word| lexer.strip_prefix(word)) => {}
            _ => ignore::parse(first, lexer).map_err(|_| Fault::Syntax)?,
        }
        Ok(&self.0[start..self.offset(lexer)])
    }
}
