//! Each result as text for people.

use super::layout::{figure, short, table, tensor, vector};
use super::strain_views;
use crate::document::ClassKind;
use crate::document::Problem;
use crate::document::spelling::state_text;
use crate::document::supply::Supply;
use crate::formats::export::tables::{named_curves, origin_name};
use crate::report::curves::{Direction, Report};
use crate::report::ranking::{Effect, Mover, Ranking, Sensitivity};
use crate::report::state::{is_tracer, knows_solute};
use crate::report::{Curve, OnsagerMatrix, Tensors, digits};
use crate::simulation::types::SimulationResult;
use crate::solver::results::{GreenTable, GreenValue};

/// The title, the credit and the network.
pub(super) fn heading(problem: &Problem) -> String {
    let network = problem.network.as_ref().map(|network| {
        let rates = match problem.vacancy.as_ref().and_then(|vacancy| vacancy.jumps.as_ref()) {
            Some(_) => "",
            None => ", all at 1 THz",
        };
        let solute = if is_tracer(problem) { "; the solute is a tracer" } else { "" };
        format!("Sites of {}, with jumps up to {} Å{rates}{solute}.", network.species, network.cutoff)
    });
    let defect = problem.defect.as_ref().map(|defect| {
        let has_barriers = defect.jumps.iter().any(|jump| jump.barrier.is_some() || jump.frequency.is_some());
        let rates = if has_barriers { "" } else { ", with all its jumps at 1 THz" };
        format!("Defect: {}{rates}.", defect.name.as_deref().unwrap_or("as listed"))
    });
    [&problem.title, &problem.source, &network, &defect, &strain_views::loading(problem)]
        .into_iter()
        .flatten()
        .map(|line| format!("{line}\n"))
        .collect()
}

pub(super) fn report(problem: &Problem, report: &Report) -> String {
    let directions: String =
        report.directions.iter().map(|each| direction(report, each, is_tracer(problem))).collect();
    let known = report.points.iter().filter(|point| knows_solute(point));
    let Some(error) = known.clone().map(|point| point.error).reduce(f64::max) else {
        let lacks_solute = problem.defect.is_some() && problem.solute.is_none();
        return if lacks_solute { directions } else { format!("{directions}\nOnly Dv is known.\n") };
    };
    let exception = if known.count() < report.points.len() { ", where there is no ?" } else { "" };
    let remark = match report.vacancy_concentration {
        _ if report.directions.iter().any(|direction| direction.l1vv.is_some()) => {
            "The solute never moves. Among a site fraction c of it, the defect diffuses with (Dv + c L1vv) / (1 + c bound).\n".into()
        }
        Some(_) => String::new(),
        None => format!("The solute's diffusivity is Lss times the site fraction of {}.\n", Supply::of(problem).plural()),
    };
    format!("{directions}\n{remark}The relative error is below {error:.1e}{exception}.\n")
}

fn direction(report: &Report, direction: &Direction, tracer: bool) -> String {
    // Lss says nothing more than D does, and a tracer's D is the host's.
    let repeats = |name: &str| {
        direction.solute_diffusivity.is_some() && (name == "Lss" || tracer && name == "D solute")
            || direction.l1vv.is_some() && name == "Lss"
    };
    let is_known = |curve: &Curve| curve.values.iter().any(|value| !value.is_nan());
    let curves: Vec<_> =
        named_curves(direction).filter(|(name, _, curve)| !repeats(name) && is_known(curve)).collect();
    let cell = |curve: &Curve, k: usize| {
        let band = curve
            .low
            .as_ref()
            .zip(curve.high.as_ref())
            .filter(|(low, high)| low[k] < high[k] || curve.digits[k] > 0);
        band.map_or_else(
            || figure(curve.values[k], curve.digits[k]),
            |(low, high)| {
                format!(
                    "{} ({} to {})",
                    figure(curve.values[k], curve.digits[k].min(3)),
                    figure(low[k], 3),
                    figure(high[k], 3)
                )
            },
        )
    };
    let row = |k: usize| {
        [short(report.points[k].temperature)]
            .into_iter()
            .chain(curves.iter().map(|curve| cell(curve.2, k)))
            .chain(direction.l1vv.as_ref().map(|_| figure(report.points[k].bound.unwrap_or(f64::NAN), 6)))
            .collect()
    };
    let headings: Vec<_> = ["T (K)".into()]
        .into_iter()
        .chain(curves.iter().map(|(name, unit, _)| format!("{name}{unit}")))
        .chain(direction.l1vv.as_ref().map(|_| "bound".into()))
        .collect();
    let rows: Vec<_> = (0..report.points.len()).map(row).collect();

    let axes = if direction.label.starts_with("axis") {
        format!(" {}", vector(&direction.axes[0]))
    } else {
        String::new()
    };
    let mut text = format!(
        "\n{}{axes}\n{}",
        direction.label,
        table(&headings.iter().map(String::as_str).collect::<Vec<_>>(), &rows)
    );
    for (name, fit) in curves.iter().filter_map(|(name, _, curve)| Some((name, curve.fit?))) {
        let within =
            if rows.len() > 2 { format!(", within {:.2} %", 100.0 * fit.deviation) } else { String::new() };
        text += &format!("  Fit of {name}: D0 = {} m²/s, Q = {:.4} eV{within}.\n", figure(fit.d0, 4), fit.q);
    }
    text + &direction
        .drag_reversals
        .iter()
        .map(|at| format!("  The drag changes sign at {at:.1} K.\n"))
        .collect::<String>()
}

/// With `only_known`, a tensor that the problem does not have is left out.
pub(super) fn tensors(all: &Tensors, only_known: bool) -> String {
    let named = [
        ("Solute diffusivity (m²/s)", all.solute_diffusivity.as_ref()),
        ("Self-diffusivity (m²/s)", all.self_diffusivity.as_ref()),
        ("Dv (m²/s)", Some(&all.dv)),
        ("Lss (m²/s)", Some(&all.lss)),
        ("Lsv (m²/s)", Some(&all.lsv)),
        ("L1vv (m²/s)", Some(&all.l1vv)),
        ("Drag", Some(&all.drag)),
        ("Correlation", Some(&all.correlation)),
    ];
    named
        .into_iter()
        .filter(|(_, shown)| {
            !only_known
                || shown.is_some_and(|shown| shown.values.iter().flatten().any(|value| !value.is_nan()))
        })
        .filter_map(|(name, shown)| Some(tensor(&format!("{name} at {} K", all.temperature), shown?)))
        .collect()
}

pub(super) fn onsager(problem: &Problem, matrix: &OnsagerMatrix) -> String {
    let OnsagerMatrix { temperature, solute_concentration, vacancy_concentration, unit, .. } = matrix;
    let blocks = [("L_ss", &matrix.lss), ("L_sv", &matrix.lsv), ("L_vv", &matrix.lvv)];
    format!(
        "At {temperature} K, with site fractions of {solute_concentration:e} solute and {vacancy_concentration:.4e} {}.\n",
        Supply::of(problem).plural()
    ) + &blocks.map(|(name, shown)| tensor(&format!("{name} in {unit}"), shown)).concat()
}

pub(super) fn sensitivity(sensitivity: &Sensitivity) -> String {
    let per_ev = |slope: f64| format!("{:.4}", (slope * 1e4).round() / 1e4 + 0.0);
    let headings: &[&str] = match sensitivity.of {
        Mover::Solute => {
            &["kind", "class", "origin", "d ln D/dE (1/eV)", "d drag/dE (1/eV)", "rank for drag"]
        }
        Mover::Defect => &["kind", "class", "origin", "d ln Dv/dE (1/eV)"],
    };
    let row = |effect: &Effect| {
        let (kind, origin) =
            (effect.kind.map_or("", ClassKind::name).into(), origin_name(effect.origin).into());
        let cells = [
            kind,
            effect.label.clone(),
            origin,
            per_ev(effect.diffusivity),
            per_ev(effect.drag),
            effect.drag_rank.to_string(),
        ];
        cells[..headings.len()].to_vec()
    };
    let ranking = |ranking: &Ranking| {
        let rows: Vec<_> = ranking.effects.iter().map(row).collect();
        format!("\n{}, at {} K\n{}", ranking.label, sensitivity.temperature, table(headings, &rows))
    };
    sensitivity.directions.iter().map(ranking).collect()
}

pub(super) fn green(green: &GreenTable) -> String {
    let error = green.error * green.values.iter().map(|pair| pair.value.abs()).fold(0.0, f64::max);
    let row = |pair: &GreenValue| {
        let value = figure(pair.value, digits(pair.value, error));
        let continuum = pair.continuum.map_or(String::new(), |limit| figure(limit, 4));
        let [from, to] = [(&pair.from, &pair.from_state), (&pair.to, &pair.to_state)]
            .map(|(centre, state)| state.as_ref().map_or_else(|| vector(centre), state_text));
        vec![from, to, format!("{:.4}", pair.distance), value, continuum]
    };
    let headings = [
        "from",
        "to",
        "distance (Å)",
        if green.differences { "g − g(0) (ps)" } else { "g (ps)" },
        "continuum (ps)",
    ];
    let rows: Vec<_> = green.values.iter().map(row).collect();
    format!(
        "\nGreen function at {} K\n{}\nThe error is below {error:.1e} ps.\n",
        green.temperature,
        table(&headings, &rows)
    )
}

/// The simulated diagonal elements beside the solver's.
pub(super) fn simulation(simulated: &SimulationResult, exact: &Tensors) -> String {
    let Some(estimate) = &simulated.estimate else { return "\nThere is no estimate.\n".into() };
    let tensors = match &estimate.dv {
        Some(dv) => vec![("Dv", " (m²/s)", dv, &exact.dv)],
        None => vec![
            ("Lss", " (m²/s)", &estimate.lss, &exact.lss),
            ("Lsv", " (m²/s)", &estimate.lsv, &exact.lsv),
            ("correlation", "", &estimate.correlation, &exact.correlation),
        ],
    };
    let mut rows = Vec::new();
    for (name, unit, sampled, exact) in tensors {
        for (k, element) in ["xx", "yy", "zz"].into_iter().enumerate().take(exact.values.len()) {
            let (value, error) = (sampled.value[k][k], sampled.error[k][k]);
            let sampled =
                [figure(value, digits(value, error / 100.0)), figure(error, digits(error, error / 100.0))];
            let exact = figure(exact.values[k][k], exact.digits[k][k]);
            rows.push(
                [format!("{name} {element}{unit}")].into_iter().chain(sampled).chain([exact]).collect(),
            );
        }
    }
    let cells: Vec<_> = simulated.cells.iter().map(|cell| cell.sites.to_string()).collect();
    let cells =
        if cells.is_empty() { String::new() } else { format!(" in cells of {} sites", cells.join(" and ")) };
    let SimulationResult { temperature, steps, .. } = simulated;
    let table = table(&["", "simulated", "standard error", "solver"], &rows);
    format!("\nAt {temperature} K, from {steps} jumps{cells}\n{table}")
}
