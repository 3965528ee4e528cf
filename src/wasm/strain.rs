//! Bindings for the response to strain, and what follows from it.

use wasm_bindgen::prelude::*;

use super::arguments::{class_index, input, number};
use super::output;
use super::solver::Solver;

/// The derivatives of the Onsager tensors by the strain, at each of a document's temperatures.
#[wasm_bindgen(js_name = strainResponse, unchecked_return_type = "StrainResponse")]
pub fn strain_response(
    #[wasm_bindgen(unchecked_param_type = "AnyProblem")] problem: JsValue,
) -> Result<JsValue, JsValue> {
    Solver::new().strain_response(problem)
}

/// Their independent components in Voigt's form and, given elastic constants, the activation volumes.
#[wasm_bindgen(unchecked_return_type = "Elastodiffusion")]
pub fn elastodiffusion(
    #[wasm_bindgen(unchecked_param_type = "AnyProblem")] problem: JsValue,
) -> Result<JsValue, JsValue> {
    Solver::new().elastodiffusion(problem)
}

/// The modes in which the lone defect's states come to equilibrium after a strain, at a temperature in K.
#[wasm_bindgen(unchecked_return_type = "Relaxation")]
pub fn relaxation(
    #[wasm_bindgen(unchecked_param_type = "AnyProblem")] problem: JsValue,
    #[wasm_bindgen(unchecked_param_type = "number")] temperature: JsValue,
) -> Result<JsValue, JsValue> {
    Solver::new().relaxation(problem, temperature)
}

/// The relaxation volume of every state, and the migration volume of every jump.
#[wasm_bindgen(unchecked_return_type = "Volumes")]
pub fn volumes(
    #[wasm_bindgen(unchecked_param_type = "AnyProblem")] problem: JsValue,
) -> Result<JsValue, JsValue> {
    Solver::new().volumes(problem)
}

/// The internal friction at each of a document's temperatures, and its peaks.
#[wasm_bindgen(js_name = internalFriction, unchecked_return_type = "InternalFriction")]
pub fn internal_friction(
    #[wasm_bindgen(unchecked_param_type = "AnyProblem")] problem: JsValue,
    #[wasm_bindgen(unchecked_param_type = "FrictionOptions")] options: JsValue,
) -> Result<JsValue, JsValue> {
    Solver::new().internal_friction(problem, options)
}

#[wasm_bindgen]
impl Solver {
    /// As the function `strainResponse`.
    #[wasm_bindgen(js_name = strainResponse, unchecked_return_type = "StrainResponse")]
    pub fn strain_response(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "AnyProblem")] problem: JsValue,
    ) -> Result<JsValue, JsValue> {
        output(|| self.0.strain_response(&input(&problem)?))
    }

    /// As the function `elastodiffusion`.
    #[wasm_bindgen(unchecked_return_type = "Elastodiffusion")]
    pub fn elastodiffusion(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "AnyProblem")] problem: JsValue,
    ) -> Result<JsValue, JsValue> {
        output(|| self.0.elastodiffusion(&input(&problem)?))
    }

    /// As the function `relaxation`.
    #[wasm_bindgen(unchecked_return_type = "Relaxation")]
    pub fn relaxation(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "AnyProblem")] problem: JsValue,
        #[wasm_bindgen(unchecked_param_type = "number")] temperature: JsValue,
    ) -> Result<JsValue, JsValue> {
        output(|| self.0.relaxation(&input(&problem)?, number(&temperature, "temperature")?))
    }

    /// As the function `volumes`.
    #[wasm_bindgen(unchecked_return_type = "Volumes")]
    pub fn volumes(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "AnyProblem")] problem: JsValue,
    ) -> Result<JsValue, JsValue> {
        output(|| self.0.volumes(&input(&problem)?))
    }

    /// As the function `internalFriction`.
    #[wasm_bindgen(js_name = internalFriction, unchecked_return_type = "InternalFriction")]
    pub fn internal_friction(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "AnyProblem")] problem: JsValue,
        #[wasm_bindgen(unchecked_param_type = "FrictionOptions")] options: JsValue,
    ) -> Result<JsValue, JsValue> {
        output(|| self.0.internal_friction(&input(&problem)?, &input(&options)?))
    }

    /// The document with a dipole for a class, from components such as `xx` in eV; or with none, its default again.
    #[wasm_bindgen(js_name = withDipole, unchecked_return_type = "Problem")]
    pub fn with_dipole(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "AnyProblem")] problem: JsValue,
        #[wasm_bindgen(unchecked_param_type = "number")] index: JsValue,
        #[wasm_bindgen(unchecked_param_type = "Record<string, number>")] components: JsValue,
    ) -> Result<JsValue, JsValue> {
        output(|| self.0.with_dipole(&input(&problem)?, class_index(&index)?, &input(&components)?))
    }

    /// The elastic constants that a crystal needs, as in `C11`; none if it is turned so that they must be a matrix.
    #[wasm_bindgen(js_name = elasticConstantNames, unchecked_return_type = "string[]")]
    pub fn elastic_constant_names(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "Crystal")] crystal: JsValue,
    ) -> Result<JsValue, JsValue> {
        output(|| self.0.elastic_constant_names(&input(&crystal)?))
    }
}
