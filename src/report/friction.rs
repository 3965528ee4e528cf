//! Internal friction: the energy that a vibrating crystal loses to its defects as they reorient.
//!
//! Each mode of the lone defect, with the rate λ and the strength K, gives a Debye peak. For a stress of the shape σ at the
//! angular frequency ω, with ε = S:σ and n defects in a unit of volume,
//!
//! ```text
//! Q⁻¹ = (n / kT) Σ_modes (ε:K:ε) / (σ:ε) · ω λ / (ω² + λ²)
//! ```
//!
//! See Nowick and Berry, Anelastic Relaxation in Crystalline Solids (1972), chapters 3 and 8. A polycrystal has the same
//! stress in every grain here, as in Reuss's average, so both products are averaged over the directions of that stress.

use nalgebra::{Matrix3, Matrix6, Vector3};
use serde::{Deserialize, Serialize};

use super::state::{DILUTE, concentration_from, formation_under_strain};
use crate::crystal::tensors::{Mandel, mandel, voigt_indices};
use crate::document::settings::{self, brief, within};
use crate::document::supply::Supply;
use crate::document::tensors::read_symmetric;
use crate::document::{Problem, present};
use crate::math::order::{real, sorted_by_key};
use crate::solver::Solver;
use crate::solver::relaxation::Relaxing;
use crate::transport::BOLTZMANN;
use crate::{Error, Result, Warning};

/// Peaks are looked for between these temperatures in K, whichever the document lists.
const SEARCHED: [f64; 2] = [5.0, 4000.0];
/// The ratio of one temperature to the last in that search. A peak is 2.6 kT over its barrier wide, which is 6 % or more.
const SEARCH_STEP: f64 = 1.02;
/// A peak's temperature is narrowed to this part of itself. The curve is flat there, so doubles give no more.
const PEAK_PRECISION: f64 = 1e-7;
/// A mode is not driven if its ε:K:ε is below this part of what it would be with no terms cancelling.
const UNDRIVEN: f64 = 1e-12;
/// Past this Q⁻¹, terms of second order in the relaxation are some percent.
const SMALL_DAMPING: f64 = 0.05;

/// How the specimen vibrates.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct FrictionOptions {
    /// In Hz.
    pub frequency: f64,
    /// The defects for each site, as `defect.concentration` counts them; the document's by default.
    #[serde(default, deserialize_with = "present")]
    pub concentration: Option<f64>,
    /// The Cartesian direction along which a single crystal is stretched. By default the specimen is a random polycrystal.
    #[serde(default, deserialize_with = "present")]
    pub direction: Option<Vec<f64>>,
    /// In place of `direction`, any shape of stress on a single crystal, such as a shear, as Cartesian rows of any size.
    #[serde(default, deserialize_with = "present")]
    pub stress: Option<Vec<Vec<f64>>>,
}

impl FrictionOptions {
    /// For a polycrystal at a frequency in Hz, with the document's concentration.
    pub fn new(frequency: f64) -> Self {
        Self { frequency, concentration: None, direction: None, stress: None }
    }

    fn specimen(&self) -> String {
        match (&self.direction, &self.stress) {
            (Some(direction), _) => format!("a crystal stretched along {direction:?}"),
            (None, Some(stress)) => format!("a crystal under a stress of the shape {stress:?}"),
            (None, None) => "a polycrystal".into(),
        }
        .replace(".0,", ",")
        .replace(".0]", "]")
    }
}

/// Internal friction against temperature.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct InternalFriction {
    /// In Hz.
    pub frequency: f64,
    /// What vibrates, as in `a polycrystal`.
    pub specimen: String,
    /// One for each of the document's temperatures, in order.
    pub points: Vec<FrictionPoint>,
    /// Every maximum between 5 and 4000 K, the highest first.
    pub peaks: Vec<FrictionPoint>,
    /// What the user should know.
    pub warnings: Vec<Warning>,
}

/// The friction at one temperature.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct FrictionPoint {
    /// In K.
    pub temperature: f64,
    /// Q⁻¹, which is the tangent of the angle by which the strain lags.
    pub friction: f64,
    /// The defects for each site.
    pub concentration: f64,
}

/// A specimen that vibrates.
struct Specimen<'a> {
    relaxing: Relaxing,
    supply: Supply<'a>,
    /// ω, in 1/s.
    angular_frequency: f64,
    /// The mean of ε ⊗ ε over that of σ:ε, per site's volume, in 1/eV.
    strain_per_energy: Matrix6<f64>,
}

impl Solver {
    /// The internal friction that the lone defects cause, at each of the document's temperatures, and its peaks.
    ///
    /// ```
    /// let mut options = latticewalk::report::FrictionOptions::new(1.0);
    /// options.concentration = Some(1e-4);
    /// let problem = latticewalk::presets::problem("fe-c")?;
    /// let snoek = &latticewalk::solver::Solver::new().internal_friction(&problem, &options)?.peaks[0];
    /// assert!((310.0..320.0).contains(&snoek.temperature));
    /// # Ok::<(), latticewalk::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`Solver::relaxation`], and `invalid` for a faulty option, or if there are no elastic constants or no
    /// concentration.
    pub fn internal_friction(
        &mut self,
        problem: &Problem,
        options: &FrictionOptions,
    ) -> Result<InternalFriction> {
        let frequency = within(
            options.frequency,
            1e-12..=1e15,
            || "frequency".into(),
            "a frequency in Hz, from 1e-12 to 1e15",
        )?;
        let relaxing = self.relaxing(problem)?;
        let loading = self.loading(problem)?;
        let compliance = loading.needed_elasticity("Internal friction")?.volume_per_dipole();
        let stress = mean_square_stress(options, problem.crystal.lattice.len())?;
        let volume = relaxing.volume_per_site() * loading.dilation();
        let specimen = Specimen {
            supply: supply(problem, options)?,
            angular_frequency: std::f64::consts::TAU * frequency,
            strain_per_energy: compliance * stress * compliance / (compliance.dot(&stress) * volume),
            relaxing,
        };

        let points: Vec<FrictionPoint> = settings::temperatures(problem)?
            .iter()
            .map(|&temperature| specimen.at(temperature))
            .collect::<Result<_>>()?;
        let peaks = specimen.peaks();
        let mut warnings = specimen.relaxing.warnings;
        warnings.extend(formation_under_strain(problem).filter(|_| options.concentration.is_none()));
        warnings.extend(result_warning(&points, &peaks));
        Ok(InternalFriction { frequency, specimen: options.specimen(), points, peaks, warnings })
    }
}

/// The document's, unless the options give a concentration.
fn supply<'a>(problem: &'a Problem, options: &FrictionOptions) -> Result<Supply<'a>> {
    let own = Supply::of(problem);
    if let Some(given) = options.concentration {
        let concentration = within(
            given,
            f64::MIN_POSITIVE..=1.0,
            || "concentration".into(),
            "a site fraction above 0 and at most 1",
        )?;
        return Ok(Supply { formation: None, concentration: Some(concentration), ..own });
    }
    let message =
        format!("Give the site fraction of {}, here or as {}.", own.plural(), own.path("concentration"));
    if own.formation.is_none() && own.concentration.is_none() {
        Err(Error::invalid("concentration", message))
    } else {
        Ok(own)
    }
}

/// The mean of σ ⊗ σ over the specimen, up to a factor.
fn mean_square_stress(options: &FrictionOptions, dimension: usize) -> Result<Matrix6<f64>> {
    let (path, stress) = match (&options.direction, &options.stress) {
        (Some(_), Some(_)) => {
            return Err(Error::invalid("stress", "Give `direction` or `stress`, not both."));
        }
        (None, Some(rows)) => ("stress", read_symmetric(rows, dimension, &|| "stress".into())?),
        (Some(direction), None) if direction.len() == dimension => {
            let along = Vector3::from_fn(|axis, _| direction.get(axis).copied().unwrap_or(0.0));
            let along = along / along.amax();
            ("direction", mandel(&(along * along.transpose())))
        }
        (Some(_), None) => {
            return Err(Error::invalid("direction", format!("Give {dimension} Cartesian components.")));
        }
        (None, None) => {
            // The mean of n_i n_j n_k n_l over all directions is in proportion to δ_ij δ_kl + δ_ik δ_jl + δ_il δ_jk.
            let components = voigt_indices(6, dimension);
            let identity = mandel(&Matrix3::from_fn(|i, j| f64::from(i == j && i < dimension)));
            return Ok(identity * identity.transpose()
                + Matrix6::from_fn(|i, j| 2.0 * f64::from(i == j && components.contains(&i))));
        }
    };
    let shape: Mandel = stress / stress.amax();
    match shape.iter().all(|element| element.is_finite()) {
        true => Ok(shape * shape.transpose()),
        false => Err(Error::invalid(path, "Give finite numbers that are not all zero.")),
    }
}

impl Specimen<'_> {
    fn at(&self, temperature: f64) -> Result<FrictionPoint> {
        let (found, ln_state_weight) = self.relaxing.at(temperature)?;
        let concentration =
            concentration_from(self.supply, ln_state_weight, temperature)?.unwrap_or_default();
        let of_modes = found.modes.iter().map(|mode| {
            let drive = mode.strength.dot(&self.strain_per_energy);
            let is_driven = drive > UNDRIVEN * mode.strength.trace() * self.strain_per_energy.trace();
            let ratio = mode.rate / self.angular_frequency;
            if is_driven { drive / (ratio + ratio.recip()) } else { 0.0 }
        });
        let friction = concentration / (BOLTZMANN * temperature) * of_modes.sum::<f64>() + 0.0;
        Ok(FrictionPoint { temperature, friction, concentration })
    }

    /// A temperature at which the document has no meaning, as where there would be more defects than sites, has none.
    fn peaks(&self) -> Vec<FrictionPoint> {
        let temperatures = std::iter::successors(Some(SEARCHED[0]), |last| Some(last * SEARCH_STEP));
        let curve: Vec<_> = temperatures
            .take_while(|&own| own < SEARCHED[1] * SEARCH_STEP)
            .map(|own| self.at(own).ok())
            .collect();
        let peak = |three: &[Option<FrictionPoint>]| match three {
            [Some(colder), Some(own), Some(warmer)]
                if colder.friction > 0.0 && own.friction > colder.friction.max(warmer.friction) =>
            {
                self.highest_between(colder.temperature, warmer.temperature)
            }
            _ => None,
        };
        sorted_by_key(&curve.windows(3).filter_map(peak).collect::<Vec<_>>(), |peak| -real(peak.friction))
    }

    /// Each step drops the end beyond the lower of two inner points.
    fn highest_between(&self, mut low: f64, mut high: f64) -> Option<FrictionPoint> {
        while high - low > PEAK_PRECISION * low {
            let [left, right] = [0.45, 0.55].map(|share| low + share * (high - low));
            if self.at(left).ok()?.friction < self.at(right).ok()?.friction {
                low = left;
            } else {
                high = right;
            }
        }
        self.at((low + high) / 2.0).ok()
    }
}

fn result_warning(points: &[FrictionPoint], peaks: &[FrictionPoint]) -> Option<Warning> {
    let all = || points.iter().chain(peaks);
    if let Some(own) = all().find(|own| own.friction > SMALL_DAMPING || own.concentration > DILUTE) {
        let message = format!(
            "At {:.0} K the friction is {} for a site fraction of {}, but the theory holds for dilute defects and weak damping.",
            own.temperature,
            brief(own.friction),
            brief(own.concentration)
        );
        return Some(Warning::new("concentration", message));
    }
    let message =
        "This stress drives no relaxation, as it changes the energy of all the defect's states alike.";
    all().all(|own| own.friction == 0.0).then(|| Warning::new("", message))
}
