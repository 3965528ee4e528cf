//! A long text, one line at a time, and the numbers that Fortran writes in a line.

use std::io::{BufRead, Read};

use nalgebra::{Matrix3, Vector3};

/// In bytes. The rest of a longer line counts as another, so that no file can fill the memory.
pub(super) const LONGEST_LINE: u64 = 1 << 20;

pub(super) struct Lines<'a> {
    source: &'a mut dyn BufRead,
    line: Vec<u8>,
    /// Of the line at hand, counted from 1.
    pub number: usize,
}

impl<'a> Lines<'a> {
    pub fn new(source: &'a mut dyn BufRead) -> Self {
        Self { source, line: Vec::new(), number: 0 }
    }

    /// Goes to the next line, unless the text ends or can be read no further.
    pub fn advance(&mut self) -> bool {
        self.line.clear();
        self.number += 1;
        self.source.take(LONGEST_LINE).read_until(b'\n', &mut self.line).is_ok_and(|length| length > 0)
    }

    /// The line without its leading spaces. Most lines are only compared with a few starts, and are never decoded.
    pub fn bytes(&self) -> &[u8] {
        self.line.trim_ascii_start()
    }

    pub fn starts_with(&self, start: &str) -> bool {
        self.bytes().starts_with(start.as_bytes())
    }

    /// Whether the line has its end. One that was cut may stop in the middle of a number.
    pub fn is_whole(&self) -> bool {
        self.line.ends_with(b"\n")
    }

    /// The line without its leading spaces, as far as it is text.
    pub fn text(&self) -> &str {
        self.bytes().utf8_chunks().next().map_or("", |chunk| chunk.valid())
    }

    /// The numbers that follow the last `mark` in the line.
    pub fn numbers_after(&self, mark: &str) -> impl Iterator<Item = f64> {
        numbers(self.text().rsplit_once(mark).filter(|_| self.is_whole()).map_or("", |(_, rest)| rest))
    }

    /// The number after the first `=` that follows a name, as in `NELM   =     60;`.
    pub fn setting(&self, name: &str) -> Option<f64> {
        let value = self.text().split_once(name)?.1.trim_start().strip_prefix('=')?;
        numbers(value.split(';').next()?).next().filter(|_| self.is_whole())
    }

    /// Goes to the next line, and gives its first three numbers.
    pub fn next_vector(&mut self) -> Option<Vector3<f64>> {
        (self.advance() && self.is_whole()).then(|| vector(numbers(self.text()))).flatten()
    }

    /// The same for three lines, which become columns.
    pub fn next_matrix(&mut self) -> Option<Matrix3<f64>> {
        Some(Matrix3::from_columns(&[self.next_vector()?, self.next_vector()?, self.next_vector()?]))
    }
}

/// The first three of some numbers.
pub(super) fn vector(mut numbers: impl Iterator<Item = f64>) -> Option<Vector3<f64>> {
    Some(Vector3::new(numbers.next()?, numbers.next()?, numbers.next()?))
}

/// The finite numbers at the start of some text. Columns of fixed width run together, so a minus sign starts a number too.
pub(super) fn numbers(mut text: &str) -> impl Iterator<Item = f64> {
    std::iter::from_fn(move || {
        text = text.trim_ascii_start();
        let ends_number = |pair: &[u8]| {
            pair[1].is_ascii_whitespace()
                || pair[1] == b')'
                || (pair[1] == b'-' && !matches!(pair[0], b'e' | b'E'))
        };
        let length = text.as_bytes().windows(2).position(ends_number).map_or(text.len(), |last| last + 1);
        let (word, rest) = text.split_at(length);
        text = rest;
        word.parse().ok().filter(|number: &f64| number.is_finite())
    })
}

#[cfg(test)]
mod tests {
    use super::numbers;

    #[test]
    fn columns_that_run_together_are_parted() {
        let found: Vec<f64> = numbers(" 10.5-10.25 -.11E+03 0.1E-03-2 ***** 7").collect();
        assert_eq!(found, [10.5, -10.25, -110.0, 1e-4, -2.0]);
    }
}
