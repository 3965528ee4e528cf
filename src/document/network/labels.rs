//! Names for a vacancy's classes, in the words that people use: "1nn", "1b → 2p", "basal, 3.19 Å", ω0 to ω4, ω12.
//!
//! Each starts short, and gains a detail only where it would equal another. A letter is the last resort.

use nalgebra::Vector3;

use super::NetworkForm;
use crate::crystal::coordination::coordination_number;
use crate::crystal::{Sites, Structure};
use crate::defect::Graph;
use crate::document::catalogue::Item;
use crate::document::geometry::Geometry;
use crate::document::kinds::Role;
use crate::document::naming::{
    NeighbourShells, add_details, cubic_direction, direction_to_axis, jump_labels, tell_apart,
};
use crate::pair::Pair;

/// Im-3m.
const BCC: u32 = 229;

/// See [`Form::labels`](crate::document::form::Form::labels).
pub fn labels(geometry: &Geometry, form: &NetworkForm, reversed: &[bool]) -> Vec<String> {
    let names = Names::new(geometry, form);
    let mut labels = Vec::new();
    for items in geometry.catalogue.items.chunk_by(|a, b| geometry.form.kind(a) == geometry.form.kind(b)) {
        let shown = || items.iter().zip(&reversed[labels.len()..]);
        let both_ways =
            shown().map(|(item, &reversed)| [reversed, !reversed].map(|way| names.plain(item, way)));
        let mut own = jump_labels(both_ways.collect(), &|own| names.add_details_of_jumps(own, items));
        for (label, (item, &reversed)) in own.iter_mut().zip(shown()) {
            label.extend(names.symbol(item, reversed).map(|symbol| format!(" ({symbol})")));
        }
        labels.append(&mut own);
    }
    labels
}

/// Names of the classes of sites and jumps, and of the stars.
struct Names<'a> {
    geometry: &'a Geometry,
    structure: &'a Structure,
    graph: &'a Graph,
    is_hcp: bool,
    /// Around each class of site.
    shells: Vec<NeighbourShells>,
    axis: Option<Vector3<f64>>,
    sites: Vec<String>,
    jumps: Vec<String>,
    stars: Vec<String>,
}

impl<'a> Names<'a> {
    fn new(geometry: &'a Geometry, form: &NetworkForm) -> Self {
        let Geometry { crystal, alloy, space, .. } = geometry;
        let (structure, graph) = (&crystal.structure, geometry.graph());
        let first_sites: Vec<usize> = graph.state_classes.classes.iter().map(|class| class.first).collect();
        let point = |class: usize| &graph.centres.positions[first_sites[class]];
        let atoms = first_sites.iter().filter_map(|&site| alloy.mechanism.positions.host_atom(site));
        let mut sites: Vec<String> = atoms.map(|atom| structure.atoms[atom].wyckoff.clone()).collect();
        add_details(&mut sites, &|class| {
            Some(format!(" {}-fold", coordination_number(point(class), structure)?))
        });
        tell_apart(&mut sites);

        let radius = space.pairs.last().map_or(0.0, |pair| alloy.separation(pair).norm());
        let around =
            |class: usize| NeighbourShells::around(point(class), &graph.centres, radius, form.packing);
        let mut names = Self {
            geometry,
            structure,
            graph,
            is_hcp: form.packing.is_some(),
            shells: (0..sites.len()).map(around).collect(),
            axis: structure.principal_axis(),
            sites,
            jumps: Vec::new(),
            stars: Vec::new(),
        };
        names.jumps = names.of_jump_classes();
        names.stars = names.of_stars();
        names
    }

    fn shells_of(&self, site: usize) -> &NeighbourShells {
        &self.shells[self.graph.state_classes.class(site)]
    }

    fn of_jump_classes(&self) -> Vec<String> {
        let needs_no_length = self.structure.is_cubic() || self.graph.jump_classes.count() == 1;
        let jumps: Vec<_> = self.graph.distinct_jumps().collect();
        let length =
            |class: usize, decimals: usize| format!("{:.decimals$} Å", jumps[class].displacement.norm());
        let name = |class: usize| {
            let is_like =
                |other: usize| length(other, 2) == length(class, 2) && length(other, 3) != length(class, 3);
            let length = length(class, if (0..jumps.len()).any(is_like) { 3 } else { 2 });
            let vector = &jumps[class].displacement;
            let neighbour = self.shells_of(jumps[class].span.from).name(vector);
            match &self.axis {
                Some(axis) => format!("{}, {length}", direction_to_axis(vector, axis)),
                None if self.sites.len() > 1 => length,
                None if needs_no_length => neighbour,
                None => format!("{neighbour}, {length}"),
            }
        };
        let mut names: Vec<String> = (0..jumps.len()).map(name).collect();
        if self.sites.len() == 1 {
            add_details(&mut names, &|class| {
                self.atom_between(jumps[class].span.from, &jumps[class].displacement)
            });
            tell_apart(&mut names);
        }
        names
    }

    /// As in ` past Fe`: in a compound, the species that is nearest to the middle of a vector from a site.
    fn atom_between(&self, site: usize, vector: &Vector3<f64>) -> Option<String> {
        let (atoms, names) = (Sites::of_all(self.structure), &self.geometry.crystal.species);
        let middle = self.graph.centres.positions[site] + atoms.lattice.try_inverse()? * vector / 2.0;
        let mut nearest = (f64::INFINITY, 0);
        atoms.around(&middle, vector.norm() / 2.0, |atom, _, distance| {
            // Equal distances go to the first species, whatever the rounding.
            let found = ((distance * 1e4).round(), self.structure.atoms[atom].species);
            nearest = if found < nearest { found } else { nearest };
        });
        (names.len() > 1).then(|| format!(" past {}", names[nearest.1]))
    }

    /// Unique among the stars around one class of site.
    fn of_stars(&self) -> Vec<String> {
        let Geometry { alloy, space, .. } = self.geometry;
        let firsts: Vec<&Pair> = space.stars.classes.iter().map(|star| &space.pairs[star.first]).collect();
        let mut stars = vec![String::new(); firsts.len()];
        for (site_class, shells) in self.shells.iter().enumerate() {
            let own: Vec<usize> = (0..firsts.len())
                .filter(|&star| alloy.site_class(firsts[star].solute) == Some(site_class))
                .collect();
            let vector = |index: usize| alloy.separation(firsts[own[index]]);
            let mut names: Vec<String> = (0..own.len()).map(|index| shells.name(&vector(index))).collect();
            let spaced = |word: &str| format!(" {word}");
            if self.is_hcp {
                add_details(&mut names, &|index| shells.planes(&vector(index)));
                add_details(&mut names, &|index| shells.side(&vector(index)).map(spaced));
            } else {
                add_details(&mut names, &|index| {
                    Some(spaced(direction_to_axis(&vector(index), &self.axis?)))
                });
                add_details(&mut names, &|index| {
                    Some(spaced(&cubic_direction(&vector(index), self.structure)?))
                });
                add_details(&mut names, &|index| {
                    self.atom_between(firsts[own[index]].solute, &vector(index))
                });
            }
            tell_apart(&mut names);
            own.iter().zip(names).for_each(|(&star, name)| stars[star] = name);
        }
        stars
    }

    fn of_jump(&self, item: &Item) -> &str {
        item.jump.map_or("", |jump| &self.jumps[self.graph.jump_classes.class(jump)])
    }

    /// Without details or symbol.
    fn plain(&self, item: &Item, reversed: bool) -> String {
        let space = &self.geometry.space;
        let [start, end] = item.ends(reversed).map(|end| end.node);
        let is_of_pair = matches!(item.role, Role::Pair | Role::PairJump);
        let site = |node: usize| {
            &self.sites
                [self.graph.state_classes.class(if is_of_pair { space.pairs[node].solute } else { node })]
        };
        let star = |node: usize| &self.stars[space.stars.class(node)];
        let several = self.sites.len() > 1;
        let around = if several { format!(" of {}", site(start)) } else { String::new() };
        match item.role {
            Role::LoneState | Role::SoluteSite => site(start).clone(),
            Role::Pair => format!("{}{around}", star(start)),
            Role::PairJump if !item.moves_solute => format!("{} → {}{around}", star(start), star(end)),
            _ if several => format!("{} → {}, {}", site(start), site(end), self.of_jump(item)),
            Role::LoneJump | Role::PairJump => self.of_jump(item).to_owned(),
        }
    }

    /// Two jumps between the same shells differ in the bare jump that each is, or in hcp in the side of the solute that they pass.
    fn add_details_of_jumps(&self, names: &mut [String], items: &[Item]) {
        let Geometry { alloy, space, .. } = self.geometry;
        let beside = |index: usize| {
            Some(&items[index]).filter(|item| item.role == Role::PairJump && !item.moves_solute)
        };
        add_details(names, &|index| Some(format!(", by {}", self.of_jump(beside(index)?))));
        add_details(names, &|index| {
            let [start, end] = beside(index)?.ends.map(|end| &space.pairs[end.node]);
            let side =
                self.shells_of(start.solute).side(&(alloy.separation(start) + alloy.separation(end)))?;
            Some(format!(", {side}"))
        });
    }

    /// What the literature calls a jump: by Lidiard and Le Claire's ω0 to ω4 in fcc, by its two shells in bcc, and by the neighbour
    /// that it goes to in hcp.
    fn symbol(&self, item: &Item, reversed: bool) -> Option<String> {
        let Geometry { alloy, space, .. } = self.geometry;
        let jump = &self.graph.jumps[item.jump?];
        let is_beside = item.role == Role::PairJump && !item.moves_solute;
        if self.is_hcp {
            return (!is_beside).then(|| self.shells[0].name(&jump.displacement));
        }
        let is_bcc =
            self.structure.number == BCC && self.graph.state_count() == 1 && self.graph.jumps.len() == 8;
        if !is_bcc && !self.geometry.is_five_frequency() {
            return None;
        }
        if !is_beside {
            return Some(if item.moves_solute { "ω2" } else { "ω0" }.to_owned());
        }
        let shell = |node: usize| self.shells[0].number(&alloy.separation(&space.pairs[node]));
        Some(match item.ends(reversed).map(|end| shell(end.node)) {
            [start @ ..10, end @ ..10] if is_bcc => format!("ω{start}{end}"),
            [start, end] if is_bcc => format!("ω{start},{end}"),
            [1, 1] => "ω1".to_owned(),
            [1, _] => "ω3".to_owned(),
            [_, 1] => "ω4".to_owned(),
            _ => return None,
        })
    }
}
