//! A jump near the solute that lists one of its numbers and inherits the other, which then follows the bare vacancy's
//! as if the jump were not listed. That takes version 2.
//!
//! In JSON the entry says `"inherit": "frequency"`. The released Rust entries cannot gain a field, so they hold
//! [`INHERITED`] in place of the number, and are written and read through the types here.

use serde::{Deserialize, Serialize};

use super::document::{ExchangeEntry, INHERITED, Position, SoluteJumpEntry};
use super::parse::present;

/// The number of a jump that is interpolated, as if the jump were not listed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[cfg_attr(not(target_arch = "wasm32"), derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
pub(super) enum Inherit {
    /// The barrier.
    Barrier,
    /// The attempt frequency.
    Frequency,
    /// Both, so that the entry only names its class.
    Both,
}

/// The rate of a class of vacancy jumps near the solute.
#[derive(Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(rename = "SoluteJumpEntry"))]
#[cfg_attr(not(target_arch = "wasm32"), derive(schemars::JsonSchema), schemars(inline))]
#[serde(deny_unknown_fields)]
pub(super) struct WrittenJump {
    /// The solute's site.
    solute: Position,
    /// Where the vacancy starts.
    from: Position,
    /// Where the vacancy ends.
    to: Position,
    /// Height of the saddle above the starting state, in eV; 0 by default.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    barrier: Option<f64>,
    /// Attempt frequency in THz; 1 by default, and 0 turns the jump off.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    frequency: Option<f64>,
    /// In version 2: which number is interpolated, unless it is given, in place of its default.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    inherit: Option<Inherit>,
}

/// The rate of a class of solute-vacancy exchanges.
#[derive(Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(rename = "ExchangeEntry"))]
#[cfg_attr(not(target_arch = "wasm32"), derive(schemars::JsonSchema), schemars(inline))]
#[serde(deny_unknown_fields)]
pub(super) struct WrittenExchange {
    /// Where the solute starts.
    solute: Position,
    /// Where the vacancy starts.
    vacancy: Position,
    /// Height of the saddle above the starting state, in eV; 0 by default.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    barrier: Option<f64>,
    /// Attempt frequency in THz; 1 by default, and 0 turns the jump off.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    frequency: Option<f64>,
    /// In version 2: which number is interpolated, unless it is given, in place of its default.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    inherit: Option<Inherit>,
}

/// A barrier and a frequency as an entry holds them.
fn held(barrier: Option<f64>, frequency: Option<f64>, inherit: Option<Inherit>) -> [Option<f64>; 2] {
    let mark = |number| (inherit == Some(number) || inherit == Some(Inherit::Both)).then_some(INHERITED);
    [barrier.or(mark(Inherit::Barrier)), frequency.or(mark(Inherit::Frequency))]
}

/// The same as they are written.
fn written(barrier: Option<f64>, frequency: Option<f64>) -> (Option<f64>, Option<f64>, Option<Inherit>) {
    match (barrier == Some(INHERITED), frequency == Some(INHERITED)) {
        (false, false) => (barrier, frequency, None),
        (true, false) => (None, frequency, Some(Inherit::Barrier)),
        (false, true) => (barrier, None, Some(Inherit::Frequency)),
        (true, true) => (None, None, Some(Inherit::Both)),
    }
}

impl From<WrittenJump> for SoluteJumpEntry {
    fn from(WrittenJump { solute, from, to, barrier, frequency, inherit }: WrittenJump) -> Self {
        let [barrier, frequency] = held(barrier, frequency, inherit);
        Self { solute, from, to, barrier, frequency }
    }
}

impl From<SoluteJumpEntry> for WrittenJump {
    fn from(SoluteJumpEntry { solute, from, to, barrier, frequency }: SoluteJumpEntry) -> Self {
        let (barrier, frequency, inherit) = written(barrier, frequency);
        Self { solute, from, to, barrier, frequency, inherit }
    }
}

impl From<WrittenExchange> for ExchangeEntry {
    fn from(WrittenExchange { solute, vacancy, barrier, frequency, inherit }: WrittenExchange) -> Self {
        let [barrier, frequency] = held(barrier, frequency, inherit);
        Self { solute, vacancy, barrier, frequency }
    }
}

impl From<ExchangeEntry> for WrittenExchange {
    fn from(ExchangeEntry { solute, vacancy, barrier, frequency }: ExchangeEntry) -> Self {
        let (barrier, frequency, inherit) = written(barrier, frequency);
        Self { solute, vacancy, barrier, frequency, inherit }
    }
}
