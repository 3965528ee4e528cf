//! Bindings for reading files.

use wasm_bindgen::prelude::*;

use super::arguments::{file_bytes, input, text};
use super::output;
use super::solver::Solver;
use super::streams::JsFile;
use crate::formats::StructureFile;
use crate::formats::runs::files::Openable;

/// Reads the first structure of a file, such as a CIF or a POSCAR, or the last step of a DFT run with its `energy`. It may be gzipped.
#[wasm_bindgen(js_name = readStructure, unchecked_return_type = "Structure")]
pub fn read_structure(
    #[wasm_bindgen(unchecked_param_type = "Uint8Array")] bytes: JsValue,
    #[wasm_bindgen(js_name = fileName, unchecked_optional_param_type = "string")] file_name: JsValue,
) -> Result<JsValue, JsValue> {
    // An output may be far longer than any other file, and is not copied.
    let of_output = JsFile::new(&bytes).and_then(|file| StructureFile::of_output(file.open().ok()?));
    output(|| {
        of_output.unwrap_or_else(|| {
            StructureFile::read(&file_bytes(&bytes)?, &text(&file_name, "").unwrap_or_default())
        })
    })
}

/// Reads a table of measured diffusivities into K and m²/s. `assumed` has the units of a column whose heading gives none.
#[wasm_bindgen(js_name = readMeasurements, unchecked_return_type = "Measurements")]
pub fn read_measurements(
    #[wasm_bindgen(unchecked_param_type = "Uint8Array")] bytes: JsValue,
    #[wasm_bindgen(unchecked_optional_param_type = "AssumedUnits")] assumed: JsValue,
) -> Result<JsValue, JsValue> {
    output(|| crate::formats::read_measurements(&file_bytes(&bytes)?, input(&assumed)?))
}

#[wasm_bindgen]
impl Solver {
    /// Opens a document, a structure, a worksheet or a tag dictionary. Energies are put into a copy of `current`.
    #[wasm_bindgen(js_name = openFile, unchecked_return_type = "Opened")]
    pub fn open_file(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "Uint8Array")] bytes: JsValue,
        #[wasm_bindgen(js_name = fileName, unchecked_optional_param_type = "string")] file_name: JsValue,
        #[wasm_bindgen(unchecked_optional_param_type = "AnyProblem")] current: JsValue,
    ) -> Result<JsValue, JsValue> {
        output(|| {
            let current = current.is_truthy().then(|| input(&current)).transpose()?;
            let file_name = text(&file_name, "").unwrap_or_default();
            self.0.open_file(&file_bytes(&bytes)?, &file_name, current.as_ref())
        })
    }
}
