//! Binary floating point with a significand of several 64-bit words, and an exponent that cannot overflow here.
//!
//! The libraries' long floats choose their length at run time and allocate for each result, which in the inner loop
//! of a matrix elimination costs more than the arithmetic. These are plain `Copy` values. Results are truncated and
//! not rounded: a sum is right to a unit in the last place of its larger term, and a product to a few of its own.

use std::ops::{Add, AddAssign, Mul, Neg, Sub, SubAssign};

use super::complex::Complex;
use super::real::{Arithmetic, Batch, Real};

/// ± 0.significand × 2^exponent.
#[derive(Clone, Copy)]
pub struct LongFloat<const WORDS: usize> {
    /// From the least significant word. The top bit is set, unless the number is zero.
    significand: [u64; WORDS],
    exponent: i32,
    negative: bool,
}

/// The exponent of zero: below any other, and safe to subtract from any.
const ZERO_EXPONENT: i32 = i32::MIN / 4;
/// The bits of a double's reciprocal that can be relied on.
const DOUBLE_BITS: i32 = 51;
/// An angle is halved until it is below 2 to this power, where its Taylor series is short.
const SMALL_ANGLE: i32 = -8;

/// The high and low words of a product.
#[inline(always)]
fn wide_product(left: u64, right: u64) -> (u64, u64) {
    if cfg!(target_arch = "wasm32") {
        // There a 128-bit product is a call to a general routine, twice as slow as this.
        let halves = |word: u64| (word >> 32, word & 0xffff_ffff);
        let ((left_high, left_low), (right_high, right_low)) = (halves(left), halves(right));
        let first = left_high * right_low + ((left_low * right_low) >> 32);
        let second = left_low * right_high + (first & 0xffff_ffff);
        return (left_high * right_high + (first >> 32) + (second >> 32), left.wrapping_mul(right));
    }
    let product = u128::from(left) * u128::from(right);
    ((product >> 64) as u64, product as u64)
}

/// The high word of the two, after they are shifted left by fewer than 64 bits.
#[inline(always)]
fn shifted_left(high: u64, low: u64, bits: u32) -> u64 {
    high << bits | low >> 1 >> (63 - bits)
}

/// The low word of the two, after they are shifted right by fewer than 64 bits.
#[inline(always)]
fn shifted_right(high: u64, low: u64, bits: u32) -> u64 {
    low >> bits | high << 1 << (63 - bits)
}

impl<const WORDS: usize> LongFloat<WORDS> {
    const ZERO: Self = Self { significand: [0; WORDS], exponent: ZERO_EXPONENT, negative: false };

    fn is_zero(&self) -> bool {
        self.significand[WORDS - 1] == 0
    }

    /// Shifts the significand left until its top bit is set.
    #[inline(always)]
    fn normalised(mut self) -> Self {
        if self.significand[WORDS - 1] == 0 {
            let Some(empty) = self.significand.iter().rev().position(|&word| word != 0) else {
                return Self::ZERO;
            };
            let words = self.significand;
            self.significand = std::array::from_fn(|k| if k >= empty { words[k - empty] } else { 0 });
            self.exponent -= 64 * empty as i32;
        }
        let bits = self.significand[WORDS - 1].leading_zeros();
        for k in (1..WORDS).rev() {
            self.significand[k] = shifted_left(self.significand[k], self.significand[k - 1], bits);
        }
        self.significand[0] <<= bits;
        self.exponent -= bits as i32;
        self
    }

    /// Times 2^power.
    fn scaled(self, power: i32) -> Self {
        if self.is_zero() { self } else { Self { exponent: self.exponent + power, ..self } }
    }

    /// Long division, half a word at a time.
    fn divided_by(mut self, divisor: u32) -> Self {
        let (divisor, mut remainder) = (u64::from(divisor), 0);
        for word in self.significand.iter_mut().rev() {
            let high = remainder << 32 | *word >> 32;
            let low = (high % divisor) << 32 | *word & 0xffff_ffff;
            *word = ((high / divisor) << 32) | (low / divisor);
            remainder = low % divisor;
        }
        self.normalised()
    }

    #[inline(never)]
    fn sum(&self, other: &Self, subtract: bool) -> Self {
        let other_is_larger = match self.exponent == other.exponent {
            true => self.significand.iter().rev().lt(other.significand.iter().rev()),
            false => self.exponent < other.exponent,
        };
        let (larger, smaller) = if other_is_larger { (other, self) } else { (self, other) };
        let mut result = Self { negative: larger.negative != (subtract && other_is_larger), ..*larger };
        let gap = (larger.exponent - smaller.exponent) as u32;
        if gap as usize >= 64 * WORDS {
            return result;
        }
        // To subtract, add the complement and one.
        let signs_differ = (self.negative != other.negative) != subtract;
        let (complement, mut carry) = (if signs_differ { u64::MAX } else { 0 }, signs_differ);
        let word = |k: usize| smaller.significand.get(k + gap as usize / 64).copied().unwrap_or(0);
        for (k, target) in result.significand.iter_mut().enumerate() {
            let (partial, first) =
                target.overflowing_add(shifted_right(word(k + 1), word(k), gap % 64) ^ complement);
            let (total, second) = partial.overflowing_add(u64::from(carry));
            (*target, carry) = (total, first | second);
        }
        if carry && !signs_differ {
            for k in 0..WORDS {
                let above = result.significand.get(k + 1).copied().unwrap_or(1);
                result.significand[k] = shifted_right(above, result.significand[k], 1);
            }
            result.exponent += 1;
            return result;
        }
        result.normalised()
    }

    /// Schoolbook multiplication, without the partial products that fall below the last word.
    #[inline(never)]
    fn product(&self, other: &Self) -> Self {
        if self.is_zero() || other.is_zero() {
            return Self::ZERO;
        }
        let mut significand = [0_u64; WORDS];
        for (k, &word) in self.significand.iter().enumerate() {
            let mut carry = wide_product(word, other.significand[WORDS - 1 - k]).0;
            for (target, &other_word) in significand[..k].iter_mut().zip(&other.significand[WORDS - k..]) {
                let (high, low) = wide_product(word, other_word);
                let (partial, first) = target.overflowing_add(low);
                let (total, second) = partial.overflowing_add(carry);
                (*target, carry) = (total, high + u64::from(first) + u64::from(second));
            }
            significand[k] = carry;
        }
        let exponent = self.exponent + other.exponent;
        Self { significand, exponent, negative: self.negative != other.negative }.normalised()
    }
}

impl<const WORDS: usize> Default for LongFloat<WORDS> {
    fn default() -> Self {
        Self::ZERO
    }
}

impl<const WORDS: usize> From<f64> for LongFloat<WORDS> {
    fn from(value: f64) -> Self {
        let (fraction, exponent) = libm::frexp(value.abs());
        let mut significand = [0; WORDS];
        significand[WORDS - 1] = (fraction * 2_f64.powi(64)) as u64;
        if significand[WORDS - 1] == 0 {
            Self::ZERO
        } else {
            Self { significand, exponent, negative: value < 0.0 }
        }
    }
}

impl<const WORDS: usize> Add for LongFloat<WORDS> {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        self.sum(&other, false)
    }
}

impl<const WORDS: usize> Sub for LongFloat<WORDS> {
    type Output = Self;
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self.sum(&other, true)
    }
}

impl<const WORDS: usize> Mul for LongFloat<WORDS> {
    type Output = Self;
    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        self.product(&other)
    }
}

impl<const WORDS: usize> Neg for LongFloat<WORDS> {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        Self { negative: !self.negative, ..self }
    }
}

impl<const WORDS: usize> AddAssign for LongFloat<WORDS> {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        *self = self.sum(&other, false);
    }
}

impl<const WORDS: usize> SubAssign for LongFloat<WORDS> {
    #[inline(always)]
    fn sub_assign(&mut self, other: Self) {
        *self = self.sum(&other, true);
    }
}

impl<const WORDS: usize> Arithmetic for LongFloat<WORDS> {
    /// Newton's step y ← y + y (1 − x y) doubles the bits of the reciprocal of a double.
    #[inline(never)]
    fn reciprocal(self) -> Self {
        if self.is_zero() {
            return Self::ZERO;
        }
        let mut inverse = Self::from(self.scaled(-self.exponent).to_f64().recip()).scaled(-self.exponent);
        let (one, mut bits) = (Self::from(1.0), DOUBLE_BITS);
        while bits < Self::BITS {
            inverse += inverse * (one - self * inverse);
            bits *= 2;
        }
        inverse
    }
}

impl<const WORDS: usize> Real for LongFloat<WORDS> {
    const BITS: i32 = 64 * WORDS as i32;
    type Batch = Self;

    fn to_f64(self) -> f64 {
        let size = libm::scalbn(self.significand[WORDS - 1] as f64, self.exponent - 64);
        if self.negative { -size } else { size }
    }

    fn magnitude(self) -> i32 {
        self.exponent
    }

    /// The step x ← x + sin x triples the bits of an estimate of π.
    fn pi() -> Self {
        let (mut pi, mut bits) = (Self::from(std::f64::consts::PI), DOUBLE_BITS);
        while bits < Self::BITS {
            pi += pi.chord().im;
            bits *= 3;
        }
        pi
    }

    /// Sums the Taylor series for a fraction of the angle, and doubles that angle back.
    #[inline(never)]
    fn chord(self) -> Complex<Self> {
        if self.is_zero() {
            return Complex::default();
        }
        let halvings = (self.exponent - SMALL_ANGLE).max(0);
        let small = self.scaled(-halvings);
        let (mut chord, mut term) = (Complex { re: Self::ZERO, im: small }, small);
        for power in (2..).step_by(2) {
            term = -(term * small).divided_by(power);
            chord.re += term;
            term = (term * small).divided_by(power + 1);
            chord.im += term;
            if term.exponent < small.exponent - Self::BITS {
                break;
            }
        }
        (0..halvings).fold(chord, |chord, _| chord.chain(chord))
    }
}

impl<const WORDS: usize> Batch<Self> for LongFloat<WORDS> {
    const WIDTH: usize = 1;

    fn from_lanes(value: impl Fn(usize) -> Self) -> Self {
        value(0)
    }

    fn lane(self, _: usize) -> Self {
        self
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    type Long = LongFloat<4>;

    /// Sums and products of doubles are exact in 256 bits, so rounding them gives what the processor gives.
    #[test]
    fn agrees_with_doubles() {
        let values = [0.0, 1.0, -1.0, 0.75, -3.5e-20, 1.5e20, 1.0 - f64::EPSILON, 7e-300, -123456.789];
        for (a, b) in values.into_iter().flat_map(|a| values.map(|b| (a, b))) {
            let (long_a, long_b) = (Long::from(a), Long::from(b));
            for (long, double) in
                [(long_a + long_b, a + b), (long_a - long_b, a - b), (long_a * long_b, a * b)]
            {
                assert!((long.to_f64() - double).abs() <= f64::EPSILON * double.abs() + 1e-320, "{a}, {b}");
            }
        }
    }

    /// (1 + x)(1 − x) − 1 = −x², of which a double would keep nothing.
    #[test]
    fn keeps_what_cancels() {
        let (one, x) = (Long::from(1.0), Long::from(1e-25));
        assert!((((one + x) * (one - x) - one).to_f64() / -1e-50 - 1.0).abs() < 1e-15);
    }

    #[test]
    fn a_number_times_its_reciprocal_is_one() {
        for value in [3.0, 0.7, 1e-200, 1.1e250] {
            let square = Long::from(value) * Long::from(value);
            assert!((square * square.reciprocal() - Long::from(1.0)).magnitude() < -250, "{value}");
        }
    }

    /// The words are π's hexadecimal digits, 3.243F6A8885A308D3…, moved two bits right; cos(π/3) = ½.
    #[test]
    fn angles_have_all_their_bits() {
        assert_eq!(Long::pi().significand[2..], [0xc4c6_628b_80dc_1cd1, 0xc90f_daa2_2168_c234]);
        let chord = LongFloat::<30>::pi().divided_by(3).chord();
        assert!((chord.re + 0.5.into()).magnitude() < -1900);
        assert!((chord.im * chord.im - 0.75.into()).magnitude() < -1900);
    }
}
