//! `greenFunction`: values of the paper's g⁰ = −√(P_a P_b) G.

use std::sync::Arc;

use super::Solver;
use super::checked::{Checked, Temperature};
use super::results::{GreenRequest, GreenTable, GreenValue, SitePair, Whereabouts};
use super::solution::shortfall;
use crate::crystal::{Location, Span};
use crate::defect::{Graph, Switches};
use crate::document::settings::{self, within};
use crate::document::{Method, Position, Problem};
use crate::error::{Error, Result, Warning};
use crate::green::{FINEST_TOLERANCE, Green, GreenCache, Purpose, Scheme, SpanClasses};
use crate::limits;
use crate::math::{largest, relative_to_truth};

/// The default range, in jump lengths: as far as the Dyson step with one shell looks.
const DEFAULT_RANGE: f64 = 4.0;
/// Without a `range`, the table ends at the first new distance past this many rows.
const DEFAULT_ROWS: usize = 200;
/// Distances closer than this, in Å, are equal.
const SAME_DISTANCE: f64 = 1e-6;
/// The most pairs, before symmetry, that a table is chosen from.
const MOST_CANDIDATES: usize = 500_000;

/// The last table's Green function, with what it was made for.
pub(super) struct KeptTable {
    graph: Arc<Graph>,
    on: Switches,
    distinct: Vec<Span>,
    cache: GreenCache,
}

/// One row of a table.
struct Row {
    span: Span,
    ends: [Location; 2],
    /// Each end as the request gave it, if it did so by a position.
    given: [Option<Position>; 2],
}

impl Solver {
    /// The lone defect's Green function between the given pairs of sites, or between all the distinct ones nearby.
    ///
    /// # Errors
    /// With the field at fault, in the document or the request.
    pub fn green_function(&mut self, problem: &Problem, request: &GreenRequest) -> Result<GreenTable> {
        let checked = self.check(problem)?;
        let (accuracy, scheme) = (settings::accuracy(problem)?, settings::scheme(problem)?);
        let temperature = match request.temperature {
            Some(temperature) => temperature,
            None => settings::temperatures(problem)?[0],
        };
        let temperature = Temperature::given(temperature)?;
        let Checked { geometry, levels, nets, on, .. } = &checked;
        let graph = geometry.graph();
        let weights = checked.weights(levels, temperature)?;

        let mut classes = SpanClasses::new(graph, nets);
        let rows = match &request.pairs {
            Some(pairs) => given_rows(&checked, pairs)?,
            None => distinct_rows(&checked, request.range, &mut classes)?,
        };
        let class_of: Vec<Option<usize>> =
            rows.iter().map(|Row { span, .. }| nets.within_net(span).map(|_| classes.class(span))).collect();
        let shared_graph = &geometry.alloy.mechanism.graph;
        let is_same = |kept: &KeptTable| {
            Arc::ptr_eq(&kept.graph, shared_graph) && kept.on == *on && kept.distinct == classes.distinct
        };
        let kept = self.kept.table.take().filter(is_same).unwrap_or_else(|| KeptTable {
            graph: Arc::clone(shared_graph),
            on: on.clone(),
            distinct: classes.distinct.clone(),
            cache: GreenCache::new(Green::new(graph, nets, on, &classes, Purpose::Table)),
        });
        let cache = &mut self.kept.table.insert(kept).cache;
        cache.use_scheme(scheme);

        let ln_site = |site: usize| weights.ln_states[graph.state_classes.class(site)];
        let factors = rows
            .iter()
            .map(|Row { span, .. }| -((ln_site(span.from) + ln_site(span.to)) / 2.0 - weights.ln_unit).exp());
        let factors: Vec<f64> = factors.collect();
        let in_picoseconds = |of_classes: &[f64]| -> Vec<f64> {
            class_of
                .iter()
                .zip(&factors)
                .map(|(class, factor)| class.map_or(0.0, |class| factor * of_classes[class] + 0.0))
                .collect()
        };
        let ratios = levels.bare_ratios();
        let mut integrate = |tolerance: f64| {
            let (conductances, green) = cache.at(&ratios, weights.beta, tolerance);
            let size = |values: &[f64]| largest(in_picoseconds(values).into_iter().map(f64::abs));
            let (value, scale) =
                (size(&green.values), size(&cache.green.scales(&green.values, &conductances)));
            (if value > 0.0 { scale / value } else { 1.0 }, conductances, green)
        };
        let (mut amplification, mut conductances, mut green) = integrate(accuracy / 2.0);
        if (accuracy / amplification..=accuracy / 2.0).contains(&green.error) {
            (amplification, conductances, green) =
                integrate((0.7 * accuracy / amplification).max(FINEST_TOLERANCE));
        }
        let (values, continuum) =
            (in_picoseconds(&green.values), in_picoseconds(&cache.green.continuum(&conductances)));
        if !values.iter().all(|value| value.is_finite()) {
            return Err(checked.out_of_range(temperature, "the values do not fit in a double"));
        }

        let error = relative_to_truth(amplification * green.error + weights.rounding);
        let mut warnings = checked.warnings.clone();
        warnings.extend(shortfall(problem, error, temperature.kelvin));
        if green.by_cubature && matches!(scheme, Scheme::Mesh | Scheme::Fixed { .. }) {
            let message = "A mesh needs a three-dimensional network with rates that are not too unequal, so cubature was used.";
            warnings.push(Warning::new("integration", message));
        }
        let row = |((Row { span, ends, given: [from, to] }, value), far): ((Row, f64), f64)| GreenValue {
            from: from.unwrap_or_else(|| geometry.centre(&ends[0])),
            to: to.unwrap_or_else(|| geometry.centre(&ends[1])),
            from_state: geometry.form.as_defect().map(|form| form.state(geometry, &ends[0])),
            to_state: geometry.form.as_defect().map(|form| form.state(geometry, &ends[1])),
            distance: graph.centres.vector(&span).norm(),
            value,
            continuum: Some(far)
                .filter(|far| far.is_normal() && graph.centres.vector(&span).norm() > SAME_DISTANCE),
        };
        Ok(GreenTable {
            temperature: temperature.kelvin,
            values: rows.into_iter().zip(values).zip(continuum).map(row).collect(),
            error,
            differences: nets.dimension() == 2,
            method: if green.by_cubature { Method::Cubature } else { Method::Mesh },
            k_points: green.k_points,
            warnings,
        })
    }
}

fn too_many(path: &str) -> Error {
    let (pairs, cells) = (limits::GREEN_PAIRS, limits::GREEN_CELLS);
    Error::too_large(
        path,
        format!(
            "A table holds at most {pairs} values, between sites at most {cells} cells apart. Ask for less."
        ),
    )
}

fn is_too_far(checked: &Checked, span: &Span) -> bool {
    let sites = &checked.geometry.graph().centres;
    (sites.position(&span.end()) - sites.positions[span.from]).amax() > f64::from(limits::GREEN_CELLS)
}

fn given_rows(checked: &Checked, pairs: &[SitePair]) -> Result<Vec<Row>> {
    if pairs.len() > limits::GREEN_PAIRS {
        return Err(too_many("pairs"));
    }
    let row = |(index, given): (usize, &SitePair)| {
        let path = |name: &str| format!("pairs[{index}].{name}");
        let ends =
            [locate(checked, &given.from, &|| path("from"))?, locate(checked, &given.to, &|| path("to"))?];
        let span = Span::between(ends[0], ends[1]);
        if is_too_far(checked, &span) {
            return Err(too_many(&path("to")));
        }
        let position =
            |end: &Whereabouts| if let Whereabouts::Centre(at) = end { Some(at.clone()) } else { None };
        Ok(Row { span, ends, given: [position(&given.from), position(&given.to)] })
    };
    pairs.iter().enumerate().map(row).collect()
}

fn locate(
    Checked { geometry, nets, .. }: &Checked,
    given: &Whereabouts,
    path: &dyn Fn() -> String,
) -> Result<Location> {
    let state = match (given, geometry.form.as_defect()) {
        (Whereabouts::Centre(position), _) => geometry.form.state_at(geometry, position, path)?,
        (Whereabouts::State(state), Some(form)) => form.state_named(geometry, state, path)?,
        (Whereabouts::State(_), None) => {
            return Err(Error::invalid(path(), "Give the position of the vacancy's site."));
        }
    };
    if nets.is_empty(state.node) {
        return Err(Error::invalid(path(), "A prefactor of 0 removes this state. Give another."));
    }
    Ok(state)
}

/// One pair of each class that a path joins, by distance.
fn distinct_rows(checked: &Checked, range: Option<f64>, classes: &mut SpanClasses) -> Result<Vec<Row>> {
    let graph = checked.geometry.graph();
    let within_radius = |radius: f64| graph.centres.spans_within(radius, MOST_CANDIDATES);
    let candidates = match range {
        Some(range) => within_radius(within(range, 0.0..=f64::MAX, || "range".into(), "a distance in Å")?),
        None => {
            [DEFAULT_RANGE, 2.0, 1.0].into_iter().find_map(|jumps| within_radius(jumps * graph.longest_move))
        }
    };
    let mut pairs: Vec<Span> =
        (graph.state_classes.classes.iter().filter(|class| !checked.nets.is_empty(class.first)))
            .map(|class| Span::on_site(class.first))
            .collect();
    let mut last_distance = 0.0;
    for (span, distance) in candidates.ok_or_else(|| too_many("range"))? {
        let full = pairs.len() >= limits::GREEN_PAIRS || is_too_far(checked, &span);
        if range.is_none()
            && (full || pairs.len() >= DEFAULT_ROWS && distance > last_distance + SAME_DISTANCE)
        {
            break;
        }
        if full {
            return Err(too_many("range"));
        }
        if checked.nets.within_net(&span).is_some() && classes.find(&span).is_none() {
            classes.class(&span);
            pairs.push(span);
            last_distance = distance;
        }
    }
    let row = |span: Span| Row { span, ends: [Location::home(span.from), span.end()], given: [None, None] };
    Ok(pairs.into_iter().map(row).collect())
}
