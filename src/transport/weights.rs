//! Weights and conductances at a temperature, as logarithms so that their ratios outlive underflow.

use std::ops::{Add, Mul, Sub};

use crate::crystal::Network;
use crate::math::{largest, ln_sum_exp};

/// Boltzmann's constant in eV/K.
pub const BOLTZMANN: f64 = 8.617333262e-5;

/// ln of the largest ratio of bare rates that count as alike: about a thousand.
const LN_ALIKE: f64 = 7.0;

/// prefactor · exp(−energy / kT). Adding two multiplies what they stand for.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Level {
    /// −∞ for a jump that is off.
    pub ln_prefactor: f64,
    /// In eV.
    pub energy: f64,
}

impl Level {
    /// Its logarithm at β = 1/kT.
    pub fn ln_at(&self, beta: f64) -> f64 {
        self.ln_prefactor - beta * self.energy
    }

    /// Whether it is above zero.
    pub fn is_on(&self) -> bool {
        self.ln_prefactor.is_finite()
    }
}

impl Add for Level {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self { ln_prefactor: self.ln_prefactor + other.ln_prefactor, energy: self.energy + other.energy }
    }
}

impl Sub for Level {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self { ln_prefactor: self.ln_prefactor - other.ln_prefactor, energy: self.energy - other.energy }
    }
}

impl Mul<f64> for Level {
    type Output = Self;
    fn mul(self, power: f64) -> Self {
        Self { ln_prefactor: self.ln_prefactor * power, energy: self.energy * power }
    }
}

/// One level for each class, before the site weights are scaled to average 1.
#[derive(Clone, Copy)]
pub struct Levels<'a> {
    /// Weights of the vacancy on each class of site.
    pub vacancy_sites: &'a [Level],
    /// And of the solute.
    pub solute_sites: &'a [Level],
    /// Conductances of the bare jumps.
    pub bare: &'a [Level],
    /// Of the jumps beside the solute.
    pub jumps: &'a [Level],
    /// Of the exchanges.
    pub exchanges: &'a [Level],
}

impl Levels<'_> {
    /// The unit of conductance: the first bare jump that is on.
    fn reference(&self) -> Level {
        self.bare.iter().copied().find(Level::is_on).unwrap_or_default()
    }

    /// Each bare conductance in that unit, as (ln prefactor, energy).
    pub fn bare_ratios(&self) -> Vec<(f64, f64)> {
        let reference = self.reference();
        self.bare
            .iter()
            .map(|&level| level - reference)
            .map(|ratio| (ratio.ln_prefactor, ratio.energy))
            .collect()
    }
}

/// Everything at one temperature.
pub struct Weights {
    /// 1/kT, in 1/eV.
    pub beta: f64,
    /// ln of the mean of the vacancy's site weights as they were given.
    pub ln_vacancy_mean: f64,
    /// ln P_v for each class of site.
    pub ln_vacancy: Vec<f64>,
    /// ln P_s.
    pub ln_solute: Vec<f64>,
    /// ln of the unit of conductance, in THz.
    pub ln_unit: f64,
    /// ln of the bare conductances, in that unit.
    pub ln_bare: Vec<f64>,
    /// Of the jumps beside the solute.
    pub ln_jumps: Vec<f64>,
    /// Of the exchanges.
    pub ln_exchanges: Vec<f64>,
    /// ⟨P_s P_v⟩ over the sites.
    pub overlap: f64,
    /// The relative error that rounding the exponents may cause.
    pub rounding: f64,
    /// The same for the bare vacancy alone.
    pub bare_rounding: f64,
}

impl Weights {
    /// At a temperature in K.
    pub fn new(network: &Network, levels: Levels, temperature: f64) -> Self {
        let beta = 1.0 / (BOLTZMANN * temperature);
        let shares = || {
            network.site_classes.classes.iter().map(|class| class.size as f64 / network.site_count() as f64)
        };
        let ln_mean = |sites: &[Level]| {
            ln_sum_exp(sites.iter().zip(shares()).map(|(site, share)| site.ln_at(beta) + share.ln()))
        };
        let (ln_vacancy_mean, ln_solute_mean) = (ln_mean(levels.vacancy_sites), ln_mean(levels.solute_sites));
        let over = |levels: &[Level], unit: Level, ln_mean: f64| -> Vec<f64> {
            levels.iter().map(|&level| (level - unit).ln_at(beta) - ln_mean).collect()
        };
        let ln_vacancy = over(levels.vacancy_sites, Level::default(), ln_vacancy_mean);
        let ln_solute = over(levels.solute_sites, Level::default(), ln_solute_mean);
        let reference = levels.reference();
        let rounding = |lists: &[&[Level]]| {
            let on = lists.iter().copied().flatten().filter(|level| level.is_on());
            4.0 * f64::EPSILON * largest(on.map(|level| level.ln_prefactor.abs() + beta * level.energy.abs()))
        };
        let bare_rounding = rounding(&[levels.vacancy_sites, levels.bare]);
        Self {
            beta,
            ln_vacancy_mean,
            ln_unit: reference.ln_at(beta) - ln_vacancy_mean,
            ln_bare: over(levels.bare, reference, 0.0),
            ln_jumps: over(levels.jumps, reference, ln_solute_mean),
            ln_exchanges: over(levels.exchanges, reference, ln_solute_mean),
            overlap: ln_vacancy
                .iter()
                .zip(&ln_solute)
                .zip(shares())
                .map(|((v, s), share)| share * (v + s).exp())
                .sum(),
            rounding: bare_rounding.max(rounding(&[levels.solute_sites, levels.jumps, levels.exchanges])),
            bare_rounding,
            ln_vacancy,
            ln_solute,
        }
    }

    /// Whether the bare rates are so alike that an error of G is not much magnified.
    pub fn bare_rates_are_alike(&self) -> bool {
        self.ln_spreads().0 <= LN_ALIKE
    }

    /// ln of the ratio of the largest to the smallest among the bare conductances, and among all.
    pub fn ln_spreads(&self) -> (f64, f64) {
        let range = |values: &[&[f64]]| {
            let finite = values.iter().copied().flatten().filter(|value| value.is_finite());
            finite.fold((0.0_f64, 0.0_f64), |(low, high), &value| (low.min(value), high.max(value)))
        };
        let (bare, rarest) = (range(&[&self.ln_bare]), range(&[&self.ln_solute]).0);
        let all = range(&[&self.ln_jumps, &self.ln_exchanges, &[bare.0 + rarest, bare.1]]);
        (bare.1 - bare.0, all.1 - all.0)
    }
}
