//! A defect's states: its configurations up to a translation, numbered and closed under symmetry.

use rustc_hash::FxHashMap;

use super::configuration::Configuration;
use crate::crystal::{Location, Symmetry};

/// The states of one cell.
#[derive(Clone, Default)]
pub struct States {
    /// Each state's configuration when it is in cell 0.
    pub configurations: Vec<Configuration>,
    /// For each state, where each operation takes it.
    pub(super) images: Vec<Vec<Location>>,
    index: FxHashMap<Configuration, usize>,
}

impl States {
    /// Adds some configurations in their order, and then their images. `symmetry` acts on the positions.
    pub fn add(&mut self, configurations: impl IntoIterator<Item = Configuration>, symmetry: &Symmetry) {
        for configuration in configurations {
            self.find_or_add(configuration);
        }
        while let Some(configuration) = self.configurations.get(self.images.len()).cloned() {
            let image = |operation| self.find_or_add(configuration.image(symmetry, operation));
            let images = (0..symmetry.order()).map(image).collect();
            self.images.push(images);
        }
    }

    fn find_or_add(&mut self, configuration: Configuration) -> Location {
        let (anchored, cell) = configuration.anchored();
        let node = *self.index.entry(anchored).or_insert_with_key(|anchored| {
            self.configurations.push(anchored.clone());
            self.configurations.len() - 1
        });
        Location { node, cell }
    }

    /// The state and cell of a configuration, if it is one of them.
    pub fn find(&self, configuration: &Configuration) -> Option<Location> {
        let (anchored, cell) = configuration.clone().anchored();
        Some(Location { node: *self.index.get(&anchored)?, cell })
    }

    /// A state's configuration in any cell.
    pub fn at(&self, state: &Location) -> Configuration {
        self.configurations[state.node].shifted(&state.cell)
    }

    /// How many there are in a cell.
    pub fn count(&self) -> usize {
        self.configurations.len()
    }
}
