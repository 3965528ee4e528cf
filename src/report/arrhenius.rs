//! The fit of D = D0 · exp(−Q/kT).

use serde::Serialize;

use crate::transport::BOLTZMANN;

/// A least-squares line through ln D against 1/kT.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Arrhenius {
    /// The prefactor in m²/s.
    #[serde(rename = "D0")]
    pub d0: f64,
    /// The activation energy in eV.
    #[serde(rename = "Q")]
    pub q: f64,
    /// The largest of |fit / D − 1| over the temperatures.
    pub deviation: f64,
}

impl Arrhenius {
    /// Fits pairs of a temperature and a positive value. `None` without two distinct temperatures.
    pub(super) fn fit(points: impl Iterator<Item = (f64, f64)>) -> Option<Self> {
        let line: Vec<_> =
            points.map(|(temperature, value)| (1.0 / (BOLTZMANN * temperature), value.ln())).collect();
        let count = line.len() as f64;
        let (mean_x, mean_y) =
            line.iter().fold((0.0, 0.0), |sum, (x, y)| (sum.0 + x / count, sum.1 + y / count));
        let spread: f64 = line.iter().map(|(x, _)| (x - mean_x).powi(2)).sum();
        let q = -line.iter().map(|(x, y)| (x - mean_x) * (y - mean_y)).sum::<f64>() / spread;
        let ln_d0 = mean_y + q * mean_x;
        let deviation = line.iter().map(|(x, y)| (ln_d0 - q * x - y).exp_m1().abs()).fold(0.0, f64::max);
        let fit = Self { d0: ln_d0.exp(), q: q + 0.0, deviation };
        (spread > (1e-6 * mean_x).powi(2) && (fit.d0 + fit.q + fit.deviation).is_finite()).then_some(fit)
    }
}
