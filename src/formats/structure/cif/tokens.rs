//! The words of a CIF, by the grammars of versions 1.1 and 2.0.

use std::borrow::Cow;

use super::syntax::{Value, starts_with};
use crate::Result;
use crate::formats::text::fault;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    /// `data_NAME`, or `global_`.
    Block,
    /// `save_NAME` opens a frame, and `save_` closes it.
    Frame,
    Loop,
    /// `stop_`, which ends a loop in STAR files.
    Stop,
    Tag,
    Bare,
    /// A value in quotation marks, a text field, a list or a table.
    Delimited,
}

pub(super) const VALUES: &[Kind] = &[Kind::Bare, Kind::Delimited];

#[derive(Clone, Copy)]
pub(super) struct Tokens<'a> {
    rest: &'a str,
    line: usize,
    at_line_start: bool,
    /// CIF 2 adds triple quotes, lists and tables.
    is_version_two: bool,
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str) -> Self {
        Self {
            rest: text,
            line: 1,
            at_line_start: true,
            is_version_two: text.trim_start().starts_with("#\\#CIF_2"),
        }
    }

    /// The value after a lone tag. Bare words on one line are one value, as in a symbol left unquoted.
    pub fn item(&mut self) -> Result<Option<Value<'a>>> {
        self.skip_blanks();
        let start = self.rest;
        let Some(mut value) = self.next_if(&[Kind::Bare])? else { return self.next_if(&[Kind::Delimited]) };
        loop {
            let mut ahead = *self;
            if ahead.next_if(&[Kind::Bare])?.is_none_or(|word| word.line != value.line) {
                return Ok(Some(value));
            }
            *self = ahead;
            value.text = start[..start.len() - self.rest.len()].into();
        }
    }

    /// The next value of a loop. Labels such as `data_1` ought to be in quotation marks, and often are not. But no
    /// reserved word is followed by a value, or stands inside a row beside the value before it, on the line `row_so_far`.
    pub fn value_in_loop(&mut self, row_so_far: Option<usize>) -> Result<Option<Value<'a>>> {
        let mut ahead = *self;
        let is_value = |kind: Kind, word: &Value, mut after: Self| match kind {
            Kind::Bare | Kind::Delimited => Ok(true),
            Kind::Tag => Ok(false),
            _ => Ok(row_so_far == Some(word.line) || after.next_if(VALUES)?.is_some()),
        };
        match ahead.next()? {
            Some((kind, word)) if is_value(kind, &word, ahead)? => {
                *self = ahead;
                Ok(Some(word))
            }
            _ => Ok(None),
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
                self.advance(end + 2);
                return Ok(Some((Kind::Delimited, Value { text: text_field(&rest[1..end]), line })));
            }
            [b'\'', b'\'', b'\'', ..] | [b'"', b'"', b'"', ..] if self.is_version_two => {
                let end = rest[3..].find(&rest[..3]).ok_or_else(|| unclosed("quotation"))? + 3;
                (Kind::Delimited, &rest[3..end], end + 3)
            }
            [b'[' | b'{', ..] if self.is_version_two => {
                let length = list_length(rest).ok_or_else(|| unclosed("list"))?;
                (Kind::Delimited, &rest[..length], length)
            }
            [quote @ (b'\'' | b'"'), ..] => {
                let end = closing_quote(rest.as_bytes(), *quote);
                (Kind::Delimited, &rest[1..end], end + usize::from(rest.as_bytes().get(end) == Some(quote)))
            }
            _ => {
                let word = &rest[..word_length(rest)];
                (kind_of(word), word, word.len())
            }
        };
        self.advance(length);
        Ok(Some((kind, Value { text: text.trim().into(), line })))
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

/// Only `data_` and `save_` are reserved as beginnings. The other three are whole words.
fn kind_of(word: &str) -> Kind {
    match word {
        _ if word.starts_with('_') => Kind::Tag,
        _ if starts_with(word, "data_") || word.eq_ignore_ascii_case("global_") => Kind::Block,
        _ if starts_with(word, "save_") => Kind::Frame,
        _ if word.eq_ignore_ascii_case("loop_") => Kind::Loop,
        _ if word.eq_ignore_ascii_case("stop_") => Kind::Stop,
        _ => Kind::Bare,
    }
}

/// A word ends at white space, but an operation left unquoted, as in `-x, y+1/2, z`, runs on after its commas.
fn word_length(text: &str) -> usize {
    let word_end =
        |start: usize| start + text[start..].find(char::is_whitespace).unwrap_or(text.len() - start);
    let is_part_of_operation = |part: &str| {
        part.contains(['x', 'y', 'z', 'X', 'Y', 'Z'])
            && part.chars().all(|c| "xyzXYZ0123456789+-*/.,".contains(c))
    };
    let (mut start, mut end) = (0, word_end(0));
    while text[start..end].ends_with(',') && is_part_of_operation(&text[start..end]) {
        start = text.len() - text[end..].trim_start_matches(' ').len();
        if word_end(start) == start {
            break;
        }
        end = word_end(start);
    }
    end
}

/// What a text field says. If its first line is a prefix and a backslash, every line starts with that prefix. If it
/// is a backslash alone, or a second one, a line that ends in a backslash goes on in the next.
fn text_field(field: &str) -> Cow<'_, str> {
    let (first, body) = field.split_once('\n').unwrap_or((field, ""));
    let prefix = first.trim_end().trim_end_matches('\\');
    let backslashes = first.trim_end().len() - prefix.len();
    let lines: Option<Vec<&str>> = match (prefix.is_empty(), backslashes) {
        (true, 1) | (false, 1 | 2) => body.lines().map(|line| line.strip_prefix(prefix)).collect(),
        _ => None,
    };
    let Some(lines) = lines else { return field.trim().into() };
    let is_folded = prefix.is_empty() || backslashes == 2;
    let mut text = String::new();
    for line in lines {
        match line.trim_end().strip_suffix('\\').filter(|_| is_folded) {
            Some(start) => text += start,
            None => text.extend([line, "\n"]),
        }
    }
    text.trim().to_owned().into()
}

/// A quotation mark closes only before white space. One left open ends with its line.
fn closing_quote(bytes: &[u8], quote: u8) -> usize {
    let closes = |at: usize| bytes[at] == quote && bytes.get(at + 1).is_none_or(u8::is_ascii_whitespace);
    (1..bytes.len()).find(|&at| bytes[at] == b'\n' || closes(at)).unwrap_or(bytes.len())
}

/// Of the list or table that the text starts with. Brackets do not count in its strings, text fields and comments.
fn list_length(text: &str) -> Option<usize> {
    let bytes = text.as_bytes();
    let after = |start: usize, closing: &str| Some(start + text[start..].find(closing)? + closing.len());
    let (mut at, mut depth) = (0, 0);
    loop {
        let starts_word = at > 0 && (bytes[at - 1].is_ascii_whitespace() || b"[{:".contains(&bytes[at - 1]));
        at = match bytes[at..] {
            [] => return None,
            [b'\'', b'\'', b'\'', ..] | [b'"', b'"', b'"', ..] if starts_word => {
                after(at + 3, &text[at..at + 3])?
            }
            [b'\'' | b'"', ..] if starts_word => after(at + 1, &text[at..=at])?,
            [b'#', ..] if starts_word => after(at, "\n")?,
            [b';', ..] if bytes[at - 1] == b'\n' => after(at, "\n;")?,
            [b']' | b'}', ..] if depth == 1 => return Some(at + 1),
            [byte, ..] => {
                depth += i32::from(matches!(byte, b'[' | b'{')) - i32::from(matches!(byte, b']' | b'}'));
                at + 1
            }
        };
    }
}
