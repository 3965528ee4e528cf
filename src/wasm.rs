//! The JavaScript boundary. Everything here converts and calls, nothing else.

use serde::Serialize;
use serde::de::DeserializeOwned;
use wasm_bindgen::prelude::*;

use crate::error::{Error, Result};

mod formats;
mod presets;
mod report;
mod simulation;
mod solution;
mod solver;

#[wasm_bindgen(start)]
fn start() {
    console_error_panic_hook::set_once();
}

/// Reads a plain object. It goes through JSON text because serde-wasm-bindgen does not see unknown fields.
fn input<T: DeserializeOwned>(value: &JsValue) -> Result<T> {
    let text = if value.is_undefined() {
        Some("{}".to_owned())
    } else {
        js_sys::JSON::stringify(value).ok().and_then(|text| text.as_string())
    };
    let text = text.ok_or_else(|| Error::invalid("", "Pass a plain object that JSON can hold."))?;
    crate::problem::from_json(&text).map_err(|error| Error { line: None, ..error })
}

/// Runs a call, and returns plain objects or throws an `Error` with `code`, `path` and `line`.
fn output<T: Serialize>(call: impl FnOnce() -> Result<T>) -> std::result::Result<JsValue, JsValue> {
    Ok(call()?.serialize(&serde_wasm_bindgen::Serializer::json_compatible())?)
}

impl From<Error> for JsValue {
    fn from(error: Error) -> Self {
        let thrown = js_sys::Error::new(&error.message);
        if let Ok(fields) = serde_wasm_bindgen::to_value(&error) {
            js_sys::Object::assign(&thrown, fields.unchecked_ref());
        }
        thrown.into()
    }
}
