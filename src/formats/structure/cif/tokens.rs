//! The words of a CIF.

use super::syntax::{Value, starts_with};
use crate::Result;
use crate::formats::text::fault;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Data,
    Loop,
    Tag,
    Bare,
    Quoted,
    /// A reserved word that says nothing about a structure.
    Other,
}

#[derive(Clone, Copy)]
pub(super) struct Tokens<'a> {
    rest: &'a str,
    line: usize,
    at_line_start: bool,
    /// CIF 2 adds triple quotes, lists and tables.
    lists: bool,
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { rest: text, line: 1, at_line_start: true, lists: text.starts_with("#\\#CIF_2") }
    }

    /// The value after a lone tag. Bare words on one line are one value, as in a symbol left unquoted.
    pub fn item(&mut self) -> Result<Option<Value<'a>>> {
        self.skip_blanks();
        let start = self.rest;
        let Some(mut value) = self.next_if(&[Kind::Bare])? else { return self.next_if(&[Kind::Quoted]) };
        loop {
            let mut ahead = *self;
            if ahead.next_if(&[Kind::Bare])?.is_none_or(|word| word.line != value.line) {
                return Ok(Some(value));
            }
            *self = ahead;
            value.text = &start[..start.len() - self.rest.len()];
        }
    }

    pub fn next_if(&mut self, kinds: &[Kind]) -> Result<Option<Value<'a>>> {
        let mut ahead = *self;
        let value = ahead.next()?.filter(|(kind, _)| kinds.contains(kind)).map(|(_, value)| value);
        if value.is_some() {
            *self = ahead;
        }
        Ok(value)
    }

    pub fn next(&mut self) -> Result<Option<(Kind, Value<'a>)>> {
        self.skip_blanks();
        let (rest, line) = (self.rest, self.line);
        let unclosed =
            |what: &str| fault(line, format!("The {what} that opens here is never closed. Close it."));
        let (kind, text, length) = match rest.as_bytes() {
            [] => return Ok(None),
            [b';', ..] if self.at_line_start => {
                let end = rest.find("\n;").ok_or_else(|| unclosed("text field"))?;
                (Kind::Quoted, &rest[1..end], end + 2)
            }
            [b'\'', b'\'', b'\'', ..] | [b'"', b'"', b'"', ..] if self.lists => {
                let end = rest[3..].find(&rest[..3]).ok_or_else(|| unclosed("quotation"))? + 3;
                (Kind::Quoted, &rest[3..end], end + 3)
            }
            [b'[' | b'{', ..] if self.lists => {
                (Kind::Quoted, "", list_length(rest).ok_or_else(|| unclosed("list"))?)
            }
            [quote @ (b'\'' | b'"'), ..] => {
                let end = closing_quote(rest.as_bytes(), *quote);
                (Kind::Quoted, &rest[1..end], end + usize::from(rest.as_bytes().get(end) == Some(quote)))
            }
            _ => {
                let word = &rest[..word_length(rest)];
                (kind_of(word), word, word.len())
            }
        };
        self.advance(length);
        Ok(Some((kind, Value { text: text.trim(), line })))
    }

    fn skip_blanks(&mut self) {
        loop {
            self.advance(self.rest.len() - self.rest.trim_start().len());
            if !self.rest.starts_with('#') {
                return;
            }
            self.advance(self.rest.find('\n').unwrap_or(self.rest.len()));
        }
    }

    fn advance(&mut self, length: usize) {
        let (passed, rest) = self.rest.split_at(length);
        self.line += passed.bytes().filter(|&byte| byte == b'\n').count();
        self.at_line_start = passed.ends_with('\n') || (passed.is_empty() && self.at_line_start);
        self.rest = rest;
    }
}

fn kind_of(word: &str) -> Kind {
    match word {
        _ if word.starts_with('_') => Kind::Tag,
        _ if starts_with(word, "data_") => Kind::Data,
        _ if word.eq_ignore_ascii_case("loop_") => Kind::Loop,
        _ if ["save_", "global_", "stop_"].iter().any(|reserved| starts_with(word, reserved)) => Kind::Other,
        _ => Kind::Bare,
    }
}

/// A word runs on over a space after a comma, as in an operation left unquoted.
fn word_length(text: &str) -> usize {
    let mut after_comma = false;
    let ends = |character: char| {
        let joined = after_comma && character == ' ';
        after_comma = joined || character == ',';
        character.is_whitespace() && !joined
    };
    text.find(ends).unwrap_or(text.len())
}

/// A quotation mark closes only before white space. One left open ends with its line.
fn closing_quote(bytes: &[u8], quote: u8) -> usize {
    let closes = |at: usize| bytes[at] == quote && bytes.get(at + 1).is_none_or(u8::is_ascii_whitespace);
    (1..bytes.len()).find(|&at| bytes[at] == b'\n' || closes(at)).unwrap_or(bytes.len())
}

fn list_length(text: &str) -> Option<usize> {
    let mut depth = 0;
    let closes = |byte| {
        depth += i32::from(matches!(byte, b'[' | b'{')) - i32::from(matches!(byte, b']' | b'}'));
        depth == 0
    };
    text.bytes().position(closes).map(|at| at + 1)
}
