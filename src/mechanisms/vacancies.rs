//! Vacancies that do more than jump from site to site.

use super::draft::{Draft, Sketch, is_same};
use super::host::{Host, Point, SAME, Sublattice};
use crate::crystal::Sites;
use crate::solver::Solver;
use crate::{Code, Error, Result};

/// A divacancy's two sites are at most this many jump lengths apart.
const WIDEST_DIVACANCY: f64 = 2.0;

/// A vacancy whose jumping atom pauses half way, along the options' axis or along every jump. Other jumps are direct.
pub fn with_midpoints<'a>(host: &'a Host) -> Result<Draft<'a>> {
    let (sites, is_along_axis) = (host.sublattice()?, host.along_axis()?);
    let species = &host.crystal.species[host.species()?];
    let mut draft = Draft::new(host, host.options.kind.title());
    sites.distinct.iter().for_each(|&site| draft.state(&Sketch::vacant(&[site])));
    let mut has_midpoint = false;
    for [site, neighbour] in bonds(&sites) {
        let midpoint = free_midpoint(host, &site, &neighbour).filter(|_| is_along_axis(&(neighbour - site)));
        if let Some(midpoint) = midpoint {
            draft.state(&Sketch::vacant(&[site, neighbour]).with_atom(species, midpoint));
            has_midpoint = true;
        }
        draft.jump(&Sketch::vacant(&[site]), &[[neighbour, midpoint.unwrap_or(site)]]);
    }
    let message = "No jump within the cutoff lies along this axis with room half way. Give the direction of one that does.";
    if has_midpoint { Ok(draft) } else { Err(Error::invalid("axis", message)) }
}

/// A vacancy beside which the solute leaves its site, and sits between the two.
///
/// When a neighbour fills one of the two sites, the solute goes to the middle of the new pair if those are neighbours too,
/// and otherwise back to the site that is left.
pub fn with_oversized_solute<'a>(host: &'a Host) -> Result<Draft<'a>> {
    let sites = host.sublattice()?;
    let mut draft = Draft::new(host, host.options.kind.title());
    sites.distinct.iter().for_each(|&site| draft.state(&Sketch::vacant(&[site])));
    let midpoint =
        |a: &Point, b: &Point| free_midpoint(host, a, b).filter(|_| (a - b).norm() <= sites.cutoff);
    for [kept, filled] in bonds(&sites) {
        draft.jump(&Sketch::vacant(&[kept]), &[[filled, kept]]);
        let Some(middle) = midpoint(&kept, &filled) else { continue };
        let complex = Sketch::vacant(&[kept, filled]).with_solute(middle);
        draft.remove_state(&Sketch::vacant(&[filled]).with_solute(kept));
        draft.state(&complex);
        for mover in sites.neighbours(&filled).into_iter().filter(|mover| !is_same(mover, &kept)) {
            draft.jump(&complex, &[[mover, filled], [middle, midpoint(&kept, &mover).unwrap_or(kept)]]);
        }
        draft.check_size()?;
    }
    Ok(draft)
}

/// Two vacancies that stay as close as lets them move: first neighbours in fcc, and first or second in bcc.
pub fn divacancy<'a>(host: &'a Host, solver: &mut Solver) -> Result<Draft<'a>> {
    let sites = host.sublattice()?;
    let partners = |site: &Point| sites.within(site, WIDEST_DIVACANCY * sites.cutoff);
    let gaps = sites
        .distinct
        .iter()
        .flat_map(|site| partners(site).into_iter().map(move |other| (other - site).norm()));
    let mut widths: Vec<f64> = gaps.map(|gap| gap.max(sites.cutoff)).collect();
    widths = crate::math::order::sorted_by_key(&widths, |&width| crate::math::order::real(width));
    widths.dedup_by(|next, kept| *next - *kept < SAME);
    for width in widths {
        let draft = divacancy_within(host, &sites, width + SAME)?;
        if draft.dimension(solver)? >= host.crystal.vacuum.endless_directions {
            return Ok(draft);
        }
    }
    Err(Error::new(
        Code::Disconnected,
        "cutoff",
        "Two vacancies cannot travel together by such short jumps. Raise the cutoff.",
    ))
}

fn divacancy_within<'a>(host: &'a Host, sites: &Sublattice, width: f64) -> Result<Draft<'a>> {
    let mut draft = Draft::new(host, host.options.kind.title());
    for &site in &sites.distinct {
        for partner in sites.within(&site, width) {
            let state = Sketch::vacant(&[site, partner]);
            draft.state(&state);
            let stays_bound = |mover: &Point| !is_same(mover, &partner) && (mover - partner).norm() <= width;
            sites
                .neighbours(&site)
                .into_iter()
                .filter(stays_bound)
                .for_each(|mover| draft.jump(&state, &[[mover, site]]));
            draft.check_size()?;
        }
    }
    Ok(draft)
}

/// Each distinct site with each of its neighbours.
fn bonds(sites: &Sublattice) -> impl Iterator<Item = [Point; 2]> {
    sites
        .distinct
        .iter()
        .flat_map(|&site| sites.neighbours(&site).into_iter().map(move |neighbour| [site, neighbour]))
}

/// The point half way between two sites, unless an atom is in the way there.
fn free_midpoint(host: &Host, a: &Point, b: &Point) -> Option<Point> {
    let middle = (a + b) / 2.0;
    let (_, clearance) = Sites::of_all(&host.crystal.structure).nearest(&host.fractional(&middle));
    (clearance > host.crystal.shortest / 4.0).then_some(middle)
}
