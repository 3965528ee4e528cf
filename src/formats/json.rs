//! JSON as Python programs write it.

use serde_json::Value;

use super::python;
use super::text::{fault, plain_punctuation};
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
