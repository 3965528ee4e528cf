//! Bindings for the derived results.

use wasm_bindgen::prelude::*;

use super::arguments::{input, number};
use super::output;
use super::solution::solution_input;
use super::solver::Solver;

#[wasm_bindgen(typescript_custom_section)]
const DIFFUSIVITIES: &str = r#"
/** The lone defect's diffusivity at each of the document's temperatures. */
export interface Diffusivities {
    points: Pick<Point, "temperature" | "Dv" | "error">[];
    warnings: Warning[];
}
"#;

#[wasm_bindgen]
impl Solver {
    /// The lone defect's diffusivity alone, at once. The points have `temperature`, `Dv` and its own `error`.
    #[wasm_bindgen(unchecked_return_type = "Diffusivities")]
    pub fn diffusivity(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "AnyProblem")] problem: JsValue,
    ) -> Result<JsValue, JsValue> {
        output(|| self.0.diffusivity(&input(&problem)?))
    }

    /// For each temperature, the derivatives by the energy or barrier of each of the analysis's classes.
    #[wasm_bindgen(unchecked_return_type = "Derivative[][]")]
    pub fn derivatives(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "AnyProblem")] problem: JsValue,
    ) -> Result<JsValue, JsValue> {
        output(|| self.0.derivatives(&input(&problem)?))
    }

    /// As `report` without bands, from the document's solution and, for the self-diffusion, that of its host.
    #[wasm_bindgen(js_name = reportFrom, unchecked_return_type = "Report")]
    pub fn report_from(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "AnyProblem")] problem: JsValue,
        #[wasm_bindgen(unchecked_param_type = "Solution")] solution: JsValue,
        #[wasm_bindgen(unchecked_optional_param_type = "Solution")] host: JsValue,
    ) -> Result<JsValue, JsValue> {
        output(|| {
            let host = host.is_truthy().then(|| solution_input(&host)).transpose()?;
            self.0.report_from(&input(&problem)?, solution_input(&solution)?, host)
        })
    }

    /// Every tensor at one temperature, with its digits and principal values.
    #[wasm_bindgen(unchecked_return_type = "Tensors")]
    pub fn tensors(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "AnyProblem")] problem: JsValue,
        #[wasm_bindgen(unchecked_param_type = "number")] temperature: JsValue,
    ) -> Result<JsValue, JsValue> {
        output(|| self.0.tensors(&input(&problem)?, number(&temperature, "temperature")?))
    }

    /// The Onsager matrix at a temperature and concentrations.
    #[wasm_bindgen(js_name = onsagerMatrix, unchecked_return_type = "OnsagerMatrix")]
    pub fn onsager_matrix(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "AnyProblem")] problem: JsValue,
        #[wasm_bindgen(unchecked_param_type = "Conditions")] conditions: JsValue,
    ) -> Result<JsValue, JsValue> {
        output(|| self.0.onsager_matrix(&input(&problem)?, input(&conditions)?))
    }

    /// Every energy, ranked by its effect on the diffusivity and on the drag.
    #[wasm_bindgen(unchecked_return_type = "Sensitivity")]
    pub fn sensitivity(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "AnyProblem")] problem: JsValue,
        #[wasm_bindgen(unchecked_param_type = "number")] temperature: JsValue,
    ) -> Result<JsValue, JsValue> {
        output(|| self.0.sensitivity(&input(&problem)?, number(&temperature, "temperature")?))
    }
}
