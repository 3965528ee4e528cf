//! From a channel's minima to Cartesian tensors in m²/s, and the ratios that follow from them:
//!
//! ```text
//! Lss, Lsv, L1vv = the blocks of the minimum / N        drag = Lsv Lss⁻¹        correlation = Lss L̄ss⁻¹
//! ```
//!
//! L̄ss is the minimum of the solute's walk without memory. The tensors are the brackets of the paper's eq. (100), over N.
//! The ratios are taken before the units are put back, so that they are right where the tensors underflow.

use nalgebra::Matrix3;

use super::dyson::{Background, Dyson, Solved};
use super::error_bound::{DefectUnits, ErrorBound, Yardsticks, relative};
use super::graded::{DEFECT, GradedInverse, SOLUTE, block};
use super::weights::Weights;
use crate::crystal::Channel;
use crate::math::{largest, snap};

/// One Å² THz.
const SQUARE_METRES_PER_SECOND: f64 = 1e-8;
/// Below this a double starts to lose digits.
pub const UNDERFLOW: f64 = 1e-300;

/// A cosine between two graded frames is a rounded zero below this.
const ZERO_COSINE: f64 = 1e-13;
/// ln of a ratio of units that still fits in a double when it multiplies a tensor.
const LN_LARGEST_RATIO: f64 = 600.0;

/// Without the rounding that makes a symmetric tensor differ from its transpose.
pub fn symmetrised(tensor: Matrix3<f64>) -> Matrix3<f64> {
    (tensor + tensor.transpose()) / 2.0
}

/// The unit of a channel's block in m²/s per site, from its logarithm in Å² THz per cell. A block's value is a trace
/// over the channel's components.
pub fn in_square_metres_per_second(ln_unit: f64, site_count: usize, channel: &Channel) -> f64 {
    (ln_unit + (SQUARE_METRES_PER_SECOND / (site_count * channel.size) as f64).ln()).exp()
}

/// The root of one Å² THz per cell times exp(`ln_unit`), in the root of m²/s per site. It fits in a double where the unit
/// itself would not.
pub fn root_of_unit(ln_unit: f64, site_count: usize) -> f64 {
    ((ln_unit + (SQUARE_METRES_PER_SECOND / site_count as f64).ln()) / 2.0).exp()
}

/// The solute's tensors, or their derivatives.
#[derive(Clone, Copy, Default)]
pub struct Response {
    /// The solute's diffusivity over c_v, in m²/s.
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
    /// The lone defect's diffusivity, in m²/s.
    pub dv: Matrix3<f64>,
    /// The coupling of solute and defect, in m²/s.
    pub lsv: Matrix3<f64>,
    /// The solute's effect on the defect, in m²/s.
    pub l1vv: Matrix3<f64>,
    /// Lss and its ratios.
    pub solute: Response,
    /// If asked for, the derivatives of those by ln c of each class of edges.
    pub gradient: Vec<Response>,
    /// The relative error of the four tensors.
    pub error: f64,
    /// Whether rounding is a fair part of that.
    pub rounding_matters: bool,
    /// Whether a tensor is too small for a double.
    pub underflows: bool,
    /// Whether the solute is stuck along some direction that was solved for.
    pub is_stuck_somewhere: bool,
    /// Whether it travels along any.
    pub travels: bool,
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
pub struct ChannelResult<'a> {
    /// Its equations.
    pub dyson: &'a Dyson,
    /// Its bare solution.
    pub background: &'a Background,
    /// Its minima.
    pub solved: &'a Solved,
    /// The conductances.
    pub weights: &'a Weights,
}

/// A Cartesian tensor in a unit of its own, in which it cannot underflow.
#[derive(Clone, Copy)]
struct InUnit {
    tensor: Matrix3<f64>,
    ln_unit: f64,
}

/// One channel's tensors, kept so that two approximations can be compared.
pub struct Scaled {
    lss: InUnit,
    lsv: InUnit,
    l1vv: InUnit,
    yardsticks: Yardsticks,
}

impl Scaled {
    /// How far another result is from this one, in yardsticks.
    pub fn distance(&self, other: &Self) -> f64 {
        let between = |own: InUnit, other: InUnit, yardsticks: &Matrix3<f64>| {
            let gap = own.tensor - other.tensor * (other.ln_unit - own.ln_unit).exp();
            if gap.iter().all(|size| size.is_finite()) {
                relative(&gap.abs(), yardsticks)
            } else {
                f64::INFINITY
            }
        };
        largest([
            between(self.lss, other.lss, &self.yardsticks.lss),
            between(self.lsv, other.lsv, &self.yardsticks.lsv),
            between(self.l1vv, other.l1vv, &self.yardsticks.l1vv),
        ])
    }
}

impl ChannelResult<'_> {
    /// Adds itself to the whole, and returns its own error and its own tensors.
    pub fn add_to(&self, whole: &mut Transport) -> (ErrorBound, Scaled) {
        let harmonic = &self.background.harmonic;
        let dv = InUnit {
            tensor: self.dyson.channel.cartesian(&harmonic.shares.iter().sum()),
            ln_unit: harmonic.ln_unit,
        };
        let scaled = self.scaled(&dv);

        whole.dv += symmetrised(dv.tensor) * self.unit(dv.ln_unit);
        whole.solute.lss += symmetrised(scaled.lss.tensor) * self.unit(scaled.lss.ln_unit);
        whole.lsv += scaled.lsv.tensor * self.unit(scaled.lsv.ln_unit);
        whole.l1vv += symmetrised(scaled.l1vv.tensor) * self.unit(scaled.l1vv.ln_unit);
        for InUnit { tensor, ln_unit } in [dv, scaled.lss] {
            whole.underflows |=
                tensor.diagonal().iter().any(|&size| size > 0.0 && size * self.unit(ln_unit) < UNDERFLOW);
        }
        self.add_ratios(whole);

        let mut bound = ErrorBound::new(self.dyson, self.background, self.solved, &scaled.yardsticks);
        // Off its diagonal Lsv can exceed its own yardstick, when one direction is much the slower.
        bound.excess = relative(&scaled.lsv.tensor.abs(), &scaled.yardsticks.lsv).max(1.0);
        bound.rounding += self.weights.rounding * bound.excess;
        (bound, scaled)
    }

    /// The blocks of the minimum, turned back from their frames to Cartesian axes.
    fn scaled(&self, dv: &InUnit) -> Scaled {
        let channel = &self.dyson.channel;
        let circuit = &self.solved.circuit;
        let (form, frames) = (&circuit.minimum.value, &circuit.frames);
        let lss = channel.cartesian(&circuit.unturned(&block(form, SOLUTE, SOLUTE)));
        let lsv = channel.cartesian(&(frames.solute.tr_mul(&circuit.coupling(form)) * frames.defect));

        // L1vv has a part from the circuit and a bare balance, each in its own unit. It takes the larger.
        let ln_unit = circuit.ln_units.defect.max(dv.ln_unit);
        let units = DefectUnits {
            circuit: (circuit.ln_units.defect - ln_unit).exp(),
            bare: (dv.ln_unit - ln_unit).exp(),
        };
        let of_circuit = frames.defect.tr_mul(&block(form, DEFECT, DEFECT)) * frames.defect;
        let l1vv = channel.cartesian(&(of_circuit * units.circuit + self.solved.bare_balance * units.bare));

        let lss_in_that_unit =
            lss.diagonal() * (circuit.ln_units.solute - ln_unit).min(LN_LARGEST_RATIO).exp();
        let larger_diagonal = (dv.tensor.diagonal() * units.bare).sup(&lss_in_that_unit);
        Scaled {
            yardsticks: Yardsticks::new([&lss, &lsv, &l1vv], larger_diagonal, units),
            lss: InUnit { tensor: lss, ln_unit: circuit.ln_units.solute },
            lsv: InUnit { tensor: lsv, ln_unit: circuit.ln_units.solute },
            l1vv: InUnit { tensor: l1vv, ln_unit },
        }
    }

    /// The unit of a block, in m²/s.
    fn unit(&self, ln_block_unit: f64) -> f64 {
        in_square_metres_per_second(
            ln_block_unit + self.weights.ln_unit,
            self.weights.site_count,
            &self.dyson.channel,
        )
    }

    /// Drag, correlation and the gradient. They are taken in the graded frames, where the inverses are accurate.
    fn add_ratios(&self, whole: &mut Transport) {
        let channel = &self.dyson.channel;
        let circuit = self.solved.in_one_frame.as_ref().unwrap_or(&self.solved.circuit);
        let free = &self.solved.uncorrelated;
        let lss = block(&circuit.minimum.value, SOLUTE, SOLUTE);
        let GradedInverse { matrix: inverse, rank } = GradedInverse::of(&lss);
        let free_inverse = GradedInverse::of(&block(&free.minimum.value, SOLUTE, SOLUTE)).matrix;
        let between_frames =
            (circuit.frames.solute * free.frames.solute.transpose()).map(|cosine| snap(cosine, ZERO_COSINE));
        let drag = circuit.coupling(&circuit.minimum.value) * inverse;
        let correlation = lss * between_frames * free_inverse;

        let correlation_unit =
            if rank > 0 { (circuit.ln_units.solute - free.ln_units.solute).exp() } else { 0.0 };
        let cartesian = |drag: Matrix3<f64>, correlation: Matrix3<f64>| Response {
            lss: Matrix3::zeros(),
            drag: channel.cartesian(&circuit.unturned(&drag)),
            correlation: channel
                .cartesian(&(circuit.frames.solute.tr_mul(&correlation) * free.frames.solute))
                * correlation_unit,
        };
        whole.solute.add(1.0, &cartesian(drag, correlation));
        whole.is_stuck_somewhere |= rank < channel.maps.len();
        whole.travels |= rank > 0;

        // A class's share of a minimum is its derivative by ln c, and d(A B⁻¹) = (dA − A B⁻¹ dB) B⁻¹.
        for rows in self.dyson.edge_rows(self.solved.first_edge_row).take(whole.gradient.len()) {
            let share = circuit.share(rows.in_circuit);
            let of_lss = block(&share, SOLUTE, SOLUTE);
            let of_free = block(&free.share(rows.in_solute_walk), SOLUTE, SOLUTE);
            let of_drag = (circuit.coupling(&share) - drag * of_lss) * inverse;
            let of_correlation = (of_lss * between_frames - correlation * of_free) * free_inverse;
            let derivative = &mut whole.gradient[rows.class];
            derivative.add(1.0, &cartesian(of_drag, of_correlation));
            derivative.lss +=
                channel.cartesian(&circuit.unturned(&of_lss)) * self.unit(circuit.ln_units.solute);
        }
    }
}
