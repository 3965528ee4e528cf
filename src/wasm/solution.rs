//! A solution on its way back in.
//!
//! [`Point`] cannot read itself: a default on its fields would make them optional in the generated TypeScript, and
//! programs that use them would no longer compile.

use serde::Deserialize;
use wasm_bindgen::prelude::*;

use super::arguments::input;
use crate::solver::results::{Point, Solution, Tensor};
use crate::{Result, Warning};

#[derive(Deserialize)]
struct GivenSolution {
    points: Vec<GivenPoint>,
    warnings: Vec<GivenWarning>,
}

#[derive(Deserialize)]
struct GivenPoint {
    temperature: f64,
    #[serde(rename = "Dv")]
    dv: Tensor,
    #[serde(rename = "Lss", default)]
    lss: Tensor,
    #[serde(rename = "Lsv", default)]
    lsv: Tensor,
    #[serde(rename = "L1vv", default)]
    l1vv: Tensor,
    #[serde(default)]
    correlation: Tensor,
    #[serde(default)]
    drag: Tensor,
    bound: Option<f64>,
    error: f64,
}

#[derive(Deserialize)]
struct GivenWarning {
    path: String,
    message: String,
}

/// Reads what `solve` gave.
pub(super) fn solution_input(value: &JsValue) -> Result<Solution> {
    let GivenSolution { points, warnings } = input(value)?;
    Ok(Solution {
        points: points.into_iter().map(Point::from).collect(),
        warnings: warnings.into_iter().map(|given| Warning::new(given.path, given.message)).collect(),
    })
}

impl From<GivenPoint> for Point {
    fn from(
        GivenPoint { temperature, dv, lss, lsv, l1vv, correlation, drag, bound, error }: GivenPoint,
    ) -> Self {
        Self { temperature, dv, lss, lsv, l1vv, correlation, drag, bound, error }
    }
}
