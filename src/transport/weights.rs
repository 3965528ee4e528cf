//! Probabilities and conductances at one temperature. With w a level's value there,
//!
//! ```text
//! P_v = w / ⟨w_v⟩      P_s = w / ⟨w_s⟩      c⁰ = w / ⟨w_v⟩      c = w / (⟨w_v⟩ ⟨w_s⟩)
//! ```
//!
//! for a state, a site, a bare jump and an edge of the inside. The means are per site, which is the paper's
//! normalisation (its section 3.5). All are held as logarithms, and conductances are in units of one bare jump's, so that
//! at 50 K drag is still right though every rate underflows.

use super::levels::{Level, Levels};
use crate::math::{largest, ln_sum_exp};
use crate::pair::{Census, Overlap};

/// Boltzmann's constant in eV/K.
pub const BOLTZMANN: f64 = 8.617333262e-5;

/// ln of the largest ratio of bare rates that count as alike: about a thousand.
const LN_ALIKE: f64 = 7.0;
/// The rounding of an exponent, over its size: a product, a sum, and two differences.
const EXPONENT_ROUNDING: f64 = 4.0 * f64::EPSILON;

/// Everything at one temperature.
pub struct Weights {
    /// 1/kT, in 1/eV.
    pub beta: f64,
    /// N: the sites in a cell, which the weights and the results are per.
    pub site_count: usize,
    /// ln ⟨w_v⟩.
    pub ln_state_mean: f64,
    /// ln ⟨w_s⟩.
    pub ln_site_mean: f64,
    /// ln P_v for each class of the lone defect's states.
    pub ln_states: Vec<f64>,
    /// ln P_s for each class of the solute's sites.
    pub ln_sites: Vec<f64>,
    /// ln of the unit of conductance, in THz.
    pub ln_unit: f64,
    /// ln c⁰ for each class of bare jumps, in that unit.
    pub ln_bare: Vec<f64>,
    /// ln c for each class of edges of the inside, in that unit.
    pub ln_edges: Vec<f64>,
    /// κ, as [`Census`] defines it.
    pub overlap: f64,
    /// The sum of the sizes of the terms of κ.
    pub overlap_size: f64,
    /// The relative error that rounding the exponents may cause.
    pub rounding: f64,
    /// That part of it which the lone defect has.
    pub bare_rounding: f64,
}

/// ln of the ratio of the largest conductance to the smallest.
#[derive(Clone, Copy)]
pub struct Spreads {
    /// Among the bare jumps.
    pub bare: f64,
    /// Among all the edges of the circuit.
    pub all: f64,
}

impl Weights {
    /// At a temperature in K.
    pub fn new(census: &Census, levels: &Levels, temperature: f64) -> Self {
        let beta = 1.0 / (BOLTZMANN * temperature);
        let ln_state_mean = ln_mean(&levels.states, &census.state_shares, beta);
        let ln_site_mean = ln_mean(&levels.sites, &census.site_shares, beta);
        let reference = levels.reference();
        // The unit is taken off before β multiplies the energy, so that a large common barrier costs no digits.
        let over = |levels: &[Level], unit: Level, ln_mean: f64| -> Vec<f64> {
            levels.iter().map(|&level| (level - unit).ln_at(beta) - ln_mean).collect()
        };
        let bare_rounding = rounding(levels.states.iter().chain(&levels.bare), beta);
        let mut weights = Self {
            beta,
            site_count: census.site_count,
            ln_state_mean,
            ln_site_mean,
            ln_states: over(&levels.states, Level::default(), ln_state_mean),
            ln_sites: over(&levels.sites, Level::default(), ln_site_mean),
            ln_unit: reference.ln_at(beta) - ln_state_mean,
            ln_bare: over(&levels.bare, reference, 0.0),
            ln_edges: over(&levels.edges, reference, ln_site_mean),
            overlap: 0.0,
            overlap_size: 0.0,
            rounding: bare_rounding.max(rounding(levels.sites.iter().chain(&levels.edges), beta)),
            bare_rounding,
        };
        for term in &census.overlaps {
            let value = weights.overlap_term(census, term);
            weights.overlap += value;
            weights.overlap_size += value.abs();
        }
        weights
    }

    /// What one term adds to κ.
    pub fn overlap_term(&self, census: &Census, term: &Overlap) -> f64 {
        let (sign, ln_site) =
            term.site_class.map_or((-1.0, -self.ln_site_mean), |class| (1.0, self.ln_sites[class]));
        sign * census.state_shares[term.state_class] * (self.ln_states[term.state_class] + ln_site).exp()
    }

    /// Whether the bare rates are so alike that an error of G is not much magnified.
    pub fn bare_rates_are_alike(&self) -> bool {
        ln_range(&self.ln_bare).width() <= LN_ALIKE
    }

    /// How unequal the conductances are.
    pub fn spreads(&self) -> Spreads {
        let bare = ln_range(&self.ln_bare);
        // The weakest edge of the outside is on the sheet of the solute's rarest site.
        let outside = [bare.low + ln_range(&self.ln_sites).low, bare.high];
        Spreads { bare: bare.width(), all: ln_range(self.ln_edges.iter().chain(&outside)).width() }
    }
}

/// ln Σ share · w, or 0 if there are no classes.
fn ln_mean(levels: &[Level], shares: &[f64], beta: f64) -> f64 {
    if levels.is_empty() {
        return 0.0;
    }
    ln_sum_exp(levels.iter().zip(shares).map(|(level, share)| level.ln_at(beta) + share.ln()))
}

/// An absolute error of an exponent is a relative error of its exponential.
fn rounding<'a>(levels: impl Iterator<Item = &'a Level>, beta: f64) -> f64 {
    let sizes = levels
        .filter(|level| level.is_on())
        .map(|level| level.ln_prefactor.abs() + beta * level.energy.abs());
    EXPONENT_ROUNDING * largest(sizes)
}

/// The lowest and the highest of some logarithms, and of 0, which is that of their unit.
#[derive(Default)]
struct LnRange {
    low: f64,
    high: f64,
}

impl LnRange {
    fn width(&self) -> f64 {
        self.high - self.low
    }
}

fn ln_range<'a>(values: impl IntoIterator<Item = &'a f64>) -> LnRange {
    let finite = values.into_iter().filter(|value| value.is_finite());
    finite.fold(LnRange::default(), |range, &value| LnRange {
        low: range.low.min(value),
        high: range.high.max(value),
    })
}
