//! Addresses in a periodic set of nodes. The nodes may be sites of the crystal, or states of a defect.

use std::hash::{Hash, Hasher};

use crate::math::Cell;

/// One node in one cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Location {
    /// Which of the cell's nodes it is.
    pub node: usize,
    /// Which cell it is in.
    pub cell: Cell,
}

impl Hash for Location {
    /// The derived one would hash the cell's shape too, and these are hashed by the million.
    fn hash<H: Hasher>(&self, state: &mut H) {
        [self.node as i32, self.cell.x, self.cell.y, self.cell.z]
            .into_iter()
            .for_each(|part| state.write_i32(part));
    }
}

impl Location {
    /// A node in cell 0.
    pub fn home(node: usize) -> Self {
        Self { node, cell: Cell::zeros() }
    }

    /// The same node, some cells further on.
    pub fn shifted(&self, cells: &Cell) -> Self {
        Self { node: self.node, cell: self.cell + cells }
    }

    /// A key whose order no translation changes.
    pub fn order(&self) -> (usize, [i32; 3]) {
        (self.node, self.cell.into())
    }
}

/// Two nodes, up to a lattice translation: the ends of a jump, or the arguments of the Green function.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span {
    /// The first node, in cell 0.
    pub from: usize,
    /// The second node.
    pub to: usize,
    /// The second node's cell.
    pub cell: Cell,
}

impl Hash for Span {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_i32(self.from as i32);
        self.end().hash(state);
    }
}

impl Span {
    /// From one location to another.
    pub fn between(start: Location, end: Location) -> Self {
        Self { from: start.node, to: end.node, cell: end.cell - start.cell }
    }

    /// A node with itself.
    pub fn on_site(node: usize) -> Self {
        Self { from: node, to: node, cell: Cell::zeros() }
    }

    /// Whether both ends are one node.
    pub fn is_on_site(&self) -> bool {
        *self == Self::on_site(self.from)
    }

    /// With its ends swapped.
    pub fn reversed(&self) -> Self {
        Self { from: self.to, to: self.from, cell: -self.cell }
    }

    /// The second end, when the first is in cell 0.
    pub fn end(&self) -> Location {
        Location { node: self.to, cell: self.cell }
    }
}
