//! From the elastic constants of a document to the host's stiffness C and compliance S, with σ = C:ε and ε = S:σ.

use std::collections::BTreeMap;

use nalgebra::{Matrix3, Matrix6, Vector3};

use super::elastic_constants::ElasticConstants;
use super::settings::{brief, within};
use crate::crystal::tensors::{
    MANDEL_FACTORS, Mandel, Turnings, stiffness_relations, turning, voigt_indices, voigt_pairs,
};
use crate::crystal::{Structure, channels};
use crate::error::{Error, Result, Warning};
use crate::math::cholesky::Symmetric;
use crate::math::independent::Relations;
use crate::math::order::sorted_by_key;
use crate::wording::{listed, quoted};

const PATH: &str = "elasticConstants";
/// In eV/Å³, from the SI's elementary charge. One N/m is ten times as many eV/Å².
const GIGAPASCAL: f64 = 1.0 / 160.217_663_4;
/// Constants that symmetry makes equal may differ by this part of the largest, as rounded or computed ones do.
const MISMATCH: f64 = 0.01;
/// No constant is larger, so that their products fit in a double.
const LARGEST: f64 = 1e6;
/// In GPa: the largest constant of any crystal lies here, and one in Mbar, eV/Å³ or kbar seldom does.
const LIKELY: std::ops::Range<f64> = 3.0..1500.0;
/// A stiffness whose elimination cancels by more than this is unstable but for rounding.
const MOST_GROWTH: f64 = 1e6;
/// A symmetry axis this near to a Cartesian one, as a cosine off zero, lies along it.
const ALIGNED: f64 = 1e-3;
/// The constants that tables give, as Voigt's indices from 0. The rest are asked for only after these.
const USUAL: [(usize, usize); 9] = [(0, 0), (0, 1), (0, 2), (2, 2), (3, 3), (5, 5), (1, 1), (1, 2), (4, 4)];

/// In Mandel's form and the document's frame.
#[derive(Clone)]
pub struct Elasticity {
    /// C, in the document's unit.
    pub stiffness: Matrix6<f64>,
    /// S, in its inverse.
    pub compliance: Matrix6<f64>,
    /// That unit in eV/Å³, or in eV/Å² for a two-dimensional crystal.
    pub unit: f64,
    dimension: usize,
}

impl Elasticity {
    pub fn new(
        constants: &ElasticConstants,
        structure: &Structure,
        warnings: &mut Vec<Warning>,
    ) -> Result<Self> {
        let dimension = structure.dimension;
        let given = match constants {
            ElasticConstants::Named(named) => from_names(named, structure)?,
            ElasticConstants::Matrix(rows) => from_matrix(rows, dimension)?,
        };
        let turnings = Turnings::new(&structure.cartesian_rotations());
        let images =
            turnings.each.iter().map(|turning| turning * (given + given.transpose()) * turning.transpose());
        let stiffness = images.sum::<Matrix6<f64>>() / (2 * turnings.each.len()) as f64;
        let (size, change) = (in_voigt_form(&given).amax(), in_voigt_form(&(stiffness - given)).amax());
        if change > MISMATCH * size {
            let message = format!(
                "The matrix lacks the crystal's symmetry, so it was averaged, which changes a constant by {}. Check that it \
                 is in the Cartesian frame of the lattice, and in Voigt's order: xx, yy, zz, yz, xz, xy.",
                brief(change)
            );
            warnings.push(Warning::new(PATH, message));
        }
        let compliance = inverse(&stiffness, dimension).ok_or_else(|| {
            let message = "These constants are not positive definite, so the crystal would be unstable. Check their order \
                           and signs. A cubic crystal needs C11 > |C12|, C11 + 2 C12 > 0 and C44 > 0.";
            Error::invalid(PATH, message)
        })?;
        if dimension == 3 && !LIKELY.contains(&size) {
            let message = format!(
                "The largest is {} GPa, which is unlikely. They are in GPa: divide kbar by 10, and multiply Mbar by 100 or \
                 eV/Å³ by 160.2.",
                brief(size)
            );
            warnings.push(Warning::new(PATH, message));
        }
        let unit = if dimension == 3 { GIGAPASCAL } else { 10.0 * GIGAPASCAL };
        Ok(Self { stiffness, compliance, unit, dimension })
    }

    /// S in Å³/eV, which makes a volume of a dipole.
    pub fn volume_per_dipole(&self) -> Matrix6<f64> {
        self.compliance / self.unit
    }

    /// That of such a volume.
    pub fn volume_unit(&self) -> &'static str {
        if self.dimension == 3 { "Å³" } else { "Å²" }
    }

    /// C as the rows of Voigt's matrix.
    pub fn voigt_rows(&self) -> Vec<Vec<f64>> {
        /// The rounding of the mean over a group, as a part of the largest constant.
        const ROUNDING: f64 = 1e-12;
        let (voigt, indices) = (in_voigt_form(&self.stiffness), voigt_indices(6, self.dimension));
        let step = 10_f64.powi(-(ROUNDING * voigt.amax()).log10().ceil() as i32);
        indices
            .iter()
            .map(|&i| indices.iter().map(|&j| (voigt[(i, j)] * step).round() / step + 0.0).collect())
            .collect()
    }
}

fn in_voigt_form(mandel: &Matrix6<f64>) -> Matrix6<f64> {
    mandel.map_with_location(|i, j, element| element / (MANDEL_FACTORS[i] * MANDEL_FACTORS[j]))
}

fn in_mandel_form(voigt: &Matrix6<f64>) -> Matrix6<f64> {
    voigt.map_with_location(|i, j, element| element * (MANDEL_FACTORS[i] * MANDEL_FACTORS[j]))
}

/// On the components that the crystal has. `None` unless the matrix is positive definite there.
fn inverse(stiffness: &Matrix6<f64>, dimension: usize) -> Option<Matrix6<f64>> {
    let indices = voigt_indices(6, dimension);
    let mut matrix = Symmetric::zeros(indices.len());
    for (row, &i) in indices.iter().enumerate() {
        indices[..=row]
            .iter()
            .enumerate()
            .for_each(|(column, &j)| matrix.add(row, column, stiffness[(i, j)]));
    }
    let cholesky = matrix.factorise();
    let mut rows: Vec<Mandel> = indices.iter().map(|&index| Mandel::ith(index, 1.0)).collect();
    cholesky.solve(&mut rows);
    let mut inverse = Matrix6::zeros();
    indices.iter().zip(&rows).for_each(|(&index, row)| inverse.set_column(index, row));
    (cholesky.growth < MOST_GROWTH && inverse.iter().all(|element| element.abs() < LARGEST))
        .then_some(inverse)
}

fn constant(value: f64, path: impl FnOnce() -> String) -> Result<f64> {
    within(value, -LARGEST..=LARGEST, path, "a constant in GPa, not in Pa")
}

fn from_matrix(rows: &[Vec<f64>], dimension: usize) -> Result<Matrix6<f64>> {
    let indices = voigt_indices(6, dimension);
    let size = indices.len();
    if rows.len() != size || rows.iter().any(|row| row.len() != size) {
        let message = format!(
            "Give {size} rows of {size} numbers, or the independent constants by name, as in {{\"C11\": 243}}."
        );
        return Err(Error::invalid(PATH, message));
    }
    let mut voigt = Matrix6::zeros();
    for (row, column) in (0..size).flat_map(|row| (0..size).map(move |column| (row, column))) {
        voigt[(indices[row], indices[column])] =
            constant(rows[row][column], || format!("{PATH}[{row}][{column}]"))?;
    }
    let (i, j) = (voigt - voigt.transpose()).iamax_full();
    if (voigt[(i, j)] - voigt[(j, i)]).abs() > MISMATCH * voigt.amax() {
        let message = format!(
            "The matrix must be symmetric, but {} and {} differ. Give both the same value.",
            name(j, i),
            name(i, j)
        );
        return Err(Error::invalid(PATH, message));
    }
    Ok(in_mandel_form(&voigt))
}

/// As in `C12`.
fn name(i: usize, j: usize) -> String {
    format!("C{}{}", i + 1, j + 1)
}

/// The names of the constants that a crystal needs, as in `C11`; none if its axes do not lie as named constants need them to.
pub fn independent_names(structure: &Structure) -> Vec<String> {
    let pairs = voigt_pairs(structure.dimension);
    let Ok(axes) = crystal_axes(structure) else { return Vec::new() };
    let independent = relations_on(&axes, structure, &vec![None; pairs.len()]).independent;
    (0..pairs.len())
        .filter(|index| independent.contains(index))
        .map(|index| name(pairs[index].0, pairs[index].1))
        .collect()
}

/// How symmetry ties the constants on some axes. Those that are `given` count as independent first, and then the usual ones.
fn relations_on(axes: &Matrix3<f64>, structure: &Structure, given: &[Option<f64>]) -> Relations {
    let pairs = voigt_pairs(structure.dimension);
    let on_axes: Vec<Matrix3<f64>> =
        structure.cartesian_rotations().iter().map(|own| axes.tr_mul(own) * axes).collect();
    let preference = |&index: &usize| {
        let usual = USUAL.iter().position(|usual| *usual == pairs[index]).unwrap_or(USUAL.len());
        (usual + if given[index].is_some() { 0 } else { pairs.len() + USUAL.len() }) as i128
    };
    let order = sorted_by_key(&(0..pairs.len()).collect::<Vec<_>>(), preference);
    stiffness_relations(&Turnings::new(&on_axes), &pairs, &order)
}

/// The constants that symmetry leaves independent on the crystal's own axes must be given, and the rest follow.
fn from_names(named: &BTreeMap<String, f64>, structure: &Structure) -> Result<Matrix6<f64>> {
    let pairs = voigt_pairs(structure.dimension);
    let mut given: Vec<Option<f64>> = vec![None; pairs.len()];
    for (key, &value) in named {
        let is_it = |&(i, j): &(usize, usize)| {
            [name(i, j), name(j, i)].iter().any(|own| own.eq_ignore_ascii_case(key))
        };
        let path = || format!("{PATH}.{}", quoted(key).trim_matches('"'));
        let index = pairs.iter().position(is_it).ok_or_else(|| {
            Error::invalid(
                path(),
                "The crystal has no constant of this name. Write C with two of Voigt's indices, as in C11.",
            )
        })?;
        if given[index].replace(constant(value, path)?).is_some_and(|earlier| earlier != value) {
            return Err(Error::invalid(path(), "This constant is given twice, in two spellings. Keep one."));
        }
    }

    let axes = crystal_axes(structure)?;
    let relations = relations_on(&axes, structure, &given);
    let is_missing = |index: &usize| relations.independent.contains(index) && given[*index].is_none();
    let missing: Vec<String> =
        (0..pairs.len()).filter(is_missing).map(|index| name(pairs[index].0, pairs[index].1)).collect();
    if !missing.is_empty() {
        let message = format!(
            "A crystal of this symmetry has {} independent constants. Add {}, with 0 for any that is zero.",
            relations.independent.len(),
            listed(&missing)
        );
        return Err(Error::invalid(PATH, message));
    }

    let values = relations.complete(|index| given[index].unwrap_or_default());
    let mut voigt = Matrix6::zeros();
    pairs.iter().zip(&values).for_each(|(&(i, j), &value)| (voigt[(i, j)], voigt[(j, i)]) = (value, value));
    let disagrees = |&index: &usize| {
        given[index].is_some_and(|own| (own - values[index]).abs() > MISMATCH * voigt.amax())
    };
    if let Some(index) = (0..pairs.len()).find(disagrees) {
        let message = format!(
            "By the crystal's symmetry, the other constants make this {}. Remove it, or correct them.",
            brief(values[index])
        );
        return Err(Error::invalid(format!("{PATH}.{}", name(pairs[index].0, pairs[index].1)), message));
    }
    Ok(turning(&axes) * in_mandel_form(&voigt) * turning(&axes).transpose())
}

/// The axes that tables of constants refer to, as columns.
///
/// In a cubic, hexagonal or holohedral tetragonal crystal, symmetry fixes them as far as the constants can tell. In
/// any other, tables differ in which axis is which and in its sense, so they are the document's own.
fn crystal_axes(structure: &Structure) -> Result<Matrix3<f64>> {
    let group = structure.cartesian_rotations();
    let all = channels(&group, None);
    let main_axis = all[all.len() - 1].maps[0].row(0).transpose();
    let around_main_axis =
        |first: Vector3<f64>| Matrix3::from_columns(&[first, main_axis.cross(&first), main_axis]);
    let is_aligned = match structure.number {
        195.. => return Ok(all[0].maps[0].transpose()),
        168..=194 => return Ok(around_main_axis(all[0].maps[0].row(0).transpose())),
        89..=142 => return Ok(around_main_axis(shortest_across(structure, &main_axis))),
        75..=88 | 143..=167 => main_axis.xy().amax() < ALIGNED,
        _ => group.iter().all(|own| (own - Matrix3::from_diagonal(&own.diagonal())).amax() < ALIGNED),
    };
    let message = "In a crystal of this symmetry, named constants refer to x, y and z, and its axes do not lie along those. \
                   Turn the lattice so that they do, with the main axis along z, or give the 6×6 matrix in its present frame.";
    if is_aligned { Ok(Matrix3::identity()) } else { Err(Error::invalid(PATH, message)) }
}

/// The direction of the shortest lattice vector that is perpendicular to an axis: a, in a tetragonal crystal.
fn shortest_across(structure: &Structure, axis: &Vector3<f64>) -> Vector3<f64> {
    let steps = (0..125).map(|k| Vector3::new(k % 5, k / 5 % 5, k / 25).map(|digit| f64::from(digit - 2)));
    let across =
        steps.map(|steps| structure.lattice * steps).filter(|own| own.dot(axis).abs() < ALIGNED * own.norm());
    across.min_by(|a, b| a.norm().total_cmp(&b.norm())).unwrap_or_else(Vector3::x).normalize()
}
