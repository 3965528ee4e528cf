//! One atom in a void. It jumps to another void itself, or takes a site and pushes that site's atom into one.

use super::draft::{Draft, Sketch, is_same};
use super::host::{Host, Point, SAME, Sublattice, nearest_points, points_within};
use super::options::Spot;
use super::voids::{self, Void};
use crate::crystal::Sites;
use crate::wording::{listed, quoted};
use crate::{Error, Result, limits};

/// By default an impurity takes the voids whose radius is at least this part of the largest: both kinds in bcc, fcc and hcp.
const ROOMY: f64 = 0.8;
/// A host atom is larger, and takes only the largest.
const ROOMIEST: f64 = 0.98;

/// An atom that jumps from void to void.
pub fn direct<'a>(host: &'a Host) -> Result<Draft<'a>> {
    let species = host.options.species.as_deref().unwrap_or("X");
    if species.trim().is_empty() {
        return Err(Error::invalid("species", "Give the added atom a name."));
    }
    let voids = host.with_jumps(chosen_voids(host, ROOMY)?)?;
    let mut draft = Draft::new(host, &format!("{species} interstitial"));
    let in_void = |void: Point| Sketch::default().with_atom(species, void);
    voids.distinct.iter().for_each(|&void| draft.state(&in_void(void)));
    add_hops(&mut draft, &voids, &in_void);
    Ok(draft)
}

/// A host atom that moves by pushing another off its site.
pub fn interstitialcy<'a>(host: &'a Host) -> Result<Draft<'a>> {
    pushing(host, &chosen_voids(host, ROOMIEST)?)
}

/// The same, where a solute that has been pushed into a void can go on from void to void.
pub fn kick_out<'a>(host: &'a Host) -> Result<Draft<'a>> {
    let voids = chosen_voids(host, ROOMIEST)?;
    let mut draft = pushing(host, &voids)?;
    add_hops(&mut draft, &host.with_jumps(voids)?, &|void| Sketch::default().with_solute(void));
    Ok(draft)
}

fn add_hops(draft: &mut Draft, voids: &Sublattice, in_void: &dyn Fn(Point) -> Sketch) {
    let hops =
        voids.distinct.iter().flat_map(|&from| voids.neighbours(&from).into_iter().map(move |to| [from, to]));
    let hops: Vec<[Point; 2]> = hops.collect();
    for hop in
        crate::math::order::sorted_by_key(&hops, |[from, to]| ((to - from).norm() / SAME).round() as i128)
    {
        draft.jump(&in_void(hop[0]), &[hop]);
    }
}

/// The atom takes one of the sites nearest to its void, and that site's atom goes to any other void that it is nearest to.
fn pushing<'a>(host: &'a Host, voids: &Sites) -> Result<Draft<'a>> {
    let species = host.species()?;
    let (name, sites) = (&host.crystal.species[species], Sites::of(&host.crystal.structure, species));
    let distinct = host.distinct(voids);
    let bonds = distinct
        .iter()
        .flat_map(|void| nearest_points(&sites, void).into_iter().map(move |site| (site - void).norm()));
    let longest_bond = bonds.fold(0.0, f64::max).min(limits::RANGE);

    let mut draft =
        Draft::new(host, &format!("{name} interstitial, moving by {}", host.options.kind.title()));
    for &void in &distinct {
        let state = Sketch::default().with_atom(name, void);
        draft.state(&state);
        for site in nearest_points(&sites, &void) {
            let borders_site =
                |next: &Point| nearest_points(&sites, next).iter().any(|other| is_same(other, &site));
            let next_voids = points_within(voids, &site, longest_bond + SAME).into_iter();
            for next in next_voids.filter(|next| !is_same(next, &void) && borders_site(next)) {
                draft.jump(&state, &[[void, site], [site, next]]);
            }
            draft.check_size()?;
        }
    }
    Ok(draft)
}

/// Every member of the places that the options name, or else of the voids whose radius is at least `part` of the largest.
fn chosen_voids(host: &Host, part: f64) -> Result<Sites> {
    let (crystal, spots) = (&host.crystal, &host.options.at);
    let needs_search = spots.is_empty() || spots.iter().any(|spot| matches!(spot, Spot::Void(_)));
    let voids = if needs_search { voids::find(crystal) } else { Vec::new() };
    let mut positions = Vec::new();
    if spots.is_empty() {
        let largest = voids.iter().map(|void| void.radius).fold(0.0, f64::max);
        positions.extend(
            voids.iter().filter(|void| void.radius >= part * largest).map(|void| (0, &void.position)),
        );
    }
    for (index, spot) in spots.iter().enumerate() {
        match spot {
            Spot::Position(position) => positions.push((index, position)),
            Spot::Void(name) => {
                positions.extend(named(&voids, name, index)?.map(|void| (index, &void.position)))
            }
        }
    }

    let atoms = Sites::of_all(&crystal.structure);
    let mut sites = Sites { positions: Vec::new(), ..atoms };
    for (index, position) in positions {
        let path = || format!("at[{index}]");
        let point = crystal.primitive_position(position, path)?.map(|x| x - x.floor());
        let point = crystal.structure.symmetrised(&point, crystal.naming_distance());
        if atoms.nearest(&point).1 < crystal.shortest / 10.0 {
            return Err(Error::invalid(
                path(),
                "An atom of the host is here. Give a position between the atoms.",
            ));
        }
        if sites.nearest(&point).1 > crystal.naming_distance() {
            sites.positions.append(&mut crystal.structure.orbit(&point));
        }
        if sites.positions.len() > limits::STATES {
            let message = format!(
                "A primitive cell has more of these places than the limit of {}. Choose fewer.",
                limits::STATES
            );
            return Err(Error::too_large("at", message));
        }
    }
    if sites.positions.is_empty() {
        return Err(Error::invalid(
            "at",
            "No void was found in this crystal. Give the added atom's position.",
        ));
    }
    Ok(sites)
}

/// The voids with a name, or with that name and a letter.
fn named<'a>(
    voids: &'a [Void],
    name: &str,
    index: usize,
) -> Result<impl Iterator<Item = &'a Void> + use<'a>> {
    let wanted = name.trim().to_lowercase();
    let is_named = |void: &&Void| void.name == wanted || void.name.split(" (").next() == Some(&wanted);
    let found: Vec<&Void> = voids.iter().filter(is_named).collect();
    if found.is_empty() {
        let names: Vec<String> = voids.iter().map(|void| void.name.clone()).collect();
        let message = format!(
            "The crystal has no void called {}. Give a position, or choose from: {}.",
            quoted(name),
            listed(&names)
        );
        return Err(Error::invalid(format!("at[{index}]"), message));
    }
    Ok(found.into_iter())
}
