//! What people call a configuration and a jump: "⟨110⟩ dumbbell", "octahedral", "rotation by 60°".
//!
//! These names are read from the atoms, and are used for nothing but labels.

use nalgebra::{Matrix3, Vector3};

use super::places::Places;
use crate::crystal::close_packing::ClosePacking;
use crate::crystal::coordination::void_name;
use crate::crystal::{Location, Sites};
use crate::defect::{Configuration, Move};
use crate::document::naming::{
    NeighbourShells, cubic_direction, direction_indices, direction_to_axis, in_brackets,
};

/// A defect whose centre moves less than this, in Å, stays where it is.
const STAYS: f64 = 1e-3;

/// Names things in one crystal.
pub struct Shapes<'a> {
    places: &'a Places<'a>,
    atoms: Sites,
    index_axes: Matrix3<f64>,
    principal_axis: Option<Vector3<f64>>,
}

/// A configuration's differences, sorted by what they are.
struct Parts {
    /// Sites with no atom at all.
    empty: Vec<Location>,
    /// Atoms between the sites, with their species.
    between: Vec<(usize, Location)>,
    /// Sites that hold an atom of another species.
    antisites: Vec<Location>,
}

impl<'a> Shapes<'a> {
    pub fn new(places: &'a Places<'a>) -> Self {
        let structure = &places.crystal.structure;
        Self {
            places,
            atoms: Sites::of_all(structure),
            index_axes: structure.index_axes(),
            principal_axis: structure.principal_axis(),
        }
    }

    fn parts(&self, configuration: &Configuration) -> Parts {
        let is_site = |at: &Location| self.places.positions.host_species(at).is_some();
        let antisites: Vec<Location> = configuration.atoms().map(|(_, at)| at).filter(is_site).collect();
        Parts {
            empty: configuration.vacant().filter(|site| !antisites.contains(site)).collect(),
            between: configuration.atoms().filter(|(_, at)| !is_site(at)).collect(),
            antisites,
        }
    }

    fn vector(&self, from: &Location, to: &Location) -> Vector3<f64> {
        self.places.positions.cartesian(to) - self.places.positions.cartesian(from)
    }

    /// The line through a dumbbell's two atoms, or through the two sites of a divacancy or a split vacancy.
    pub fn axis(&self, configuration: &Configuration) -> Option<Vector3<f64>> {
        let Parts { empty, between, .. } = self.parts(configuration);
        match (&empty[..], &between[..]) {
            (_, [(_, a), (_, b)]) | ([a, b], _) => Some(self.vector(a, b)),
            _ => None,
        }
    }

    /// The name of a state. `holds_solute` says that the solute is one of its added atoms.
    pub fn state(&self, configuration: &Configuration, holds_solute: bool) -> String {
        let Parts { empty, between, antisites } = self.parts(configuration);
        let direction = || self.axis(configuration).map(|axis| self.direction(&axis)).unwrap_or_default();
        let is_held_between = holds_solute && antisites.is_empty();
        let core = match (&empty[..], &between[..]) {
            ([], []) => String::new(),
            ([site], []) => format!("{}vacancy", self.species_of_site(site)),
            ([], [(_, at)]) => {
                let void =
                    void_name(&self.places.positions.sites.position(at), &self.places.crystal.structure);
                if is_held_between { format!("{void} solute") } else { void }
            }
            ([_], [(first, _), (second, _)]) => {
                let is_mixed = is_held_between || first != second;
                format!("{} {}dumbbell", direction(), if is_mixed { "mixed " } else { "" })
            }
            ([a, b], []) => format!("{} divacancy", self.bond(a, b)),
            ([a, b], [_]) if is_held_between => format!("solute in a {} split vacancy", self.bond(a, b)),
            ([a, b], [_]) => format!("{} split vacancy", self.bond(a, b)),
            _ => {
                let counts = [counted(empty.len(), "vacant site"), counted(between.len(), "added atom")];
                let held = is_held_between.then(|| "the solute among them".to_owned());
                counts.into_iter().chain([held]).flatten().collect::<Vec<_>>().join(", ")
            }
        };
        let of_antisites = counted(antisites.len(), "antisite")
            .map(|count| if holds_solute { format!("{count}, the solute displaced") } else { count });
        Some(core)
            .filter(|core| !core.is_empty())
            .into_iter()
            .chain(of_antisites)
            .collect::<Vec<_>>()
            .join(" + ")
    }

    /// As in `O `, in a compound.
    fn species_of_site(&self, site: &Location) -> String {
        let species =
            self.places.positions.host_species(site).filter(|_| self.places.crystal.species.len() > 1);
        species.map(|species| format!("{} ", self.places.species[species])).unwrap_or_default()
    }

    /// As in `2nn` or `basal`.
    fn bond(&self, from: &Location, to: &Location) -> String {
        let (vector, start) = (self.vector(from, to), self.places.positions.sites.position(from));
        match &self.principal_axis {
            Some(axis) => direction_to_axis(&vector, axis).to_owned(),
            None => NeighbourShells::around(&start, &self.atoms, vector.norm(), None).name(&vector),
        }
    }

    /// Which neighbour of a site each of two others is, as in `1nn+2nn`.
    pub fn bonds_to_both(&self, site: &Location, others: [Location; 2]) -> String {
        let vectors = others.map(|other| self.vector(site, &other));
        let packing = ClosePacking::of(&self.places.crystal.structure, &self.atoms);
        let reach = vectors[0].norm().max(vectors[1].norm());
        let shells =
            NeighbourShells::around(&self.places.positions.sites.position(site), &self.atoms, reach, packing);
        let [a, b] = vectors.map(|vector| (shells.number(&vector), shells.name(&vector)));
        format!("{}+{}", (&a).min(&b).1, (&a).max(&b).1)
    }

    /// As in `⟨110⟩` on the axes of a cube, `basal`, or `[1 0 1]` on the document's lattice vectors.
    fn direction(&self, vector: &Vector3<f64>) -> String {
        if let Some(axis) = &self.principal_axis {
            return direction_to_axis(vector, axis).to_owned();
        }
        let structure = &self.places.crystal.structure;
        let on_lattice =
            || Some(in_brackets(&direction_indices(vector, &self.index_axes)?, structure.dimension));
        cubic_direction(vector, structure).or_else(on_lattice).unwrap_or_else(|| "tilted".to_owned())
    }

    /// How a jump goes, if there is a word for that. `displacement` is that of the defect's centre.
    pub fn manner(
        &self,
        [start, end]: [&Configuration; 2],
        moves: &[Move],
        displacement: &Vector3<f64>,
    ) -> Option<String> {
        let shape = |configuration| {
            let Parts { empty, between, .. } = self.parts(configuration);
            (empty.len(), between.len())
        };
        match (shape(start), shape(end), moves) {
            ((1, 2), (1, 2), _) => {
                Some(match (displacement.norm() > STAYS, degrees(&self.axis(start)?, &self.axis(end)?)) {
                    (false, 0) => "rotation by 180°".to_owned(),
                    (false, turn) => format!("rotation by {turn}°"),
                    (true, 0) => "translation".to_owned(),
                    (true, turn) => format!("translation-rotation by {turn}°"),
                })
            }
            ((0, 1), (0, 1), [a, b]) => {
                let is_straight = degrees(&self.vector(&a.from, &a.to), &self.vector(&b.from, &b.to)) == 0;
                Some(format!("{}collinear interstitialcy", if is_straight { "" } else { "non-" }))
            }
            _ => None,
        }
    }

    /// How a vector lies to the c axis, in a crystal that has one.
    pub fn inclination(&self, vector: &Vector3<f64>) -> Option<&'static str> {
        Some(direction_to_axis(vector, &self.principal_axis.filter(|_| vector.norm() > STAYS)?))
    }
}

/// The angle between two lines, from 0 to 90.
pub fn degrees(a: &Vector3<f64>, b: &Vector3<f64>) -> u32 {
    a.cross(b).norm().atan2(a.dot(b).abs()).to_degrees().round() as u32
}

fn counted(count: usize, noun: &str) -> Option<String> {
    (count > 0).then(|| format!("{count} {noun}{}", if count > 1 { "s" } else { "" }))
}
