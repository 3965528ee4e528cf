//! Everything known at one temperature, with error bounds.

use nalgebra::Matrix3;

use super::measured::{Measured, NO_DIGITS, principal_frame};
use super::ranking::Mover;
use super::ratios::Ratios;
use crate::document::supply::Supply;
use crate::document::tensors::matrix;
use crate::document::{Problem, Solute, lists};
use crate::solver::Solver;
use crate::solver::results::{Point, Solution, Tensor};
use crate::transport::BOLTZMANN;
use crate::{Error, Result, Warning, limits};

/// Past this site fraction of defects, they meet too often for the dilute limit.
pub(super) const DILUTE: f64 = 0.01;
/// The relative error of the Dv of any point is at most this.
const DV_ERROR: f64 = 1e-9;

/// All but `dv` is unknown at a point that has Dv alone, or no digit of the rest.
pub(super) struct State {
    pub point: Point,
    pub dv: Measured,
    pub lss: Measured,
    pub lsv: Measured,
    pub l1vv: Measured,
    /// The site fraction of defects, if the document sets it.
    pub concentration: Option<f64>,
    /// Lss again, where there is a concentration and a solute that moves.
    own: Option<Measured>,
    /// Lss of a tracer of the host, known along with that.
    pub host: Option<Measured>,
}

/// Solves a document and, if it sets the defects' concentration, its host's self-diffusion.
pub(super) fn states(solver: &mut Solver, problem: &Problem) -> Result<(Vec<State>, Vec<Warning>)> {
    let solution = solver.solve(problem)?;
    states_from(solver, problem, solution, None)
}

/// The same from a solution that is known. The host's is solved here if it is needed and not given.
pub(super) fn states_from(
    solver: &mut Solver,
    problem: &Problem,
    solution: Solution,
    host: Option<Solution>,
) -> Result<(Vec<State>, Vec<Warning>)> {
    solution.points.iter().try_for_each(check_size)?;
    let mut warnings = solution.warnings;
    let mut states: Vec<_> = solution.points.into_iter().map(State::new).collect();
    // A point's error is that of its other tensors. Dv's own is far smaller.
    for (state, bare) in states.iter_mut().zip(solver.diffusivity(problem)?.points) {
        state.dv = State::new(bare).dv;
        state.concentration = defect_concentration(solver, problem, state.point.temperature)?;
    }
    let has_mover = Mover::of(problem, &states) == Mover::Solute;
    for state in states.iter_mut().filter(|_| has_mover) {
        state.own = state.concentration.map(|_| state.lss);
        state.host = state.own;
    }
    if states.iter().any(|state| state.host.is_some()) && !is_tracer(problem) {
        let host = host.map_or_else(|| solver.solve(&host_of(problem)), Ok)?;
        for (state, point) in states.iter_mut().zip(host.points) {
            state.host = Some(State::new(point).lss);
        }
    }
    warnings.extend(formation_under_strain(problem));
    let supply = Supply::of(problem);
    let crowded =
        |state: &State| Some((state.concentration.filter(|&c| c > DILUTE)?, state.point.temperature));
    if let Some((concentration, temperature)) = states.iter().find_map(crowded) {
        let message = format!(
            "The site fraction of {} is {concentration:.2e} at {temperature} K, but the theory holds for dilute ones.",
            supply.plural()
        );
        warnings.push(Warning::new(supply.section, message));
    }
    let lost = |state: &&State| {
        state.solute_diffusivity().is_some_and(|d| d.is_known() && d.value.amax() < f64::MIN_POSITIVE)
    };
    if let Some(state) = states.iter().find(lost).filter(|state| state.lss.value.amax() > 0.0) {
        let message = format!(
            "At {} K the diffusivity is too small for a number, and shows as 0.",
            state.point.temperature
        );
        warnings.push(Warning::new("temperatures", message));
    }
    Ok((states, warnings))
}

/// Refuses a solution that does not have the document's temperatures and dimension. `path` is its name.
pub(super) fn check_solution(problem: &Problem, solution: &Solution, path: &str) -> Result<()> {
    let dimension = problem.crystal.lattice.len();
    let is_square =
        |tensor: &Tensor| tensor.len() == dimension && tensor.iter().all(|row| row.len() == dimension);
    let is_whole = |point: &Point| {
        let has_ratios = !point.drag.is_empty() || !point.correlation.is_empty();
        point.error >= 0.0
            && is_square(&point.dv)
            && (!point.has_solute() || [&point.lss, &point.lsv, &point.l1vv].into_iter().all(is_square))
            && (!has_ratios || is_square(&point.drag) && is_square(&point.correlation))
    };
    let temperatures = solution.points.iter().map(|point| &point.temperature);
    if temperatures.eq(&problem.temperatures) && solution.points.iter().all(is_whole) {
        return Ok(());
    }
    Err(Error::invalid(
        path,
        "Give the points that `solve` gives for this document, one for each of its temperatures.",
    ))
}

fn check_size(Point { temperature, dv, lss, lsv, l1vv, .. }: &Point) -> Result<()> {
    if [dv, lss, lsv, l1vv].into_iter().all(|tensor| matrix(tensor).amax() <= limits::TRANSPORT) {
        return Ok(());
    }
    let message = format!(
        "At {temperature} K transport is past the limit of {:e} m²/s. Give frequencies in THz, and barriers in eV \
         above the starting state.",
        limits::TRANSPORT
    );
    Err(Error::too_large("temperatures", message))
}

/// The document at one temperature.
pub(super) fn at_temperature(problem: &Problem, temperature: f64) -> Result<Problem> {
    if !(temperature > 0.0 && temperature.is_finite()) {
        return Err(Error::invalid(
            "temperature",
            format!("Give a temperature above 0 K, not {temperature}."),
        ));
    }
    Ok(Problem { temperatures: vec![temperature], ..problem.clone() })
}

/// Whether the solute differs in nothing from the host.
pub(crate) fn is_tracer(problem: &Problem) -> bool {
    !lists::all(problem).any(|entry| entry.kind.role().is_of_solute())
}

/// The document with a tracer for its solute. The range stays, so that the solver's geometry serves both.
pub(super) fn host_of(problem: &Problem) -> Problem {
    let tracer = problem.solute.as_ref().map(|solute| Solute {
        shells: solute.shells,
        neighbours: solute.neighbours,
        replaces: solute.replaces.clone(),
        ..Solute::default()
    });
    Problem { solute: tracer, ..problem.clone() }
}

fn defect_concentration(solver: &mut Solver, problem: &Problem, temperature: f64) -> Result<Option<f64>> {
    let supply = Supply::of(problem);
    match supply.formation {
        Some(_) => concentration_from(supply, solver.ln_state_weight(problem, temperature)?, temperature),
        None => Ok(supply.concentration),
    }
}

/// The warning for a concentration that is to follow from a formation energy under a strain.
pub(super) fn formation_under_strain(problem: &Problem) -> Option<Warning> {
    let supply = Supply::of(problem);
    let is_loaded = |rows: &Vec<Vec<f64>>| rows.iter().flatten().any(|&element| element != 0.0);
    let is_strained = problem.strain.iter().chain(&problem.stress).any(is_loaded)
        || problem.pressure.is_some_and(|own| own != 0.0);
    let message = "The strain changes the formation energy here by −P:ε alone. The work of moving an atom to or from a surface \
                   depends on the specimen, so add it yourself: under a pressure p it is pΩ for a vacancy.";
    (is_strained && supply.formation.is_some()).then(|| Warning::new(supply.path("formation"), message))
}

/// c_v = exp(S/k − E/kT) times the weight of the defect's states per site, or the fixed value.
pub(super) fn concentration_from(
    supply: Supply,
    ln_state_weight: f64,
    temperature: f64,
) -> Result<Option<f64>> {
    let Some(formation) = supply.formation else { return Ok(supply.concentration) };
    let exponent = formation.entropy.unwrap_or(0.0) - formation.energy / (BOLTZMANN * temperature);
    let concentration = (exponent + ln_state_weight).exp();
    if concentration > 1.0 {
        let message = format!(
            "This gives more {} than sites at {temperature} K. Give a positive energy in eV, and the entropy in units of k.",
            supply.plural()
        );
        return Err(Error::invalid(supply.path("formation"), message));
    }
    Ok(Some(concentration))
}

/// Whether a point has the tensors other than Dv, with an error that leaves them a digit.
pub(crate) fn knows_solute(point: &Point) -> bool {
    point.has_solute() && point.error < NO_DIGITS
}

impl State {
    pub fn new(point: Point) -> Self {
        let [dv, lss, lsv, l1vv] = [&point.dv, &point.lss, &point.lsv, &point.l1vv].map(|rows| matrix(rows));
        let of_solute = |value, scales: &[_]| match knows_solute(&point) {
            true => Measured::new(value, point.error, scales),
            false => Measured::UNKNOWN,
        };
        Self {
            dv: Measured::new(dv, point.error.min(DV_ERROR), &[dv]),
            lss: of_solute(lss, &[lss]),
            lsv: of_solute(lsv, &[lss, lsv]),
            l1vv: of_solute(l1vv, &[dv, lss, l1vv]),
            concentration: None,
            own: None,
            host: None,
            point,
        }
    }

    pub fn dimension(&self) -> usize {
        self.point.dv.len()
    }

    pub fn solute_diffusivity(&self) -> Option<Measured> {
        Some(self.own?.scaled(self.concentration?))
    }

    pub fn self_diffusivity(&self) -> Option<Measured> {
        Some(self.host?.scaled(self.concentration?))
    }

    /// The tensors that decide the principal directions, the solute's own first.
    pub fn deciding(&self) -> Vec<Measured> {
        let Ratios { drag, correlation } = self.ratios(&Matrix3::identity());
        let all = [self.lss, self.dv, drag, correlation].into_iter().chain(self.host);
        all.filter(Measured::is_known).collect()
    }

    /// The principal frame of `deciding` that is nearest to `start`.
    ///
    /// The error of Lss leaves its axes loose by a small angle, which would mix the largest value of Dv into the
    /// smallest. So if the axes of Dv suit the other tensors too, they are taken.
    pub fn frame(&self, deciding: &[Measured], start: Matrix3<f64>) -> Matrix3<f64> {
        let frame = principal_frame(deciding, start, self.dimension());
        let of_dv = principal_frame(&[self.dv], frame, self.dimension());
        if principal_frame(deciding, of_dv, self.dimension()) == of_dv { of_dv } else { frame }
    }

    /// The drag and the correlation on the columns of `frame`.
    pub fn ratios(&self, frame: &Matrix3<f64>) -> Ratios {
        if self.lss.is_known() && !self.point.drag.is_empty() {
            Ratios::new(&self.point, &self.lss, &self.lsv, frame)
        } else {
            Ratios::UNKNOWN
        }
    }
}
