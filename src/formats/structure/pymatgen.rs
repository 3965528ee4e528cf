//! The JSON of a pymatgen `Structure`, alone or inside an entry, a list or a database record.

use nalgebra::{Matrix3, Vector3};
use serde_json::Value;

use super::cell::{Atom, FileCell, Lattice, OCCUPANCY_SLACK, check_atom_count, partial_occupancy};
use crate::crystal::elements::element;
use crate::wording::quoted;
use crate::{Error, Result, Warning};

/// Whether the JSON holds a structure.
pub(super) fn recognises(json: &Value) -> bool {
    !structures(json).is_empty()
}

pub(super) fn read(json: &Value, warnings: &mut Vec<Warning>) -> Result<FileCell> {
    let found = structures(json);
    let Some((path, structure)) = found.first() else {
        let message =
            "The JSON holds no structure of pymatgen or ASE. Save Structure.as_dict(), or use ase.io.write.";
        return Err(Error::invalid("", message));
    };
    if found.len() > 1 {
        let place = quoted(path.trim_start_matches('.'));
        let message = format!("The file holds {} structures; the one at {place} was read.", found.len());
        warnings.push(Warning::new("", message));
    }
    let lattice = lattice(&structure["lattice"])?;
    let sites = structure["sites"].as_array().map_or(&[][..], Vec::as_slice);
    check_atom_count(sites.len())?;
    let (mut atoms, mut partial) = (Vec::new(), Vec::new());
    for (index, site) in sites.iter().enumerate() {
        let refuse = |field: &str, message: &str| Error::invalid(format!("sites[{index}].{field}"), message);
        let position = match &site["abc"] {
            Value::Null => vector(&site["xyz"]).map(|xyz| lattice.fractional(xyz)),
            abc => vector(abc),
        };
        let position = position.ok_or_else(|| refuse("abc", "Give three coordinates."))?;
        let shares = shares(&site["species"])
            .ok_or_else(|| refuse("species", "List each \"element\" with its \"occu\"."))?;
        // Two charge states of one element still fill the site with it.
        let filled: f64 = shares.iter().map(|share| share.occupancy).sum();
        if shares.iter().all(|share| share.element == shares[0].element) && filled >= 1.0 - OCCUPANCY_SLACK {
            atoms.push(Atom { species: shares[0].name(), position });
        } else {
            let parts: Vec<_> =
                shares.iter().take(8).map(|share| format!("{} {}", share.element, share.occupancy)).collect();
            partial.push(format!("sites[{index}] ({})", parts.join(", ")));
        }
    }
    if !partial.is_empty() {
        return Err(partial_occupancy(&partial));
    }
    let periodic = [0, 1, 2].map(|axis| structure["lattice"]["pbc"][axis] != false);
    if periodic == [true; 3] {
        return Ok(FileCell { lattice, atoms });
    }
    let cartesian = atoms.into_iter().map(|atom| (atom.species, lattice.vectors * atom.position));
    FileCell::from_cartesian(lattice.vectors, periodic, cartesian.collect(), warnings)
}

/// Every structure in the JSON, with its path. An object's own `structure` comes before the rest of it.
fn structures(json: &Value) -> Vec<(String, &Value)> {
    let mut found = Vec::new();
    let mut search = |step: &dyn Fn() -> String, value| {
        found.extend(structures(value).into_iter().map(|(path, structure)| (step() + &path, structure)));
    };
    match json {
        Value::Object(_) if json["lattice"].is_object() && json["sites"].is_array() => {
            return vec![(String::new(), json)];
        }
        Value::Object(fields) => {
            for own in [true, false] {
                let is_own = |key: &str| ["structure", "final_structure", "output"].contains(&key);
                for (key, value) in fields.iter().filter(|(key, _)| is_own(key) == own) {
                    search(&|| format!(".{key}"), value);
                }
            }
        }
        Value::Array(items) => {
            items.iter().enumerate().for_each(|(index, item)| search(&|| format!("[{index}]"), item))
        }
        _ => {}
    }
    found
}

fn lattice(json: &Value) -> Result<Lattice> {
    let numbers =
        |keys: [&str; 3]| Some([json[keys[0]].as_f64()?, json[keys[1]].as_f64()?, json[keys[2]].as_f64()?]);
    // Monty writes a NumPy array as an object with its rows under "data".
    let matrix = json["matrix"].get("data").unwrap_or(&json["matrix"]);
    let rows = matrix.as_array().and_then(|rows| rows.iter().map(vector).collect::<Option<Vec<_>>>());
    let lattice = match (rows, numbers(["a", "b", "c"]), numbers(["alpha", "beta", "gamma"])) {
        (Some(rows), ..) if rows.len() == 3 => Lattice::new(Matrix3::from_columns(&rows)),
        (_, Some(lengths), Some(angles)) if matrix.is_null() => Lattice::from_parameters(lengths, angles),
        _ => Err(Error::invalid("", "Give three rows of three numbers.")),
    };
    lattice.map_err(|error| Error { path: "lattice.matrix".into(), ..error })
}

fn vector(json: &Value) -> Option<Vector3<f64>> {
    let [x, y, z] = json.as_array()?.as_slice() else { return None };
    Some(Vector3::new(x.as_f64()?, y.as_f64()?, z.as_f64()?))
}

/// One of the species on a site.
struct Share {
    element: String,
    charge: Option<f64>,
    occupancy: f64,
}

impl Share {
    /// As in `Fe2+`.
    fn name(&self) -> String {
        let charge = self.charge.filter(|&charge| charge != 0.0 && element(&self.element).is_some());
        let charge = charge.map(|charge| format!("{}{}", charge.abs(), if charge < 0.0 { '-' } else { '+' }));
        self.element.clone() + &charge.unwrap_or_default()
    }
}

fn shares(json: &Value) -> Option<Vec<Share>> {
    let share = |entry: &Value| {
        let occupancy = entry.get("occu").map_or(Some(1.0), Value::as_f64)?;
        let element = entry["element"].as_str().filter(|name| !name.is_empty())?;
        Some(Share { element: element.to_owned(), charge: entry["oxidation_state"].as_f64(), occupancy })
    };
    json.as_array().filter(|entries| !entries.is_empty())?.iter().map(share).collect()
}
