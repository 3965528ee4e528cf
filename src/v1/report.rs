//! The first release's reports.

use serde::Serialize;

use super::convert::each;
use super::problem::results::{ClassKind, Origin, Point};
use crate::report::{Conditions, Direction, OnsagerMatrix, ReportOptions, Tensors, curves, ranking};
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
    Ok(Report { points: each(points, Point::of), vacancy_concentration, directions, warnings })
}

/// Ranks the energies, listed or interpolated, by their effect at one temperature.
///
/// # Errors
/// Those of [`solver::Solver::sensitivity`](crate::solver::Solver::sensitivity).
pub fn sensitivity(solver: &mut Solver, problem: &Problem, temperature: f64) -> Result<Sensitivity> {
    let ranking::Sensitivity { temperature, directions, warnings } =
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
