//! The JavaScript boundary. Everything here converts and calls, nothing else.
//!
//! A module holds only what its exports reach, so the Cargo features set its size.
//!
//! | Feature | Adds | In the modules of |
//! |---|---|---|
//! | `js-calculator` | what the calculator needs to edit and show a problem, and the bands of a report | the site, the package |
//! | `js-defects` | documents with a `defect`, dipoles or a strain | the widget, the package |
//! | `js-readers` | the readers and writers of files and of DFT runs, mechanisms, Monte Carlo and the response to strain | the package |
//!
//! The site fetches the package's module at the first call that its own refuses.

use serde::Serialize;
use wasm_bindgen::prelude::*;

use crate::error::{Error, Result};

mod arguments;
#[cfg(feature = "js-calculator")]
mod editing;
#[cfg(feature = "js-readers")]
mod mechanisms;
mod presets;
#[cfg(feature = "js-readers")]
mod readers;
#[cfg(feature = "js-calculator")]
mod report;
#[cfg(feature = "js-readers")]
mod runs;
#[cfg(feature = "js-readers")]
mod simulation;
#[cfg(feature = "js-calculator")]
mod solution;
mod solver;
#[cfg(feature = "js-readers")]
mod strain;
#[cfg(feature = "js-readers")]
mod streams;
#[cfg(feature = "js-readers")]
mod writers;

#[wasm_bindgen(start)]
fn start() {
    console_error_panic_hook::set_once();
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
