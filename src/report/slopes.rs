//! How transport follows each energy, per eV.

use nalgebra::Matrix3;

use super::measured::Measured;
use super::state::is_tracer;
use crate::Result;
use crate::document::Problem;
use crate::document::kinds::Role;
use crate::document::supply::Supply;
use crate::document::tensors::matrix;
use crate::math::ln_sum_exp;
use crate::solver::Solver;
use crate::solver::results::Class;
use crate::transport::BOLTZMANN;

/// The derivatives with respect to one energy at one temperature.
pub(super) struct Slope {
    /// Index of its class; `None` for the formation energy.
    pub class: Option<usize>,
    pub dv: Matrix3<f64>,
    pub lss: Matrix3<f64>,
    pub drag: Matrix3<f64>,
    pub correlation: Matrix3<f64>,
    pub ln_concentration: f64,
}

/// The classes, and for each temperature the slopes of the energies that are free to be wrong.
pub(super) fn slopes(solver: &mut Solver, problem: &Problem) -> Result<(Vec<Class>, Vec<Vec<Slope>>)> {
    let classes = solver.analyze(problem)?.classes;
    let has_formation = Supply::of(problem).formation.is_some();
    let free: Vec<_> =
        (0..classes.len()).filter(|&k| is_free(&classes, &classes[k], is_tracer(problem))).collect();
    let mut slopes = Vec::new();
    let all = solver.derivatives(problem)?;
    let ln_weights = solver.ln_class_weights(problem, &problem.temperatures)?;
    for ((derivatives, ln_weights), temperature) in all.iter().zip(&ln_weights).zip(&problem.temperatures) {
        // The fraction of the defects that are in a class. Those of states come first, and the others have none.
        let ln_total = ln_sum_exp(ln_weights.iter().copied());
        let defect_share = |class: usize| ln_weights.get(class).map_or(0.0, |own| (own - ln_total).exp());
        let beta = 1.0 / (BOLTZMANN * temperature);
        let of_class = |&index: &usize| Slope {
            class: Some(index),
            dv: matrix(&derivatives[index].dv),
            lss: matrix(&derivatives[index].lss),
            drag: matrix(&derivatives[index].drag),
            correlation: matrix(&derivatives[index].correlation),
            ln_concentration: if has_formation { -beta * defect_share(index) } else { 0.0 },
        };
        let none = Matrix3::zeros();
        let formation = Slope {
            class: None,
            dv: none,
            lss: none,
            drag: none,
            correlation: none,
            ln_concentration: -beta,
        };
        slopes.push(free.iter().map(of_class).chain(has_formation.then_some(formation)).collect());
    }
    Ok((classes, slopes))
}

/// The slopes at the temperatures marked in `known`, and none at the others.
pub(super) fn slopes_where(
    solver: &mut Solver,
    problem: &Problem,
    known: &[bool],
) -> Result<Vec<Vec<Slope>>> {
    let marked = problem.temperatures.iter().zip(known).filter(|(_, known)| **known);
    let temperatures: Vec<f64> = marked.map(|(&temperature, _)| temperature).collect();
    let mut found = Vec::new().into_iter();
    if !temperatures.is_empty() {
        found = slopes(solver, &Problem { temperatures, ..problem.clone() })?.1.into_iter();
    }
    Ok(known.iter().map(|&known| known.then(|| found.next()).flatten().unwrap_or_default()).collect())
}

/// A lone class of site only sets the zero of energy, a tracer has no energies, and what is off stays off.
fn is_free(classes: &[Class], class: &Class, tracer: bool) -> bool {
    let alone = || classes.iter().filter(|other| other.kind == class.kind).count() == 1;
    match class.kind.role() {
        _ if class.frequency.or(class.prefactor) == Some(0.0) => false,
        Role::LoneJump => true,
        Role::LoneState => !alone(),
        Role::SoluteSite => !tracer && !alone(),
        Role::Pair | Role::PairJump => !tracer,
    }
}

/// A mix of the slopes with unrelated weights. It has no symmetry but the crystal's, whatever the rates.
pub(super) fn probe(slopes: &[Slope]) -> Measured {
    let solute_moves = slopes.iter().any(|slope| slope.lss.amax() > 0.0);
    let leading = |slope: &Slope| if solute_moves { slope.lss } else { slope.dv };
    let weighted = || slopes.iter().zip(2..).map(|(slope, k)| leading(slope) / f64::from(k).sqrt());
    let size: f64 = weighted().map(|tensor| tensor.amax()).sum();
    Measured::new(weighted().sum(), 1e-6, &[Matrix3::repeat(size)])
}

/// A tensor's component along a column of `frame`.
pub(super) fn along(tensor: &Matrix3<f64>, frame: &Matrix3<f64>, column: usize) -> f64 {
    frame.column(column).dot(&(tensor * frame.column(column)))
}
