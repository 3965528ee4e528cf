//! What differs from the perfect crystal, and how moving atoms changes that.

use nalgebra::Vector3;

use super::positions::Positions;
use crate::crystal::{Location, Symmetry};
use crate::math::Cell;

/// One way in which a configuration differs from the perfect crystal. An antisite is two: a site that lacks its own
/// atom, and an atom of another species there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Difference {
    /// The species of an added atom; `None` for a site that lacks its own.
    pub added: Option<usize>,
    /// Where, among the [`Positions`].
    pub at: Location,
}

/// One atom's part in a jump.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Move {
    /// Where it starts.
    pub from: Location,
    /// Where it ends.
    pub to: Location,
}

impl Move {
    /// The same moves in one order, with each end changed by `change`, so that two lists can be compared.
    pub fn mapped(moves: &[Self], change: impl Fn(&Location) -> Location) -> Vec<Self> {
        Self::in_order(
            moves.iter().map(|own| Self { from: change(&own.from), to: change(&own.to) }).collect(),
        )
    }

    /// The moves that undo these, with `cells` taken off each end.
    pub fn undone(moves: &[Self], cells: &Cell) -> Vec<Self> {
        let back = |own: &Self| Self { from: own.to.shifted(&-cells), to: own.from.shifted(&-cells) };
        Self::in_order(moves.iter().map(back).collect())
    }

    /// Where some moves leave the atom that is at `start`.
    pub fn destination(moves: &[Self], start: Location) -> Location {
        moves.iter().find(|own| own.from == start).map_or(start, |own| own.to)
    }

    fn in_order(moves: Vec<Self>) -> Vec<Self> {
        sorted_short_list(moves, |own| own.from.order())
    }
}

/// The differences from the perfect crystal, in an order that no translation changes.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Configuration(Vec<Difference>);

impl Configuration {
    /// The perfect crystal with one site vacant.
    pub fn vacancy(site: Location) -> Self {
        Self(vec![Difference { added: None, at: site }])
    }

    /// With these sites vacant and these atoms added, each as its species and its location. An atom on a vacant site of
    /// its own species is no defect, so the two cancel.
    pub fn new(vacant: &[Location], atoms: &[(usize, Location)], positions: &Positions) -> Self {
        let mut differences: Vec<Difference> =
            vacant.iter().map(|&at| Difference { added: None, at }).collect();
        for &(species, at) in atoms {
            let vacancy = differences.iter().position(|own| *own == Difference { added: None, at });
            match vacancy.filter(|_| positions.host_species(&at) == Some(species)) {
                Some(filled) => drop(differences.swap_remove(filled)),
                None => differences.push(Difference { added: Some(species), at }),
            }
        }
        Self::of(differences)
    }

    /// What the moves leave, all made at once. A move that starts on no atom does nothing.
    pub fn after(&self, moves: &[Move], positions: &Positions) -> Self {
        let mut vacant: Vec<Location> = self.vacant().collect();
        let mut atoms: Vec<(usize, Location)> = self.atoms().collect();
        let mut arrivals = Vec::new();
        for Move { from, to } in moves {
            let Some(species) = self.species_at(from, positions) else { continue };
            match atoms.iter().position(|(_, at)| at == from) {
                Some(added) => drop(atoms.swap_remove(added)),
                None => vacant.push(*from),
            }
            arrivals.push((species, *to));
        }
        atoms.append(&mut arrivals);
        Self::new(&vacant, &atoms, positions)
    }

    /// The sites that lack their own atom.
    pub fn vacant(&self) -> impl Iterator<Item = Location> {
        self.0.iter().filter(|own| own.added.is_none()).map(|own| own.at)
    }

    /// The species and the location of each added atom.
    pub fn atoms(&self) -> impl Iterator<Item = (usize, Location)> {
        self.0.iter().filter_map(|own| Some((own.added?, own.at)))
    }

    /// The same, some cells further on.
    pub fn shifted(&self, cells: &Cell) -> Self {
        Self(self.0.iter().map(|own| Difference { at: own.at.shifted(cells), ..*own }).collect())
    }

    fn of(differences: Vec<Difference>) -> Self {
        Self(sorted_short_list(differences, |own| (own.added, own.at.order())))
    }

    /// The vacant sites, and then the added atoms.
    pub fn differences(&self) -> &[Difference] {
        &self.0
    }

    /// Whether a site lacks its own atom.
    pub fn is_vacant(&self, site: &Location) -> bool {
        self.0.contains(&Difference { added: None, at: *site })
    }

    /// The species of the atom at a location, whether it is added or the host's own.
    pub fn species_at(&self, location: &Location, positions: &Positions) -> Option<usize> {
        let added = self.0.iter().filter(|own| own.at == *location).find_map(|own| own.added);
        added.or(positions.host_species(location).filter(|_| !self.is_vacant(location)))
    }

    /// With the same translation taken off every difference, so that the first is in cell 0; and that translation.
    /// Two configurations are one state of the defect if they are then equal.
    pub fn anchored(mut self) -> (Self, Cell) {
        let anchor = self.0.first().map(|first| first.at.cell).unwrap_or_default();
        self.0.iter_mut().for_each(|own| own.at.cell -= anchor);
        (self, anchor)
    }

    /// Where an operation takes it. `symmetry` acts on the positions.
    pub fn image(&self, symmetry: &Symmetry, operation: usize) -> Self {
        Self::of(
            self.0.iter().map(|own| Difference { at: symmetry.image(operation, &own.at), ..*own }).collect(),
        )
    }

    /// The mean of its differences' positions. Any point that symmetry carries along with the state would do.
    pub fn centre(&self, positions: &Positions) -> Vector3<f64> {
        self.0.iter().map(|own| positions.sites.position(&own.at)).sum::<Vector3<f64>>() / self.0.len() as f64
    }
}

/// An insertion sort. These lists are a few items long, and each use of the standard sort adds kilobytes to the
/// WebAssembly module.
fn sorted_short_list<T, K: Ord>(mut items: Vec<T>, key: impl Fn(&T) -> K) -> Vec<T> {
    for next in 1..items.len() {
        let place = items[..next].partition_point(|earlier| key(earlier) <= key(&items[next]));
        items[place..=next].rotate_right(1);
    }
    items
}
