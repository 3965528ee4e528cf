//! Documents with dipoles, and the measure of a response's error of docs/accuracy.md.

use itertools::Itertools;
use latticewalk::document::Problem;
use latticewalk::results::{Point, ResponsePoint};
use latticewalk::solver::Solver;
use nalgebra::DMatrix;
use serde_json::{Value, json};

use crate::support::{Random, classes, point, typed};

pub type Matrix = DMatrix<f64>;

/// Each tensor, with those whose largest element measures its error.
pub const YARDSTICKS: [(&str, &[&str]); 4] =
    [("Dv", &["Dv"]), ("Lss", &["Lss"]), ("Lsv", &["Lss", "Lsv"]), ("L1vv", &["Dv", "Lss", "L1vv"])];

pub fn preset(id: &str) -> Value {
    json!(latticewalk::presets::problem(id).unwrap())
}

/// With some fields set, in version 2.
pub fn with(document: &Value, fields: Value) -> Value {
    let mut changed = document.clone();
    changed["version"] = json!(2);
    fields.as_object().unwrap().iter().for_each(|(name, value)| changed[name] = value.clone());
    changed
}

pub fn at(id: &str, temperature: f64) -> Problem {
    typed(&with(&preset(id), json!({"temperatures": [temperature]})))
}

pub fn response(document: &Value) -> ResponsePoint {
    Solver::new().strain_response(&typed(document)).unwrap().points.remove(0)
}

/// What a new solver makes of some work, and each fraction that it reports as done.
pub fn with_progress<T>(work: impl FnOnce(&mut Solver) -> T) -> (T, Vec<f64>) {
    let (sender, fractions) = std::sync::mpsc::channel();
    let mut solver = Solver::new();
    solver.on_progress(move |fraction| sender.send(fraction).unwrap());
    (work(&mut solver), fractions.try_iter().collect())
}

/// The two ways to a response with a solute. The second is far slower, and mends whatever the first gets wrong and knows
/// to be wrong, so a test of the first must see that the second did not run.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Method {
    OneSolution,
    Differences,
}

/// The response, and the last method that it took. Differences have the second half of the progress.
pub fn response_and_method(document: &Value) -> (ResponsePoint, Method) {
    let (mut response, fractions) = with_progress(|solver| solver.strain_response(&typed(document)).unwrap());
    let took_differences = fractions.iter().any(|&fraction| 0.5 < fraction && fraction < 1.0);
    (response.points.remove(0), if took_differences { Method::Differences } else { Method::OneSolution })
}

pub fn strained(document: &Value, strain: &Matrix) -> Point {
    point(&with(document, json!({"strain": rows(strain)})))
}

/// Every number in some nested lists; none for `null`.
pub fn flat(tensor: &Value) -> Vec<f64> {
    tensor
        .as_array()
        .map_or_else(|| tensor.as_f64().into_iter().collect(), |all| all.iter().flat_map(flat).collect())
}

pub fn size(tensor: &Value) -> f64 {
    flat(tensor).into_iter().fold(0.0, |size, element| element.abs().max(size))
}

pub fn gap(got: &Value, want: &Value) -> f64 {
    // JSON has a NaN as null, which `flat` leaves out, and `zip_eq` then misses.
    flat(got).into_iter().zip_eq(flat(want)).fold(0.0, |gap, (own, other)| (own - other).abs().max(gap))
}

/// The largest gap between the tensors of two points, in the yardsticks that a `response` gives.
pub fn response_deviation(got: &Value, want: &Value, response: &Value) -> f64 {
    let of_tensor = |(name, measures): (&str, &[&str])| {
        let yardstick = measures.iter().map(|other| size(&response[other])).fold(0.0, f64::max);
        gap(&got[name], &want[name]) / if yardstick > 0.0 { yardstick } else { size(&response["Dv"]) }
    };
    YARDSTICKS.into_iter().map(of_tensor).inspect(|off| assert!(!off.is_nan())).fold(0.0, f64::max)
}

pub fn matrix(tensor: &Value) -> Matrix {
    let dimension = tensor.as_array().unwrap().len();
    Matrix::from_row_slice(dimension, dimension, &flat(tensor))
}

pub fn rows(matrix: &Matrix) -> Value {
    matrix.row_iter().map(|row| json!(row.iter().collect::<Vec<_>>())).collect()
}

/// The point whose every tensor `make` gives from its name. It has those that `like` has.
pub fn each_tensor(like: &Value, make: impl Fn(&str) -> Matrix) -> Value {
    let names = YARDSTICKS.into_iter().map(|(name, _)| name).filter(|name| !like[name].is_null());
    Value::Object(names.map(|name| (name.to_owned(), rows(&make(name)))).collect())
}

/// d:ε for one tensor of a response.
pub fn along(slope: &Value, strain: &Matrix) -> Matrix {
    Matrix::from_fn(strain.nrows(), strain.nrows(), |i, j| matrix(&slope[i][j]).dot(strain))
}

pub fn dimension(document: &Value) -> usize {
    document["crystal"]["lattice"].as_array().unwrap().len()
}

pub fn symmetric(random: &mut Random, dimension: usize, size: f64) -> Matrix {
    let any = Matrix::from_fn(dimension, dimension, |_, _| random.between(-size, size));
    (&any + any.transpose()) / 2.0
}

/// The document at its first temperature, with invented dipoles on its entries and on its other states. Some classes of the
/// solute's keep their defaults.
pub fn with_dipoles(document: &Value, random: &mut Random) -> Value {
    let mut dressed =
        with(document, json!({"temperatures": [document["temperatures"][0]], "accuracy": 1e-8}));
    for class in classes(document) {
        let (section, list) = class.kind.list().split_once('.').unwrap();
        if section == "solute" && random.between(0.0, 1.0) < 0.25 {
            continue;
        }
        let dipole = rows(&symmetric(random, dimension(document), 2.0));
        if let Some(&entry) = class.entries.last() {
            dressed[section][list][entry]["dipole"] = dipole;
        } else if !class.kind.is_jump() {
            let mut entry = json!(class.member);
            entry["dipole"] = dipole;
            let mut entries = dressed[section][list].as_array().cloned().unwrap_or_default();
            entries.push(entry);
            dressed[section][list] = json!(entries);
        }
    }
    dressed
}
