//! The first release's reports.

use serde::Serialize;

use super::convert::each;
use super::problem::results::{ClassKind, Origin, Point};
use crate::report::{Conditions, Curve, OnsagerMatrix, ReportOptions, Tensors, curves, ranking};
use crate::{Problem, Result, Solver, Warning};

/// A solution, and what follows from it.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Report {
    /// As `solve` gives them.
    pub points: Vec<Point>,
    /// The site fraction of vacancies at each point, if the document sets it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub vacancy_concentration: Option<Vec<f64>>,
    /// The principal directions of Lss along which anything diffuses. Those with equal transport count once.
    pub directions: Vec<Direction>,
    /// What the user should know.
    pub warnings: Vec<Warning>,
}

/// The tensors' components along one principal direction.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Direction {
    /// As in `isotropic`, `⊥ z` or `∥ [1 1 1]`; `axis 1` where the symmetry lets it turn with temperature.
    pub label: String,
    /// The unit vectors that share it, at the last point.
    pub axes: Vec<Vec<f64>>,
    /// The vacancy's diffusivity, in m²/s.
    #[serde(rename = "Dv")]
    pub dv: Curve,
    /// The solute's diffusivity over c_v, in m²/s.
    #[serde(rename = "Lss")]
    pub lss: Curve,
    /// Lsv / Lss: positive where vacancies drag the solute along.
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

/// The effect of every energy at one temperature.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Sensitivity {
    /// In K.
    pub temperature: f64,
    /// One ranking for each principal direction.
    pub directions: Vec<Ranking>,
    /// What the user should know.
    pub warnings: Vec<Warning>,
}

/// The effects along one principal direction.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Ranking {
    /// As in `isotropic` or `∥ z`.
    pub label: String,
    /// The largest effect on the diffusivity first.
    pub effects: Vec<Effect>,
}

/// What raising one energy or barrier does. Other listed numbers stay, and interpolated ones follow.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Effect {
    /// Index in the analysis's `classes`; absent for the vacancy's formation energy.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub class: Option<usize>,
    /// The class's kind.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub kind: Option<ClassKind>,
    /// The class's label.
    pub label: String,
    /// Where its number comes from.
    pub origin: Origin,
    /// d ln D / dE of the solute, per eV.
    pub diffusivity: f64,
    /// d drag / dE, per eV.
    pub drag: f64,
    /// Its place by the size of `drag`, from 1.
    pub drag_rank: usize,
}

/// Solves a document and derives its curves.
///
/// ```
/// use latticewalk::report::{ReportOptions, report};
///
/// let problem = latticewalk::presets::preset("ni-si")?;
/// let report = report(&mut latticewalk::Solver::new(), &problem, ReportOptions::default())?;
/// assert_eq!(report.directions[0].drag_reversals[0].round(), 1073.0);
/// # Ok::<(), latticewalk::Error>(())
/// ```
///
/// # Errors
/// Those of [`Solver::solve`], and `invalid` for an uncertainty outside 0 to 1 eV.
pub fn report(solver: &mut Solver, problem: &Problem, options: ReportOptions) -> Result<Report> {
    let curves::Report { points, vacancy_concentration, directions, warnings } =
        solver.current.report(&problem.into(), options)?;
    let directions = each(directions, |own| Direction {
        label: own.label,
        axes: own.axes,
        dv: own.dv,
        lss: own.lss,
        drag: own.drag,
        correlation: own.correlation,
        solute_diffusivity: own.solute_diffusivity,
        self_diffusivity: own.self_diffusivity,
        drag_reversals: own.drag_reversals,
    });
    Ok(Report { points: each(points, Point::of), vacancy_concentration, directions, warnings })
}

/// Ranks the energies, listed or interpolated, by their effect at one temperature.
///
/// # Errors
/// Those of [`solver::Solver::sensitivity`](crate::solver::Solver::sensitivity).
pub fn sensitivity(solver: &mut Solver, problem: &Problem, temperature: f64) -> Result<Sensitivity> {
    let ranking::Sensitivity { temperature, directions, warnings, .. } =
        solver.current.sensitivity(&problem.into(), temperature)?;
    let effect = |ranking::Effect { class, kind, label, origin, diffusivity, drag, drag_rank }| Effect {
        class,
        kind: kind.map(ClassKind::of),
        label,
        origin,
        diffusivity,
        drag,
        drag_rank,
    };
    let directions = each(directions, |own| Ranking { label: own.label, effects: each(own.effects, effect) });
    Ok(Sensitivity { temperature, directions, warnings })
}

/// Solves at one temperature.
///
/// # Errors
/// Those of [`Solver::solve`].
pub fn tensors(solver: &mut Solver, problem: &Problem, temperature: f64) -> Result<Tensors> {
    solver.current.tensors(&problem.into(), temperature)
}

/// The Onsager matrix at a temperature and concentrations.
///
/// # Errors
/// Those of [`Solver::solve`], and `invalid` for a concentration that is missing or outside 0 to 1.
pub fn onsager_matrix(
    solver: &mut Solver,
    problem: &Problem,
    conditions: Conditions,
) -> Result<OnsagerMatrix> {
    solver.current.onsager_matrix(&problem.into(), conditions)
}
