//! Bindings for writing the defects of a crystal, and for drawing their surroundings and their ways through it.

use wasm_bindgen::prelude::*;

use super::arguments::{given, input, number};
use super::output;
use super::solver::Solver;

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
    output(|| Solver::new().0.mechanism(&input(&crystal)?, &input(&options)?))
}

/// One of each class of the holes between a crystal's atoms, the largest first.
#[wasm_bindgen(unchecked_return_type = "Void[]")]
pub fn voids(#[wasm_bindgen(unchecked_param_type = "Crystal")] crystal: JsValue) -> Result<JsValue, JsValue> {
    output(|| Solver::new().0.voids(&input(&crystal)?))
}

#[wasm_bindgen]
impl Solver {
    /// Every atom and void of one conventional cell, to draw and to choose among.
    #[wasm_bindgen(unchecked_return_type = "CellPlaces")]
    pub fn places(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "Crystal")] crystal: JsValue,
    ) -> Result<JsValue, JsValue> {
        output(|| self.0.places(&input(&crystal)?))
    }

    /// The document with one more jump of the lone defect, and with the states at its ends.
    #[wasm_bindgen(js_name = withJump, unchecked_return_type = "Problem")]
    pub fn with_jump(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "AnyProblem")] problem: JsValue,
        #[wasm_bindgen(unchecked_param_type = "State")] start: JsValue,
        #[wasm_bindgen(unchecked_param_type = "AtomMove[]")] moves: JsValue,
    ) -> Result<JsValue, JsValue> {
        output(|| self.0.with_jump(&input(&problem)?, &input(&start)?, &input::<Vec<_>>(&moves)?))
    }

    /// The atoms around a solute and the members of each class, to draw. The class `centre` is sure to have some.
    #[wasm_bindgen(unchecked_return_type = "Scene")]
    pub fn scene(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "AnyProblem")] problem: JsValue,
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

    /// For each barrier at which the lone defect gains a direction, the path that carries the flux at a temperature in K.
    #[wasm_bindgen(unchecked_return_type = "Pathway[]")]
    pub fn pathways(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "AnyProblem")] problem: JsValue,
        #[wasm_bindgen(unchecked_param_type = "number")] temperature: JsValue,
    ) -> Result<JsValue, JsValue> {
        output(|| self.0.pathways(&input(&problem)?, number(&temperature, "temperature")?))
    }
}
