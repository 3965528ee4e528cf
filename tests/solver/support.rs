//! Documents to test with, and the contract's measure of error.

use latticewalk::problem::from_json;
use latticewalk::problem::results::{Class, ClassKind, GreenTable, Point, Tensor};
use latticewalk::{Problem, analyze, green_function, solve};
use serde_json::{Value, json};

/// A file of tests/cases, as in `alloy/ni-si`. Each states where its expected values come from.
pub fn case(name: &str) -> Value {
    let path = format!("{}/tests/cases/{name}.json", env!("CARGO_MANIFEST_DIR"));
    serde_json::from_str(&std::fs::read_to_string(path).unwrap()).unwrap()
}

pub fn document(name: &str) -> Value {
    case(name)["problem"].take()
}

pub fn typed(document: &Value) -> Problem {
    from_json(&document.to_string()).unwrap()
}

pub fn point(document: &Value) -> Point {
    solve(&typed(document)).unwrap().points.remove(0)
}

pub fn green(document: &Value, request: Value) -> GreenTable {
    green_function(&typed(document), &from_json(&request.to_string()).unwrap()).unwrap()
}

pub fn classes(document: &Value) -> Vec<Class> {
    analyze(&typed(document)).unwrap().classes
}

/// A tracer on the sites of species A, at 1000 K.
pub fn tracer(lattice: Value, positions: Value, cutoff: f64) -> Value {
    let sites: Vec<Value> =
        positions.as_array().unwrap().iter().map(|at| json!({"species": "A", "position": at})).collect();
    json!({
        "version": 1,
        "crystal": {"lattice": lattice, "sites": sites},
        "network": {"species": "A", "cutoff": cutoff},
        "temperatures": [1000],
    })
}

/// A tracer on the chains of the A15 structure, which run along all three axes and never meet.
pub fn a15() -> Value {
    let sites = json!([
        [0.25, 0, 0.5],
        [0.75, 0, 0.5],
        [0.5, 0.25, 0],
        [0.5, 0.75, 0],
        [0, 0.5, 0.25],
        [0, 0.5, 0.75]
    ]);
    tracer(json!([[5, 0, 0], [0, 5, 0], [0, 0, 5]]), sites, 3.2)
}

/// The document with its entries replaced. `numbers` gives a class's energy and prefactor, or `None` to leave it out.
pub fn listing(document: &Value, mut numbers: impl FnMut(usize, &Class) -> Option<(f64, f64)>) -> Value {
    let mut listed = document.clone();
    listed["vacancy"] = json!({"sites": [], "jumps": []});
    let shells = document["solute"]["shells"].as_u64().unwrap_or(1);
    listed["solute"] = json!({"shells": shells, "sites": [], "pairs": [], "jumps": [], "exchanges": []});
    for (index, class) in classes(document).iter().enumerate() {
        let Some((energy, prefactor)) = numbers(index, class) else { continue };
        let mut entry = json!(class.member);
        let fields = if class.kind.is_jump() { ["barrier", "frequency"] } else { ["energy", "prefactor"] };
        (entry[fields[0]], entry[fields[1]]) = (json!(energy), json!(prefactor));
        let (owner, list) = class.kind.list().split_once('.').unwrap();
        listed[owner][list].as_array_mut().unwrap().push(entry);
    }
    listed
}

/// The numbers that are in force for a class.
pub fn numbers(class: &Class) -> (f64, f64) {
    (class.energy.or(class.barrier).unwrap(), class.prefactor.or(class.frequency).unwrap())
}

/// A tracer whose bare jumps, shortest first, have these frequencies.
pub fn with_frequencies(document: &Value, frequencies: &[f64]) -> Value {
    let mut next = frequencies.iter();
    listing(document, |_, class| (class.kind == ClassKind::VacancyJump).then(|| (0.0, *next.next().unwrap())))
}

pub fn tensors(point: &Point) -> [Tensor; 4] {
    [&point.dv, &point.lss, &point.lsv, &point.l1vv].map(Clone::clone)
}

/// The relative error of Dv, Lss, Lsv and L1vv, as docs/accuracy.md defines it.
pub fn deviation(got: &[Tensor; 4], want: &[Tensor; 4]) -> f64 {
    let mut worst: f64 = 0.0;
    for (tensor, scales) in [&[0][..], &[1], &[1, 2], &[0, 1, 3]].into_iter().enumerate() {
        let scale = |i: usize| scales.iter().map(|&k| want[k][i][i].abs()).fold(0.0, f64::max).sqrt();
        for (i, row) in want[tensor].iter().enumerate() {
            for (j, value) in row.iter().enumerate().filter(|&(j, value)| got[tensor][i][j] != *value) {
                let off = (got[tensor][i][j] - value).abs() / scale(i) / scale(j);
                // `max` would drop a NaN.
                assert!(off.is_finite());
                worst = worst.max(off);
            }
        }
    }
    worst
}

/// Two results of one problem must meet the accuracy, and agree within the errors that they claim.
#[track_caller]
pub fn assert_agree(first: &Point, second: &Point, accuracy: f64) {
    let off = deviation(&tensors(first), &tensors(second));
    assert!(first.error.max(second.error) <= accuracy, "claim {:e} and {:e}", first.error, second.error);
    assert!(
        off <= first.error + second.error,
        "off by {off:e}, but claim {:e} and {:e}",
        first.error,
        second.error
    );
}

#[track_caller]
pub fn assert_near(got: f64, want: f64, tolerance: f64) {
    assert!((got - want).abs() <= tolerance, "{got} is not within {tolerance:e} of {want}");
}
