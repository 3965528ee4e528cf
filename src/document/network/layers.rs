//! Jumps that a cutoff takes in although no atom makes them: across vacuum, or from one layer of a compound to the next.
//!
//! With every jump at 1 THz they count as much as the real ones, and the result is that of another crystal.

use crate::crystal::Nets;
use crate::defect::Graph;
use crate::document::ideal::IdealCrystal;
use crate::error::Warning;

/// Sites lie in layers if it takes a jump this many times longer to leave one than to travel in it. The ratio is 1.09
/// in zinc and 1.15 in bismuth, but 1.76 for Li in LiCoO2.
pub const LAYERED: f64 = 1.3;

/// A network that leaves the layers or the slab that its sites lie in.
pub struct Crossing {
    pub warning: Warning,
    /// The cutoff that does not, in Å, if there is one.
    pub cutoff: Option<f64>,
}

impl Crossing {
    /// `None` for a network that stays in its layers, or has none.
    pub fn find(crystal: &IdealCrystal, graph: &Graph) -> Option<Self> {
        let sites = &graph.centres;
        let vacuum = &crystal.vacuum;
        let over_vacuum = graph
            .distinct_jumps()
            .map(|jump| &jump.span)
            .find(|jump| vacuum.separates(&sites.positions[jump.from], &sites.position(&jump.end())));
        let (length, what_they_cross, directions) = match over_vacuum {
            Some(jump) => (sites.vector(jump).norm(), "cross the cell's vacuum", vacuum.endless_directions),
            None => {
                (Self::length_between_layers(graph)?, "cross from one layer of these sites to the next", 2)
            }
        };
        let shells = sites.shells(directions, |_| true);
        let shorter = crate::crystal::suggested(&shells, directions).map(|shell| shells[shell].cutoff());
        let cutoff = shorter.filter(|&cutoff| cutoff < length);
        let mend = match (cutoff, over_vacuum) {
            (Some(cutoff), Some(_)) => format!("A cutoff of {cutoff} Å stays in the material."),
            (Some(cutoff), None) => {
                format!("A cutoff of {cutoff} Å stays in the layers; or give each jump its barrier.")
            }
            (None, _) => "Give each jump its barrier, with `frequency: 0` for those that are off.".to_owned(),
        };
        let message =
            format!("Jumps of {length:.2} Å {what_they_cross}, and run at 1 THz like the rest. {mend}");
        Some(Crossing { warning: Warning::new("network.cutoff", message), cutoff })
    }

    /// The length of the jump that first joins well-separated layers, in Å.
    fn length_between_layers(graph: &Graph) -> Option<f64> {
        let mut nets = Nets::builder(graph.state_count());
        let mut within_layers = None;
        for (class, first) in graph.distinct_jumps().enumerate() {
            let members =
                graph.jumps.iter().enumerate().filter(|(jump, _)| graph.jump_classes.class(*jump) == class);
            members.for_each(|(_, jump)| nets.join(&jump.span));
            let length = first.displacement.norm();
            match nets.dimension() {
                2 => within_layers = within_layers.or(Some(length)),
                3 => return within_layers.filter(|within| length >= LAYERED * within).map(|_| length),
                _ => {}
            }
        }
        None
    }
}
