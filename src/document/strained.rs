//! A geometry under a uniform strain. It has the same states and jumps, stretched, and fewer operations, so each class of
//! the unstrained crystal falls into several.
//!
//! Those operations are the ones that leave the strain as it is. No symmetry is searched for again, since a search has a
//! tolerance, and would round a small strain away.

use std::sync::Arc;

use nalgebra::Matrix3;

use super::catalogue::{Catalogue, Item};
use super::geometry::Geometry;
use super::kinds::Role;
use crate::crystal::Place;
use crate::crystal::tensors::{Mandel, from_mandel};
use crate::pair::Census;

/// How a geometry came from an unstrained one.
pub struct Strained {
    pub unstrained: Arc<Geometry>,
    pub strain: Mandel,
    /// Those of the unstrained crystal's that it has.
    pub operations: Vec<usize>,
    /// For each of its classes, where its first member is in the unstrained catalogue.
    pub origins: Vec<Place>,
}

impl Geometry {
    /// Under a strain, with some `operations` that keep it.
    pub fn under(self: &Arc<Self>, strain: &Mandel, operations: &[usize]) -> Self {
        let alloy = Arc::new(self.alloy.strained(operations, &(Matrix3::identity() + from_mandel(strain))));
        let space = Arc::new(self.space.strained(&alloy));
        let catalogue = Catalogue::new(&alloy, &space);
        let origins = catalogue.items.iter().map(|item| self.place_of(item)).collect();
        Self {
            crystal: Arc::clone(&self.crystal),
            form: Arc::clone(&self.form),
            census: Census::new(&alloy),
            alloy,
            extent: self.extent,
            space,
            catalogue,
            warnings: self.warnings.clone(),
            strained: Some(Strained {
                unstrained: Arc::clone(self),
                strain: *strain,
                operations: operations.to_vec(),
                origins,
            }),
        }
    }

    /// The place of the first member of a strained class. States, pairs and jumps have the same numbers in both.
    fn place_of(&self, item: &Item) -> Place {
        let Self { alloy, space, catalogue, .. } = self;
        let (node, jump) = (item.ends[0].node, item.jump.unwrap_or_default());
        let in_role = match item.role {
            Role::LoneState => self.graph().state_classes.place(node),
            Role::LoneJump => self.graph().jump_classes.place(jump),
            Role::SoluteSite => alloy.position_classes.place(node),
            Role::Pair => return catalogue.pair_place(space, node).expect("the same pairs are in range"),
            Role::PairJump => space.find_jump(alloy, node, jump).expect("the same jumps are changed"),
        };
        catalogue.place(item.role, in_role)
    }

    /// For each class, where its first member is in the catalogue that entries name.
    pub fn origins(&self) -> Vec<Place> {
        let own = |class| Place { class, operation: 0, reversed: false };
        self.strained
            .as_ref()
            .map_or_else(|| (0..self.catalogue.items.len()).map(own).collect(), |own| own.origins.clone())
    }
}
