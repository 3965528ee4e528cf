//! Two atoms that share a site, at ±u from it.
//!
//! ```text
//! rotation       ±u → ±v                                     both stay on the site
//! translation    +u → d − v,    −u → 0,    d → d + v         d is a neighbour; it turns too unless v = u
//! ```
//!
//! A rotation goes to the nearest other axes. In a translation, u and v are among the axes that point most nearly along d.
//! That gives the jumps of the literature for ⟨110⟩ in bcc and ⟨100⟩ in fcc. Mixed dumbbells need no entry: they are
//! these with the solute as one of the two.

use super::draft::{Draft, Sketch};
use super::host::{Host, Point, SAME};
use crate::math::largest;
use crate::{Error, Result};

/// Half the dumbbell's length, over the distance between neighbours. It is about that of iron's, and no result depends on it.
pub(crate) const HALF_LENGTH: f64 = 0.38;
/// An axis with a smaller cosine to a neighbour does not point at it.
const ACROSS: f64 = 0.1;

pub fn dumbbell<'a>(host: &'a Host) -> Result<Draft<'a>> {
    let sites = host.sublattice()?;
    let species = &host.crystal.species[host.species()?];
    let axis = host.axis()?.map_or_else(|| usual_axis(host), Ok)?;
    let half_length = half_length(host, &axis);
    let arms: Vec<Point> = host.lines_like(&axis).iter().map(|line| line * half_length).collect();
    let state = |site: Point, arm: Point| {
        Sketch::vacant(&[site]).with_atom(species, site + arm).with_atom(species, site - arm)
    };

    let mut draft = Draft::new(host, &format!("{species} dumbbell"));
    for &site in &sites.distinct {
        arms.iter().for_each(|&arm| draft.state(&state(site, arm)));
        for next in sites.neighbours(&site) {
            let forwards = most_nearly_along(&arms, &(next - site));
            for &arm in forwards.iter().filter(|arm| arm.angle(&(next - site)).cos() > ACROSS) {
                for &new_arm in &forwards {
                    let moves = [[site + arm, next - new_arm], [site - arm, site], [next, next + new_arm]];
                    draft.jump(&state(site, arm), &moves);
                }
            }
            draft.check_size()?;
        }
        for (index, &arm) in arms.iter().enumerate() {
            let others = [&arms[..index], &arms[index + 1..]].concat();
            for new_arm in most_nearly_along(&others, &arm) {
                draft.jump(&state(site, arm), &[[site + arm, site + new_arm], [site - arm, site - new_arm]]);
            }
        }
    }
    Ok(draft)
}

/// Of some arms and their opposites, those that make the least angle with a vector.
fn most_nearly_along(arms: &[Point], vector: &Point) -> Vec<Point> {
    let cosine = |arm: &Point| arm.normalize().dot(&vector.normalize());
    let best = largest(arms.iter().map(|arm| cosine(arm).abs()));
    arms.iter().flat_map(|&arm| [arm, -arm]).filter(|arm| cosine(arm) > best - SAME).collect()
}

/// ⟨100⟩ in fcc metals, and ⟨110⟩ in iron and in silicon.
fn usual_axis(host: &Host) -> Result<Point> {
    /// Fm-3m.
    const FCC: u32 = 225;
    let structure = &host.crystal.structure;
    let axes = structure.cube_axes().ok_or_else(|| {
        Error::invalid("axis", "Give the dumbbell's direction on the lattice vectors, as in 1 0 0. Only a cubic crystal has a usual one.")
    })?;
    Ok((axes * if structure.number == FCC { Point::x() } else { Point::new(1.0, 1.0, 0.0) }).normalize())
}

/// In Å, and such that the document's coordinates are round.
fn half_length(host: &Host, axis: &Point) -> f64 {
    let wanted = HALF_LENGTH * host.crystal.shortest;
    let coordinate = largest(host.position(&(axis * wanted)).into_iter().map(f64::abs));
    let step = 10_f64.powf(coordinate.log10().floor() - 1.0);
    wanted * (coordinate / step).round() * step / coordinate
}
