//! The irreducible points of a Γ-centred mesh.

use std::f64::consts::TAU;

use nalgebra::Matrix3;

use crate::math::Cell;
use crate::math::lanes::{Lanes, WIDTH};

/// How a rotation of the net acts on the mesh's indices, if it takes the mesh onto itself.
pub fn on_mesh(rotation: &Matrix3<i32>, divisions: [usize; 3]) -> Option<Matrix3<i32>> {
    let scaled = Matrix3::from_fn(|i, j| rotation[(j, i)] * divisions[i] as i32);
    let whole = (0..3).all(|j| scaled.column(j).iter().all(|element| element % divisions[j] as i32 == 0));
    whole.then(|| Matrix3::from_fn(|i, j| scaled[(i, j)] / divisions[j] as i32))
}

/// Four planes of the mesh.
pub struct Planes {
    /// Their outer coordinates.
    pub outer: Lanes,
    /// Each line that has an irreducible point: its middle node, and its points' inner nodes and weights.
    pub lines: Vec<(usize, Vec<(usize, Lanes)>)>,
}

/// One point of each class but Γ, weighted by the class's share of the mesh.
pub struct Wedge {
    /// The coordinates of the nodes along each axis, in (−π, π].
    pub nodes: [Vec<f64>; 3],
    /// The points.
    pub planes: Vec<Planes>,
    /// How many there are, with Γ.
    pub count: usize,
}

impl Wedge {
    /// Reduces a mesh by a group that acts on its indices, and by time reversal.
    pub fn new(divisions: [usize; 3], group: &[Matrix3<i32>]) -> Self {
        let sizes = class_sizes(divisions, group);
        let nodes = divisions
            .map(|n| (0..n).map(|k| TAU * (k as f64 - centre(n) as f64) / n as f64).collect::<Vec<_>>());
        let [outer, middle, inner] = divisions;
        let share = 1.0 / sizes.len() as f64;
        let planes = (centre(outer)..outer).step_by(WIDTH).map(|first| {
            let plane = |lane: usize| first + lane;
            let size = |plane: usize, line: usize, node: usize| {
                *sizes.get((plane * middle + line) * inner + node).unwrap_or(&0)
            };
            let points = |line: usize| -> Vec<_> {
                let all =
                    (0..inner).map(|node| (node, [0, 1, 2, 3].map(|lane| size(plane(lane), line, node))));
                let weighted = all.filter(|(_, sizes)| *sizes != [0; WIDTH]);
                weighted.map(|(node, sizes)| (node, Lanes::new(sizes.map(f64::from)) * share)).collect()
            };
            Planes {
                outer: Lanes::new([0, 1, 2, 3].map(|lane| nodes[0][plane(lane).min(outer - 1)])),
                lines: (0..middle)
                    .map(|line| (line, points(line)))
                    .filter(|line| !line.1.is_empty())
                    .collect(),
            }
        });
        Self { planes: planes.collect(), count: 1 + sizes.iter().filter(|&&size| size > 0).count(), nodes }
    }
}

/// The node that is at q = 0.
fn centre(divisions: usize) -> usize {
    (divisions - 1) / 2
}

/// The size of each point's class if it is the last of that class, and otherwise 0. Γ gets 0.
fn class_sizes(divisions: [usize; 3], group: &[Matrix3<i32>]) -> Vec<u8> {
    let mut actions = group.to_vec();
    actions.extend(group.iter().map(|action| -action).filter(|reversed| !group.contains(reversed)));
    let (counts, centres) =
        (Cell::from(divisions.map(|n| n as i32)), Cell::from(divisions.map(|n| centre(n) as i32)));
    // Tables that wrap an image's coordinates and give their parts of its index, with no branch or division.
    let margin = actions.iter().map(|action| (action.abs() * counts).max()).max().unwrap_or(0);
    let strides = [divisions[1] * divisions[2], divisions[2], 1];
    let parts = [0, 1, 2].map(|axis| -> Vec<usize> {
        (-margin..=margin)
            .map(|k| (k + centres[axis]).rem_euclid(counts[axis]) as usize * strides[axis])
            .collect()
    });
    let [outer_parts, middle_parts, inner_parts] = &parts;
    // Of an image with the margin added to each coordinate.
    let index =
        |[x, y, z]: [i32; 3]| outer_parts[x as usize] + middle_parts[y as usize] + inner_parts[z as usize];
    let total = divisions.iter().product();
    let (mut sizes, mut seen) = (vec![0_u8; total], vec![false; total]);
    seen[index([margin; 3])] = true;
    // The images of the point of a line that has 0 for its inner coordinate, and of one step along it.
    let mut of_line: Vec<[[i32; 3]; 2]> =
        actions.iter().map(|action| [[0; 3], action.column(2).into()]).collect();
    let mut own = total;
    for outer in (centres.x..counts.x).rev() {
        for middle in (0..counts.y).rev() {
            own -= divisions[2];
            if !seen[own..][..divisions[2]].contains(&false) {
                continue;
            }
            let start = Cell::new(outer - centres.x, middle - centres.y, 0);
            of_line
                .iter_mut()
                .zip(&actions)
                .for_each(|(images, action)| images[0] = (action * start).add_scalar(margin).into());
            for inner in (0..divisions[2]).rev() {
                if !seen[own + inner] {
                    let (steps, mut size) = (inner as i32 - centres.z, 0);
                    for [[x, y, z], [dx, dy, dz]] in &of_line {
                        let image = index([x + steps * dx, y + steps * dy, z + steps * dz]);
                        size += u8::from(!std::mem::replace(&mut seen[image], true));
                    }
                    sizes[own + inner] = size;
                }
            }
        }
    }
    sizes
}
