//! A *figure* is a state or a jump as Cartesian points of the ideal crystal, in Å. Unlike a member of the document's classes, it
//! can show what the document lacks, and be laid over the atoms of a run.

use nalgebra::Vector3;

use crate::crystal::{Location, Structure};
use crate::document::catalogue::Item;
use crate::document::geometry::Geometry;
use crate::document::ideal::IdealCrystal;
use crate::document::kinds::Role;
use crate::document::located::Located;
use crate::document::{AtomMove, ClassKind, Member, Position, Site, State, lists};
use crate::math::Cell;
use crate::math::sublattice::Sublattice;

pub type Point = Vector3<f64>;

/// Whether two ideal points are one.
pub fn is_same(a: &Point, b: &Point) -> bool {
    (a - b).norm() < 1e-4
}

/// An atom that is added, or that moves.
#[derive(Clone, Copy)]
pub struct Atom {
    pub species: usize,
    pub from: Point,
    /// The same as `from`, unless it moves.
    pub to: Point,
}

impl Atom {
    /// One that stays where it is.
    pub fn at(species: usize, point: Point) -> Self {
        Self { species, from: point, to: point }
    }

    pub fn moves(&self) -> bool {
        !is_same(&self.from, &self.to)
    }

    /// Where it is in a state, or about where it is at a saddle.
    pub fn half_way(&self) -> Point {
        (self.from + self.to) / 2.0
    }
}

/// The perfect crystal, less some of its atoms and with some others. The solute counts as an atom of the species that it replaces.
#[derive(Clone, Default)]
pub struct Figure {
    /// Each with its own species. In a jump they include the sites that an atom leaves.
    pub vacant: Vec<(usize, Point)>,
    pub atoms: Vec<Atom>,
    /// Where the solute starts: on one of the `atoms`, or on a site.
    pub solute: Option<Point>,
}

/// What is equal for two figures just if one is a translation of the other.
pub type Key = Vec<[i32; 10]>;

impl Figure {
    /// The first member of a class.
    pub fn of(geometry: &Geometry, item: &Item) -> Self {
        let Located { configuration, solute, moves } = Located::first_of(geometry, item);
        let positions = &geometry.alloy.mechanism.positions;
        let point = |at: &Location| positions.cartesian(at);
        let site = |at: Location| Some((positions.host_species(&at)?, point(&at)));
        let mut figure = Self {
            vacant: configuration.vacant().filter_map(site).collect(),
            atoms: configuration.atoms().map(|(species, at)| Atom::at(species, point(&at))).collect(),
            solute: solute.as_ref().map(point),
        };
        for own in &moves {
            let species = configuration.species_at(&own.from, positions).unwrap_or_default();
            figure.add_move(Atom { species, from: point(&own.from), to: point(&own.to) });
        }
        figure
    }

    /// Moves one of its added atoms, or else the atom of a site.
    pub fn add_move(&mut self, mover: Atom) {
        match self.atoms.iter_mut().find(|atom| is_same(&atom.from, &mover.from)) {
            Some(added) => added.to = mover.to,
            None => {
                self.vacant.push((mover.species, mover.from));
                self.atoms.push(mover);
            }
        }
    }

    pub fn movers(&self) -> impl Iterator<Item = &Atom> {
        self.atoms.iter().filter(|atom| atom.moves())
    }

    pub fn has_defect(&self) -> bool {
        !self.vacant.is_empty() || !self.atoms.is_empty()
    }

    /// `None` for the perfect crystal.
    pub fn role(&self) -> Option<Role> {
        Some(match (self.has_defect(), self.solute.is_some(), self.movers().next().is_some()) {
            (false, false, _) => return None,
            (false, true, _) => Role::SoluteSite,
            (true, false, false) => Role::LoneState,
            (true, false, true) => Role::LoneJump,
            (true, true, false) => Role::Pair,
            (true, true, true) => Role::PairJump,
        })
    }

    /// The same with a host atom in place of the solute.
    pub fn bare(&self) -> Self {
        Self { solute: None, ..self.clone() }
    }

    /// The state that it starts in. An atom on a vacant site of its own species cancels it.
    pub fn start(&self) -> Self {
        let fills = |atom: &Atom, (species, site): &(usize, Point)| {
            atom.species == *species && is_same(&atom.from, site)
        };
        let added = self.atoms.iter().filter(|atom| !self.vacant.iter().any(|site| fills(atom, site)));
        Self {
            vacant: self
                .vacant
                .iter()
                .filter(|site| !self.atoms.iter().any(|atom| fills(atom, site)))
                .copied()
                .collect(),
            atoms: added.map(|atom| Atom::at(atom.species, atom.from)).collect(),
            solute: self.solute,
        }
    }

    /// The state that it ends in.
    pub fn end(&self) -> Self {
        self.reversed().start()
    }

    /// The jump that undoes it.
    pub fn reversed(&self) -> Self {
        let arrival = |start: Point| {
            self.atoms.iter().find(|atom| is_same(&atom.from, &start)).map_or(start, |atom| atom.to)
        };
        Self {
            vacant: self.vacant.clone(),
            atoms: self.atoms.iter().map(|atom| Atom { from: atom.to, to: atom.from, ..*atom }).collect(),
            solute: self.solute.map(arrival),
        }
    }

    /// With every point taken elsewhere.
    pub fn mapped(&self, map: &dyn Fn(&Point) -> Point) -> Self {
        Self {
            vacant: self.vacant.iter().map(|(species, site)| (*species, map(site))).collect(),
            atoms: self
                .atoms
                .iter()
                .map(|atom| Atom { from: map(&atom.from), to: map(&atom.to), ..*atom })
                .collect(),
            solute: self.solute.as_ref().map(map),
        }
    }

    /// What each operation of the crystal makes of it.
    pub fn images<'a>(&'a self, structure: &'a Structure) -> impl Iterator<Item = Self> + 'a {
        let inverse = structure.lattice.try_inverse().unwrap_or_default();
        let operations = structure.operations.iter();
        operations.map(move |operation| {
            self.mapped(&|point| structure.lattice * operation.apply(&(inverse * point)))
        })
    }

    /// The vacant sites, and then where the atoms start.
    pub fn points(&self) -> impl Iterator<Item = Point> {
        self.vacant.iter().map(|&(_, site)| site).chain(self.atoms.iter().map(|atom| atom.from))
    }

    /// The mean of those; or the solute, if there is no defect.
    pub fn centre(&self) -> Point {
        match self.points().count() {
            0 => self.solute.unwrap_or_default(),
            count => self.points().sum::<Point>() / count as f64,
        }
    }

    /// How many more atoms of each species it has than the perfect crystal.
    pub fn balance(&self, species_count: usize) -> Vec<i32> {
        let mut balance = vec![0; species_count];
        self.atoms.iter().for_each(|atom| balance[atom.species] += 1);
        self.vacant.iter().for_each(|&(species, _)| balance[species] -= 1);
        balance
    }

    /// With `periods`, each point counts only up to those lattice vectors, as it does in a supercell.
    pub fn key(&self, structure: &Structure, periods: &Sublattice) -> Key {
        /// Coordinates are compared in so many steps to a cell. The usual fractions are whole numbers of them.
        const STEPS: i32 = 48_000;
        let inverse = structure.lattice.try_inverse().unwrap_or_default();
        let steps =
            |vector: Point| -> Cell { (inverse * vector).map(|x| (x * f64::from(STEPS)).round() as i32) };
        let vacant = self.vacant.iter().map(|&(_, site)| (-1, steps(site), Cell::zeros()));
        let atoms =
            self.atoms.iter().map(|atom| (atom.species as i32, steps(atom.from), steps(atom.to - atom.from)));
        let parts: Vec<_> =
            vacant.chain(atoms).chain(self.solute.map(|at| (-2, steps(at), Cell::zeros()))).collect();
        let cell = |at: &Cell| at.map(|x| x.div_euclid(STEPS));
        let seen_from = |anchor: Cell| {
            let row = |(tag, at, step): &(i32, Cell, Cell)| {
                let (own, inside) = (periods.divide(cell(at) - anchor).1, at.map(|x| x.rem_euclid(STEPS)));
                [*tag, own.x, own.y, own.z, inside.x, inside.y, inside.z, step.x, step.y, step.z]
            };
            let mut rows: Key = parts.iter().map(row).collect();
            rows.sort_unstable();
            rows
        };
        parts.iter().map(|(_, at, _)| seen_from(cell(at))).min().unwrap_or_default()
    }

    /// Whether a `network` can hold it: one vacancy, into which at most one atom of that species moves, and a solute on a site.
    pub fn is_of_vacancy(&self) -> bool {
        let is_vacancy = |state: Self| state.vacant.len() == 1 && state.atoms.is_empty();
        is_vacancy(self.start()) && is_vacancy(self.end()) && self.movers().count() <= 1
    }

    /// The same by the cell of the crystal that a person would choose: with its solute, or else its defect, in cell 0.
    pub fn at_home(&self, structure: &Structure) -> Self {
        let anchor = self.solute.or(self.start().points().next()).unwrap_or_default();
        let cell = (structure.lattice.try_inverse().unwrap_or_default() * anchor).map(|x| (x + 1e-6).floor());
        self.mapped(&|point| point - structure.lattice * cell)
    }
}

/// Turns figures into members of one document.
pub struct Naming<'a> {
    pub crystal: &'a IdealCrystal,
    /// Those of the host, and then those that only the defect has.
    pub species: &'a [String],
    /// Whether the document has `network`, and not `defect`.
    pub is_network: bool,
}

impl<'a> Naming<'a> {
    pub fn of(geometry: &'a Geometry) -> Self {
        Self {
            crystal: &geometry.crystal,
            species: geometry.species_names(),
            is_network: geometry.form.as_network().is_some(),
        }
    }

    fn position(&self, point: &Point) -> Position {
        self.crystal
            .document_position(&(self.crystal.structure.lattice.try_inverse().unwrap_or_default() * point))
    }

    /// The member that a figure is, and its list. The perfect crystal is none.
    pub fn member(&self, figure: &Figure) -> Option<(ClassKind, Member)> {
        let role = figure.role()?;
        if self.is_network || role == Role::SoluteSite {
            return self.member_of_network(figure, role);
        }
        let start = figure.start();
        let is_solute = |atom: &&Atom| figure.solute.is_some_and(|solute| is_same(&solute, &atom.from));
        let site = |atom: &Atom| Site {
            species: self.species[atom.species].clone(),
            position: self.position(&atom.from),
        };
        let state = State {
            solute: figure.solute.map(|at| self.position(&at)),
            vacant: start.vacant.iter().map(|(_, at)| self.position(at)).collect(),
            atoms: start.atoms.iter().filter(|atom| !is_solute(atom)).map(site).collect(),
        };
        let moves = figure
            .movers()
            .map(|atom| AtomMove { from: self.position(&atom.from), to: self.position(&atom.to) });
        Some(match role {
            Role::LoneState | Role::SoluteSite => (ClassKind::DefectState, Member::of_state(state)),
            Role::Pair => (ClassKind::SoluteState, Member::of_state(state)),
            Role::LoneJump => (ClassKind::DefectJump, Member::of_jump(state, moves.collect())),
            Role::PairJump => (ClassKind::SoluteJump, Member::of_jump(state, moves.collect())),
        })
    }

    /// The vacancy goes where the atom comes from.
    fn member_of_network(&self, figure: &Figure, role: Role) -> Option<(ClassKind, Member)> {
        let vacancy = figure.start().vacant.first().map(|&(_, site)| site);
        let arrival = figure.movers().next().map(|atom| atom.from);
        let is_exchange =
            arrival.zip(figure.solute).is_some_and(|(arrival, solute)| is_same(&arrival, &solute));
        let kind = match role {
            Role::LoneState => ClassKind::VacancySite,
            Role::LoneJump => ClassKind::VacancyJump,
            Role::SoluteSite => ClassKind::SoluteSite,
            Role::Pair => ClassKind::Pair,
            Role::PairJump if is_exchange => ClassKind::Exchange,
            Role::PairJump => ClassKind::SoluteJump,
        };
        let points = [figure.solute, vacancy, arrival.filter(|_| !is_exchange)].into_iter().flatten();
        let positions: Vec<Position> = points.map(|point| self.position(&point)).collect();
        Some((kind, lists::member(kind, &positions)?))
    }
}
