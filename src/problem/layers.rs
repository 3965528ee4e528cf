//! Jumps that a cutoff takes in although no atom makes them: across vacuum, or from one layer of a compound to the next.
//!
//! With every jump at 1 THz they count as much as the real ones, and the result is that of another crystal.

use super::geometry::Geometry;
use crate::crystal::Nets;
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

impl Geometry {
    /// `None` for a network that stays in its layers, or has none.
    pub fn find_crossing(&self) -> Option<Crossing> {
        let sites = &self.network.sites;
        let vacuum = &self.crystal.vacuum;
        let over_vacuum = self
            .network
            .distinct_jumps()
            .find(|jump| vacuum.separates(&sites.positions[jump.from], &sites.position(jump.to, &jump.cell)));
        let (length, what_they_cross, directions) = match over_vacuum {
            Some(jump) => (sites.vector(jump).norm(), "cross the cell's vacuum", vacuum.endless_directions),
            None => (self.length_between_layers()?, "cross from one layer of these sites to the next", 2),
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
    fn length_between_layers(&self) -> Option<f64> {
        let network = &self.network;
        let mut nets = Nets::builder(network.site_count());
        let mut within_layers = None;
        for (class, first) in network.distinct_jumps().enumerate() {
            let members = network
                .jumps
                .iter()
                .enumerate()
                .filter(|(jump, _)| network.jump_classes.class(*jump) == class);
            members.for_each(|(_, jump)| nets.join(jump));
            let length = network.sites.vector(first).norm();
            match nets.dimension() {
                2 => within_layers = within_layers.or(Some(length)),
                3 => return within_layers.filter(|within| length >= LAYERED * within).map(|_| length),
                _ => {}
            }
        }
        None
    }
}
