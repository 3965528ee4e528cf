//! Which states a walk can reach, and how long it needs to see them all.

use std::collections::{BTreeMap, BTreeSet};

/// The edges out of each state, in compressed rows.
#[derive(Default)]
pub(super) struct Transitions {
    pub starts: Vec<u32>,
    pub targets: Vec<u32>,
    pub conductances: Vec<f64>,
    /// The states that have a jump that moves the solute.
    pub moving_solute: Vec<usize>,
}

/// Where excursions start and end.
#[derive(Clone, Copy)]
pub(super) struct Home {
    pub state: usize,
    /// The conductance out of it.
    pub conductance: f64,
}

/// The connected parts of the graph in which the solute moves. The others carry neither Lss nor Lsv.
pub(super) struct Mixing {
    /// The most visited state of each part, which makes for the shortest excursions.
    pub homes: Vec<Home>,
    /// States in them all.
    pub states: usize,
    /// Mean steps between passages through the narrowest bottleneck.
    pub slowest: f64,
}

impl Mixing {
    /// A walk leaves a set of states once in (conductance of its part) / (conductance out of the set)
    /// steps. The sets to fear are those held together by jumps faster than some rate: traps, weakly
    /// joined layers, and states that the defect hardly ever enters.
    pub fn new(transitions: &Transitions) -> Self {
        let parts = transitions.clusters(i32::MIN);
        let live: BTreeSet<usize> = transitions.moving_solute.iter().map(|&state| parts[state]).collect();
        let states: Vec<usize> = (0..parts.len()).filter(|&state| live.contains(&parts[state])).collect();

        let mut totals = vec![0.0; parts.len()];
        let mut homes = BTreeMap::new();
        for &state in &states {
            let conductance = transitions.edges(state).map(|(_, c)| c).sum();
            totals[parts[state]] += conductance;
            let home = homes.entry(parts[state]).or_insert(Home { state, conductance });
            // The margin keeps round-off from choosing among equal states.
            if conductance > home.conductance * (1.0 + 1e-9) {
                *home = Home { state, conductance };
            }
        }

        let mut slowest =
            homes.iter().map(|(&part, home)| totals[part] / home.conductance).fold(0.0, f64::max);
        let bands: BTreeSet<i32> = transitions.conductances.iter().map(|&c| band(c)).collect();
        for &least in bands.iter().skip(1) {
            let clusters = transitions.clusters(least);
            let mut exits = vec![0.0; parts.len()];
            for &state in &states {
                let leaving = transitions.edges(state).filter(|&(to, _)| clusters[to] != clusters[state]);
                exits[clusters[state]] += leaving.map(|(_, c)| c).sum::<f64>();
            }
            let waits = exits.iter().zip(&parts).filter(|(exit, _)| **exit > 0.0);
            slowest = waits.map(|(exit, &part)| totals[part] / exit).fold(slowest, f64::max);
        }
        Self { homes: homes.into_values().collect(), states: states.len(), slowest }
    }
}

/// Conductances within a factor of four share a band.
fn band(conductance: f64) -> i32 {
    libm::ilogb(conductance) >> 1
}

impl Transitions {
    fn edges(&self, state: usize) -> impl Iterator<Item = (usize, f64)> {
        let row = self.starts[state] as usize..self.starts[state + 1] as usize;
        row.map(|edge| (self.targets[edge] as usize, self.conductances[edge]))
    }

    /// For each state, the first one that it is joined to by jumps of this band and above.
    fn clusters(&self, least: i32) -> Vec<usize> {
        let mut clusters = vec![usize::MAX; self.starts.len() - 1];
        let mut open = Vec::new();
        for first in 0..clusters.len() {
            if clusters[first] != usize::MAX {
                continue;
            }
            clusters[first] = first;
            open.push(first);
            while let Some(state) = open.pop() {
                for (to, conductance) in self.edges(state) {
                    if clusters[to] == usize::MAX && band(conductance) >= least {
                        clusters[to] = first;
                        open.push(to);
                    }
                }
            }
        }
        clusters
    }
}
