//! JSON: read as Python programs write it, and written for people to read.

use serde_json::Value;

use super::python;
use super::text::{fault, plain_punctuation};
use crate::document::Problem;
use crate::limits::JSON_BYTES;
use crate::{Error, Result};

/// Whether the text opens an object or a list.
pub(super) fn recognises(text: &str) -> bool {
    text.trim_start().starts_with(['{', '['])
}

/// # Errors
/// `too-large` past the limit on JSON, which holds for Python's dictionaries too.
pub(super) fn check_length(text: &str) -> Result<()> {
    if text.len() > JSON_BYTES {
        let message = format!(
            "The JSON is larger than the limit of {} MB. Keep only what is needed.",
            JSON_BYTES / 1_000_000
        );
        return Err(Error::too_large("", message));
    }
    Ok(())
}

/// Reads JSON, and also `NaN` and `Infinity` (as null) and a printed Python dictionary.
pub(super) fn parse(text: &str) -> Result<Value> {
    check_length(text)?;
    serde_json::from_str(text).or_else(|error| {
        python::literal(&plain_punctuation(text)).map_err(|_| {
            let message = error.to_string();
            let reason = message.split(" at line ").next().unwrap_or("");
            // The second byte of a character in an East Asian code page may be a backslash.
            let or_else = if reason.contains("escape") { ", or save the file as UTF-8" } else { "" };
            let message =
                format!("The JSON cannot be read: {reason}. Mend it at column {}{or_else}.", error.column());
            fault(error.line().max(1), message)
        })
    })
}

/// A document as indented JSON, with each list of numbers on one line.
pub(crate) fn document_text(problem: &Problem) -> String {
    let mut text = String::new();
    let mut in_list = false;
    for line in serde_json::to_string_pretty(problem).unwrap_or_default().lines() {
        let number = line.trim().trim_end_matches(',').parse::<f64>().is_ok();
        let separator = match (number, in_list) {
            (true, true) => " ",
            (false, false) => "\n",
            _ => "",
        };
        text.extend([separator, if number || in_list { line.trim() } else { line }]);
        in_list = number;
    }
    format!("{}\n", text.trim_start())
}
