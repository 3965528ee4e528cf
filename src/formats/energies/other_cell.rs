//! Tags that were made in another cell of the same crystal.
//!
//! `onsager` writes positions in a reduced primitive cell of its own choice, with an origin of its own, and does not say
//! which. There are few such cells, so each is tried. The right one puts every position on a site. A wrong one that does so
//! too is skewed against it, which stretches jumps and pairs: so the shortest jumps are preferred, and then the shortest
//! range of interaction.

use nalgebra::{Matrix3, Vector3};

use super::Row;
use crate::document::{ClassKind, Crystal};

/// A position this near a site, in Å, is on it.
const NEAR: f64 = 0.15;
/// Lengths within this factor may come in either order in a reduced cell.
const LIKE_LENGTH: f64 = 1.001;
/// Positions compared with sites, past which the search is given up.
const MOST_WORK: usize = 50_000_000;
/// More than any notebook has.
const MOST_ROWS: usize = 1000;

/// The rows in the `given` cell, once for each choice of cell and origin that fits them best. Many are alike by symmetry.
/// `species` is the one that they are for, if that is known.
pub(super) fn readings(
    given: &Crystal,
    primitive: &Crystal,
    species: Option<&str>,
    rows: &[Row],
) -> Vec<Vec<Row>> {
    let positions: Vec<Vector3<f64>> =
        rows.iter().flat_map(|row| &row.positions).map(|at| vector(at)).collect();
    let (lattice, dimension) = (columns(primitive), primitive.lattice.len());
    let sites = primitive.sites.iter().filter(|site| species.is_none_or(|species| site.species == species));
    let sites: Vec<Vector3<f64>> = sites.map(|site| vector(&site.position)).collect();
    let bases = reduced_bases(&lattice, dimension);
    let work =
        [bases.len(), positions.len(), sites.len(), sites.len()].into_iter().fold(1, usize::saturating_mul);
    let (Some(first), Some(into_given)) = (positions.first(), columns(given).try_inverse()) else {
        return Vec::new();
    };
    if work > MOST_WORK
        || rows.len() > MOST_ROWS
        || rows.iter().flat_map(|row| &row.positions).any(|at| at.len() != dimension)
    {
        return Vec::new();
    }

    let is_on_site = |at: Vector3<f64>| {
        sites.iter().any(|site| (lattice * (at - site).map(|x| x - x.round())).norm() < NEAR)
    };
    let mut fitting = Vec::new();
    for basis in &bases {
        for origin in sites.iter().map(|site| site - basis * first) {
            if positions.iter().all(|at| is_on_site(basis * at + origin)) {
                fitting.push((*basis, origin));
            }
        }
    }
    for measure in [length_of_jumps, range_of_interaction] {
        let size = |basis: &Matrix3<f64>| measure(&(lattice * basis), rows);
        let least = fitting.iter().map(|(basis, _)| size(basis)).fold(f64::INFINITY, f64::min);
        fitting.retain(|(basis, _)| size(basis) <= LIKE_LENGTH * least);
    }
    let reading = |(basis, origin): (Matrix3<f64>, Vector3<f64>)| {
        let moved = |at: &Vec<f64>| {
            (into_given * lattice * (basis * vector(at) + origin)).as_slice()[..dimension].to_vec()
        };
        rows.iter()
            .map(|row| Row { positions: row.positions.iter().map(moved).collect(), ..row.clone() })
            .collect()
    };
    fitting.into_iter().map(reading).collect()
}

/// With a zero for a third coordinate that a plane lacks.
fn vector(coordinates: &[f64]) -> Vector3<f64> {
    Vector3::from_fn(|k, _| coordinates.get(k).copied().unwrap_or(0.0))
}

/// The lattice vectors. A plane gets the unit vector along z for its third.
fn columns(crystal: &Crystal) -> Matrix3<f64> {
    Matrix3::from_columns(&[0, 1, 2].map(|k| crystal.lattice.get(k).map_or(Vector3::z(), |row| vector(row))))
}

/// Every basis whose vectors are as short as those of a reduced lattice, as whole multiples of them.
fn reduced_bases(lattice: &Matrix3<f64>, dimension: usize) -> Vec<Matrix3<f64>> {
    let steps = (0..27).map(|k| Vector3::new(k % 3, k / 3 % 3, k / 9).map(|digit| f64::from(digit - 1)));
    let steps: Vec<_> = steps.filter(|step| dimension == 3 || step.z == 0.0).collect();
    let thirds = if dimension == 3 { steps.clone() } else { vec![Vector3::z()] };
    let total_length =
        |basis: &Matrix3<f64>| (lattice * basis).column_iter().map(|side| side.norm()).sum::<f64>();
    let mut bases = Vec::new();
    for a in &steps {
        for b in &steps {
            bases.extend(thirds.iter().map(|c| Matrix3::from_columns(&[*a, *b, *c])).filter(|basis| {
                basis.determinant().abs().round() == 1.0
                    && total_length(basis) <= LIKE_LENGTH * total_length(&Matrix3::identity())
            }));
        }
    }
    bases
}

/// Of all the rows that are jumps together, in Å. A jump's ends are its last two positions.
fn length_of_jumps(lattice: &Matrix3<f64>, rows: &[Row]) -> f64 {
    let jumps = rows.iter().filter(|row| row.kind.is_jump());
    jumps
        .filter_map(|row| row.positions.last_chunk())
        .map(|[from, to]| (lattice * (vector(to) - vector(from))).norm())
        .sum()
}

/// In Å: the furthest that a pair's vacancy, or the nearer end of a jump, is from the solute, whose position comes first.
fn range_of_interaction(lattice: &Matrix3<f64>, rows: &[Row]) -> f64 {
    let beside_solute = rows.iter().filter(|row| matches!(row.kind, ClassKind::Pair | ClassKind::SoluteJump));
    let nearest = |row: &Row| {
        let (solute, vacancies) = row.positions.split_first()?;
        vacancies.iter().map(|vacancy| (lattice * (vector(vacancy) - vector(solute))).norm()).reduce(f64::min)
    };
    beside_solute.filter_map(nearest).fold(0.0, f64::max)
}
