//! `greenFunction`: values of the paper's g⁰ = −√(P_a P_b) G.

use super::document::{GreenRequest, Method, Problem, SitePair};
use super::entries::between;
use super::results::{GreenTable, GreenValue};
use super::settings::{self, within};
use super::solution::shortfall;
use super::solver::{Checked, Solver};
use crate::crystal::Pair;
use crate::error::{Error, Result, Warning};
use crate::green::{FINEST_TOLERANCE, Green, GreenCache, PairClasses, Purpose, Scheme};
use crate::limits;
use crate::math::{Cell, largest, relative_to_truth};

/// The default range, in jump lengths: as far as the Dyson step with one shell looks.
const DEFAULT_RANGE: f64 = 4.0;
/// Without a `range`, the table ends at the first new distance past this many rows.
const DEFAULT_ROWS: usize = 200;
/// The most pairs, before symmetry, that a table is chosen from.
const MOST_CANDIDATES: usize = 500_000;

/// The last table's Green function, with the jumps that were on and its distinct pairs.
pub(super) struct KeptTable((Vec<bool>, Vec<Pair>), GreenCache);

impl Solver {
    /// The bare vacancy's Green function between the given pairs of sites, or between all the distinct ones nearby.
    ///
    /// # Errors
    /// With the field at fault, in the document or the request.
    pub fn green_function(&mut self, problem: &Problem, request: &GreenRequest) -> Result<GreenTable> {
        let checked = self.check(problem)?;
        let (accuracy, scheme) = (settings::accuracy(problem)?, settings::scheme(problem)?);
        let temperature = match request.temperature {
            Some(temperature) => settings::temperature(temperature, || "temperature".into())?,
            None => settings::temperatures(problem)?[0],
        };
        let Checked { geometry, energies, nets, on, .. } = &checked;
        let network = &geometry.network;
        let weights = checked.weights(&energies.levels, temperature, || "temperature".into())?;

        let mut classes = PairClasses::new(network, nets);
        let rows = match &request.pairs {
            Some(pairs) => given_rows(&checked, pairs)?,
            None => distinct_rows(&checked, request.range, &mut classes)?,
        };
        let class_of: Vec<Option<usize>> =
            rows.iter().map(|(pair, _)| nets.within_net(pair).map(|_| classes.class(pair))).collect();
        let key = (on.clone(), classes.distinct.clone());
        let kept = self.table.take().filter(|kept| kept.0 == key);
        let kept = kept.unwrap_or_else(|| {
            KeptTable(key, GreenCache::new(Green::new(network, nets, on, &classes, Purpose::Table)))
        });
        let cache = &mut self.table.insert(kept).1;
        cache.use_scheme(scheme);

        let ln_site = |site: usize| weights.ln_vacancy[network.site_classes.class(site)];
        let factors = rows
            .iter()
            .map(|(pair, _)| -((ln_site(pair.from) + ln_site(pair.to)) / 2.0 - weights.ln_unit).exp());
        let factors: Vec<f64> = factors.collect();
        let in_picoseconds = |of_classes: &[f64]| -> Vec<f64> {
            class_of
                .iter()
                .zip(&factors)
                .map(|(class, factor)| class.map_or(0.0, |class| factor * of_classes[class] + 0.0))
                .collect()
        };
        let ratios = geometry.split(&energies.levels).bare_ratios();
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
            return Err(checked.out_of_range(
                temperature,
                "the values do not fit in a double",
                "temperature".into(),
            ));
        }

        let error = relative_to_truth(amplification * green.error + weights.rounding);
        let mut warnings = checked.warnings.clone();
        warnings.extend(shortfall(problem, error, temperature));
        if green.by_cubature && matches!(scheme, Scheme::Mesh | Scheme::Fixed { .. }) {
            let message = "A mesh needs a three-dimensional network with rates that are not too unequal, so cubature was used.";
            warnings.push(Warning::new("integration", message));
        }
        let row = |(((pair, SitePair { from, to }), value), far): (((Pair, SitePair), f64), f64)| {
            let continuum = Some(far).filter(|far| far.is_normal() && !pair.is_on_site());
            GreenValue { from, to, distance: network.sites.vector(&pair).norm(), value, continuum }
        };
        Ok(GreenTable {
            temperature,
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

fn is_too_far(checked: &Checked, pair: &Pair) -> bool {
    let sites = &checked.geometry.network.sites;
    (sites.position(pair.to, &pair.cell) - sites.positions[pair.from]).amax() > f64::from(limits::GREEN_CELLS)
}

fn given_rows(checked: &Checked, pairs: &[SitePair]) -> Result<Vec<(Pair, SitePair)>> {
    if pairs.len() > limits::GREEN_PAIRS {
        return Err(too_many("pairs"));
    }
    let row = |(index, given): (usize, &SitePair)| {
        let locate =
            |position, name: &str| checked.geometry.locate(position, || format!("pairs[{index}].{name}"));
        let pair = between(locate(&given.from, "from")?, locate(&given.to, "to")?);
        if is_too_far(checked, &pair) {
            Err(too_many(&format!("pairs[{index}].to")))
        } else {
            Ok((pair, given.clone()))
        }
    };
    pairs.iter().enumerate().map(row).collect()
}

/// One pair of each class that a path joins, by distance.
fn distinct_rows(
    checked: &Checked,
    range: Option<f64>,
    classes: &mut PairClasses,
) -> Result<Vec<(Pair, SitePair)>> {
    let (geometry, network) = (&checked.geometry, &checked.geometry.network);
    let within_radius = |radius: f64| network.sites.pairs_within(radius, MOST_CANDIDATES);
    let candidates = match range {
        Some(range) => within_radius(within(range, 0.0..=f64::MAX, || "range".into(), "a distance in Å")?),
        None => [DEFAULT_RANGE, 2.0, 1.0]
            .into_iter()
            .find_map(|jumps| within_radius(jumps * network.longest_jump())),
    };
    let mut pairs: Vec<Pair> =
        network.site_classes.classes.iter().map(|class| Pair::on_site(class.first)).collect();
    let mut last_distance = 0.0;
    for (pair, distance) in candidates.ok_or_else(|| too_many("range"))? {
        let full = pairs.len() >= limits::GREEN_PAIRS || is_too_far(checked, &pair);
        if range.is_none() && (full || pairs.len() >= DEFAULT_ROWS && distance > last_distance + 1e-6) {
            break;
        }
        if full {
            return Err(too_many("range"));
        }
        if checked.nets.within_net(&pair).is_some() && classes.find(&pair).is_none() {
            classes.class(&pair);
            pairs.push(pair);
            last_distance = distance;
        }
    }
    let ends = |pair: &Pair| SitePair {
        from: geometry.position(pair.from, &Cell::zeros()),
        to: geometry.position(pair.to, &pair.cell),
    };
    Ok(pairs.into_iter().map(|pair| (pair, ends(&pair))).collect())
}
