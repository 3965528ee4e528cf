//! Bindings for the document and the solver.

use wasm_bindgen::prelude::*;

use super::{input, output};
use crate::Problem;

#[wasm_bindgen(typescript_custom_section)]
const DIFFUSIVITIES: &str = r#"
/** The bare vacancy's diffusivity at each of the document's temperatures. */
export interface Diffusivities {
    points: Pick<Point, "temperature" | "Dv" | "error">[];
    warnings: Warning[];
}
"#;

/// Reads a problem document from JSON text.
#[wasm_bindgen(js_name = parseProblem, unchecked_return_type = "Problem")]
pub fn parse_problem(text: &str) -> Result<JsValue, JsValue> {
    output(|| crate::problem::from_json::<Problem>(text))
}

/// Checks the fields and types of a document, and returns it in its plain form.
#[wasm_bindgen(js_name = checkProblem, unchecked_return_type = "Problem")]
pub fn check_problem(
    #[wasm_bindgen(unchecked_param_type = "unknown")] problem: JsValue,
) -> Result<JsValue, JsValue> {
    output(|| input::<Problem>(&problem))
}

/// The symmetry of a crystal and, with a `network`, every distinct site, pair and jump.
#[wasm_bindgen(unchecked_return_type = "Analysis")]
pub fn analyze(
    #[wasm_bindgen(unchecked_param_type = "Problem")] problem: JsValue,
) -> Result<JsValue, JsValue> {
    Solver::new().analyze(problem)
}

/// The Onsager tensors at each of a document's temperatures.
#[wasm_bindgen(unchecked_return_type = "Solution")]
pub fn solve(#[wasm_bindgen(unchecked_param_type = "Problem")] problem: JsValue) -> Result<JsValue, JsValue> {
    Solver::new().solve(problem)
}

/// Values of the bare vacancy's Green function.
#[wasm_bindgen(js_name = greenFunction, unchecked_return_type = "GreenTable")]
pub fn green_function(
    #[wasm_bindgen(unchecked_param_type = "Problem")] problem: JsValue,
    #[wasm_bindgen(unchecked_optional_param_type = "GreenRequest")] request: JsValue,
) -> Result<JsValue, JsValue> {
    Solver::new().green_function(problem, request)
}

/// Solves documents, and keeps the geometry and the Green functions that the next one may share.
#[wasm_bindgen]
#[derive(Default)]
pub struct Solver(pub(super) crate::Solver);

#[wasm_bindgen]
impl Solver {
    /// A solver that has seen nothing yet.
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    /// As the function `analyze`.
    #[wasm_bindgen(unchecked_return_type = "Analysis")]
    pub fn analyze(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "Problem")] problem: JsValue,
    ) -> Result<JsValue, JsValue> {
        output(|| self.0.analyze(&input(&problem)?))
    }

    /// As the function `solve`.
    #[wasm_bindgen(unchecked_return_type = "Solution")]
    pub fn solve(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "Problem")] problem: JsValue,
    ) -> Result<JsValue, JsValue> {
        output(|| self.0.solve(&input(&problem)?))
    }

    /// The bare vacancy's diffusivity alone, at once. The points have `temperature`, `Dv` and its own `error`.
    #[wasm_bindgen(unchecked_return_type = "Diffusivities")]
    pub fn diffusivity(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "Problem")] problem: JsValue,
    ) -> Result<JsValue, JsValue> {
        output(|| self.0.diffusivity(&input(&problem)?))
    }

    /// As the function `greenFunction`.
    #[wasm_bindgen(js_name = greenFunction, unchecked_return_type = "GreenTable")]
    pub fn green_function(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "Problem")] problem: JsValue,
        #[wasm_bindgen(unchecked_optional_param_type = "GreenRequest")] request: JsValue,
    ) -> Result<JsValue, JsValue> {
        output(|| self.0.green_function(&input(&problem)?, &input(&request)?))
    }

    /// The atoms around a solute and the members of each class, to draw. The class `centre` is sure to have some.
    #[wasm_bindgen(unchecked_return_type = "Scene")]
    pub fn scene(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "Problem")] problem: JsValue,
        centre: Option<usize>,
    ) -> Result<JsValue, JsValue> {
        output(|| self.0.scene(&input(&problem)?, centre))
    }

    /// For each temperature, the derivatives by the energy or barrier of each of the analysis's classes.
    #[wasm_bindgen(unchecked_return_type = "Derivative[][]")]
    pub fn derivatives(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "Problem")] problem: JsValue,
    ) -> Result<JsValue, JsValue> {
        output(|| self.0.derivatives(&input(&problem)?))
    }

    /// The document without the entries that name no class, as after a change of cutoff or shells.
    #[wasm_bindgen(unchecked_return_type = "Problem")]
    pub fn prune(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "Problem")] problem: JsValue,
    ) -> Result<JsValue, JsValue> {
        output(|| self.0.prune(&input(&problem)?))
    }

    /// Has `report` called with the fraction done, as each calculation goes on. It must not call this solver.
    #[wasm_bindgen(js_name = onProgress)]
    pub fn on_progress(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "(fraction: number) => void")] report: js_sys::Function,
    ) {
        // A listener that throws must not stop the calculation.
        self.0.on_progress(Box::new(move |fraction| drop(report.call1(&JsValue::NULL, &fraction.into()))));
    }
}
