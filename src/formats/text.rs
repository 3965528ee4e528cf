//! Bytes to text, however they were saved, and text to numbers.

use crate::limits::FILE_BYTES;
use crate::{Error, Result};

/// Windows-1252 from 0x80 to 0x9F; the rest of it is Latin-1.
const WINDOWS_1252: &str = "€?‚ƒ„…†‡ˆ‰Š‹Œ?Ž??‘’“”•–—˜™š›œ?žŸ";

/// Checks a file's size in bytes, before it is read.
///
/// # Errors
/// `too-large` past the limit.
pub(crate) fn check_size(bytes: u64) -> Result<()> {
    if bytes > FILE_BYTES as u64 {
        let limit = FILE_BYTES / 1_000_000;
        let message =
            format!("The file is larger than the limit of {limit} MB. Keep only its first structure.");
        return Err(Error::too_large("", message));
    }
    Ok(())
}

/// Decodes UTF-8, UTF-16, UTF-32 or Windows-1252. Every line then ends in `\n`.
///
/// # Errors
/// `too-large` past the limit on files, and `invalid` or `unsupported` for what is not text.
pub(crate) fn decode(bytes: &[u8]) -> Result<String> {
    check_size(bytes.len() as u64)?;
    super::foreign::refuse_binary(bytes)?;
    let text = match bytes {
        [0xff, 0xfe, 0, 0, ..] => utf32(bytes, u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, ..] => utf32(bytes, u32::from_be_bytes),
        [0xff, 0xfe, ..] | [1..=255, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=255, ..] => utf16(bytes, u16::from_be_bytes),
        _ => eight_bit(bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes)),
    };
    // Joined files have byte-order marks inside, and DOS ended a file with control-Z.
    let text = text.trim_end_matches(['\0', '\x1a']).replace('\u{feff}', "");
    if text.contains('\0') {
        return Err(Error::invalid("", "The file is not text. Export it in a text format."));
    }
    if text.trim().is_empty() {
        return Err(Error::invalid("", "The file is empty. Check that it was saved in full."));
    }
    Ok(unfenced(without_colours(text).replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n")))
}

/// Text saved from a terminal may have its codes, such as ESC [ 31 m.
fn without_colours(text: String) -> String {
    let Some((plain, coded)) = text.split_once("\x1b[") else { return text };
    let after_code = |part| str::trim_start_matches(part, |c: char| c.is_ascii_digit() || c == ';');
    let parts =
        coded.split("\x1b[").map(after_code).map(|part| part.strip_prefix(['m', 'K']).unwrap_or(part));
    [plain].into_iter().chain(parts).collect()
}

/// Text copied from a page or a message may still be in its Markdown fence. The line numbers stay as they were.
fn unfenced(text: String) -> String {
    let inside = text.strip_prefix("```").and_then(|rest| rest.trim_end().strip_suffix("```"));
    inside.and_then(|inside| Some(inside[inside.find('\n')?..].to_owned())).unwrap_or(text)
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> String {
    let character = |four: &[u8; 4]| char::from_u32(unit(*four)).unwrap_or(char::REPLACEMENT_CHARACTER);
    bytes.as_chunks().0.iter().map(character).collect()
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let units = bytes.as_chunks().0.iter().map(|two| unit(*two));
    char::decode_utf16(units).map(|character| character.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

/// UTF-8 where it is valid, and Windows-1252 elsewhere.
fn eight_bit(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(|&byte| {
            WINDOWS_1252.chars().nth(usize::from(byte.wrapping_sub(0x80))).unwrap_or(char::from(byte))
        }));
    }
    text
}

/// Undoes what a word processor or a full-width keyboard does to signs, spaces, digits and quotation marks.
pub(crate) fn plain_punctuation(text: &str) -> String {
    let plain = |character| match character {
        '\u{2212}' | '\u{2010}'..='\u{2014}' => Some('-'),
        '！'..='～' => char::from_u32(character as u32 - ('！' as u32 - '!' as u32)),
        '\u{a0}' | '\u{2000}'..='\u{200a}' | '\u{202f}' | '\u{3000}' => Some(' '),
        '‘' | '’' => Some('\''),
        '“' | '”' => Some('"'),
        '\u{200b}'..='\u{200f}' | '\u{2060}' => None,
        other => Some(other),
    };
    if text.is_ascii() { text.to_owned() } else { text.chars().filter_map(plain).collect() }
}

/// A finite number, with Fortran's `1.0d0` and fractions such as `1/3`.
pub(crate) fn number(text: &str) -> Option<f64> {
    let decimal = |text: &str| text.parse::<f64>().or_else(|_| text.replace(['d', 'D'], "e").parse()).ok();
    let value = match text.split_once('/') {
        Some((numerator, denominator)) => decimal(numerator)? / decimal(denominator)?,
        None => decimal(text)?,
    };
    value.is_finite().then_some(value)
}

/// The words of each line that has any before a comment, with its number counted from 1.
pub(crate) fn statements<'a>(
    text: &'a str,
    comment_marks: &'a [char],
) -> impl Iterator<Item = (usize, Vec<&'a str>)> {
    /// No line of a structure has more.
    const MOST_WORDS: usize = 100;
    let words = move |row: &'a str| {
        row.split(comment_marks).next().unwrap_or("").split_whitespace().take(MOST_WORDS).collect()
    };
    (1..).zip(text.lines().map(words)).filter(|(_, words): &(usize, Vec<&str>)| !words.is_empty())
}

/// The last part of a path, as any system writes it.
pub(super) fn without_folders(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or("")
}

/// A refusal of one line of a file, counted from 1.
pub(crate) fn fault(line: usize, message: impl Into<String>) -> Error {
    Error::invalid("", message).at_line(line)
}
