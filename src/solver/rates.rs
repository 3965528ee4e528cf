//! A document as plain pairs and conductances at one temperature, for a simulation to walk on.

use std::sync::Arc;

use super::Solver;
use super::checked::Temperature;
use crate::document::Problem;
use crate::document::geometry::Geometry;
use crate::error::Result;
use crate::pair::Pair;
use crate::transport::{Level, Weights};

/// The weight of every pair and the conductance of every jump, however far the defect is from the solute.
pub(crate) struct Rates {
    pub geometry: Arc<Geometry>,
    /// The least dimension of the lone defect's nets.
    pub net_dimension: usize,
    /// For each class of the catalogue.
    levels: Vec<Level>,
    weights: Weights,
}

impl Solver {
    /// At a temperature in K.
    pub(crate) fn rates(&mut self, problem: &Problem, temperature: f64) -> Result<Rates> {
        let checked =
            if problem.defect.is_some() { self.check_allowing_chains(problem) } else { self.check(problem) }?;
        let weights = checked.weights(&checked.levels, Temperature::given(temperature)?)?;
        Ok(Rates {
            net_dimension: checked.nets.dimension(),
            geometry: checked.geometry,
            levels: checked.class_levels,
            weights,
        })
    }
}

impl Rates {
    /// ln of P_s · P_v times the pair's own weight. A part that has no site or state of its own has the P of energy 0.
    pub fn ln_weight(&self, pair: &Pair) -> f64 {
        let (Geometry { alloy, space, catalogue, .. }, weights) = (&*self.geometry, &self.weights);
        let state_class = self.geometry.graph().state_classes.class(pair.defect.node);
        let own_class = space.find(pair).and_then(|pair| catalogue.pair_class(space, pair));
        alloy.site_class(pair.solute).map_or(-weights.ln_site_mean, |class| weights.ln_sites[class])
            + weights.ln_states.get(state_class).copied().unwrap_or(-weights.ln_state_mean)
            + own_class.map_or(0.0, |class| self.levels[class].ln_at(weights.beta))
    }

    /// ln of the lone defect's conductance for one of the graph's jumps, in THz; −∞ if it is off.
    pub fn ln_bare_conductance(&self, jump: usize) -> f64 {
        self.weights.ln_bare[self.geometry.graph().jump_classes.class(jump)] + self.weights.ln_unit
    }

    /// ln of the conductance of that jump from a pair, in THz; −∞ if it is off.
    pub fn ln_conductance(&self, pair: &Pair, jump: usize) -> f64 {
        let (Geometry { alloy, space, .. }, weights) = (&*self.geometry, &self.weights);
        match space.find(pair).and_then(|pair| space.find_jump(alloy, pair, jump)) {
            Some(place) => weights.ln_edges[place.class] + weights.ln_unit,
            None => {
                let ln_site =
                    alloy.site_class(pair.solute).map_or(f64::NEG_INFINITY, |class| weights.ln_sites[class]);
                self.ln_bare_conductance(jump) + ln_site
            }
        }
    }
}
