//! Bindings for the document and the solver.

use send_wrapper::SendWrapper;
use wasm_bindgen::prelude::*;

use super::arguments::{self, given, input};
use super::output;
use crate::Error;
use crate::document::Problem;

// One Rust type holds both shapes of a jump near the solute. Here they are two, so that programs which read `from` and `to`
// of a `Problem` still compile.
#[wasm_bindgen(typescript_custom_section)]
const SOLUTE_JUMPS: &str = r#"
/** The numbers of a class of jumps near the solute. */
export interface SoluteJumpRate {
    /** Height of the saddle above the starting state, in eV; 0 by default. */
    barrier?: number;
    /** Attempt frequency in THz; 1 by default, and 0 turns the jump off. */
    frequency?: number;
    /** In version 2: which number is interpolated, unless it is given, in place of its default. */
    inherit?: Inherit;
    /** In version 2: the elastic dipole of the saddle with the solute, as Cartesian rows in eV; interpolated by default. */
    dipole?: number[][];
}

/** A jump near the solute, in a document that has `network`. */
export interface SoluteJumpEntry extends SoluteJumpRate {
    /** The solute's site. */
    solute: Position;
    /** Where the vacancy starts. */
    from: Position;
    /** Where the vacancy ends. */
    to: Position;
}

/** A jump near the solute, in a document that has `defect`. */
export interface SoluteMovesEntry extends SoluteJumpRate {
    /** The state that it starts in, with the solute. */
    start: State;
    /** The atoms that move. */
    moves: AtomMove[];
}

/** A document that has `defect`. Its `solute.jumps` have `start` and `moves`. */
export interface DefectProblem extends Omit<Problem, "network" | "vacancy" | "solute"> {
    defect: Defect;
    solute?: Omit<Solute, "jumps"> & { jumps?: SoluteMovesEntry[] };
}

/** A document of either form. */
export type AnyProblem = Problem | DefectProblem;
"#;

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

/// The symmetry of a crystal and, with a `network` or a `defect`, every distinct state, pair and jump.
#[wasm_bindgen(unchecked_return_type = "Analysis")]
pub fn analyze(
    #[wasm_bindgen(unchecked_param_type = "AnyProblem")] problem: JsValue,
) -> Result<JsValue, JsValue> {
    Solver::new().analyze(problem)
}

/// The Onsager tensors at each of a document's temperatures.
#[wasm_bindgen(unchecked_return_type = "Solution")]
pub fn solve(
    #[wasm_bindgen(unchecked_param_type = "AnyProblem")] problem: JsValue,
) -> Result<JsValue, JsValue> {
    Solver::new().solve(problem)
}

/// Values of the lone defect's Green function.
#[wasm_bindgen(js_name = greenFunction, unchecked_return_type = "GreenTable")]
pub fn green_function(
    #[wasm_bindgen(unchecked_param_type = "AnyProblem")] problem: JsValue,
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
        #[wasm_bindgen(unchecked_param_type = "AnyProblem")] problem: JsValue,
    ) -> Result<JsValue, JsValue> {
        output(|| self.0.analyze(&input(&problem)?))
    }

    /// As the function `solve`.
    #[wasm_bindgen(unchecked_return_type = "Solution")]
    pub fn solve(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "AnyProblem")] problem: JsValue,
    ) -> Result<JsValue, JsValue> {
        output(|| self.0.solve(&input(&problem)?))
    }

    /// Solves, and derives the curves along each principal direction, their fits and where the drag changes sign.
    #[wasm_bindgen(unchecked_return_type = "Report")]
    pub fn report(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "AnyProblem")] problem: JsValue,
        #[wasm_bindgen(unchecked_optional_param_type = "ReportOptions")] options: JsValue,
    ) -> Result<JsValue, JsValue> {
        output(|| self.0.report(&input(&problem)?, input(&options)?))
    }

    /// As the function `greenFunction`.
    #[wasm_bindgen(js_name = greenFunction, unchecked_return_type = "GreenTable")]
    pub fn green_function(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "AnyProblem")] problem: JsValue,
        #[wasm_bindgen(unchecked_optional_param_type = "GreenRequest")] request: JsValue,
    ) -> Result<JsValue, JsValue> {
        output(|| self.0.green_function(&input(&problem)?, &input(&request)?))
    }

    /// One member of a class of the analysis, with the atoms around it, to draw. It is for any defect. A jump may run `backwards`.
    #[wasm_bindgen(unchecked_return_type = "Picture")]
    pub fn picture(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "AnyProblem")] problem: JsValue,
        #[wasm_bindgen(js_name = classIndex, unchecked_param_type = "number")] class: JsValue,
        #[wasm_bindgen(unchecked_optional_param_type = "boolean")] backwards: JsValue,
    ) -> Result<JsValue, JsValue> {
        output(|| {
            self.0.picture_either_way(
                &input(&problem)?,
                arguments::class_index(&class)?,
                backwards.is_truthy(),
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
