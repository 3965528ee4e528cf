//! Bindings for writing the usual defects of a crystal.

use wasm_bindgen::prelude::*;

use super::arguments::input;
use super::output;
use crate::solver::Solver;

/// Lists the mechanisms that `mechanism` writes.
#[wasm_bindgen(unchecked_return_type = "MechanismInfo[]")]
pub fn mechanisms() -> Result<JsValue, JsValue> {
    output(|| Ok(crate::mechanisms::all()))
}

/// A document for one of the usual defects in a crystal, at 1000 K and with no energies.
#[wasm_bindgen(unchecked_return_type = "AnyProblem")]
pub fn mechanism(
    #[wasm_bindgen(unchecked_param_type = "Crystal")] crystal: JsValue,
    #[wasm_bindgen(unchecked_param_type = "MechanismOptions")] options: JsValue,
) -> Result<JsValue, JsValue> {
    output(|| Solver::new().mechanism(&input(&crystal)?, &input(&options)?))
}

/// One of each class of the holes between a crystal's atoms, the largest first.
#[wasm_bindgen(unchecked_return_type = "Void[]")]
pub fn voids(#[wasm_bindgen(unchecked_param_type = "Crystal")] crystal: JsValue) -> Result<JsValue, JsValue> {
    output(|| Solver::new().voids(&input(&crystal)?))
}
