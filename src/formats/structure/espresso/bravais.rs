//! The lattice that each `ibrav` stands for, as the description of pw.x's input defines it from version 6.5 on.

use nalgebra::Matrix3;

use super::namelist::Namelist;
use crate::Result;
use crate::formats::text::fault;

/// The vectors as columns, in units of the lattice constant. `a` is that constant if it was given as `A`, in Å; the
/// other lengths and angles are then `B`, `C` and `cosAB` and so on, and otherwise `celldm`.
pub(super) fn vectors(kind: f64, system: &Namelist, a: Option<f64>) -> Result<Matrix3<f64>> {
    let ratio = |length: &str, celldm: &str| match a {
        Some(a) => Ok(system.required(length)? / a),
        None => system.required(celldm),
    };
    let (b, c) = (|| ratio("b", "celldm(2)"), || ratio("c", "celldm(3)"));
    // A cosine that is not given is 0.
    let cosine = |name: &str, celldm: &str| {
        system.number(if a.is_some() { name } else { celldm }).map(Option::unwrap_or_default)
    };
    let sine = |cosine: f64| (1.0 - cosine * cosine).sqrt();

    let rows: [[f64; 3]; 3] = match if kind.fract() == 0.0 { kind as i32 } else { 0 } {
        1 => [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]],
        2 => [[-0.5, 0.0, 0.5], [0.0, 0.5, 0.5], [-0.5, 0.5, 0.0]],
        3 => [[0.5, 0.5, 0.5], [-0.5, 0.5, 0.5], [-0.5, -0.5, 0.5]],
        -3 => [[-0.5, 0.5, 0.5], [0.5, -0.5, 0.5], [0.5, 0.5, -0.5]],
        4 => [[1.0, 0.0, 0.0], [-0.5, 0.75_f64.sqrt(), 0.0], [0.0, 0.0, c()?]],
        kind @ (5 | -5) => rhombohedral(cosine("cosab", "celldm(4)")?, kind < 0),
        6 => [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, c()?]],
        7 => {
            let z = c()? / 2.0;
            [[0.5, -0.5, z], [0.5, 0.5, z], [-0.5, -0.5, z]]
        }
        kind @ (8 | 9 | -9 | 91 | 10 | 11) => orthorhombic(kind, b()?, c()?),
        kind @ (12 | 13) => {
            let (b, c, cos) = (b()?, c()?, cosine("cosab", "celldm(4)")?);
            let second = [b * cos, b * sine(cos), 0.0];
            match kind {
                12 => [[1.0, 0.0, 0.0], second, [0.0, 0.0, c]],
                _ => [[0.5, 0.0, -c / 2.0], second, [0.5, 0.0, c / 2.0]],
            }
        }
        kind @ (-12 | -13) => {
            let (b, c, cos) = (b()?, c()?, cosine("cosac", "celldm(5)")?);
            let third = [c * cos, 0.0, c * sine(cos)];
            match kind {
                -12 => [[1.0, 0.0, 0.0], [0.0, b, 0.0], third],
                _ => [[0.5, b / 2.0, 0.0], [-0.5, b / 2.0, 0.0], third],
            }
        }
        14 => {
            let (b, c) = (b()?, c()?);
            let cos_bc = cosine("cosbc", "celldm(4)")?;
            let cos_ac = cosine("cosac", "celldm(5)")?;
            let cos_ab = cosine("cosab", "celldm(6)")?;
            let y = (cos_bc - cos_ac * cos_ab) / sine(cos_ab);
            let z = (1.0 - cos_ac * cos_ac - y * y).sqrt();
            [[1.0, 0.0, 0.0], [b * cos_ab, b * sine(cos_ab), 0.0], [c * cos_ac, c * y, c * z]]
        }
        _ => {
            return Err(fault(
                system.line,
                format!("There is no ibrav = {kind}. Give 0 and the card CELL_PARAMETERS."),
            ));
        }
    };
    Ok(Matrix3::from_column_slice(rows.as_flattened()))
}

/// With the threefold axis along z, or along `[111]`.
fn rhombohedral(cosine: f64, along_diagonal: bool) -> [[f64; 3]; 3] {
    let x = ((1.0 - cosine) / 2.0).sqrt();
    let y = ((1.0 - cosine) / 6.0).sqrt();
    let z = ((1.0 + 2.0 * cosine) / 3.0).sqrt();
    if !along_diagonal {
        return [[x, -y, z], [0.0, 2.0 * y, z], [-x, -y, z]];
    }
    let u = (z - 2.0 * 2.0_f64.sqrt() * y) / 3.0_f64.sqrt();
    let v = (z + 2.0_f64.sqrt() * y) / 3.0_f64.sqrt();
    [[u, v, v], [v, u, v], [v, v, u]]
}

fn orthorhombic(kind: i32, b: f64, c: f64) -> [[f64; 3]; 3] {
    let (y, z) = (b / 2.0, c / 2.0);
    match kind {
        8 => [[1.0, 0.0, 0.0], [0.0, b, 0.0], [0.0, 0.0, c]],
        9 => [[0.5, y, 0.0], [-0.5, y, 0.0], [0.0, 0.0, c]],
        -9 => [[0.5, -y, 0.0], [0.5, y, 0.0], [0.0, 0.0, c]],
        91 => [[1.0, 0.0, 0.0], [0.0, y, -z], [0.0, y, z]],
        10 => [[0.5, 0.0, z], [0.5, y, 0.0], [0.0, y, z]],
        _ => [[0.5, y, z], [-0.5, y, z], [-0.5, -y, z]],
    }
}
