//! What the Green function needs of a number, so that one code runs in doubles and in longer floats.

use std::ops::{Add, AddAssign, Mul, Neg, Sub, SubAssign};

use super::complex::Complex;
use super::long_float::LongFloat;

/// The four operations, on one number or on several side by side. The default value is zero.
pub trait Arithmetic:
    Copy
    + Default
    + Send
    + Sync
    + From<f64>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Neg<Output = Self>
    + AddAssign
    + SubAssign
{
    /// 1 / x for a positive x. Zero gives some finite number.
    fn reciprocal(self) -> Self;
}

/// One number.
pub trait Real: Arithmetic {
    /// The bits of the significand.
    const BITS: i32;
    /// As many of them as the processor works on at once.
    type Batch: Batch<Self>;

    /// The nearest double.
    fn to_f64(self) -> f64;
    /// log₂ |x| to within one, also outside the range of a double. It is very negative for zero.
    fn magnitude(self) -> i32;
    /// π.
    fn pi() -> Self;
    /// exp(iθ) − 1 for θ = `self`. Unlike exp(iθ), it keeps its relative accuracy as θ → 0.
    fn chord(self) -> Complex<Self>;
}

/// Numbers that are worked on side by side.
pub trait Batch<R>: Arithmetic {
    /// How many.
    const WIDTH: usize;

    /// From the number in each lane.
    fn from_lanes(value: impl Fn(usize) -> R) -> Self;
    /// The number in one lane.
    fn lane(self, lane: usize) -> R;
}

/// Stands in for a zero that is inverted, such as the last pivot at q = 0, which has no weight.
pub const LEAST_DIVISOR: f64 = 1e-300;

impl Arithmetic for f64 {
    fn reciprocal(self) -> Self {
        1.0 / self.max(LEAST_DIVISOR)
    }
}

impl Real for f64 {
    const BITS: i32 = 53;
    type Batch = super::lanes::Lanes;

    fn to_f64(self) -> f64 {
        self
    }

    fn magnitude(self) -> i32 {
        (self.abs().to_bits() >> 52) as i32 - 1022
    }

    fn pi() -> Self {
        std::f64::consts::PI
    }

    fn chord(self) -> Complex<Self> {
        let (sin, cos) = (self / 2.0).sin_cos();
        Complex { re: -2.0 * sin * sin, im: 2.0 * sin * cos }
    }
}

/// A calculation that can run on any kind of number.
pub trait AnyPrecision {
    /// What it gives.
    type Output;
    /// Runs it on one kind.
    fn run<R: Real>(self) -> Self::Output;
}

/// The floats that are longer than a double. Each costs code, so there are few.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Precision {
    /// 128 bits.
    Words2,
    /// 256 bits.
    Words4,
    /// 448 bits.
    Words7,
    /// 896 bits.
    Words14,
    /// 1,920 bits: the square of the largest ratio of bare rates that is taken, and some to spare.
    Words30,
}

impl Precision {
    const RISING: [(Self, i32); 5] =
        [(Self::Words2, 2), (Self::Words4, 4), (Self::Words7, 7), (Self::Words14, 14), (Self::Words30, 30)];

    /// The shortest with so many bits, or else the longest.
    pub fn with_bits(bits: f64) -> Self {
        let enough = Self::RISING.into_iter().find(|&(_, words)| f64::from(64 * words) >= bits);
        enough.map_or(Self::Words30, |(precision, _)| precision)
    }

    /// The next longer one.
    pub fn longer(self) -> Option<Self> {
        Self::RISING.get(self as usize + 1).map(|&(precision, _)| precision)
    }

    /// About how many times longer a product and a sum take than in doubles.
    pub fn cost(self) -> f64 {
        let words = f64::from(Self::RISING[self as usize].1);
        40.0 + 10.0 * words + 2.0 * words * words
    }

    /// Runs a calculation at this precision.
    pub fn run<Job: AnyPrecision>(self, job: Job) -> Job::Output {
        match self {
            Self::Words2 => job.run::<LongFloat<2>>(),
            Self::Words4 => job.run::<LongFloat<4>>(),
            Self::Words7 => job.run::<LongFloat<7>>(),
            Self::Words14 => job.run::<LongFloat<14>>(),
            Self::Words30 => job.run::<LongFloat<30>>(),
        }
    }
}
