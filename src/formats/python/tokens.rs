//! The words of Python source.

use crate::Result;
use crate::formats::text::fault;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token<'a> {
    Number(f64),
    Text(String),
    /// With its dots, as in `np.float64`.
    Name(&'a str),
    /// `**`, or any other single character.
    Sign(&'a str),
    /// The end of a line outside all brackets, or a semicolon.
    End,
}

/// Every token, with its line. The last is `End`.
pub(super) fn tokens(text: &str) -> Result<Vec<(Token<'_>, usize)>> {
    let (mut found, mut rest, mut line, mut depth) = (Vec::new(), without_prompt(text), 1, 0usize);
    while let Some(first) = rest.chars().next() {
        let (token, length) = match first {
            '\n' | ';' => ((depth == 0).then_some(Token::End), 1),
            '\\' if rest[1..].starts_with('\n') => (None, 2),
            '#' => (None, rest.find('\n').unwrap_or(rest.len())),
            '"' | '\'' => string(rest, line).map(|(text, length)| (Some(Token::Text(text)), length))?,
            _ if first.is_whitespace() => (None, first.len_utf8()),
            _ if rest.trim_start_matches('.').starts_with(|c: char| c.is_ascii_digit())
                && !rest.starts_with("..") =>
            {
                let length = number_length(rest);
                let number = rest[..length].replace('_', "").parse();
                (Some(number.map_or(Token::Sign(&rest[..length]), Token::Number)), length)
            }
            _ if first.is_alphabetic() || first == '_' => {
                let length =
                    rest.find(|c: char| !c.is_alphanumeric() && !"_.".contains(c)).unwrap_or(rest.len());
                let marks_string =
                    ["u", "r", "b"].contains(&&rest[..length]) && rest[length..].starts_with(['"', '\'']);
                ((!marks_string).then_some(Token::Name(&rest[..length])), length)
            }
            _ => {
                depth = (depth + usize::from("([{".contains(first)))
                    .saturating_sub(usize::from(")]}".contains(first)));
                let length = if rest.starts_with("**") { 2 } else { first.len_utf8() };
                (Some(Token::Sign(&rest[..length])), length)
            }
        };
        found.extend(token.map(|token| (token, line)));
        line += rest[..length].matches('\n').count();
        rest = if first == '\n' { without_prompt(&rest[1..]) } else { &rest[length..] };
    }
    found.push((Token::End, line));
    Ok(found)
}

/// Without `>>>`, `...`, `In [3]:`, `Out[3]:` or `...:` at its start.
fn without_prompt(text: &str) -> &str {
    let line = text.trim_start_matches([' ', '\t']);
    let numbered = ["In [", "Out["].iter().find_map(|start| {
        line.strip_prefix(start)?
            .trim_start_matches(|c: char| c.is_ascii_digit() || c == ' ')
            .strip_prefix("]:")
    });
    numbered
        .or_else(|| [">>> ", "...:", "... "].iter().find_map(|prompt| line.strip_prefix(prompt)))
        .unwrap_or(text)
}

/// Letters that follow digits are part of the word, so that `2j` is no number.
fn number_length(text: &str) -> usize {
    let bytes = text.as_bytes();
    let belongs = |at: usize| match bytes[at] {
        b'+' | b'-' => matches!(bytes[at - 1], b'e' | b'E'),
        byte => byte.is_ascii_alphanumeric() || b"._".contains(&byte),
    };
    (1..bytes.len()).find(|&at| !belongs(at)).unwrap_or(bytes.len())
}

/// The string that the text starts with, and its length with the quotation marks.
fn string(text: &str, line: usize) -> Result<(String, usize)> {
    let quote = &text[..if text.starts_with("'''") || text.starts_with("\"\"\"") { 3 } else { 1 }];
    let mut content = String::new();
    let mut characters = text.char_indices().skip(quote.len());
    while let Some((at, character)) = characters.next() {
        match character {
            _ if text[at..].starts_with(quote) => return Ok((content, at + quote.len())),
            '\n' if quote.len() == 1 => break,
            '\\' => content
                .extend(characters.next().map(|(_, escaped)| escaped).filter(|&escaped| escaped != '\n')),
            _ => content.push(character),
        }
    }
    Err(fault(line, "The quotation that opens here is never closed. Close it."))
}
