//! Documents to test with, and the measure of error of docs/accuracy.md.

use itertools::Itertools;
use latticewalk::document::{Crystal, Problem, from_json};
use latticewalk::results::{Class, Point, Tensor};
use latticewalk::solver::Solver;
use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};
use serde_json::{Value, json};

/// In eV/K: CODATA 2018.
pub const BOLTZMANN: f64 = 8.617333262e-5;

pub fn file(path: &str) -> String {
    std::fs::read_to_string(format!("{}/tests/{path}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

/// A file of tests/cases, as in `defect/kick-out`. Each states where its expected values come from.
pub fn case(name: &str) -> Value {
    serde_json::from_str(&file(&format!("cases/{name}.json"))).unwrap()
}

pub fn document(name: &str) -> Value {
    case(name)["problem"].take()
}

pub fn typed(document: &Value) -> Problem {
    from_json(&document.to_string()).unwrap()
}

pub fn point(document: &Value) -> Point {
    Solver::new().solve(&typed(document)).unwrap().points.remove(0)
}

pub fn classes(document: &Value) -> Vec<Class> {
    Solver::new().analyze(&typed(document)).unwrap().classes
}

/// That of a preset such as `bcc-tracer`, or of a case such as `defect/collinear`.
pub fn crystal(name: &str) -> Crystal {
    latticewalk::presets::problem(name).unwrap_or_else(|_| typed(&document(name))).crystal
}

pub fn mechanism(crystal_name: &str, options: Value) -> Value {
    json!(Solver::new().mechanism(&crystal(crystal_name), &from_json(&options.to_string()).unwrap()).unwrap())
}

/// The document with its entries replaced. `numbers` gives a class's energy and prefactor, or `None` to leave it out.
pub fn listing(document: &Value, mut numbers: impl FnMut(&Class) -> Option<(f64, f64)>) -> Value {
    let all = classes(document);
    let mut listed = document.clone();
    for (section, list) in all.iter().filter_map(|class| class.kind.list().split_once('.')) {
        listed[section][list] = json!([]);
    }
    for class in &all {
        let Some((energy, prefactor)) = numbers(class) else { continue };
        let mut entry = json!(class.member);
        let fields = if class.kind.is_jump() { ["barrier", "frequency"] } else { ["energy", "prefactor"] };
        (entry[fields[0]], entry[fields[1]]) = (json!(energy), json!(prefactor));
        let (section, list) = class.kind.list().split_once('.').unwrap();
        listed[section][list].as_array_mut().unwrap().push(entry);
    }
    listed
}

/// The numbers that are in force for a class.
pub fn numbers(class: &Class) -> (f64, f64) {
    (class.energy.or(class.barrier).unwrap(), class.prefactor.or(class.frequency).unwrap())
}

/// The relative error of the tensors that `want` has.
pub fn deviation(got: &Point, want: &Value) -> f64 {
    let wanted = |name: &str| serde_json::from_value::<Tensor>(want[name].clone()).unwrap_or_default();
    let scales: [&[&str]; 4] = [&["Dv"], &["Lss"], &["Lss", "Lsv"], &["Dv", "Lss", "L1vv"]];
    let largest_dv = wanted("Dv").concat().into_iter().fold(0.0, f64::max);
    let mut worst: f64 = 0.0;
    for ((name, own), scales) in [("Dv", &got.dv), ("Lss", &got.lss), ("Lsv", &got.lsv), ("L1vv", &got.l1vv)]
        .into_iter()
        .zip_eq(scales)
    {
        let tensor = wanted(name);
        assert_eq!(own.len(), tensor.len(), "{name}");
        let scale = |i: usize| {
            let size = scales.iter().map(|name| wanted(name)[i][i].abs()).fold(0.0, f64::max);
            if size > 0.0 { size.sqrt() } else { largest_dv.sqrt() }
        };
        for (i, j) in (0..own.len()).flat_map(|i| (0..own.len()).map(move |j| (i, j))) {
            let off = (own[i][j] - tensor[i][j]).abs() / scale(i) / scale(j);
            // `max` would drop a NaN.
            assert!(off.is_finite());
            worst = worst.max(off);
        }
    }
    worst
}

/// Two results of one problem must meet the default accuracy, and agree within the errors that they claim.
#[track_caller]
pub fn assert_agree(first: &Point, second: &Point) {
    let (off, claimed) = (deviation(first, &json!(second)), first.error + second.error);
    assert!(first.error.max(second.error) <= 1e-8 && off <= claimed, "off by {off:e}, and claim {claimed:e}");
    let bound = second.bound.unwrap_or(0.0);
    assert_near(first.bound.unwrap_or(0.0), bound, 1e-12 * bound.abs().max(1.0));
}

#[track_caller]
pub fn assert_near(got: f64, want: f64, tolerance: f64) {
    assert!((got - want).abs() <= tolerance, "{got} is not within {tolerance:e} of {want}");
}

pub struct Random(TestRng);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(TestRng::from_seed(RngAlgorithm::ChaCha, &seed.to_le_bytes().repeat(4)))
    }

    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * (self.0.next_u64() >> 11) as f64 / (1_u64 << 53) as f64
    }

    /// Invented energies within `spread` eV of each other. Some classes near the solute are left out.
    pub fn alloy(&mut self, document: &Value, spread: f64) -> Value {
        listing(document, |class| {
            let energy =
                self.between(-0.5, 0.5) * spread + if class.kind.is_jump() { 0.8 + spread } else { 0.0 };
            let prefactor = if class.prefactor == Some(0.0) { 0.0 } else { self.between(0.8, 1.25) };
            (!class.entries.is_empty() || self.between(0.0, 1.0) < 0.7).then_some((energy, prefactor))
        })
    }
}

/// One of each mechanism, in two and three dimensions, with n: the defect's net count of the solute's species.
pub fn mechanisms() -> Vec<(Value, f64)> {
    let all = [
        ("bcc-tracer", json!({"kind": "dumbbell"}), 1),
        ("honeycomb-tracer", json!({"kind": "dumbbell", "axis": [1, 1]}), 1),
        ("mg", json!({"kind": "dumbbell", "axis": [0, 0, 1]}), 1),
        ("mg", json!({"kind": "interstitial", "replaces": "Mg"}), 0),
        ("fcc-tracer", json!({"kind": "interstitialcy"}), 1),
        ("diamond-tracer", json!({"kind": "kick-out"}), 1),
        ("bcc-tracer", json!({"kind": "divacancy"}), -2),
        ("triangular-tracer", json!({"kind": "divacancy"}), -2),
        ("mg", json!({"kind": "midpoint", "axis": [1, 0, 0]}), -1),
        ("bcc-tracer", json!({"kind": "oversized"}), -1),
        ("defect/six-jump-cycle", json!({"kind": "six-jump-cycle", "species": "A"}), -1),
    ];
    all.into_iter().map(|(crystal, options, count)| (mechanism(crystal, options), f64::from(count))).collect()
}
