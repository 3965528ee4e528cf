//! The Markov chain of a cell, tabulated so that a step costs one random number.

use nalgebra::Matrix3;

use super::mixing::{Mixing, Transitions};
use super::model::{Model, Steps};
use super::supercell::{Exit, Supercell};

pub(super) struct Chain {
    /// Where each state's slots begin, and then where the last one's end.
    starts: Vec<u32>,
    slots: Vec<Slot>,
    /// The mean step m out of each state.
    pub drifts: Vec<Steps>,
    /// Σ_a C_a Cov_a(d^s, d^s) and Σ_a C_a Cov_a(d^s, d^v).
    pub local: [Matrix3<f64>; 2],
    pub mixing: Mixing,
}

/// One of a state's equally likely slots, shared between two outcomes (Walker's alias method).
#[derive(Clone, Copy)]
struct Slot {
    /// The first outcome's part, of 2³².
    threshold: u32,
    outcomes: [u32; 2],
}

/// A way out of a state.
struct Way {
    to: usize,
    conductance: f64,
    steps: Steps,
    /// Whether the first of the steps can be other than zero.
    counts: bool,
}

impl Chain {
    /// Of a solute and a defect in a periodic cell.
    pub fn of_pairs(model: &Model, cell: &Supercell) -> Self {
        Self::new(&mut cell.states(model).map(|state| {
            let way = |exit: Exit| Way {
                to: cell.index(&exit.to),
                conductance: exit.conductance,
                steps: model.steps(&state, exit.jump),
                counts: exit.moves_solute,
            };
            cell.exits(model, &state).into_iter().map(way).collect()
        }))
    }

    /// Of the defect alone, which takes the solute's place too. Its steps are between the centres of its states, so that
    /// its drift is simulated, and not solved for.
    pub fn of_lone_defect(model: &Model) -> Self {
        let graph = model.graph();
        let way = |jump: usize| Way {
            to: graph.jumps[jump].span.to,
            conductance: model.bare_conductance(jump),
            steps: [graph.jumps[jump].displacement; 2],
            counts: true,
        };
        let ways = |state| graph.jumps_from(state).map(way).filter(|way| way.conductance > 0.0).collect();
        Self::new(&mut (0..graph.state_count()).map(ways))
    }

    fn new(states: &mut dyn Iterator<Item = Vec<Way>>) -> Self {
        let mut transitions = Transitions { starts: vec![0], ..Transitions::default() };
        let (mut slots, mut drifts) = (Vec::new(), Vec::new());
        let mut local = [Matrix3::zeros(); 2];
        for (index, ways) in states.enumerate() {
            let total: f64 = ways.iter().map(|way| way.conductance).sum();
            let drift: Steps =
                [0, 1].map(|k| ways.iter().map(|way| way.conductance / total * way.steps[k]).sum());
            if ways.iter().any(|way| way.counts) {
                transitions.moving_solute.push(index);
                for way in &ways {
                    let spread = [0, 1].map(|k| way.steps[k] - drift[k]);
                    (0..2).for_each(|k| local[k] += way.conductance * spread[0] * spread[k].transpose());
                }
            }
            drifts.push(drift);

            let first = transitions.targets.len();
            transitions.targets.extend(ways.iter().map(|way| way.to as u32));
            transitions.conductances.extend(ways.iter().map(|way| way.conductance));
            transitions.starts.push(transitions.targets.len() as u32);
            slots.extend(alias_slots(&transitions.targets[first..], &transitions.conductances[first..]));
        }
        Self { mixing: Mixing::new(&transitions), starts: transitions.starts, slots, drifts, local }
    }

    /// The state after this one, for 64 random bits.
    #[inline]
    pub fn next(&self, state: usize, random: u64) -> usize {
        let (first, end) = (self.starts[state], self.starts[state + 1]);
        let slot = &self.slots[first as usize + (((random >> 32) * u64::from(end - first)) >> 32) as usize];
        slot.outcomes[usize::from(random as u32 >= slot.threshold)] as usize
    }
}

/// Each outcome with less than a slot's worth of weight is topped up from one with more.
fn alias_slots(outcomes: &[u32], weights: &[f64]) -> Vec<Slot> {
    let mean = weights.iter().sum::<f64>() / weights.len() as f64;
    let mut left: Vec<f64> = weights.iter().map(|weight| weight / mean).collect();
    let mut slots: Vec<Slot> =
        outcomes.iter().map(|&own| Slot { threshold: 0, outcomes: [own; 2] }).collect();
    let (mut light, mut heavy): (Vec<usize>, Vec<usize>) = (0..left.len()).partition(|&k| left[k] < 1.0);
    while let (Some(short), Some(long)) = (light.pop(), heavy.pop()) {
        slots[short].threshold = (left[short] * 2f64.powi(32)) as u32;
        slots[short].outcomes[1] = outcomes[long];
        left[long] -= 1.0 - left[short];
        if left[long] < 1.0 { &mut light } else { &mut heavy }.push(long);
    }
    slots
}

#[cfg(test)]
mod tests {
    use super::alias_slots;

    #[test]
    fn slots_give_each_outcome_its_weight() {
        let weights = [1e-6, 3.0, 0.5, 0.5, 40.0, 7.0];
        let mut found = [0.0; 6];
        for slot in alias_slots(&[0, 1, 2, 3, 4, 5], &weights) {
            let first = f64::from(slot.threshold) / 2f64.powi(32);
            found[slot.outcomes[0] as usize] += first / 6.0;
            found[slot.outcomes[1] as usize] += (1.0 - first) / 6.0;
        }
        for (found, weight) in found.iter().zip(weights) {
            assert!((found - weight / weights.iter().sum::<f64>()).abs() < 1e-9);
        }
    }
}
