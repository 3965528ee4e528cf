//! Which poles the rule along an axis needs, to integrate across some [ridges](super::ridges).
//!
//! Near a ridge, the integrand has singularities at many distances δ from the real axis. Each scale of δ gets poles in
//! proportion to the logarithm of the accuracy that it needs: all of the tolerance where it can hold a fair part of the
//! integral, and less as that part falls.

use std::f64::consts::PI;

use super::ridges::{Band, Ridge};
use crate::math::largest;
use crate::math::real::Real;
use crate::math::szego::{self, Peak};

/// Away from the ridges, singularities are taken to lie at least this far from the real axis, in radians.
pub const BROAD_POLES: f64 = 2.0;
/// Poles on a ridge start at this distance; further ones are left to the evenly spaced nodes.
const FIRST_POLE: f64 = 1.5;
/// Poles that are h apart in ln δ leave an error of exp(−SPACING / h). It is π²/2 for a singularity straight above the
/// ridge, and less for one that a skew cell tilts by up to 30°.
const SPACING: f64 = 0.4 * PI * PI;
/// Past the end of a band the need for poles falls as this power of the distance. It is a margin, for ends that are
/// only estimates.
const PAST_BAND: f64 = 4.0;
/// The step in ln δ with which poles are counted out.
const LN_STEP: f64 = 0.05;

/// How fine a rule is.
#[derive(Clone, Copy)]
pub struct Fineness {
    /// The relative error that it is made for.
    pub tolerance: f64,
    /// Whether G itself is wanted. Transport needs only the potentials of sources that add up to zero, and those
    /// depend far less on the waves near q = 0.
    pub lone_source: bool,
}

/// Where ridges cross an axis, with the poles that go there.
pub struct Crossing {
    /// The angle is (2π · `turn` − `outer_steps` · the outer angle) / `steps`.
    turn: i32,
    steps: i32,
    outer_steps: i32,
    bands: Vec<Band>,
    /// tanh(δ/2) for each pole.
    pub widths: Vec<f64>,
}

/// One for each place at which some of the ridges cross their axis. The first is at 0.
pub fn crossings(ridges: &[Ridge], dimension: usize, fineness: Fineness) -> Vec<Crossing> {
    let mut crossings: Vec<Crossing> = Vec::new();
    for Ridge { steps, outer_steps, bands } in ridges {
        for turn in 0..*steps {
            let is_same = |other: &&mut Crossing| {
                other.turn * steps == turn * other.steps
                    && other.outer_steps * steps == outer_steps * other.steps
            };
            match crossings.iter_mut().find(is_same) {
                Some(other) => other.bands.extend(bands),
                None => crossings.push(Crossing {
                    turn,
                    steps: *steps,
                    outer_steps: *outer_steps,
                    bands: bands.clone(),
                    widths: Vec::new(),
                }),
            }
        }
    }
    // At q = 0 the singularity has no width. The waves within δ of it add δ^d to the potential of a dipole in d
    // dimensions, and δ to that of a lone source in three.
    let near_origin = if fineness.lone_source && dimension == 3 { 1.0 } else { dimension as f64 };
    for crossing in &mut crossings {
        let power = if crossing.turn == 0 { near_origin } else { PAST_BAND };
        crossing.widths = graded_poles(&crossing.bands, power, fineness.tolerance);
    }
    crossings
}

impl Crossing {
    /// Its place at an outer angle.
    pub fn at<R: Real>(&self, outer: R, pi: R) -> Peak<R> {
        let whole = |count: i32| R::from(f64::from(count));
        let per_step = whole(self.steps).reciprocal();
        let turned = if 2 * self.turn == self.steps { pi } else { pi * whole(2 * self.turn) * per_step };
        let mut centre = turned - outer * whole(self.outer_steps) * per_step;
        while (centre - pi).to_f64() > 0.0 {
            centre -= pi + pi;
        }
        while (centre + pi).to_f64() < 0.0 {
            centre += pi + pi;
        }
        Peak { centre, widths: self.widths.clone() }
    }
}

/// tanh(δ/2) for poles from [`FIRST_POLE`] down. Inside a band's core, the part of the integral falls as δ^`power`.
fn graded_poles(bands: &[Band], power: f64, tolerance: f64) -> Vec<f64> {
    let ln_gain = -tolerance.ln();
    let ln_bands: Vec<[f64; 3]> =
        bands.iter().map(|band| [band.top, band.point, band.core].map(f64::ln)).collect();
    // ln of the factor by which the error at one scale must be cut.
    let needed = |ln_distance: f64| {
        largest(ln_bands.iter().map(|&[top, point, core]| {
            let [above, within_point, within_core] =
                [ln_distance - top, point - ln_distance, core - ln_distance].map(|depth| depth.max(0.0));
            ln_gain - PAST_BAND * above - within_point - (power - 1.0) * within_core
        }))
    };
    // The square of the least width must fit in a double.
    let deepest = ln_bands.iter().map(|&[_, point, _]| point - ln_gain).fold(0.0, f64::min);
    let deepest = deepest.max(f64::MIN_POSITIVE.ln() / 2.0);

    let (mut ln_distance, mut owed, mut widths) = (FIRST_POLE.ln(), 0.5, Vec::new());
    while ln_distance > deepest {
        // The evenly spaced nodes see to part of it.
        let distance = ln_distance.exp();
        owed += (needed(ln_distance) - ln_gain * distance / BROAD_POLES).max(0.0) * LN_STEP / SPACING;
        if owed >= 1.0 {
            widths.push((distance / 2.0).tanh());
            owed -= 1.0;
        }
        ln_distance -= LN_STEP;
    }
    szego::evened(&widths)
}
