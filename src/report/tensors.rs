//! The tensors and the Onsager matrix at one temperature, ready to show.

use nalgebra::Matrix3;
use serde::{Deserialize, Serialize};

use super::measured::{Component, Measured, axis, principal_frame};
use super::state::{State, at_temperature, states};
use crate::document::Problem;
use crate::document::supply::Supply;
use crate::solver::Solver;
use crate::solver::results::Tensor;
use crate::transport::BOLTZMANN;
use crate::{Error, Result, Warning};

/// Past this site fraction, or this relative change of Lvv, terms of second order in the solute count.
const FIRST_ORDER: f64 = 0.1;

/// A tensor with the digits that its error supports, and its principal values.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct ShownTensor {
    /// In the document's frame. NaN where nothing is known, which JSON gives as `null`.
    pub values: Tensor,
    /// The significant digits of each; 0 where it may be zero, or is unknown.
    pub digits: Vec<Vec<u32>>,
    /// Of its symmetric part. For the drag and the correlation, the components along the axes of Lss.
    pub principal: Vec<PrincipalValue>,
}

/// A principal value and its axis.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct PrincipalValue {
    /// In the tensor's unit.
    pub value: f64,
    /// Its significant digits.
    pub digits: u32,
    /// A unit vector in the document's frame.
    pub axis: Vec<f64>,
}

/// Every tensor at one temperature. The drag and the correlation are pure numbers, and the rest are in m²/s.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Tensors {
    /// In K.
    pub temperature: f64,
    /// An estimate on the safe side of the relative error of the tensors other than Dv, or of Dv where there is no other.
    pub error: f64,
    /// The lone defect's diffusivity.
    #[serde(rename = "Dv")]
    pub dv: ShownTensor,
    /// The solute's diffusivity over c_v.
    #[serde(rename = "Lss")]
    pub lss: ShownTensor,
    /// The coupling.
    #[serde(rename = "Lsv")]
    pub lsv: ShownTensor,
    /// The solute's first-order effect on the defect.
    #[serde(rename = "L1vv")]
    pub l1vv: ShownTensor,
    /// Lsv · Lss⁻¹.
    pub drag: ShownTensor,
    /// The solute's correlation factor.
    pub correlation: ShownTensor,
    /// The site fraction of defects, if the document sets it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub vacancy_concentration: Option<f64>,
    /// c_v · Lss.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub solute_diffusivity: Option<ShownTensor>,
    /// The same for a tracer of the host.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub self_diffusivity: Option<ShownTensor>,
    /// What the user should know.
    pub warnings: Vec<Warning>,
}

/// Where to evaluate the Onsager matrix.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
pub struct Conditions {
    /// In K.
    pub temperature: f64,
    /// The site fraction of solute.
    pub solute_concentration: f64,
    /// The site fraction of defects; the document's by default.
    #[serde(default, deserialize_with = "crate::document::present")]
    pub vacancy_concentration: Option<f64>,
}

/// The coefficients of J_a = −Σ L_ab ∇μ_b, for solute and defect.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct OnsagerMatrix {
    /// In K.
    pub temperature: f64,
    /// The site fraction of solute.
    pub solute_concentration: f64,
    /// The site fraction of defects.
    pub vacancy_concentration: f64,
    /// `1/(eV m s)`, or `1/(eV s)` for a two-dimensional crystal.
    pub unit: String,
    /// c_v c_s Lss / (Ω kT).
    #[serde(rename = "Lss")]
    pub lss: ShownTensor,
    /// c_v c_s Lsv / (Ω kT).
    #[serde(rename = "Lsv")]
    pub lsv: ShownTensor,
    /// c_v (Dv + c_s L1vv) / (Ω kT).
    #[serde(rename = "Lvv")]
    pub lvv: ShownTensor,
    /// What the user should know.
    pub warnings: Vec<Warning>,
}

impl Solver {
    /// Solves at one temperature.
    ///
    /// # Errors
    /// Those of [`Solver::solve`].
    pub fn tensors(&mut self, problem: &Problem, temperature: f64) -> Result<Tensors> {
        let (states, warnings) = states(self, &at_temperature(problem, temperature)?)?;
        let state = &states[0];
        let frame = state.frame(&state.deciding(), Matrix3::identity());
        let (cartesian, diagonal) = (state.ratios(&Matrix3::identity()), state.ratios(&frame));
        let ratio = |cartesian, diagonal| {
            ShownTensor::on(cartesian, diagonal, &frame, state.dimension(), Component::as_ratio)
        };
        let shown = |tensor: Measured| ShownTensor::new(&tensor, state);
        Ok(Tensors {
            temperature,
            error: state.point.error,
            dv: shown(state.dv),
            lss: shown(state.lss),
            lsv: shown(state.lsv),
            l1vv: shown(state.l1vv),
            drag: ratio(&cartesian.drag, &diagonal.drag),
            correlation: ratio(&cartesian.correlation, &diagonal.correlation),
            vacancy_concentration: state.concentration,
            solute_diffusivity: state.solute_diffusivity().map(shown),
            self_diffusivity: state.self_diffusivity().map(shown),
            warnings,
        })
    }

    /// The Onsager matrix at a temperature and concentrations.
    ///
    /// # Errors
    /// Those of [`Solver::solve`], and `invalid` for a concentration that is missing or outside 0 to 1.
    pub fn onsager_matrix(&mut self, problem: &Problem, conditions: Conditions) -> Result<OnsagerMatrix> {
        let Conditions { temperature, solute_concentration, vacancy_concentration } = conditions;
        for (path, value) in [
            ("soluteConcentration", Some(solute_concentration)),
            ("vacancyConcentration", vacancy_concentration),
        ] {
            if let Some(value) = value.filter(|value| !(0.0..=1.0).contains(value)) {
                return Err(Error::invalid(path, format!("Give a site fraction from 0 to 1, not {value}.")));
            }
        }
        let (states, mut warnings) = states(self, &at_temperature(problem, temperature)?)?;
        let state = &states[0];
        let supply = Supply::of(problem);
        let vacancy_concentration = vacancy_concentration.or(state.concentration).ok_or_else(|| {
            Error::invalid(
                "vacancyConcentration",
                format!(
                    "Give the site fraction of {}, or a {} formation energy.",
                    supply.plural(),
                    supply.section
                ),
            )
        })?;
        // With no solute, its terms vanish whether they are known or not.
        let of_solute = |tensor: Measured| match solute_concentration > 0.0 {
            true => tensor.scaled(solute_concentration),
            false => state.dv.scaled(0.0),
        };
        let change = of_solute(state.l1vv).value.amax();
        if solute_concentration > FIRST_ORDER || change > FIRST_ORDER * state.dv.value.amax() {
            let message = "The matrix is of first order in the solute, and there is too much of it for that: \
                       over a tenth of the sites, or enough to change Lvv by a tenth.";
            warnings.push(Warning::new("soluteConcentration", message));
        }
        let (unit, cubic_metres) =
            if state.dimension() == 2 { ("1/(eV s)", 1e-20) } else { ("1/(eV m s)", 1e-30) };
        let network =
            self.analyze(problem)?.network.ok_or_else(|| Error::invalid("network", "Give the network."))?;
        let volume_per_site = network.volume_per_site * self.loading(problem)?.dilation();
        let scale = vacancy_concentration / (volume_per_site * cubic_metres * BOLTZMANN * temperature);
        let shown = |tensor: Measured| ShownTensor::new(&tensor.scaled(scale), state);
        Ok(OnsagerMatrix {
            temperature,
            solute_concentration,
            vacancy_concentration,
            unit: unit.into(),
            lss: shown(of_solute(state.lss)),
            lsv: shown(of_solute(state.lsv)),
            lvv: shown(state.dv.plus(&of_solute(state.l1vv))),
            warnings,
        })
    }
}

impl ShownTensor {
    fn new(tensor: &Measured, state: &State) -> Self {
        let deciding = if tensor.is_known() { *tensor } else { state.dv };
        let frame = principal_frame(&[deciding], Matrix3::identity(), state.dimension());
        Self::on(tensor, &tensor.on(&frame), &frame, state.dimension(), |component| component)
    }

    /// `screen` sees every element before it is shown.
    fn on(
        cartesian: &Measured,
        diagonal: &Measured,
        frame: &Matrix3<f64>,
        dimension: usize,
        screen: fn(Component) -> Component,
    ) -> Self {
        let row = |i| {
            (0..dimension).map(|j| screen(cartesian.at(i, j))).map(|each| (each.value, each.digits())).unzip()
        };
        let (values, digits) = (0..dimension).map(row).unzip();
        let principal = |k| {
            let component = screen(diagonal.at(k, k));
            PrincipalValue {
                value: component.value,
                digits: component.digits(),
                axis: axis(frame, k, dimension),
            }
        };
        Self { values, digits, principal: (0..dimension).map(principal).collect() }
    }
}
