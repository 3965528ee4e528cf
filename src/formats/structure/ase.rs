//! The JSON of ASE: a database of numbered rows, as `ase.io.write` makes it, or one encoded `Atoms`.

use std::collections::BTreeMap;

use nalgebra::{Matrix3, Vector3};
use serde_json::Value;

use super::cell::{FileCell, OCCUPANCY_SLACK, check_atom_count, partial_occupancy};
use super::species::name_by_atomic_numbers;
use crate::{Error, Result, Warning};

/// Whether the JSON holds atoms.
pub(super) fn recognises(json: &Value) -> bool {
    !rows(json).is_empty()
}

pub(super) fn read(json: &Value, warnings: &mut Vec<Warning>) -> Result<FileCell> {
    let rows = rows(json);
    let Some(row) = rows.first() else {
        return Err(Error::invalid(
            "",
            "The JSON holds no ASE atoms, with \"numbers\", \"positions\" and \"cell\".",
        ));
    };
    if rows.len() > 1 {
        warnings
            .push(Warning::new("", format!("The file holds {} structures; the first was read.", rows.len())));
    }
    let array = |field: &str, length: Option<usize>, wanted: &str| {
        let values = numbers(&row[field]).filter(|values| length.is_none_or(|length| values.len() == length));
        values.ok_or_else(|| Error::invalid(field, format!("Give {wanted}.")))
    };
    let atomic_numbers = array("numbers", None, "a list of atomic numbers")?;
    check_atom_count(atomic_numbers.len())?;
    let positions = array("positions", Some(3 * atomic_numbers.len()), "three coordinates for each atom")?;
    let vectors = Matrix3::from_vec(array("cell", Some(9), "three vectors of three numbers")?);
    let periodic = match numbers(&row["pbc"]).as_deref() {
        Some(&[a, b, c]) => [a, b, c].map(|flag| flag != 0.0),
        _ => [row["pbc"] != false; 3],
    };
    check_occupancy(&row["info"]["occupancy"])?;
    check_occupancy(&row["data"]["occupancy"])?;

    let mut names: Vec<String> = atomic_numbers.iter().map(f64::to_string).collect();
    name_by_atomic_numbers(names.iter_mut()).map_err(|error| Error { path: "numbers".into(), ..error })?;
    let atoms = names.into_iter().zip(positions.chunks(3).map(Vector3::from_row_slice));
    FileCell::from_cartesian(vectors, periodic, atoms.collect(), warnings)
        .map_err(|error| Error { path: "cell".into(), ..error })
}

/// ASE keeps the occupancies of a CIF as `{kind of site: {species: share}}`, and then puts the main species there.
pub(super) fn check_occupancy(kinds: &Value) -> Result<()> {
    let mut sites = Vec::new();
    for (kind, shares) in kinds.as_object().into_iter().flatten() {
        for (species, share) in shares.as_object().into_iter().flatten() {
            let partial = share.as_f64().filter(|&share| share < 1.0 - OCCUPANCY_SLACK);
            sites.extend(partial.map(|share| format!("site {kind} ({species} {share})")));
        }
    }
    if sites.is_empty() { Ok(()) } else { Err(partial_occupancy(&sites)) }
}

/// Every set of atoms: the JSON itself, the items of a list, or a database's rows by their numbers.
fn rows(json: &Value) -> Vec<&Value> {
    let numbered =
        json.as_object().into_iter().flatten().filter_map(|(id, row)| Some((id.parse::<u32>().ok()?, row)));
    let mut rows = vec![json];
    rows.extend(json.as_array().into_iter().flatten());
    rows.extend(numbered.collect::<BTreeMap<_, _>>().into_values());
    rows.retain(|row| row.get("numbers").is_some() && row.get("positions").is_some());
    rows
}

/// The numbers of an array, row by row. ASE writes `{"__ndarray__": [shape, type, numbers]}`, and wraps a cell once more.
fn numbers(json: &Value) -> Option<Vec<f64>> {
    match json {
        Value::Number(number) => Some(vec![number.as_f64()?]),
        Value::Bool(flag) => Some(vec![f64::from(*flag)]),
        Value::Array(items) => Some(items.iter().map(numbers).collect::<Option<Vec<_>>>()?.concat()),
        Value::Object(fields) => numbers(fields.get("array").or_else(|| fields.get("__ndarray__")?.get(2))?),
        _ => None,
    }
}
