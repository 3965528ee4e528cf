//! The sites that a CIF lists, and the cell that a group makes of them.

use nalgebra::Vector3;

use super::positions::Positions;
use super::syntax::{Block, Value};
use crate::crystal::elements::element_of_name;
use crate::formats::structure::cell::{
    Atom, FileCell, Lattice, OCCUPANCY_SLACK, check_atom_count, nearest_image, partial_occupancy, unrounded,
    wrapped,
};
use crate::formats::structure::groups::operations::Operation;
use crate::formats::structure::species::{element_of_label, is_mixture, merged_names, starts_with_element};
use crate::formats::text::fault;
use crate::wording::{listed, quoted};
use crate::{Result, Warning};

/// Images closer than this, in Å, are one atom whose coordinates were rounded.
const SAME_ATOM: f64 = 0.2;
/// A move onto a special position of more than this, in Å, is more than rounding.
const NOTICEABLE: f64 = 0.02;

/// A row of the atom-site loop.
pub(super) struct ListedSite {
    label: String,
    species: String,
    position: Vector3<f64>,
    occupancy: f64,
    multiplicity: Option<usize>,
    line: usize,
}

/// Reads the rows that hold an atom. `hexagonal` lets three decimals put a site on a threefold axis.
pub(super) fn listed_sites(
    block: &Block,
    positions: &Positions,
    formula: &[(String, f64)],
    hexagonal: bool,
    warnings: &mut Vec<Warning>,
) -> Result<Vec<ListedSite>> {
    let labels = block.column(&["_atom_site_label", "_atom_site_label_atom_id"])?;
    let symbols = block.column(&["_atom_site_type_symbol"])?;
    let occupancies = block.column(&["_atom_site_occupancy"])?;
    let flags = block.column(&["_atom_site_calc_flag"])?;
    let multiplicities =
        block.column(&["_atom_site_symmetry_multiplicity", "_atom_site_site_symmetry_multiplicity"])?;
    check_atom_count(positions.lines().len())?;

    let (mut sites, mut naming) = (Vec::new(), Naming::default());
    let (mut empty, mut overfull) = (Vec::new(), Vec::new());
    for (row, line) in positions.lines().enumerate() {
        let given = |column: &[Value]| {
            column.get(row).filter(|value| value.is_given()).map(|value| value.text.to_string())
        };
        let Some(label) = given(labels).or_else(|| given(symbols)) else {
            return Err(fault(line, "Give the site an _atom_site_label or an _atom_site_type_symbol."));
        };
        let occupancy = occupancies.get(row).filter(|value| value.is_given());
        let occupancy = occupancy.map_or(Ok(1.0), |value| value.number("the occupancy"))?;
        if occupancy == 0.0 || given(flags).is_some_and(|flag| flag.eq_ignore_ascii_case("dum")) {
            empty.push(quoted(&label));
            continue;
        }
        if occupancy > 1.0 + OCCUPANCY_SLACK {
            overfull.push(quoted(&label));
        }
        let mut position = positions.fractional(row)?;
        let basal = position.xy().map(|x| unrounded(x, 3));
        if hexagonal && basal.iter().all(|x| (3.0 * x).fract() == 0.0) {
            (position.x, position.y) = (basal.x, basal.y);
        }
        if !position.iter().all(|x| x.abs() <= 1e3) {
            return Err(fault(
                line,
                "The site lies over a thousand cells away. Give fractional coordinates.",
            ));
        }
        let species = naming.species(&label, given(symbols), formula).map_err(|error| error.at_line(line))?;
        let multiplicity = given(multiplicities).and_then(|text| text.parse().ok());
        sites.push(ListedSite { label, species, position, occupancy, multiplicity, line });
    }
    let remarks = [
        (naming.unknown, "name no element, and are kept as species of their own"),
        (naming.doubtful, "say more than an element, but are taken as one"),
        (empty, "are empty or dummy sites, and are left out"),
        (overfull, "have an occupancy above 1, and are taken as full"),
    ];
    warnings.extend(merged_names(&naming.symbols));
    for (names, remark) in remarks.into_iter().filter(|(names, _)| !names.is_empty()) {
        warnings.push(Warning::new("crystal.sites", format!("These {remark}: {}.", listed(&names))));
    }
    Ok(sites)
}

/// What the user should know of how the sites got their species.
#[derive(Default)]
struct Naming {
    /// The distinct type symbols.
    symbols: Vec<String>,
    unknown: Vec<String>,
    doubtful: Vec<String>,
}

impl Naming {
    /// A type symbol says what it means; only a label needs the formula to be understood.
    fn species(&mut self, label: &str, symbol: Option<String>, formula: &[(String, f64)]) -> Result<String> {
        let name = symbol.as_deref().unwrap_or(label);
        if is_mixture(name) {
            return Err(partial_occupancy(&[format!("{} is shared or partly empty", quoted(name))]));
        }
        let note =
            |list: &mut Vec<String>, text: String| list.extend((!list.contains(&text)).then_some(text));
        let (element, is_plain) = match &symbol {
            Some(symbol) => {
                note(&mut self.symbols, symbol.clone());
                match element_of_name(symbol) {
                    Some(element) => (Some(element), true),
                    // `O_i`, which the check of the whole cell keeps apart and tells of.
                    None if symbol.contains('_') && starts_with_element(symbol) => return Ok(symbol.clone()),
                    None => (element_of_label(symbol, &[]), false),
                }
            }
            None => {
                (element_of_label(label, formula), !label.contains('_') || element_of_name(label).is_some())
            }
        };
        match element {
            Some(element) if !is_plain => note(&mut self.doubtful, format!("{} as {element}", quoted(name))),
            None => note(&mut self.unknown, quoted(name)),
            Some(_) => {}
        }
        Ok(element.unwrap_or(name).to_owned())
    }
}

/// The listed sites under one group.
pub(super) struct Expansion<'a> {
    pub cell: FileCell,
    orbits: Vec<Orbit<'a>>,
}

struct Orbit<'a> {
    /// Every row that lies on it.
    rows: Vec<&'a ListedSite>,
    size: usize,
    /// From the first row's coordinates to the special position, in Å.
    moved: f64,
}

impl<'a> Expansion<'a> {
    pub fn new(lattice: Lattice, sites: &'a [ListedSite], group: &[Operation]) -> Result<Self> {
        let mut atoms: Vec<Atom> = Vec::new();
        let mut orbits: Vec<Orbit> = Vec::new();
        let mut orbit_of_atom: Vec<usize> = Vec::new();
        for site in sites {
            let near = |atoms: &[Atom], at| {
                atoms.iter().position(|atom| lattice.separation(atom.position, at) < SAME_ATOM)
            };
            if let Some(atom) = near(&atoms, site.position) {
                orbits[orbit_of_atom[atom]].rows.push(site);
                continue;
            }
            let centre = special_position(&lattice, site.position, group);
            let first = atoms.len();
            for image in group.iter().map(|operation| operation.apply(centre)) {
                if near(&atoms[first..], image).is_none() {
                    atoms.push(Atom {
                        species: site.species.clone(),
                        position: Vector3::from_vec(wrapped(image)),
                    });
                }
            }
            check_atom_count(atoms.len())?;
            orbit_of_atom.resize(atoms.len(), orbits.len());
            let moved = lattice.separation(centre, site.position);
            orbits.push(Orbit { rows: vec![site], size: atoms.len() - first, moved });
        }
        Ok(Self { cell: FileCell { lattice, atoms }, orbits })
    }

    /// Whether two species fall on one site.
    pub fn has_shared_sites(&self) -> bool {
        self.orbits.iter().any(Orbit::is_shared)
    }

    /// Refuses shared and partly empty sites. Rows of one element, such as two charge states, may add up to a full one.
    pub fn check_occupancy(&self) -> Result<()> {
        let filled = |orbit: &Orbit| {
            let at_first = orbit
                .rows
                .iter()
                .filter(|row| self.cell.lattice.separation(row.position, orbit.rows[0].position) < SAME_ATOM);
            at_first.map(|row| row.occupancy).sum::<f64>() >= 1.0 - OCCUPANCY_SLACK
        };
        let partial = self.orbits.iter().filter(|orbit| orbit.is_shared() || !filled(orbit));
        let rows: Vec<_> = partial.flat_map(|orbit| &orbit.rows).collect();
        let described: Vec<_> = rows
            .iter()
            .map(|row| format!("{} ({} {})", quoted(&row.label), row.species, row.occupancy))
            .collect();
        rows.first().map_or(Ok(()), |first| Err(partial_occupancy(&described).at_line(first.line)))
    }

    /// The sites whose stated multiplicity the group does not give. Some programs write 1 throughout, or the
    /// order of the site's symmetry, and neither says anything about the group.
    pub fn wrong_multiplicities(&self, group_order: usize) -> Vec<String> {
        let wrong = |orbit: &Orbit| {
            let stated = orbit.rows[0].multiplicity.filter(|&stated| stated > 1)?;
            (stated != orbit.size && stated != group_order / orbit.size)
                .then(|| format!("{} has {} atoms, not {stated}", quoted(&orbit.rows[0].label), orbit.size))
        };
        self.orbits.iter().filter_map(wrong).collect()
    }

    /// The sites that were moved noticeably, by merging with their own images or with another row.
    pub fn moved_sites(&self) -> Vec<String> {
        let off_orbit = |row: &ListedSite| {
            let distances =
                self.cell.atoms.iter().map(|atom| self.cell.lattice.separation(atom.position, row.position));
            distances.fold(f64::INFINITY, f64::min)
        };
        let moves = self.orbits.iter().flat_map(|orbit| {
            let others = orbit.rows[1..].iter().map(|row| (*row, off_orbit(row)));
            [(orbit.rows[0], orbit.moved)].into_iter().chain(others)
        });
        moves
            .filter(|&(_, moved)| moved > NOTICEABLE)
            .map(|(row, moved)| format!("{} by {moved:.2} Å", quoted(&row.label)))
            .collect()
    }
}

impl Orbit<'_> {
    fn is_shared(&self) -> bool {
        self.rows.iter().any(|row| row.species != self.rows[0].species)
    }
}

/// The mean of the images that coincide with a position, which lies exactly on their symmetry element.
fn special_position(lattice: &Lattice, position: Vector3<f64>, group: &[Operation]) -> Vector3<f64> {
    let offsets = group.iter().map(|operation| nearest_image(operation.apply(position) - position));
    let close: Vec<_> = offsets.filter(|offset| (lattice.vectors * offset).norm() < SAME_ATOM).collect();
    position + close.iter().sum::<Vector3<f64>>() / close.len().max(1) as f64
}
