//! Bindings for writing files.

use wasm_bindgen::prelude::*;

use super::arguments::input;
use super::output;
use super::solver::Solver;
use crate::formats;

#[wasm_bindgen]
impl Solver {
    /// A CSV file with a row for each class, to fill in and open again.
    #[wasm_bindgen(unchecked_return_type = "string")]
    pub fn worksheet(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "AnyProblem")] problem: JsValue,
    ) -> Result<JsValue, JsValue> {
        output(|| self.0.worksheet(&input(&problem)?))
    }

    /// As `worksheet`, with a column for each component of a dipole even if the document has none yet.
    #[wasm_bindgen(js_name = worksheetWithDipoles, unchecked_return_type = "string")]
    pub fn worksheet_with_dipoles(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "AnyProblem")] problem: JsValue,
    ) -> Result<JsValue, JsValue> {
        output(|| self.0.worksheet_with_dipoles(&input(&problem)?))
    }

    /// A table as a file. All but plain CSV hold the release, the warnings and the problem too.
    #[wasm_bindgen(js_name = exportTable, unchecked_return_type = "string")]
    pub fn export_table(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "AnyProblem")] problem: JsValue,
        #[wasm_bindgen(unchecked_optional_param_type = "ExportOptions")] options: JsValue,
    ) -> Result<JsValue, JsValue> {
        output(|| formats::export::table(&mut self.0, &input(&problem)?, input(&options)?))
    }
}
