//! From the solved networks to Cartesian tensors in m²/s.

use nalgebra::Matrix3;

use super::dyson::{Background, Dyson, Solved};
use super::error_bound::{ErrorBound, Yardsticks, relative};
use super::graded::{SOLUTE, VACANCY, block, graded_inverse};
use super::weights::Weights;
use crate::crystal::Channel;
use crate::math::{largest, snap};

/// One Å² THz.
const SQUARE_METRES_PER_SECOND: f64 = 1e-8;
/// Below this a double starts to lose digits.
pub const UNDERFLOW: f64 = 1e-300;

/// The unit of a channel's block in m²/s per site, from its logarithm in Å² THz per cell. A block's value is a trace
/// over the channel's components.
pub fn in_square_metres_per_second(ln_unit: f64, site_count: usize, channel: &Channel) -> f64 {
    (ln_unit + (SQUARE_METRES_PER_SECOND / (site_count * channel.size) as f64).ln()).exp()
}

/// The solute's tensors, or their derivatives.
#[derive(Clone, Copy, Default)]
pub struct Response {
    /// In m²/s.
    pub lss: Matrix3<f64>,
    /// Lsv · Lss⁻¹.
    pub drag: Matrix3<f64>,
    /// Lss over its uncorrelated value.
    pub correlation: Matrix3<f64>,
}

impl Response {
    /// Adds a multiple of another.
    pub fn add(&mut self, factor: f64, other: &Self) {
        self.lss += other.lss * factor;
        self.drag += other.drag * factor;
        self.correlation += other.correlation * factor;
    }
}

/// Transport at one temperature.
#[derive(Clone, Default)]
pub struct Transport {
    /// In m²/s.
    pub dv: Matrix3<f64>,
    /// In m²/s.
    pub lsv: Matrix3<f64>,
    /// In m²/s.
    pub l1vv: Matrix3<f64>,
    /// Lss and its ratios.
    pub solute: Response,
    /// If asked for, the derivatives of those by ln c of each class of solute jump, and then of exchange.
    pub gradient: Vec<Response>,
    /// The relative error of the four tensors.
    pub error: f64,
    /// Whether rounding is a fair part of that.
    pub rounding_matters: bool,
    /// Whether a tensor is too small for a double.
    pub underflows: bool,
    /// Whether the solute is stuck along a direction of the network.
    pub immobile: bool,
}

impl Transport {
    /// Whether every number fits in a double.
    pub fn is_finite(&self) -> bool {
        let responses = self.gradient.iter().chain([&self.solute]);
        let of_solute = responses.flat_map(|own| [&own.lss, &own.drag, &own.correlation]);
        of_solute.chain([&self.dv, &self.lsv, &self.l1vv]).flatten().all(|value| value.is_finite())
    }
}

/// One channel's part of the result.
pub struct Part<'a> {
    /// Its equations.
    pub dyson: &'a Dyson,
    /// Its bare solution.
    pub background: &'a Background,
    /// Its solution.
    pub solved: &'a Solved,
    /// The conductances.
    pub weights: &'a Weights,
    /// In the primitive cell.
    pub site_count: usize,
}

/// One channel's Lss, Lsv and L1vv in units of their own, in which they cannot underflow.
pub struct Scaled {
    tensors: [Matrix3<f64>; 3],
    ln_units: [f64; 3],
    yardsticks: Yardsticks,
}

impl Scaled {
    /// How far another result is from this one, as the contract measures errors.
    pub fn distance(&self, other: &Self) -> f64 {
        let Yardsticks { solute, coupling, vacancy, .. } = &self.yardsticks;
        largest([solute, coupling, vacancy].into_iter().enumerate().map(|(k, yardstick)| {
            let gap = self.tensors[k] - other.tensors[k] * (other.ln_units[k] - self.ln_units[k]).exp();
            if gap.iter().all(|size| size.is_finite()) {
                relative(&gap.abs(), yardstick)
            } else {
                f64::INFINITY
            }
        }))
    }
}

impl Part<'_> {
    /// Adds itself to the whole, and returns its own error and its own tensors.
    pub fn add_to(&self, whole: &mut Transport) -> (ErrorBound, Scaled) {
        let Self { dyson, background, solved, .. } = self;
        let (channel, pair, form) = (&dyson.channel, &solved.pair, &solved.pair.minimum.value);
        let ([ln_solute, ln_pair], ln_bare) = (pair.ln_units, background.harmonic.ln_unit);
        let ln_vacancy = ln_pair.max(ln_bare);
        let vacancy_units = [(ln_pair - ln_vacancy).exp(), (ln_bare - ln_vacancy).exp()];

        let dv = channel.cartesian(&background.harmonic.shares.iter().sum());
        let lss = channel.cartesian(&pair.unturned(&block(form, SOLUTE, SOLUTE)));
        let lsv = channel.cartesian(&(pair.frame.tr_mul(&pair.coupling(form)) * pair.vacancy_frame));
        let of_pair = pair.vacancy_frame.tr_mul(&block(form, VACANCY, VACANCY)) * pair.vacancy_frame;
        let l1vv = channel.cartesian(&(of_pair * vacancy_units[0] + solved.bare_balance * vacancy_units[1]));

        let symmetric = |tensor: Matrix3<f64>| (tensor + tensor.transpose()) / 2.0;
        whole.dv += symmetric(dv) * self.unit(ln_bare);
        whole.solute.lss += symmetric(lss) * self.unit(ln_solute);
        whole.lsv += lsv * self.unit(ln_solute);
        whole.l1vv += symmetric(l1vv) * self.unit(ln_vacancy);
        for (tensor, ln_unit) in [(dv, ln_bare), (lss, ln_solute)] {
            whole.underflows |=
                tensor.diagonal().iter().any(|&size| size > 0.0 && size * self.unit(ln_unit) < UNDERFLOW);
        }
        self.add_ratios(whole);

        let solute_in_vacancy_unit = lss.diagonal() * (ln_solute - ln_vacancy).min(600.0).exp();
        let others = (dv.diagonal() * vacancy_units[1]).sup(&solute_in_vacancy_unit);
        let yardsticks = Yardsticks::new([&lss, &lsv, &l1vv], others, vacancy_units);
        let mut bound = ErrorBound::new(dyson, background, solved, &yardsticks);
        // Off its diagonal Lsv can exceed its own yardstick, when one direction is much the slower.
        bound.excess = relative(&lsv.abs(), &yardsticks.coupling).max(1.0);
        bound.rounding += self.weights.rounding * bound.excess;
        (
            bound,
            Scaled { tensors: [lss, lsv, l1vv], ln_units: [ln_solute, ln_solute, ln_vacancy], yardsticks },
        )
    }

    /// In m²/s.
    fn unit(&self, ln_block_unit: f64) -> f64 {
        in_square_metres_per_second(
            ln_block_unit + self.weights.ln_unit,
            self.site_count,
            &self.dyson.channel,
        )
    }

    /// Drag, correlation and the gradient. They are taken in the graded frames, where the inverses are accurate.
    fn add_ratios(&self, whole: &mut Transport) {
        let (channel, free) = (&self.dyson.channel, &self.solved.uncorrelated);
        let pair = self.solved.in_one_frame.as_ref().unwrap_or(&self.solved.pair);
        let solute = block(&pair.minimum.value, SOLUTE, SOLUTE);
        let (inverse, rank) = graded_inverse(&solute);
        let free_inverse = graded_inverse(&block(&free.minimum.value, SOLUTE, SOLUTE)).0;
        let between_frames = (pair.frame * free.frame.transpose()).map(|cosine| snap(cosine, 1e-13));
        let drag = pair.coupling(&pair.minimum.value) * inverse;
        let correlation = solute * between_frames * free_inverse;
        let ratio_unit = if rank > 0 { (pair.ln_units[0] - free.ln_units[0]).exp() } else { 0.0 };
        let ratios = |drag: Matrix3<f64>, correlation: Matrix3<f64>| Response {
            lss: Matrix3::zeros(),
            drag: channel.cartesian(&pair.unturned(&drag)),
            correlation: channel.cartesian(&(pair.frame.tr_mul(&correlation) * free.frame)) * ratio_unit,
        };
        whole.solute.add(1.0, &ratios(drag, correlation));
        whole.immobile |= rank < channel.maps.len();

        for (derivative, (rows, free_rows)) in
            whole.gradient.iter_mut().zip(self.dyson.class_rows(self.solved.first_jump_row))
        {
            let (share, free_share) = (pair.share(rows), block(&free.share(free_rows), SOLUTE, SOLUTE));
            let change = block(&share, SOLUTE, SOLUTE);
            let of_drag = (pair.coupling(&share) - drag * change) * inverse;
            derivative.add(
                1.0,
                &ratios(of_drag, (change * between_frames - correlation * free_share) * free_inverse),
            );
            derivative.lss += channel.cartesian(&pair.unturned(&change)) * self.unit(pair.ln_units[0]);
        }
    }
}
