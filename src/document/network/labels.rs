//! Names for a vacancy's classes, in the words that people use: "1nn", "1nn → 2nn", "basal, 3.19 Å", ω0 to ω4.

use nalgebra::Vector3;

use crate::defect::Graph;
use crate::document::catalogue::Item;
use crate::document::geometry::Geometry;
use crate::document::kinds::Role;
use crate::document::naming::{NeighbourShells, direction_to_axis, repeats, tell_apart};

/// See [`Form::labels`](crate::document::form::Form::labels).
pub fn labels(geometry: &Geometry, reversed: &[bool]) -> Vec<String> {
    let names = Names::new(geometry);
    let mut labels = Vec::new();
    for of_kind in geometry.catalogue.items.chunk_by(|a, b| geometry.form.kind(a) == geometry.form.kind(b)) {
        let directions = &reversed[labels.len()..];
        let mut own: Vec<String> =
            of_kind.iter().zip(directions).map(|(item, &reversed)| names.label(item, reversed)).collect();
        // Two jumps between the same shells are told apart by the bare jump that each is.
        for ((repeat, label), item) in repeats(&own).into_iter().zip(&mut own).zip(of_kind) {
            if repeat.is_some() && names.jumps.len() > 1 && item.role == Role::PairJump && !item.moves_solute
            {
                *label += &format!(", by {}", names.of_jump(item));
            }
        }
        tell_apart(&mut own);
        labels.append(&mut own);
    }
    labels
}

/// Names of the classes of sites and jumps, and of the stars.
struct Names<'a> {
    geometry: &'a Geometry,
    graph: &'a Graph,
    /// Around each class of site.
    shells: Vec<NeighbourShells>,
    axis: Option<Vector3<f64>>,
    sites: Vec<String>,
    jumps: Vec<String>,
    stars: Vec<String>,
}

impl<'a> Names<'a> {
    fn new(geometry: &'a Geometry) -> Self {
        let Geometry { crystal, alloy, space, .. } = geometry;
        let graph = geometry.graph();
        let first_sites = || graph.state_classes.classes.iter().map(|class| class.first);
        let atoms = first_sites().filter_map(|site| alloy.mechanism.positions.host_atom(site));
        let mut sites: Vec<String> =
            atoms.map(|atom| crystal.structure.atoms[atom].wyckoff.clone()).collect();
        tell_apart(&mut sites);

        let radius = space.pairs.last().map_or(0.0, |pair| alloy.separation(pair).norm());
        let shells = first_sites()
            .map(|site| NeighbourShells::around(&graph.centres.positions[site], &graph.centres, radius));
        let mut names = Self {
            geometry,
            graph,
            shells: shells.collect(),
            axis: crystal.structure.principal_axis(),
            sites,
            jumps: Vec::new(),
            stars: Vec::new(),
        };
        names.jumps = names.of_jump_classes();
        names.stars = names.of_stars();
        names
    }

    fn neighbour(&self, site: usize, vector: &Vector3<f64>) -> String {
        self.shells[self.graph.state_classes.class(site)].name(vector.norm())
    }

    fn of_jump_classes(&self) -> Vec<String> {
        let needs_no_length =
            self.geometry.crystal.structure.is_cubic() || self.graph.jump_classes.count() == 1;
        let names = self.graph.distinct_jumps().map(|jump| {
            let length = format!("{:.2} Å", jump.displacement.norm());
            let neighbour = self.neighbour(jump.span.from, &jump.displacement);
            match &self.axis {
                Some(axis) => format!("{}, {length}", direction_to_axis(&jump.displacement, axis)),
                None if self.sites.len() > 1 => length,
                None if needs_no_length => neighbour,
                None => format!("{neighbour}, {length}"),
            }
        });
        let mut names: Vec<String> = names.collect();
        if self.sites.len() == 1 {
            tell_apart(&mut names);
        }
        names
    }

    /// Unique among the stars around one class of site.
    fn of_stars(&self) -> Vec<String> {
        let Geometry { alloy, space, .. } = self.geometry;
        let firsts: Vec<_> = space.stars.classes.iter().map(|star| &space.pairs[star.first]).collect();
        let mut stars = vec![String::new(); firsts.len()];
        for site_class in 0..self.sites.len() {
            let own: Vec<usize> = (0..firsts.len())
                .filter(|&star| alloy.site_class(firsts[star].solute) == Some(site_class))
                .collect();
            let vector = |star: usize| alloy.separation(firsts[star]);
            let mut names: Vec<String> =
                own.iter().map(|&star| self.neighbour(firsts[star].solute, &vector(star))).collect();
            for ((repeat, name), &star) in repeats(&names).into_iter().zip(&mut names).zip(&own) {
                if let Some(axis) = repeat.and(self.axis) {
                    *name += &format!(" {}", direction_to_axis(&vector(star), &axis));
                }
            }
            tell_apart(&mut names);
            own.into_iter().zip(names).for_each(|(star, name)| stars[star] = name);
        }
        stars
    }

    fn of_jump(&self, item: &Item) -> &str {
        item.jump.map_or("", |jump| &self.jumps[self.graph.jump_classes.class(jump)])
    }

    fn label(&self, item: &Item, reversed: bool) -> String {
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
        let (text, frequency) = match item.role {
            Role::LoneState | Role::SoluteSite => (site(start).clone(), None),
            Role::Pair => (format!("{}{around}", star(start)), None),
            Role::PairJump if !item.moves_solute => {
                let frequency = match (space.shell[start], space.shell[end]) {
                    (1, 1) => Some("ω1"),
                    (1, _) => Some("ω3"),
                    (_, 1) => Some("ω4"),
                    _ => None,
                };
                (format!("{} → {}{around}", star(start), star(end)), frequency)
            }
            _ if several => (format!("{} → {}, {}", site(start), site(end), self.of_jump(item)), None),
            Role::LoneJump => (self.of_jump(item).to_owned(), Some("ω0")),
            Role::PairJump => (self.of_jump(item).to_owned(), Some("ω2")),
        };
        match frequency.filter(|_| self.geometry.is_five_frequency()) {
            Some(name) => format!("{text} ({name})"),
            None => text,
        }
    }
}
