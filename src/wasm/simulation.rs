//! Bindings for the Monte Carlo simulation.

use std::cell::Cell;

use wasm_bindgen::prelude::*;

use super::arguments::input;
use super::output;
use crate::document::Problem;
use crate::simulation::SimulationOptions;
use crate::simulation::run::Simulation;
use crate::solver::Solver;

thread_local! {
    /// The last simulation, and the arguments but for `steps` that made it.
    static LAST: Cell<Option<((Problem, SimulationOptions), Simulation)>> = const { Cell::new(None) };
}

/// Estimates Lss and Lsv by kinetic Monte Carlo. The same arguments give the same result, and a
/// call that only raises `steps` goes on from where the last one ended.
#[wasm_bindgen(unchecked_return_type = "SimulationResult")]
pub fn simulate(
    #[wasm_bindgen(unchecked_param_type = "AnyProblem")] problem: JsValue,
    #[wasm_bindgen(unchecked_optional_param_type = "SimulationOptions")] options: JsValue,
) -> Result<JsValue, JsValue> {
    output(|| {
        let mut key: (Problem, SimulationOptions) = (input(&problem)?, input(&options)?);
        let steps = key.1.steps.take();
        let mut simulation = match LAST.take().filter(|(last, run)| *last == key && run.can_reach(steps)) {
            Some((_, simulation)) => simulation,
            None => Simulation::new(&mut Solver::new(), &key.0, &key.1)?,
        };
        let result = simulation.run_to(steps);
        LAST.set(Some((key, simulation)));
        result
    })
}

/// Frees what `simulate` keeps in order to go on, for later calls to use. A WebAssembly memory itself never shrinks.
#[wasm_bindgen(js_name = freeSimulation)]
pub fn free_simulation() {
    LAST.set(None);
}

/// Records a short walk of the vacancy in a periodic cell, jump by jump, to draw.
#[wasm_bindgen(unchecked_return_type = "Trajectory")]
pub fn trajectory(
    #[wasm_bindgen(unchecked_param_type = "AnyProblem")] problem: JsValue,
    #[wasm_bindgen(unchecked_optional_param_type = "SimulationOptions")] options: JsValue,
) -> Result<JsValue, JsValue> {
    output(|| Solver::new().trajectory(&input(&problem)?, &input(&options)?))
}
