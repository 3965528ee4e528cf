//! Bindings for the document and the solver.

use send_wrapper::SendWrapper;
use wasm_bindgen::prelude::*;

use super::arguments::{self, given, input, number};
use super::output;
use crate::Error;
use crate::document::Problem;

/// Reads a problem document from JSON text. What is parsed already is checked, as by `checkProblem`.
#[wasm_bindgen(js_name = parseProblem, unchecked_return_type = "Problem")]
pub fn parse_problem(
    #[wasm_bindgen(unchecked_param_type = "string")] text: JsValue,
) -> Result<JsValue, JsValue> {
    if !text.is_string() {
        return check_problem(text);
    }
    output(|| crate::document::from_json::<Problem>(&arguments::text(&text, "text")?))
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
pub struct Solver(pub(super) crate::solver::Solver);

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

    /// Solves, and derives the curves along each principal direction, their fits and where the drag changes sign.
    #[wasm_bindgen(unchecked_return_type = "Report")]
    pub fn report(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "Problem")] problem: JsValue,
        #[wasm_bindgen(unchecked_optional_param_type = "ReportOptions")] options: JsValue,
    ) -> Result<JsValue, JsValue> {
        output(|| self.0.report(&input(&problem)?, input(&options)?))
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
        #[wasm_bindgen(unchecked_optional_param_type = "number | null")] centre: JsValue,
    ) -> Result<JsValue, JsValue> {
        output(|| {
            let centre = given(&centre).map(|centre| number(centre, "centre")).transpose()?;
            self.0.scene(
                &input(&problem)?,
                centre.map(|index| if index < 0.0 { usize::MAX } else { index as usize }),
            )
        })
    }

    /// Has `report` called with the fraction done, as each calculation goes on. It must not call this solver.
    #[wasm_bindgen(js_name = onProgress)]
    pub fn on_progress(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "(fraction: number) => void")] report: JsValue,
    ) -> Result<(), JsValue> {
        if given(&report).is_some_and(|report| !report.is_function()) {
            return Err(Error::invalid("report", "Pass a function, or null for none.").into());
        }
        let report = SendWrapper::new(report.dyn_into::<js_sys::Function>().ok());
        // A listener that throws must not stop the calculation.
        let tell = move |fraction: f64| {
            drop((*report).as_ref().map(|report| report.call1(&JsValue::NULL, &fraction.into())))
        };
        self.0.on_progress(tell);
        Ok(())
    }
}
