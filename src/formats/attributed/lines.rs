//! Line numbers for parsers that know only where in a text they are.

use crate::formats::scanner::Scanner;

/// Asking in the order of the text takes one pass in all.
pub struct Lines<'a> {
    text: &'a [u8],
    scanner: Scanner<'a>,
}

impl<'a> Lines<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text: text.as_bytes(), scanner: Scanner::of_line(text.as_bytes(), 1) }
    }

    /// The line on which `part`, a slice of the text, starts.
    pub fn of(&mut self, part: &str) -> usize {
        if part.as_ptr() < self.scanner.rest().as_ptr() {
            self.scanner = Scanner::of_line(self.text, 1);
        }
        self.scanner.take(part.as_ptr().addr() - self.scanner.rest().as_ptr().addr());
        self.scanner.line
    }
}
