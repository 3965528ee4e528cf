//! The columns of each result in an exported file.

use super::Exportable;
use crate::Warning;
use crate::document::spelling::{position_text, state_text};
use crate::document::supply::Supply;
use crate::document::{ClassKind, Position, Problem, State};
use crate::formats::csv::{CsvCell, number_text};
use crate::report::Curve;
use crate::report::curves::{Direction, Report};
use crate::report::ranking::Sensitivity;
use crate::report::state::knows_solute;
use crate::solver::results::{GreenTable, Origin, Point};

pub(super) type Column = (String, Vec<CsvCell>);

/// A value that is unknown, and so NaN, leaves its cell empty.
pub(super) fn numbers(name: impl Into<String>, values: impl IntoIterator<Item = f64>) -> Column {
    let cell = |value: f64| if value.is_nan() { CsvCell::Empty } else { CsvCell::Number(value) };
    (name.into(), values.into_iter().map(cell).collect())
}

fn texts(name: &str, values: impl Iterator<Item = String>) -> Column {
    (name.into(), values.map(CsvCell::Text).collect())
}

/// A direction's curves, each with its name and its unit in brackets.
pub(crate) fn named_curves(
    direction: &Direction,
) -> impl Iterator<Item = (&'static str, &'static str, &Curve)> {
    let curves = [
        ("D solute", " (m²/s)", direction.solute_diffusivity.as_ref()),
        ("D self", " (m²/s)", direction.self_diffusivity.as_ref()),
        ("Lss", " (m²/s)", Some(&direction.lss)),
        ("Dv", " (m²/s)", Some(&direction.dv)),
        ("L1vv", " (m²/s)", direction.l1vv.as_ref()),
        ("drag", "", Some(&direction.drag)),
        ("correlation", "", Some(&direction.correlation)),
    ];
    curves.into_iter().filter_map(|(name, unit, curve)| Some((name, unit, curve?)))
}

/// One end of a value of the Green function.
fn end_text(centre: &Position, state: Option<&State>) -> String {
    state.map_or_else(|| position_text(centre, true), state_text)
}

pub(crate) fn origin_name(origin: Origin) -> &'static str {
    match origin {
        Origin::Listed => "listed",
        Origin::Interpolated => "interpolated",
        Origin::Default => "default",
        Origin::Missing => "missing",
    }
}

impl Exportable for Report {
    const UNITS: &[(&str, &str)] = &[
        ("temperature", "K"),
        ("Dv", "m²/s"),
        ("Lss", "m²/s"),
        ("Lsv", "m²/s"),
        ("L1vv", "m²/s"),
        ("soluteDiffusivity", "m²/s"),
        ("selfDiffusivity", "m²/s"),
        ("vacancyConcentration", "per site"),
        ("D0", "m²/s"),
        ("Q", "eV"),
        ("dragReversals", "K"),
    ];

    fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    fn remarks(&self) -> Vec<(String, String)> {
        let mut remarks = Vec::new();
        for direction @ Direction { label, .. } in &self.directions {
            for (name, fit) in named_curves(direction).filter_map(|(name, _, curve)| Some((name, curve.fit?)))
            {
                let text =
                    format!("D0 = {:.6e} m²/s, Q = {:.6} eV, deviation {:.1e}", fit.d0, fit.q, fit.deviation);
                remarks.push((format!("fit of {name} {label}"), text));
            }
            let reversal =
                |temperature| (format!("drag {label} changes sign at"), format!("{temperature:.2} K"));
            remarks.extend(direction.drag_reversals.iter().map(reversal));
        }
        remarks
    }

    fn columns(&self, problem: &Problem) -> Vec<Column> {
        let mut columns = vec![numbers("temperature (K)", self.points.iter().map(|point| point.temperature))];
        columns.extend(
            self.vacancy_concentration
                .clone()
                .map(|values| numbers(format!("{} per site", Supply::of(problem).plural()), values)),
        );
        for direction @ Direction { label, .. } in &self.directions {
            for (name, unit, curve) in named_curves(direction) {
                let edges =
                    [("", Some(&curve.values)), (" low", curve.low.as_ref()), (" high", curve.high.as_ref())];
                let column = |(edge, values): (_, Option<&Vec<f64>>)| {
                    Some(numbers(format!("{name} {label}{edge}{unit}"), values?.clone()))
                };
                columns.extend(edges.into_iter().filter_map(column));
            }
        }
        columns.push(numbers("relative error", self.points.iter().map(|point| point.error)));
        let dimension = self.points.first().map_or(0, |point| point.dv.len());
        let axes = || ['x', 'y', 'z'].into_iter().enumerate().take(dimension);
        for (k, name) in ["Dv", "Lss", "Lsv", "L1vv"].into_iter().enumerate() {
            for ((i, row), (j, column)) in axes().flat_map(|row| axes().map(move |column| (row, column))) {
                let element = |point: &Point| match name == "Dv" || knows_solute(point) {
                    true => [&point.dv, &point.lss, &point.lsv, &point.l1vv][k][i][j],
                    false => f64::NAN,
                };
                columns
                    .push(numbers(format!("{name} {row}{column} (m²/s)"), self.points.iter().map(element)));
            }
        }
        if problem.defect.is_some() {
            columns.push(numbers("bound", self.points.iter().map(|point| point.bound.unwrap_or(f64::NAN))));
        }
        columns
    }
}

impl Exportable for GreenTable {
    const UNITS: &[(&str, &str)] =
        &[("temperature", "K"), ("distance", "Å"), ("value", "ps"), ("continuum", "ps")];

    fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    fn remarks(&self) -> Vec<(String, String)> {
        vec![
            ("temperature".into(), format!("{} K", number_text(self.temperature))),
            ("error".into(), format!("{:.1e} of the largest value", self.error)),
        ]
    }

    fn columns(&self, _: &Problem) -> Vec<Column> {
        let values = || self.values.iter();
        vec![
            texts("from", values().map(|pair| end_text(&pair.from, pair.from_state.as_ref()))),
            texts("to", values().map(|pair| end_text(&pair.to, pair.to_state.as_ref()))),
            numbers("distance (Å)", values().map(|pair| pair.distance)),
            numbers(
                if self.differences { "g − g(0) (ps)" } else { "g (ps)" },
                values().map(|pair| pair.value),
            ),
            ("continuum limit (ps)".into(), values().map(|pair| pair.continuum.into()).collect()),
        ]
    }
}

impl Exportable for Sensitivity {
    const UNITS: &[(&str, &str)] = &[("temperature", "K"), ("diffusivity", "1/eV"), ("drag", "1/eV")];

    fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    fn remarks(&self) -> Vec<(String, String)> {
        vec![("temperature".into(), format!("{} K", number_text(self.temperature)))]
    }

    fn columns(&self, _: &Problem) -> Vec<Column> {
        let rows = || {
            self.directions
                .iter()
                .flat_map(|ranking| ranking.effects.iter().map(move |effect| (ranking, effect)))
        };
        let effects = || rows().map(|row| row.1);
        vec![
            texts("direction", rows().map(|row| row.0.label.clone())),
            texts("class of", effects().map(|effect| effect.kind.map_or("", ClassKind::name).into())),
            texts("label", effects().map(|effect| effect.label.clone())),
            texts("origin", effects().map(|effect| origin_name(effect.origin).into())),
            numbers("d ln D / dE (1/eV)", effects().map(|effect| effect.diffusivity)),
            numbers("d drag / dE (1/eV)", effects().map(|effect| effect.drag)),
        ]
    }
}
