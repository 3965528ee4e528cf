//! Bindings for the presets, common structures and published figures.

use wasm_bindgen::prelude::*;

use super::arguments::text;
use super::output;
use crate::presets;

/// Lists the presets.
#[wasm_bindgen(unchecked_return_type = "PresetInfo[]")]
pub fn presets() -> Result<JsValue, JsValue> {
    output(|| Ok(presets::all()))
}

/// The document of a preset.
#[wasm_bindgen(unchecked_return_type = "Problem")]
pub fn preset(#[wasm_bindgen(unchecked_param_type = "string")] id: JsValue) -> Result<JsValue, JsValue> {
    output(|| presets::problem(&text(&id, "").unwrap_or_default()))
}

/// Lists the common structures.
#[cfg(feature = "js-calculator")]
#[wasm_bindgen(unchecked_return_type = "Prototype[]")]
pub fn prototypes() -> Result<JsValue, JsValue> {
    output(|| Ok(presets::prototypes()))
}

/// Builds a common structure from its constants and species.
#[cfg(feature = "js-calculator")]
#[wasm_bindgen(js_name = prototypeCrystal, unchecked_return_type = "Crystal")]
pub fn prototype_crystal(
    #[wasm_bindgen(unchecked_param_type = "string")] id: JsValue,
    #[wasm_bindgen(unchecked_optional_param_type = "PrototypeOptions")] options: JsValue,
) -> Result<JsValue, JsValue> {
    output(|| {
        presets::prototype_crystal(&text(&id, "").unwrap_or_default(), &super::arguments::input(&options)?)
    })
}

/// Figures from the literature, with their credits.
#[cfg(feature = "js-calculator")]
#[wasm_bindgen(unchecked_return_type = "Published")]
pub fn published() -> Result<JsValue, JsValue> {
    output(|| Ok(presets::published()))
}
