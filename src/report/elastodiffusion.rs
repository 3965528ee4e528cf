//! The response to strain as people quote it: in Voigt's form, and as activation volumes.
//!
//! With d the derivative of a diffusivity D by the strain and S the compliance, the *activation volume* tensor is
//!
//! ```text
//! V = kT · D^(−1/2) (d:S) D^(−1/2)
//! ```
//!
//! so that along a principal direction D changes by exp(V:σ / kT) under a small stress σ. For an isotropic D that is the
//! kT d:S / D of Trinkle, Phil. Mag. 96, 2714 (2016). It holds the geometric part too, as a measurement would.

use nalgebra::{Matrix3, Matrix6};
use serde::Serialize;

use super::measured::{Component, Measured, principal_frame};
use crate::crystal::tensors::{
    COMPONENTS, MANDEL_FACTORS, Rank4, VOIGT, column_of, rank4, relations, voigt_indices,
};
use crate::document::Problem;
use crate::solver::Solver;
use crate::solver::strain_response::AllResponses;
use crate::transport::BOLTZMANN;
use crate::transport::response::{Responding, Responses};
use crate::{Result, Warning};

/// The response at each of the document's temperatures, ready to show.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Elastodiffusion {
    /// One for each temperature, in order.
    pub points: Vec<ElastodiffusionPoint>,
    /// That of the activation volumes: `Å³`, or `Å²` for a two-dimensional crystal. Absent with no elastic constants.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub volume_unit: Option<String>,
    /// What the user should know.
    pub warnings: Vec<Warning>,
}

/// The same as a point of `strainResponse`.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct ElastodiffusionPoint {
    /// In K.
    pub temperature: f64,
    /// Of the lone defect's diffusivity.
    #[serde(rename = "Dv")]
    pub dv: VoigtResponse,
    /// Of the solute's diffusivity, at a fixed concentration of defects.
    #[serde(rename = "Lss", skip_serializing_if = "Option::is_none")]
    pub lss: Option<VoigtResponse>,
    /// Of the coupling.
    #[serde(rename = "Lsv", skip_serializing_if = "Option::is_none")]
    pub lsv: Option<VoigtResponse>,
    /// Of the solute's effect on the defect.
    #[serde(rename = "L1vv", skip_serializing_if = "Option::is_none")]
    pub l1vv: Option<VoigtResponse>,
    /// Relative to each one's largest element.
    pub error: f64,
}

/// The derivative of one tensor by the strain.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct VoigtResponse {
    /// Its independent components, in m²/s.
    pub components: Vec<VoigtComponent>,
    /// For `Dv` and `Lss`, if the document has elastic constants and anything moves.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub activation_volume: Option<ActivationVolume>,
}

/// How a stress changes the logarithm of a diffusivity, times kT.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct ActivationVolume {
    /// −kT ∂ln D/∂p, as the mean over the principal directions.
    pub total: VoigtComponent,
    /// How many those are. One along which nothing moves, or too little to tell, is left out of all these.
    pub directions: usize,
    /// The independent components of the same for each direction, V_ijkk.
    pub hydrostatic: Vec<VoigtComponent>,
    /// Those of the whole tensor.
    pub components: Vec<VoigtComponent>,
}

/// One Cartesian component. It carries no factor of 2 or 4.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct VoigtComponent {
    /// Voigt's indices, as in `12` or `44`. In `Lsv`, which need not be symmetric, 7, 8 and 9 stand for zy, zx and yx.
    pub voigt: String,
    /// The Cartesian indices, as in `xxyy` or `yzyz`.
    pub indices: String,
    /// Its value.
    pub value: f64,
    /// The significant digits that its error supports; 0 if it may be zero.
    pub digits: u32,
}

/// Which components are shown.
struct Independent {
    of_symmetric: Vec<(usize, usize)>,
    of_coupling: Vec<(usize, usize)>,
    of_rank_two: Vec<usize>,
    dimension: usize,
}

impl Solver {
    /// The independent components of [`Solver::strain_response`], with the activation volumes if the document has elastic
    /// constants.
    ///
    /// # Errors
    /// As for [`Solver::solve`].
    pub fn elastodiffusion(&mut self, problem: &Problem) -> Result<Elastodiffusion> {
        let AllResponses { points, mean, turnings, warnings } = self.responses(problem)?;
        let elasticity = self.loading(problem)?.elasticity;
        let dimension = problem.crystal.lattice.len();
        let independent = Independent {
            of_symmetric: mean.independent(true, dimension),
            of_coupling: mean.independent(false, dimension),
            of_rank_two: relations(&turnings.mean, &voigt_indices(6, dimension)).independent,
            dimension,
        };
        let point = |(temperature, responses): (f64, Responses)| {
            let to_volume =
                elasticity.as_ref().map(|own| own.volume_per_dipole() * (BOLTZMANN * temperature));
            let plain = |own: &Responding, which, size: f64| VoigtResponse {
                components: components(&own.slope, &own.slope_error, which, size),
                activation_volume: None,
            };
            let with_volume = |own: &Responding| VoigtResponse {
                activation_volume: to_volume
                    .and_then(|to_volume| activation_volume(own, &to_volume, &independent)),
                ..plain(own, &independent.of_symmetric, 0.0)
            };
            let of_solute = responses.of_solute.as_ref();
            ElastodiffusionPoint {
                temperature,
                dv: with_volume(&responses.dv),
                lss: of_solute.map(|[lss, ..]| with_volume(lss)),
                lsv: of_solute.map(|[lss, lsv, _]| plain(lsv, &independent.of_coupling, lss.slope.amax())),
                l1vv: of_solute
                    .map(|[.., l1vv]| plain(l1vv, &independent.of_symmetric, responses.dv.slope.amax())),
                error: responses.error(),
            }
        };
        Ok(Elastodiffusion {
            points: points.into_iter().map(point).collect(),
            volume_unit: elasticity.map(|own| own.volume_unit().into()),
            warnings,
        })
    }
}

impl ElastodiffusionPoint {
    /// Those of its tensors.
    pub(crate) const NAMES: [&str; 4] = ["Dv", "Lss", "Lsv", "L1vv"];

    /// In the order of [`Self::NAMES`].
    pub(crate) fn tensors(&self) -> [Option<&VoigtResponse>; 4] {
        [Some(&self.dv), self.lss.as_ref(), self.lsv.as_ref(), self.l1vv.as_ref()]
    }
}

impl ActivationVolume {
    /// What a table lists. With one hydrostatic component, that is the total.
    pub(crate) fn shown(&self) -> impl Iterator<Item = &VoigtComponent> {
        let by_direction = self.hydrostatic.iter().filter(|_| self.hydrostatic.len() > 1);
        std::iter::once(&self.total).chain(by_direction).chain(&self.components)
    }
}

impl VoigtComponent {
    /// A value that may be zero is unknown, and so NaN, if its error is not small beside `scale`.
    fn new(indices: &[usize], component: Component, scale: f64) -> Self {
        /// The part of the scale below which a value counts as zero.
        const SMALL: f64 = 0.05;
        let is_known = component.has_digits() || component.error <= SMALL * scale;
        Self {
            voigt: indices.iter().map(|index| (index + 1).to_string()).collect(),
            indices: indices.iter().map(|&index| COMPONENTS[index]).collect(),
            value: if is_known { component.value + 0.0 } else { f64::NAN },
            digits: component.digits(),
        }
    }
}

/// `beside` is the size of another tensor, beside which a component may count as zero too.
fn components(tensor: &Rank4, error: &Rank4, which: &[(usize, usize)], beside: f64) -> Vec<VoigtComponent> {
    let component = |&(first, second): &(usize, usize)| {
        let (i, j) = VOIGT[first];
        let [value, error] = [tensor, error].map(|own| own[(i + 3 * j, second)] / MANDEL_FACTORS[second]);
        VoigtComponent::new(&[first, second], Component { value, error }, tensor.amax().max(beside))
    };
    which.iter().map(component).collect()
}

/// `to_volume` is kT S. `None` if nothing moves.
fn activation_volume(
    of: &Responding,
    to_volume: &Matrix6<f64>,
    independent: &Independent,
) -> Option<ActivationVolume> {
    let diffusivity = Measured { value: of.value, error: of.value_error }.scaled(1.0);
    let frame = principal_frame(&[diffusivity], Matrix3::identity(), independent.dimension);
    let principal = diffusivity.on(&frame);
    let moving: Vec<usize> =
        (0..independent.dimension).filter(|&axis| principal.at(axis, axis).has_size()).collect();
    let part = |&axis: &usize| {
        frame.column(axis) * frame.column(axis).transpose() / principal.value[(axis, axis)].sqrt()
    };
    let inverse_root: Matrix3<f64> = moving.iter().map(part).sum();
    let worst_principal = moving
        .iter()
        .map(|&axis| principal.error[(axis, axis)] / principal.value[(axis, axis)])
        .reduce(f64::max)?;

    let divided =
        |slope: &Rank4, root: &Matrix3<f64>| rank4(|component| root * column_of(slope, component) * root);
    let volume = divided(&of.slope, &inverse_root) * to_volume;
    let error =
        divided(&(of.slope_error + of.slope.abs() * worst_principal), &inverse_root.abs()) * to_volume.abs();
    let [hydrostatic, hydrostatic_error] =
        [&volume, &error].map(|own| (0..3).map(|axis| column_of(own, axis)).sum::<Matrix3<f64>>());
    let of_rank_two = |&index: &usize| {
        let component =
            Component { value: hydrostatic[VOIGT[index]], error: hydrostatic_error[VOIGT[index]] };
        VoigtComponent::new(&[index], component, volume.amax())
    };
    let [value, total_error] = [hydrostatic, hydrostatic_error].map(|own| own.trace() / moving.len() as f64);
    Some(ActivationVolume {
        total: VoigtComponent::new(&[], Component { value, error: total_error }, volume.amax()),
        directions: moving.len(),
        hydrostatic: independent.of_rank_two.iter().map(of_rank_two).collect(),
        components: components(&volume, &error, &independent.of_symmetric, 0.0),
    })
}
