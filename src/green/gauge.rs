//! The constant in a net's values of G, and the scale of their errors.
//!
//! In two dimensions G diverges, and only differences have a meaning. Transport needs no more than that in three, since
//! its sources add up to zero.

use crate::crystal::Span;
use crate::math::largest;

/// How far the lowest value is lifted above zero, in parts of the values' range. With this, those of a metal in three
/// dimensions are near their true size.
const MARGIN: f64 = 0.1;

/// For one net at one set of rates.
pub struct Gauge<'a> {
    /// Whether a constant may be added to all the values.
    pub is_free: bool,
    /// Those whose values are wanted.
    pub spans: &'a [Span],
    /// For each site, which of the spans is its on-site one.
    pub on_site: &'a [usize],
    /// The sum over the jumps from each site.
    pub site_conductances: Vec<f64>,
}

impl Gauge<'_> {
    /// If the constant is free, less the mean on-site value. Sites count by their conductance, so that one which
    /// is hardly ever reached does not swamp the rest.
    pub fn centred(&self, mut values: Vec<f64>) -> Vec<f64> {
        if self.is_free {
            let first = values[self.on_site[0]];
            let weighted =
                self.on_site.iter().zip(&self.site_conductances).map(|(&span, c)| c * (values[span] - first));
            let mean = weighted.sum::<f64>() / self.site_conductances.iter().sum::<f64>();
            values.iter_mut().for_each(|value| *value = *value - first - mean);
        }
        values
    }

    /// If the constant is free, plus a constant above every −G, which is what positive definiteness needs.
    pub fn lifted(&self, values: &[f64]) -> Vec<f64> {
        let depth = largest(values.iter().map(|value| -value));
        let lift = depth + MARGIN * (depth + largest(self.site_conductances.iter().copied()).recip());
        values.iter().map(|value| value + if self.is_free { lift } else { 0.0 }).collect()
    }

    /// √(G_aa G_bb) for each span.
    pub fn scales(&self, values: &[f64]) -> Vec<f64> {
        let lifted = self.lifted(values);
        let roots: Vec<f64> = self.on_site.iter().map(|&span| lifted[span].abs().sqrt()).collect();
        self.spans.iter().map(|span| roots[span.from] * roots[span.to]).collect()
    }

    /// How far `other` is from `values`, in the unit of errors; NaN if either holds one.
    pub fn difference(&self, values: &[f64], other: &[f64]) -> f64 {
        let gaps =
            values.iter().zip(other).zip(self.scales(values)).map(|((a, b), scale)| (a - b).abs() / scale);
        gaps.max_by(f64::total_cmp).unwrap_or(0.0)
    }
}
