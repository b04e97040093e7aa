//! XML as a sequence of events. `xmlparser` finds the tokens without allocating, and opens no other
//! file. That tags match is checked here. Only XML's own five entities and character codes are
//! expanded, so no text is longer than it is in the file.

use super::lines::Lines;
use crate::formats::error::{ReadError, fail, refusal, require_shallow};
use crate::formats::quoting::{Excerpt, push_character};
use crate::support::TryVec;
use alloc::vec::Vec;
use xmlparser::{ElementEnd, Reference, Stream, Token, Tokenizer};

/// Names are without their prefixes.
pub enum Event<'a, 'b> {
    Open {
        name: &'a str,
        parent: &'a str,
        attributes: Attributes<'a, 'b>,
    },
    /// Part of the text of an element, which needs [`unescape`] unless it `is_literal`.
    Text {
        text: &'a str,
        is_literal: bool,
    },
    Close {
        name: &'a str,
        parent: &'a str,
    },
}

#[derive(Clone, Copy)]
pub struct Attributes<'a, 'b>(&'b [(&'a str, &'a str)]);

impl<'a> Attributes<'a, '_> {
    /// A value, which needs [`unescape`].
    pub fn get(self, wanted: &str) -> Option<&'a str> {
        self.0.iter().find(|&&(name, _)| name == wanted).map(|&(_, value)| value)
    }
}

/// Visits each event, with the line of the last start tag.
pub fn walk<'a>(
    text: &'a str,
    mut visit: impl FnMut(Event<'a, '_>, usize) -> Result<(), ReadError>,
) -> Result<(), ReadError> {
    let (mut lines, mut line, trimmed) = (Lines::new(text), 1, text.trim_ascii_start());
    let lines_above = lines.of(trimmed) - 1;
    let (mut open, mut attributes): (Vec<&str>, Vec<_>) = (Vec::new(), Vec::new());
    let innermost = |open: &[&'a str], up: usize| open.iter().nth_back(up).copied().unwrap_or("");
    for token in Tokenizer::from(trimmed) {
        let token = token.map_err(|error| {
            let (line, column) = (lines_above + error.pos().row as usize, error.pos().col);
            refusal!(Invalid, line, "the XML is malformed or truncated, from column {column}")
        })?;
        let (name, parent) = (innermost(&open, 0), innermost(&open, 1));
        match token {
            Token::EntityDeclaration { span, .. } => {
                fail!(lines.of(span.as_str()), "the XML declares an entity, which is not supported")
            }
            Token::ElementStart { local, .. } => {
                line = lines.of(local.as_str());
                open.try_push(local.as_str())?;
                require_shallow(open.len(), || line)?;
                attributes.clear();
            }
            Token::Attribute { prefix, local, value, .. } if prefix.is_empty() => {
                attributes.try_push((local.as_str(), value.as_str()))?;
            }
            Token::ElementEnd { end: ElementEnd::Close(_, local), span } if local != name => {
                let (found, name) = (Excerpt(local.as_bytes()), Excerpt(name.as_bytes()));
                fail!(lines.of(span.as_str()), "the XML closes {found}, but {name} is open");
            }
            Token::ElementEnd { end, .. } => {
                if !matches!(end, ElementEnd::Close(..)) {
                    visit(Event::Open { name, parent, attributes: Attributes(&attributes) }, line)?;
                }
                if end != ElementEnd::Open {
                    open.pop();
                    visit(Event::Close { name, parent }, line)?;
                }
            }
            Token::Text { text } => {
                visit(Event::Text { text: text.as_str(), is_literal: false }, line)?
            }
            Token::Cdata { text, .. } => {
                visit(Event::Text { text: text.as_str(), is_literal: true }, line)?
            }
            _ => {}
        }
    }
    if let Some(name) = open.last() {
        fail!(line, "the XML ends inside {}: is it truncated?", Excerpt(name.as_bytes()));
    }
    Ok(())
}

/// Appends text from `line`, with characters for its references.
pub fn unescape(mut text: &str, plain: &mut Vec<u8>, line: usize) -> Result<(), ReadError> {
    while let Some(at) = text.find('&') {
        plain.try_extend(text[..at].bytes())?;
        let mut stream = Stream::from(&text[at..]);
        let Ok(Reference::Char(character)) = stream.consume_reference() else {
            fail!(line, "{} starts with an unknown entity", Excerpt(&text.as_bytes()[at..]));
        };
        push_character(plain, character)?;
        text = &text[at + stream.pos()..];
    }
    Ok(plain.try_extend(text.bytes())?)
}
