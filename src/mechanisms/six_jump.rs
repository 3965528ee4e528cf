//! The six-jump cycle of an ordered compound (Elcock and McCombie, Phys. Rev. 109, 605, 1958).
//!
//! Take a ring of four nearest neighbours, A B A′ B′, with the vacancy on A. Three jumps round the ring leave three
//! antisites, and three more undo them. The vacancy is then on A′, and the atoms of B and B′ have changed places.

use super::draft::{Draft, Sketch, is_same};
use super::host::{Host, Point, SAME, nearest_points};
use crate::crystal::Sites;
use crate::math::largest;
use crate::{Error, Result};

/// Four sites, each with the name of its own species.
type Ring<'a> = [(&'a str, Point); 4];

/// The rings whose diagonal A A′ lies along the options' axis, or else the widest: the ⟨110⟩ cycle of B2.
pub fn cycle<'a>(host: &'a Host) -> Result<Draft<'a>> {
    let (species, is_along_axis) = (host.species()?, host.along_axis()?);
    let diagonal = |ring: &Ring| ring[2].1 - ring[0].1;
    let mut rings = rings(host, species);
    if rings.is_empty() {
        let message = "A six-jump cycle needs a ring of four neighbours, in which this species and another alternate, as in \
                       CsCl. This crystal has none; choose another mechanism.";
        return Err(Error::invalid("species", message));
    }
    rings.retain(|ring| is_along_axis(&diagonal(ring)));
    if rings.is_empty() {
        return Err(Error::invalid(
            "axis",
            "No ring takes the vacancy along this axis. In B2, give 1 1 0 or 1 0 0.",
        ));
    }
    let widest = largest(rings.iter().map(|ring| diagonal(ring).norm()));

    let mut draft = Draft::new(host, host.options.kind.title());
    draft.solute_replaces(&host.crystal.species[species]);
    for ring in rings.iter().filter(|ring| diagonal(ring).norm() > widest - SAME) {
        let mut occupants = ring.map(|(name, _)| Some(name));
        occupants[0] = None;
        for step in 0..6 {
            let (vacancy, mover) = (step % 4, (step + 1) % 4);
            let state = sketch(ring, &occupants);
            draft.state(&state);
            draft.jump(&state, &[[ring[mover].1, ring[vacancy].1]]);
            occupants.swap(vacancy, mover);
        }
        draft.state(&sketch(ring, &occupants));
        draft.check_size()?;
    }
    Ok(draft)
}

/// What differs from the perfect crystal, when the ring's sites hold these species.
fn sketch(ring: &Ring, occupants: &[Option<&str>; 4]) -> Sketch {
    let mut state = Sketch::default();
    for (&(_, site), occupant) in
        ring.iter().zip(occupants).filter(|((own, _), occupant)| **occupant != Some(*own))
    {
        state.vacant.push(site);
        state.atoms.extend(occupant.map(|name| (name.to_owned(), site)));
    }
    state
}

/// Every ring through each distinct site of a species, with the other species that is nearest to that site.
fn rings<'a>(host: &'a Host, species: usize) -> Vec<Ring<'a>> {
    let (structure, names) = (&host.crystal.structure, &host.crystal.species);
    let own_sites = Sites::of(structure, species);
    let mut rings = Vec::new();
    for start in host.distinct(&own_sites) {
        let distance =
            |other: &usize| (nearest_points(&Sites::of(structure, *other), &start)[0] - start).norm();
        let others = (0..names.len()).filter(|&other| other != species);
        let Some(other) = others.min_by(|a, b| distance(a).total_cmp(&distance(b))) else { continue };
        let unlike = nearest_points(&Sites::of(structure, other), &start);
        for first in &unlike {
            for across in
                nearest_points(&own_sites, first).into_iter().filter(|across| !is_same(across, &start))
            {
                let closes_ring = |last: &&Point| {
                    !is_same(last, first)
                        && nearest_points(&own_sites, last).iter().any(|site| is_same(site, &across))
                };
                let (own, other) = (names[species].as_str(), names[other].as_str());
                rings.extend(
                    unlike
                        .iter()
                        .filter(closes_ring)
                        .map(|last| [(own, start), (other, *first), (own, across), (other, *last)]),
                );
            }
        }
    }
    rings
}
