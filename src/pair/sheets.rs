//! Where the inside of the circuit meets the outside.
//!
//! Away from the solute the defect wanders on a *sheet*: one copy of one net of its graph, with the solute on one site.
//! The lone defect cannot leave its sheet, so the Green function of the outside is
//!
//! ```text
//! G(a, b) = G⁰(defect of a → defect of b) / P_s     if a and b are on one sheet, and otherwise 0.
//! ```
//!
//! That is the g⁰ δ of the paper's eq. (73), for a graph that may fall into parts. Sheets meet only through the inside.

use rustc_hash::FxHashMap;

use super::alloy::{Alloy, Standing};
use super::space::PairSpace;
use crate::crystal::{Nets, Orbits};
use crate::defect::Switches;

/// One sheet.
pub struct Sheet {
    /// The class of the solute's site.
    pub site_class: usize,
    /// Its nodes that have an exit.
    pub ports: Vec<usize>,
}

/// The sheets that the inside touches.
pub struct Sheets {
    /// In the order of their first nodes.
    pub all: Vec<Sheet>,
    /// Classes of sheets.
    pub classes: Orbits,
    /// Each node's sheet, if it is on one.
    pub of_node: Vec<Option<usize>>,
    /// Each node's *exits*: the jumps of the graph that are on, and that the solute does not change.
    pub exits: Vec<Vec<usize>>,
}

impl Sheets {
    /// The sheets when the jumps that are `on` make the `nets`.
    pub(super) fn new(alloy: &Alloy, space: &PairSpace, nets: &Nets, on: &Switches) -> Self {
        let mut all = Vec::new();
        let mut first_nodes = Vec::new();
        let mut of_node = vec![None; space.pairs.len()];
        let mut index = FxHashMap::default();
        for (node, pair) in
            space.pairs.iter().enumerate().filter(|(node, _)| space.standing[*node] != Standing::OffSheet)
        {
            of_node[node] = Some(*index.entry((pair.solute, nets.copy(&pair.defect))).or_insert_with(|| {
                all.push(Sheet { site_class: alloy.position_classes.class(pair.solute), ports: Vec::new() });
                first_nodes.push(node);
                all.len() - 1
            }));
        }
        let image = |operation, sheet: usize| {
            let node = space.find(&alloy.image(operation, &space.pairs[first_nodes[sheet]]));
            node.and_then(|node| of_node[node]).expect("the inside is closed under symmetry")
        };
        let classes = Orbits::new(all.len(), 0..all.len(), alloy.mechanism.symmetry.order(), image);

        let exits: Vec<Vec<usize>> =
            (0..space.pairs.len()).map(|node| exits(alloy, space, on, node)).collect();
        for (node, sheet) in of_node.iter().enumerate().filter(|(node, _)| !exits[*node].is_empty()) {
            sheet.iter().for_each(|&sheet| all[sheet].ports.push(node));
        }
        Self { all, classes, of_node, exits }
    }

    /// The class of a node's sheet, if it is on one.
    pub fn class_of_node(&self, node: usize) -> Option<usize> {
        Some(self.classes.class(self.of_node[node]?))
    }

    /// The first sheet of a class.
    pub fn first_of_class(&self, class: usize) -> &Sheet {
        &self.all[self.classes.classes[class].first]
    }
}

fn exits(alloy: &Alloy, space: &PairSpace, on: &Switches, node: usize) -> Vec<usize> {
    if space.shell[node] <= space.shells {
        return Vec::new();
    }
    let graph = &alloy.mechanism.graph;
    let is_exit = |&jump: &usize| {
        on.jumps[graph.jump_classes.class(jump)] && space.find_jump(alloy, node, jump).is_none()
    };
    graph.jumps_from(space.pairs[node].defect.node).filter(is_exit).collect()
}
