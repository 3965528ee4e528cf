//! The pairs that `solute.neighbours` takes in.

use crate::crystal::Location;
use crate::crystal::close_packing::ClosePacking;
use crate::document::naming::NeighbourShells;
use crate::pair::{Alloy, Pair};

/// At least one member of each class of pairs whose vacancy is on a neighbour of the solute up to the `last`, as the labels number them.
pub fn pairs_up_to(alloy: &Alloy, last: usize, packing: Option<ClosePacking>) -> Vec<Pair> {
    let graph = &alloy.mechanism.graph;
    let mut pairs = Vec::new();
    for solute in graph.state_classes.classes.iter().map(|class| class.first) {
        let point = &graph.centres.positions[solute];
        let mut radius =
            graph.centres.lattice.column_iter().map(|side| side.norm()).fold(f64::INFINITY, f64::min) / 2.0;
        // The sphere grows until a step has added none. In hcp, a neighbour may lie outside one with a higher number.
        let mut found: Vec<Pair> = Vec::new();
        loop {
            let shells = NeighbourShells::around(point, &graph.centres, radius, packing);
            let (before, mut has_further) = (found.len(), false);
            found.clear();
            graph.centres.around(point, radius, |node, cell, _| {
                let pair = Pair::of(Location::home(solute), Location { node, cell });
                match shells.number(&alloy.separation(&pair)) {
                    0 => {}
                    number if number <= last => found.push(pair),
                    _ => has_further = true,
                }
            });
            if has_further && found.len() == before {
                break;
            }
            radius *= 1.6;
        }
        pairs.append(&mut found);
    }
    pairs
}
