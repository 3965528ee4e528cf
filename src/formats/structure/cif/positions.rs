//! The coordinates of a CIF's sites: fractional, or else Cartesian in the frame that the file states.

use nalgebra::{Matrix3, Vector3};

use super::syntax::{Block, Value};
use crate::formats::structure::cell::{Lattice, unrounded};
use crate::formats::text::fault;
use crate::{Result, Warning};

const FRACTIONAL: &str = "_atom_site_fract_";
const CARTESIAN: &str = "_atom_site_cartn_";

/// The coordinates as the file has them.
pub(super) struct Positions<'a> {
    /// The start of their tags.
    stem: &'static str,
    /// For x, y and z; or in CIF 2, first, a list of all three.
    columns: [&'a [Value<'a>]; 3],
    /// From Cartesian coordinates to fractional ones: a matrix, and a shift after it.
    to_fractional: Option<(Matrix3<f64>, Vector3<f64>)>,
}

/// Whether the block gives coordinates of either kind, in a sound loop or not.
pub(super) fn are_given(block: &Block) -> bool {
    [FRACTIONAL, CARTESIAN]
        .iter()
        .any(|stem| first_column(block, stem).map_or(true, |column| !column.is_empty()))
}

fn first_column<'a>(block: &'a Block, stem: &str) -> Result<&'a [Value<'a>]> {
    block.column(&[&format!("{stem}x"), &format!("{stem}xyz")])
}

impl<'a> Positions<'a> {
    pub fn new(block: &'a Block, lattice: &Lattice, warnings: &mut Vec<Warning>) -> Result<Self> {
        let stem = if first_column(block, FRACTIONAL)?.is_empty() { CARTESIAN } else { FRACTIONAL };
        let columns = [
            first_column(block, stem)?,
            block.column(&[&format!("{stem}y")])?,
            block.column(&[&format!("{stem}z")])?,
        ];
        let to_fractional = (stem == CARTESIAN).then(|| frame(block, lattice, warnings)).transpose()?;
        Ok(Self { stem, columns, to_fractional })
    }

    /// The line of each row.
    pub fn lines(&self) -> impl ExactSizeIterator<Item = usize> {
        self.columns[0].iter().map(|value| value.line)
    }

    pub fn fractional(&self, row: usize) -> Result<Vector3<f64>> {
        let first = &self.columns[0][row];
        let list = first.items();
        let mut written = Vector3::zeros();
        for (k, axis) in ["x", "y", "z"].into_iter().enumerate() {
            let value = if list.is_empty() { self.columns[k].get(row) } else { list.get(k) };
            let unknown = Value { text: "?".into(), line: first.line };
            written[k] = value.unwrap_or(&unknown).number(&format!("{}{axis}", self.stem))?;
        }
        Ok(match self.to_fractional {
            Some((matrix, shift)) => matrix * written + shift,
            None => written.map(|x| unrounded(x, 4)),
        })
    }
}

/// A file may state the matrix either way round, under the core's tags or mmCIF's. Without one, a is along x and b in
/// the xy plane, as most programs have it.
fn frame(
    block: &Block,
    lattice: &Lattice,
    warnings: &mut Vec<Warning>,
) -> Result<(Matrix3<f64>, Vector3<f64>)> {
    let stated = match (transformation(block, "fract")?, transformation(block, "cartn")?) {
        (Some(to_fractional), _) => Some(to_fractional),
        (None, Some((matrix, shift))) => {
            let inverse = matrix.try_inverse().unwrap_or_default();
            Some((inverse, -inverse * shift))
        }
        (None, None) => None,
    };
    let Some((matrix, shift)) = stated else {
        let metric = lattice.vectors.tr_mul(&lattice.vectors);
        if metric != Matrix3::from_diagonal(&metric.diagonal()) {
            let message = "The file has Cartesian positions and does not state their axes. They are taken with a along \
                           x and b in the xy plane. Check the structure.";
            warnings.push(Warning::new("crystal.sites", message));
        }
        return Ok((lattice.vectors.try_inverse().unwrap_or_default(), Vector3::zeros()));
    };
    // The matrix must be the inverse lattice but for a rotation. Its few digits then give way to the cell's own.
    let turn = lattice.vectors * matrix;
    let misfit = turn.tr_mul(&turn) - Matrix3::identity();
    if !misfit.iter().all(|x| x.abs() < 0.01) {
        let message =
            "The matrix between Cartesian and fractional positions does not fit the cell. Mend one of them.";
        return Err(fault(block.line, message));
    }
    Ok((matrix * (Matrix3::identity() - misfit / 2.0), shift))
}

/// The matrix and the shift that give coordinates of this `kind`, if the file has them.
fn transformation(block: &Block, kind: &str) -> Result<Option<(Matrix3<f64>, Vector3<f64>)>> {
    let element = |core: String, macromolecular: String| {
        let tags = [
            format!("_atom_sites_{kind}_tran_{core}"),
            format!("_atom_sites_{kind}_transf_{macromolecular}"),
            format!(
                "_atom_sites_{kind}_transform_{}",
                core.replace("matrix", "mat").replace("vector", "vec")
            ),
        ];
        block.item(&tags.each_ref().map(String::as_str)).map(|value| value.number(&tags[0])).transpose()
    };
    let (mut matrix, mut shift, mut is_stated) = (Matrix3::zeros(), Vector3::zeros(), false);
    for i in 1..=3 {
        for j in 1..=3 {
            let value = element(format!("matrix_{i}{j}"), format!("matrix[{i}][{j}]"))?;
            is_stated |= value.is_some();
            matrix[(i - 1, j - 1)] = value.unwrap_or(0.0);
        }
        shift[i - 1] = element(format!("vector_{i}"), format!("vector[{i}]"))?.unwrap_or(0.0);
    }
    Ok(is_stated.then_some((matrix, shift)))
}
