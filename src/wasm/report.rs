//! Bindings for the derived results.

use wasm_bindgen::prelude::*;

use super::solution::solution_input;
use super::solver::Solver;
use super::{input, output};
use crate::report;

#[wasm_bindgen]
impl Solver {
    /// Solves, and derives the curves along each principal direction, their fits and where the drag changes sign.
    #[wasm_bindgen(unchecked_return_type = "Report")]
    pub fn report(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "Problem")] problem: JsValue,
        #[wasm_bindgen(unchecked_optional_param_type = "ReportOptions")] options: JsValue,
    ) -> Result<JsValue, JsValue> {
        output(|| report::report(&mut self.0, &input(&problem)?, input(&options)?))
    }

    /// As `report` without bands, from the document's solution and, for the self-diffusion, that of its host.
    #[wasm_bindgen(js_name = reportFrom, unchecked_return_type = "Report")]
    pub fn report_from(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "Problem")] problem: JsValue,
        #[wasm_bindgen(unchecked_param_type = "Solution")] solution: JsValue,
        #[wasm_bindgen(unchecked_optional_param_type = "Solution")] host: JsValue,
    ) -> Result<JsValue, JsValue> {
        output(|| {
            let host = host.is_truthy().then(|| solution_input(&host)).transpose()?;
            report::report_from(&mut self.0, &input(&problem)?, solution_input(&solution)?, host)
        })
    }

    /// Every tensor at one temperature, with its digits and principal values.
    #[wasm_bindgen(unchecked_return_type = "Tensors")]
    pub fn tensors(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "Problem")] problem: JsValue,
        temperature: f64,
    ) -> Result<JsValue, JsValue> {
        output(|| report::tensors(&mut self.0, &input(&problem)?, temperature))
    }

    /// The Onsager matrix at a temperature and concentrations.
    #[wasm_bindgen(js_name = onsagerMatrix, unchecked_return_type = "OnsagerMatrix")]
    pub fn onsager_matrix(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "Problem")] problem: JsValue,
        #[wasm_bindgen(unchecked_param_type = "Conditions")] conditions: JsValue,
    ) -> Result<JsValue, JsValue> {
        output(|| report::onsager_matrix(&mut self.0, &input(&problem)?, input(&conditions)?))
    }

    /// Every energy, ranked by its effect on the diffusivity and on the drag.
    #[wasm_bindgen(unchecked_return_type = "Sensitivity")]
    pub fn sensitivity(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "Problem")] problem: JsValue,
        temperature: f64,
    ) -> Result<JsValue, JsValue> {
        output(|| report::sensitivity(&mut self.0, &input(&problem)?, temperature))
    }
}
