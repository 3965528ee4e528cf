//! The principal directions of the solute's diffusion, followed across temperatures and named.

use nalgebra::{Matrix3, Vector3};

use super::measured::{Measured, axis};
use super::ratios::solute_moves;
use super::state::State;
use crate::document::Crystal;
use crate::document::tensors::matrix;

/// Unit vectors whose cross product is shorter than this are parallel.
const PARALLEL: f64 = 1e-4;

/// An orthonormal frame for each temperature, and its columns grouped by equal transport.
pub(super) struct Directions {
    pub frames: Vec<Matrix3<f64>>,
    pub groups: Vec<Group>,
}

pub(super) struct Group {
    pub label: String,
    /// A column of the frames that belongs to it.
    pub column: usize,
    /// All its columns, at the last temperature.
    pub axes: Vec<Vec<f64>>,
}

impl Directions {
    /// `probes` holds at most one more tensor for each state, to tell apart directions that are equal by accident.
    pub fn new(crystal: &Crystal, states: &[State], probes: &[Measured]) -> Self {
        let dimension = crystal.lattice.len();
        let deciding: Vec<Vec<_>> = (states.iter().enumerate())
            .map(|(k, state)| state.deciding().into_iter().chain(probes.get(k).copied()).collect())
            .collect();
        // A first pass finds the axes that some temperatures leave open.
        let pairs = || states.iter().zip(&deciding);
        let mut frame =
            pairs().rev().fold(Matrix3::identity(), |frame, (state, tensors)| state.frame(tensors, frame));
        let follow = |(state, tensors): (&State, &Vec<_>)| {
            frame = state.frame(tensors, frame);
            frame
        };
        let frames: Vec<_> = pairs().map(follow).collect();

        let on_frames =
            deciding.iter().zip(&frames).flat_map(|(tensors, frame)| tensors.iter().map(|t| t.on(frame)));
        let diagonal: Vec<_> = on_frames.collect();
        let mut columns: Vec<Vec<usize>> = Vec::new();
        for column in moving_columns(states, &frames, dimension) {
            let equal =
                |other: usize| diagonal.iter().all(|t| t.at(column, column).agrees_with(t.at(other, other)));
            match columns.iter_mut().find(|group| equal(group[0])) {
                Some(group) => group.push(column),
                None => columns.push(vec![column]),
            }
        }
        if let Some(plane) = columns.iter().position(|group| group.len() == 2) {
            columns.swap(0, plane);
        }
        let group = |(index, columns): (usize, &Vec<usize>)| Group {
            label: label(crystal, &frames, columns, index),
            column: columns[0],
            axes: columns.iter().map(|&column| axis(&frame, column, dimension)).collect(),
        };
        let groups = columns.iter().enumerate().map(group).collect();
        Self { frames, groups }
    }
}

/// The columns along which anything diffuses at some temperature. Where the rates underflow, the ratios still tell.
/// With neither, every column is kept, to show its zeros.
fn moving_columns(states: &[State], frames: &[Matrix3<f64>], dimension: usize) -> Vec<usize> {
    let moves = |&column: &usize| {
        states.iter().zip(frames).any(|(state, frame)| {
            [state.dv, state.lss].iter().any(|tensor| tensor.on(frame).at(column, column).has_digits())
                || state.lss.is_known() && solute_moves(&state.point, frame, column)
        })
    };
    let moving: Vec<_> = (0..dimension).filter(moves).collect();
    if moving.is_empty() { (0..dimension).collect() } else { moving }
}

fn label(crystal: &Crystal, frames: &[Matrix3<f64>], columns: &[usize], index: usize) -> String {
    let name = |column: usize| {
        let first = frames[0].column(column).into_owned();
        let fixed = frames.iter().all(|frame| frame.column(column).cross(&first).norm() < PARALLEL);
        fixed.then(|| direction_name(crystal, first))?
    };
    match *columns {
        _ if columns.len() == crystal.lattice.len() => "isotropic".into(),
        [a, b] => name(3 - a - b).map_or_else(|| "in plane".into(), |normal| format!("⊥ {normal}")),
        _ => name(columns[0]).map_or_else(|| format!("axis {}", index + 1), |along| format!("∥ {along}")),
    }
}

/// A Cartesian axis, or else a short direction of the document's lattice.
fn direction_name(crystal: &Crystal, direction: Vector3<f64>) -> Option<String> {
    if let Some(k) = (0..3).find(|&k| direction.cross(&Vector3::ith(k, 1.0)).norm() < PARALLEL) {
        return Some(["x", "y", "z"][k].into());
    }
    let dimension = crystal.lattice.len();
    let mut vectors = matrix(&crystal.lattice).transpose();
    if dimension == 2 {
        vectors[(2, 2)] = 1.0;
    }
    let along = vectors.try_inverse()? * direction;
    let along = along / along[along.iamax()];
    let parallel =
        |indices: &Vector3<f64>| (vectors * indices).normalize().cross(&direction).norm() < PARALLEL;
    let indices = (1..=4).map(|largest| (along * f64::from(largest)).map(f64::round)).find(parallel)?;
    let indices: Vec<_> = indices.iter().take(dimension).map(|&index| (index as i32).to_string()).collect();
    Some(format!("[{}]", indices.join(" ")))
}
