//! A supercell repeats its solute and its defect. If it is small, a vacancy that is far from the solute is near one of its
//! images, and two classes become one cell.

use rustc_hash::FxHashMap;

use super::choice::choose;
use super::{Folder, MOST_SITES};
use crate::document::geometry::Geometry;
use crate::runs::figure::{Figure, Key, is_same};
use crate::runs::supercell::Supercell;
use crate::wording::listed;
use crate::{Error, Result, Warning};

/// A warning that names the classes which the supercell cannot tell apart, and the size that would. `atoms` were asked for.
///
/// # Errors
/// `invalid` if some state or jump does not fit in it at all.
pub(super) fn check(
    geometry: &Geometry,
    folders: &[Folder],
    supercell: &Supercell,
    atoms: usize,
) -> Result<Option<Warning>> {
    let structure = &geometry.crystal.structure;
    let sites = |supercell: &Supercell| supercell.cell_count() * structure.atoms.len();
    let mend = || {
        let larger =
            std::iter::successors(Some(atoms.max(sites(supercell))), |size| Some(size + size.div_ceil(8)));
        let candidates =
            larger.skip(1).take_while(|&size| size <= MOST_SITES).map(|size| sites(&choose(structure, size)));
        // Asking for a cell's own size may give a better one, so it is that size which is tried.
        let will_do = |size: &usize| {
            let own = choose(structure, *size);
            overlapping(folders, &own).is_none() && confusions(geometry, folders, &own).is_empty()
        };
        match candidates.into_iter().find(will_do) {
            Some(size) => format!("Ask for {size} atoms, which would do."),
            None => "No supercell within the limit would do, so shorten the range.".to_owned(),
        }
    };
    if let Some(folder) = overlapping(folders, supercell) {
        let message = format!(
            "In a supercell of {} sites, the {} overlaps its own image. {}",
            sites(supercell),
            folder.title,
            mend()
        );
        return Err(Error::invalid("atoms", message));
    }
    let confusions = confusions(geometry, folders, supercell);
    Ok((!confusions.is_empty()).then(|| {
        let message = format!(
            "A supercell of {} sites cannot tell apart: {}. {}",
            sites(supercell),
            listed(&confusions),
            mend()
        );
        Warning::new("atoms", message)
    }))
}

/// A folder in which two different points of the figure are one point of the supercell.
fn overlapping<'a>(folders: &'a [Folder], supercell: &Supercell) -> Option<&'a Folder> {
    let overlaps = |figure: &Figure| {
        let points: Vec<_> =
            figure.points().chain(figure.atoms.iter().map(|atom| atom.to)).chain(figure.solute).collect();
        points.iter().any(|a| points.iter().any(|b| supercell.is_same(a, b) && !is_same(a, b)))
    };
    folders.iter().find(|folder| overlaps(&folder.figure))
}

/// Each two that are the same cell, as in `pair 1nn and pair 3nn`.
fn confusions(geometry: &Geometry, folders: &[Folder], supercell: &Supercell) -> Vec<String> {
    let structure = &geometry.crystal.structure;
    let key = |figure: &Figure| figure.key(structure, &supercell.periods);
    let mut owners: FxHashMap<Key, Vec<usize>> = FxHashMap::default();
    for (index, folder) in folders.iter().enumerate() {
        for image in folder.figure.images(structure).flat_map(|image| [image.reversed(), image]) {
            let known = owners.entry(key(&image)).or_default();
            known.extend(Some(index).filter(|index| known.last() != Some(index)));
        }
    }

    let mut confused: Vec<[usize; 2]> = Vec::new();
    let mut of_far_ends = Vec::new();
    for (index, folder) in folders.iter().enumerate() {
        let like = |figure: &Figure| owners.get(&key(figure)).into_iter().flatten().copied();
        confused.extend(
            like(&folder.figure)
                .filter(|&other| other != index)
                .map(|other| [index.min(other), index.max(other)]),
        );
        // A jump out of the solute's range may end beside one of its images.
        let item = folder.class.map(|class| &geometry.catalogue.items[class]);
        if folder.figure.solute.is_some()
            && item.is_some_and(|item| item.jump.is_some() && item.ends[1].pair.is_none())
        {
            let end = like(&folder.figure.end());
            of_far_ends.extend(
                end.map(|other| format!("{} and the end of the {}", folders[other].title, folder.title)),
            );
        }
    }
    confused.sort_unstable();
    confused.dedup();
    let named = confused.iter().map(|&[a, b]| format!("{} and {}", folders[a].title, folders[b].title));
    named.chain(of_far_ends).collect()
}
