//! How many more defects a solute brings with it. The defects number c_v (1 + c_s · bound) in all, with
//!
//! ```text
//! bound = Σ_states (weight − bare weight) / N + κ
//! ```
//!
//! The sum has a term for each hole, which has a bare weight and no real one, and for each state that holds the solute,
//! which is on no sheet. κ is made of just those bare weights, and cancels them. What is left is
//!
//! ```text
//! bound = ( Σ_pairs P_s P_v (w − 1) + Σ_complexes P_s P_v w ) / N
//! ```
//!
//! where w is the weight that an entry gives, and a complex is a state that the lone defect lacks. A tracer has exactly 0.

use super::checked::Checked;
use crate::document::catalogue::End;
use crate::document::energies::weight;
use crate::document::kinds::Role;
use crate::transport::{Level, Weights};

impl Checked {
    /// `None` if it does not fit in a double.
    pub fn bound(&self, weights: &Weights) -> Option<f64> {
        let (catalogue, levels) = (&self.geometry.catalogue, &self.class_levels);
        let term = |class: usize| {
            let item = &catalogue.items[class];
            let apart = weight(&End { pair: None, ..item.ends[0] }, levels).ln_at(weights.beta);
            let ln_apart = apart - weights.ln_state_mean - weights.ln_site_mean;
            let ln_own = levels[class].ln_at(weights.beta);
            // w − 1 = w (1 − 1/w). Of the two forms, the one is taken in which nothing overflows before the result does.
            let excess = match item.ends[0].state {
                None => (ln_apart + ln_own).exp(),
                Some(_) if ln_own > 0.0 => -(ln_apart + ln_own).exp() * (-ln_own).exp_m1(),
                Some(_) => ln_apart.exp() * ln_own.exp_m1(),
            };
            item.size as f64 * excess
        };
        let adds = |&class: &usize| {
            levels[class] != Level::default() || catalogue.items[class].ends[0].state.is_none()
        };
        Some(
            catalogue.of_role(Role::Pair).filter(adds).map(term).sum::<f64>() / weights.site_count as f64
                + 0.0,
        )
        .filter(|bound| bound.is_finite())
    }
}
