//! The advice for a network that is only clusters or chains: the cutoff that would join them.

use crate::defect::Switches;
use crate::document::geometry::Geometry;

pub fn advice(geometry: &Geometry, on: &Switches) -> String {
    let graph = geometry.graph();
    let directions = geometry.crystal.vacuum.endless_directions;
    if directions == 1 && graph.nets(on).dimension() == 1 {
        return "Here vacuum surrounds them, so they cannot be.".to_owned();
    }
    let shells = graph.centres.shells(directions, |span| {
        geometry.alloy.mechanism.jump_along(span).is_none_or(|jump| on.jumps[graph.jump_classes.class(jump)])
    });
    let first = |dimension: usize| shells.iter().find(|shell| shell.dimension >= dimension.min(directions));
    let mut mend = match first(2) {
        Some(shell) => format!(
            "Raise the cutoff to {} Å, to take in the neighbours at {:.4} Å",
            shell.cutoff(),
            shell.distance
        ),
        None => "Raise the cutoff".to_owned(),
    };
    if let Some(shell) =
        first(3).filter(|_| directions == 3 && first(2).is_some_and(|layers| layers.dimension == 2))
    {
        mend += &format!(", which gives layers, or to {} Å for three dimensions", shell.cutoff());
    }
    mend += ", and list the new jumps too if the others are listed";
    if on.jumps.contains(&false) && graph.nets(&geometry.all_on()).dimension() >= 2 {
        mend += "; or turn on the jumps that have `frequency: 0`";
    }
    mend + "."
}
