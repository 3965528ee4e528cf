//! Transport against temperature, along each principal direction.

use nalgebra::Matrix3;
use serde::{Deserialize, Serialize};

use super::arrhenius::Arrhenius;
use super::directions::{Directions, Group};
use super::measured::{Component, Measured};
use super::ranking::Mover;
use super::ratios::solute_moves;
use super::reversal::drag_reversals;
use super::slopes::{Slope, along, probe, slopes_where};
use super::state::{State, check_solution, host_of, states, states_from};
use crate::document::Problem;
use crate::solver::Solver;
use crate::solver::results::{Point, Solution};
use crate::{Code, Error, Result, Warning, limits};

/// The widget's module leaves out the derivatives by the energies, to be small.
const HOLDS_BANDS: bool = cfg!(any(feature = "js-calculator", not(target_arch = "wasm32")));

/// What to add to a report.
#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(deny_unknown_fields)]
pub struct ReportOptions {
    /// The standard deviation of every energy, in eV. With it, the curves get bands.
    #[serde(default, deserialize_with = "crate::document::present")]
    pub uncertainty: Option<f64>,
}

/// A solution, and what follows from it.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Report {
    /// As `solve` gives them.
    pub points: Vec<Point>,
    /// The site fraction of defects at each point, if the document sets it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub vacancy_concentration: Option<Vec<f64>>,
    /// The principal directions of Lss along which anything diffuses. Those with equal transport count once.
    pub directions: Vec<Direction>,
    /// What the user should know.
    pub warnings: Vec<Warning>,
}

/// The tensors' components along one principal direction.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Direction {
    /// As in `isotropic`, `⊥ z` or `∥ [1 1 1]`; `axis 1` where the symmetry lets it turn with temperature.
    pub label: String,
    /// The unit vectors that share it, at the last point.
    pub axes: Vec<Vec<f64>>,
    /// The lone defect's diffusivity, in m²/s.
    #[serde(rename = "Dv")]
    pub dv: Curve,
    /// The solute's diffusivity over c_v, in m²/s.
    #[serde(rename = "Lss")]
    pub lss: Curve,
    /// The solute's first-order effect on the defect, in m²/s. It is here for a solute that never moves, which has no other.
    #[serde(rename = "L1vv", skip_serializing_if = "Option::is_none")]
    pub l1vv: Option<Curve>,
    /// Lsv / Lss: positive where defects drag the solute along.
    pub drag: Curve,
    /// The solute's correlation factor.
    pub correlation: Curve,
    /// c_v · Lss in m²/s, if the document sets c_v.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub solute_diffusivity: Option<Curve>,
    /// The same for a tracer of the host.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub self_diffusivity: Option<Curve>,
    /// Where the drag changes sign between the document's temperatures, in K. Two changes between
    /// neighbouring temperatures are not seen.
    pub drag_reversals: Vec<f64>,
}

/// One quantity at each point.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Curve {
    /// NaN where nothing is known, which JSON gives as `null`: for all but Dv at a point that has Dv alone or no
    /// digit of the rest, and for a drag or a correlation whose error hides it.
    pub values: Vec<f64>,
    /// The significant digits that the error supports; 0 where the value may be zero, or is unknown.
    pub digits: Vec<u32>,
    /// One standard deviation down, to first order, if every energy is independently uncertain. NaN where the value is.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub low: Option<Vec<f64>>,
    /// One standard deviation up.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub high: Option<Vec<f64>>,
    /// Of a diffusivity, with equal weight on each point at which it has a sure digit.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fit: Option<Arrhenius>,
}

impl Solver {
    /// Solves a document and derives its curves.
    ///
    /// # Errors
    /// Those of [`Solver::solve`], and `invalid` for an uncertainty outside 0 to 1 eV.
    pub fn report(&mut self, problem: &Problem, options: ReportOptions) -> Result<Report> {
        if let Some(uncertainty) =
            options.uncertainty.filter(|uncertainty| !(0.0..=1.0).contains(uncertainty))
        {
            return Err(Error::invalid(
                "uncertainty",
                format!("Give an uncertainty from 0 to 1 eV, not {uncertainty}."),
            ));
        }
        let (states, warnings) = states(self, problem)?;
        derive(self, problem, options, states, warnings)
    }

    /// As [`Self::report`] without bands, for a document that is solved already, as in parts by several solvers.
    ///
    /// `host` is the solution with a tracer in the solute's place. It gives the self-diffusion, where the document sets the
    /// vacancies' concentration, and is solved here if that needs it and it is left out.
    ///
    /// # Errors
    /// Those of [`Solver::solve`], and `invalid` if a solution is not at the document's temperatures.
    pub fn report_from(
        &mut self,
        problem: &Problem,
        solution: Solution,
        host: Option<Solution>,
    ) -> Result<Report> {
        check_solution(problem, &solution, "solution")?;
        host.iter().try_for_each(|host| check_solution(problem, host, "host"))?;
        let (states, warnings) = states_from(self, problem, solution, host)?;
        derive(self, problem, ReportOptions::default(), states, warnings)
    }
}

fn derive(
    solver: &mut Solver,
    problem: &Problem,
    options: ReportOptions,
    states: Vec<State>,
    mut warnings: Vec<Warning>,
) -> Result<Report> {
    let vacancy_concentration: Option<Vec<_>> = states.iter().map(|state| state.concentration).collect();
    let is_of_defect = Mover::of(problem, &states) == Mover::Defect;
    let (mut solute_slopes, mut host_slopes) = (Vec::new(), Vec::new());
    if options.uncertainty.is_some() {
        if !HOLDS_BANDS {
            let message = "The widget draws no bands. Use the calculator.";
            return Err(Error::new(Code::Unsupported, "uncertainty", message));
        }
        let known: Vec<_> = states.iter().map(|state| is_of_defect || state.lss.is_known()).collect();
        solute_slopes = slopes_where(solver, problem, &known)?;
        let known: Vec<_> =
            states.iter().map(|state| state.host.is_some_and(|host| host.is_known())).collect();
        host_slopes = slopes_where(solver, &host_of(problem), &known)?;
    }
    let probes: Vec<_> = solute_slopes.iter().map(|slopes| probe(slopes)).collect();
    let Directions { frames, groups } = Directions::new(&problem.crystal, &states, &probes);

    let mut directions = Vec::new();
    for Group { label, column, axes } in groups {
        let line = Line { states: &states, frames: &frames, column, uncertainty: options.uncertainty };
        let (lss, drag, correlation) = line.solute_curves(&solute_slopes);
        warnings.extend(line.hidden_by_faster_axes(&label));
        let mut dv = line.fitted(&line.components(|state, frame| state.dv.on(frame)));
        if is_of_defect {
            dv = line.banded(dv, &solute_slopes, Band::Factor, |slope, _| slope.dv);
        }
        let is_trap = is_of_defect && states.iter().any(|state| state.l1vv.is_known());
        directions.push(Direction {
            label,
            axes,
            dv,
            l1vv: is_trap.then(|| plain(&line.components(|state, frame| state.l1vv.on(frame)))),
            lss,
            drag,
            correlation,
            solute_diffusivity: line.diffusivity(State::solute_diffusivity, &solute_slopes),
            self_diffusivity: line.diffusivity(State::self_diffusivity, &host_slopes),
            drag_reversals: drag_reversals(solver, problem, &states, &frames, column, &mut warnings)?,
        });
    }
    let points = states.into_iter().map(|state| state.point).collect();
    Ok(Report { points, vacancy_concentration, directions, warnings })
}

/// One direction through all the temperatures.
struct Line<'a> {
    states: &'a [State],
    frames: &'a [Matrix3<f64>],
    column: usize,
    uncertainty: Option<f64>,
}

/// Whether a band is a factor on its curve, which keeps a positive quantity positive.
#[derive(Clone, Copy)]
enum Band {
    Factor,
    Offset,
}

impl Line<'_> {
    fn solute_curves(&self, slopes: &[Vec<Slope>]) -> (Curve, Curve, Curve) {
        let lss = self.fitted(&self.components(|state, frame| state.lss.on(frame)));
        let (drag, correlation): (Vec<_>, Vec<_>) = (self.states.iter().zip(self.frames))
            .map(|(state, frame)| state.ratios(frame))
            .map(|ratios| (self.along(&ratios.drag).as_ratio(), self.along(&ratios.correlation).as_ratio()))
            .unzip();
        (
            self.banded(lss, slopes, Band::Factor, |slope, _| slope.lss),
            self.banded(plain(&drag), slopes, Band::Offset, |slope, _| slope.drag),
            self.banded(plain(&correlation), slopes, Band::Factor, |slope, _| slope.correlation),
        )
    }

    /// D = c_v L, so dD = c_v dL + D d ln c_v.
    fn diffusivity(&self, tensor: fn(&State) -> Option<Measured>, slopes: &[Vec<Slope>]) -> Option<Curve> {
        let tensors: Vec<_> = self.states.iter().map(tensor).collect::<Option<_>>()?;
        let components: Vec<_> =
            tensors.iter().zip(self.frames).map(|(tensor, frame)| self.along(&tensor.on(frame))).collect();
        let change = |slope: &Slope, k: usize| {
            slope.lss * self.states[k].concentration.unwrap_or(0.0)
                + tensors[k].value * slope.ln_concentration
        };
        Some(self.banded(self.fitted(&components), slopes, Band::Factor, change))
    }

    /// The errors are relative to the Cartesian diagonal, so a slow direction that is oblique to a much faster one
    /// can be lost in them.
    fn hidden_by_faster_axes(&self, label: &str) -> Option<Warning> {
        let is_hidden = |(state, frame): &(&State, &Matrix3<f64>)| {
            let lost = |tensor: &Measured| {
                let component = self.along(&tensor.on(frame));
                !component.has_digits() && !component.underflows()
            };
            lost(&state.dv)
                || state.lss.is_known() && lost(&state.lss) && solute_moves(&state.point, frame, self.column)
        };
        let hidden = self.states.iter().zip(self.frames).filter(is_hidden);
        let warmest = hidden.map(|(state, _)| state.point.temperature).reduce(f64::max)?;
        let message = format!(
            "At temperatures up to {warmest} K, transport in the direction \"{label}\" is lost in the error of a \
             much faster one, and shows as 0 or as unknown. Turn the lattice so that the fastest lies along x, y or z."
        );
        Some(Warning::new("crystal.lattice", message))
    }

    /// The component along this direction of a tensor that is on a frame already.
    fn along(&self, tensor: &Measured) -> Component {
        tensor.at(self.column, self.column)
    }

    fn components(&self, on_frame: impl Fn(&State, &Matrix3<f64>) -> Measured) -> Vec<Component> {
        self.states
            .iter()
            .zip(self.frames)
            .map(|(state, frame)| self.along(&on_frame(state, frame)))
            .collect()
    }

    fn fitted(&self, components: &[Component]) -> Curve {
        let known = self.states.iter().zip(components).filter(|(_, component)| component.has_size());
        let fit = Arrhenius::fit(known.map(|(state, component)| (state.point.temperature, component.value)));
        Curve { fit, ..plain(components) }
    }

    /// `change` gives the derivative of the curve's tensor, from a slope and the index of its point.
    fn banded(
        &self,
        curve: Curve,
        slopes: &[Vec<Slope>],
        band: Band,
        change: impl Fn(&Slope, usize) -> Matrix3<f64>,
    ) -> Curve {
        let Some(uncertainty) = self.uncertainty else { return curve };
        let edges = curve.values.iter().enumerate().map(|(k, &value)| {
            let changes =
                slopes[k].iter().map(|slope| along(&change(slope, k), &self.frames[k], self.column));
            let width = uncertainty * changes.fold(0.0, f64::hypot);
            match band {
                Band::Offset => (value - width, value + width),
                Band::Factor if curve.digits[k] == 0 => (value, value),
                Band::Factor => {
                    let factor = (width / value).exp().min(1e300 / limits::TRANSPORT);
                    (value / factor, value * factor)
                }
            }
        });
        let (low, high) = edges.unzip();
        Curve { low: Some(low), high: Some(high), ..curve }
    }
}

fn plain(components: &[Component]) -> Curve {
    let (values, digits) = components.iter().map(|component| (component.value, component.digits())).unzip();
    Curve { values, digits, low: None, high: None, fit: None }
}
