//! Which pairs are worked out besides those that a document lists.

use nalgebra::Vector3;

use crate::crystal::{Location, Sites};
use crate::limits::{self, Excess};
use crate::pair::{Alloy, Pair, Standing};

/// Distances closer than this, in Å, are equal.
const SAME_DISTANCE: f64 = 1e-4;

/// At least one member of each class of pairs whose defect has its centre within `range` of the solute, in Å.
pub(super) fn pairs_within(alloy: &Alloy, range: f64) -> Result<Vec<Pair>, Excess> {
    let sites = solute_sites(alloy);
    let volume =
        sites.lattice.determinant().abs() / if sites.dimension == 2 { sites.lattice.m33 } else { 1.0 };
    // A sphere holds more than this, so a count that is far past the limit is refused before it is made.
    if range.powi(sites.dimension as i32) * sites.positions.len() as f64 / volume > limits::PAIR_STATES as f64
    {
        return Err(Excess::Pairs);
    }
    let mut pairs = Vec::new();
    for class in alloy.lone_state_classes() {
        pairs.append(&mut around_state(alloy, &sites, class.first, range + SAME_DISTANCE));
        if pairs.len() > limits::PAIR_STATES {
            return Err(Excess::Pairs);
        }
    }
    Ok(pairs)
}

/// For each class of states, the pairs in which the solute is nearest. A defect that never moves the solute, such as an
/// interstitial beside a trap, would otherwise have no pair in range.
pub(super) fn nearest_pairs(alloy: &Alloy) -> Vec<Pair> {
    let sites = solute_sites(alloy);
    let mut nearest = Vec::new();
    for class in alloy.lone_state_classes() {
        let mut radius = sites.nearest(&centre(alloy, class.first)).1.max(0.1);
        let mut pairs = Vec::new();
        while pairs.is_empty() && radius.is_finite() {
            radius *= 1.2;
            pairs = around_state(alloy, &sites, class.first, radius);
        }
        let distance = |pair: &Pair| alloy.separation(pair).norm();
        let least = pairs.iter().map(distance).fold(limits::RANGE, f64::min);
        nearest.extend(pairs.iter().filter(|pair| distance(pair) <= least + SAME_DISTANCE));
    }
    nearest
}

/// The real pairs of one state whose solute is on one of its `sites` within `radius`.
fn around_state(alloy: &Alloy, sites: &Sites, state: usize, radius: f64) -> Vec<Pair> {
    let mut pairs = Vec::new();
    sites.around(&centre(alloy, state), radius, |site, cell, _| {
        let pair = Pair::of(Location { node: alloy.solute_sites[site], cell }, Location::home(state));
        pairs.extend(Some(pair).filter(|pair| alloy.standing(pair) == Standing::OnSheet));
    });
    pairs
}

fn centre(alloy: &Alloy, state: usize) -> Vector3<f64> {
    alloy.mechanism.graph.centres.positions[state]
}

/// In the order of [`Alloy::solute_sites`].
pub(super) fn solute_sites(alloy: &Alloy) -> Sites {
    let all = &alloy.mechanism.positions.sites;
    Sites { positions: alloy.solute_sites.iter().map(|&site| all.positions[site]).collect(), ..*all }
}
