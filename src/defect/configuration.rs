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
