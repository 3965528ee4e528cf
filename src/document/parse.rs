//! JSON text to typed input, with the path of the field at fault.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer};

use super::versions::check_version;
use crate::error::{Error, Result};

/// serde's names for types, and ours.
const PLAIN_WORDS: [(&str, &str); 8] = [
    ("expected f64", "expected a finite number"),
    ("expected u32", "expected a whole number, 0 or more"),
    ("expected u64", "expected a whole number, 0 or more"),
    ("expected usize", "expected a whole number, 0 or more"),
    ("expected a sequence", "expected a list in square brackets"),
    ("expected a string", "expected text in quotes"),
    ("invalid type: ", "found "),
    ("invalid value: ", "found "),
];
/// A message quotes no more of the input than this.
const LONGEST_MESSAGE: usize = 400;

/// Reads a document or an options object from JSON text.
///
/// # Errors
/// `invalid`, with the path and line, for bad syntax, a wrong type, or an unknown or missing field.
pub fn from_json<T: DeserializeOwned>(text: &str) -> Result<T> {
    #[derive(Deserialize)]
    struct Versioned {
        version: u32,
    }
    let mut reader = serde_json::Deserializer::from_str(text.strip_prefix('\u{feff}').unwrap_or(text));
    let value = serde_path_to_error::deserialize(&mut reader).or_else(|fault| {
        // A later format has fields that this one lacks; its version is the real fault.
        serde_json::from_str(text).map_or(Ok(()), |Versioned { version }| check_version(version))?;
        Err(explain(&fault.path().to_string(), fault.inner()))
    })?;
    reader.end().map_err(|fault| explain("", &fault))?;
    Ok(value)
}

fn explain(path: &str, fault: &serde_json::Error) -> Error {
    let text = fault.to_string();
    let text = text.rsplit_once(" at line ").map_or(&*text, |(message, _)| message);
    let mut path = path.trim_end_matches(['.', '?']).to_owned();
    let quoted = text.split('`').nth(1).unwrap_or_default();
    let message = if !fault.is_data() {
        format!(
            "This is not valid JSON: {text}, at column {}. Check its commas, quotes and brackets.",
            fault.column()
        )
    } else if text.starts_with("missing field") {
        path = if path.is_empty() { quoted.to_owned() } else { format!("{path}.{quoted}") };
        format!("The field `{quoted}` is missing. Add it.")
    } else if text.starts_with("duplicate field") {
        format!("The field `{quoted}` is given twice. Keep one.")
    } else if text.starts_with("unknown field") {
        format!("There is an {text}. Correct its spelling or remove it.")
    } else {
        let text = text
            .split_once("expected struct")
            .map_or(text.to_owned(), |(found, _)| format!("{found}expected an object in braces"));
        format!(
            "Change this value: {}.",
            PLAIN_WORDS.iter().fold(text, |text, (term, words)| text.replace(term, words))
        )
    };
    Error::invalid(path, message.chars().take(LONGEST_MESSAGE).collect::<String>())
        .at_line(fault.line().max(1))
}

/// An optional field that may be absent but not null: JSON writes NaN as null, which must not become a default.
pub(crate) fn present<'de, D: Deserializer<'de>, T: Deserialize<'de>>(
    field: D,
) -> std::result::Result<Option<T>, D::Error> {
    T::deserialize(field).map(Some)
}
