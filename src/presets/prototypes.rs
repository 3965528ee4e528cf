//! Common structures, built in their conventional cells from a few constants.

use std::collections::BTreeMap;

use nalgebra::Vector3;
use serde::{Deserialize, Serialize};

use crate::document::{Crystal, Position, Site};
use crate::formats::structure::groups::operations::{Operation, same_modulo_cell};
use crate::formats::structure::groups::settings::Setting;
use crate::{Error, Result};

/// A common structure, with the constants and species of an example.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Prototype {
    /// The name that [`prototype_crystal`] takes.
    pub id: String,
    /// A name for people.
    pub title: String,
    /// 3, or 2 for a net.
    pub dimension: usize,
    /// Lattice constants and internal coordinates.
    pub constants: Vec<Constant>,
    /// One for each sublattice.
    pub species: Vec<String>,
}

/// A lattice constant or an internal coordinate.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Constant {
    /// As in `a`, `c` or `u`.
    pub name: String,
    /// Roughly that of the example.
    pub value: f64,
    /// `Å`, or empty for a fractional coordinate.
    pub unit: String,
}

/// What to change in a prototype's example.
#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(deny_unknown_fields)]
pub struct PrototypeOptions {
    /// Constants by name.
    #[serde(default)]
    #[cfg_attr(target_arch = "wasm32", tsify(type = "Record<string, number>"))]
    pub constants: BTreeMap<String, f64>,
    /// A name for each sublattice.
    #[serde(default)]
    pub species: Vec<String>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Recipe {
    id: String,
    title: String,
    /// Its first setting expands the positions. Without it, they are all listed.
    space_group: Option<i32>,
    constants: Vec<Constant>,
    axes: Vec<Axis>,
    sublattices: Vec<Sublattice>,
}

#[derive(Deserialize)]
struct Axis {
    length: String,
    direction: Vec<f64>,
}

#[derive(Deserialize)]
struct Sublattice {
    species: String,
    /// Each coordinate is a number, or the name of a constant.
    positions: Vec<Vec<serde_json::Value>>,
}

fn recipes() -> Vec<Recipe> {
    super::embedded(include_str!("data/prototypes.json"))
}

/// Lists the common structures.
pub fn prototypes() -> Vec<Prototype> {
    let describe = |recipe: Recipe| Prototype {
        id: recipe.id,
        title: recipe.title,
        dimension: recipe.axes.len(),
        constants: recipe.constants,
        species: recipe.sublattices.into_iter().map(|sublattice| sublattice.species).collect(),
    };
    recipes().into_iter().map(describe).collect()
}

/// Builds a common structure.
///
/// # Errors
/// `invalid` for an unknown structure or constant, a length that is not positive, or the wrong number of species.
pub fn prototype_crystal(id: &str, options: &PrototypeOptions) -> Result<Crystal> {
    let Some(mut recipe) = recipes().into_iter().find(|recipe| recipe.id == id) else {
        let known: Vec<_> = recipes().into_iter().map(|recipe| recipe.id).collect();
        let message = format!("There is no structure \"{id}\". Choose from {}.", known.join(", "));
        return Err(Error::invalid("prototype", message));
    };
    recipe.set_constants(&options.constants)?;
    recipe.set_species(&options.species)?;
    Ok(recipe.build())
}

impl Recipe {
    fn set_constants(&mut self, values: &BTreeMap<String, f64>) -> Result<()> {
        let known: Vec<_> = self.constants.iter().map(|constant| constant.name.clone()).collect();
        for (name, &value) in values {
            let refuse = |message: String| Err(Error::invalid(format!("constants.{name}"), message));
            let Some(constant) = self.constants.iter_mut().find(|constant| constant.name == *name) else {
                return refuse(format!("The constants of {} are {}.", self.id, known.join(", ")));
            };
            if !value.is_finite() || (!constant.unit.is_empty() && value <= 0.0) {
                return refuse(format!("Give {name} a positive value, not {value}."));
            }
            constant.value = value;
        }
        Ok(())
    }

    fn set_species(&mut self, names: &[String]) -> Result<()> {
        let count = self.sublattices.len();
        if !names.is_empty() && names.len() != count {
            return Err(Error::invalid("species", format!("Name {count} species, not {}.", names.len())));
        }
        for (index, (sublattice, name)) in self.sublattices.iter_mut().zip(names).enumerate() {
            if name.trim().is_empty() {
                return Err(Error::invalid(format!("species[{index}]"), "Give the species a name."));
            }
            name.trim().clone_into(&mut sublattice.species);
        }
        Ok(())
    }

    fn build(&self) -> Crystal {
        let constant = |name: &str| self.constants.iter().find(|c| c.name == name).map_or(0.0, |c| c.value);
        let coordinate =
            |x: &serde_json::Value| x.as_f64().unwrap_or_else(|| x.as_str().map_or(0.0, constant));
        let operations = self.space_group.and_then(|n| Setting::of_number(n).next()).map(|s| s.operations());
        let mut sites = Vec::new();
        for Sublattice { species, positions } in &self.sublattices {
            for position in positions {
                let members = orbit(position.iter().map(coordinate).collect(), operations.as_deref());
                sites.extend(members.into_iter().map(|position| Site { species: species.clone(), position }));
            }
        }
        let vector = |axis: &Axis| axis.direction.iter().map(|x| x * constant(&axis.length)).collect();
        Crystal { lattice: self.axes.iter().map(vector).collect(), sites, tolerance: None }
    }
}

fn orbit(position: Position, operations: Option<&[Operation]>) -> Vec<Position> {
    let Some(operations) = operations else { return vec![position] };
    let mut members: Vec<Vector3<f64>> = Vec::new();
    for image in operations.iter().map(|operation| operation.apply(Vector3::from_row_slice(&position))) {
        if !members.iter().any(|member| same_modulo_cell(*member, image)) {
            members.push(image);
        }
    }
    members.into_iter().map(crate::formats::structure::cell::wrapped).collect()
}
