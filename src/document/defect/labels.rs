//! Labels for the classes of any defect. Each starts short, and gains a detail only where it would equal another.

use super::places::Places;
use super::reach::solute_sites;
use super::shapes::{Shapes, degrees};
use crate::crystal::Location;
use crate::crystal::close_packing::ClosePacking;
use crate::document::catalogue::Item;
use crate::document::geometry::Geometry;
use crate::document::kinds::Role;
use crate::document::naming::{NeighbourShells, add_details, jump_labels, tell_apart};
use crate::math::largest;
use crate::pair::{Pair, Standing};

/// See [`Form::labels`](crate::document::form::Form::labels).
pub(super) fn labels(geometry: &Geometry, places: &Places, reversed: &[bool]) -> Vec<String> {
    let mut names = Names { geometry, shapes: Shapes::new(places), states: Vec::new(), sites: Vec::new() };
    names.states = names.of_states();
    names.sites = names.of_sites();
    let stars = names.of_stars();
    let (catalogue, graph, space) = (&geometry.catalogue, geometry.graph(), &geometry.space);
    let items = |role| catalogue.of_role(role).map(|class| (&catalogue.items[class], reversed[class]));
    let of_state = |state: usize| &names.states[graph.state_classes.class(state)];
    let of_pair = |pair: usize| &stars[space.stars.class(pair)];

    let mut labels = Vec::new();
    for role in Role::ALL {
        labels.append(&mut match role {
            Role::LoneState => items(role).map(|(item, _)| of_state(item.ends[0].node).clone()).collect(),
            Role::LoneJump => names.of_jumps(&items(role).collect::<Vec<_>>(), &of_state),
            Role::SoluteSite => names.sites.clone(),
            Role::Pair => items(role).map(|(item, _)| of_pair(item.ends[0].node).clone()).collect(),
            Role::PairJump => names.of_jumps(&items(role).collect::<Vec<_>>(), &of_pair),
        });
    }
    labels
}

struct Names<'a> {
    geometry: &'a Geometry,
    shapes: Shapes<'a>,
    /// Of each class of the mechanism's states.
    states: Vec<String>,
    /// Of each class of the solute's sites.
    sites: Vec<String>,
}

impl Names<'_> {
    fn wyckoff(&self, position: usize) -> Option<String> {
        let atom = self.geometry.alloy.mechanism.positions.host_atom(position)?;
        Some(self.geometry.crystal.structure.atoms[atom].wyckoff.clone())
    }

    fn of_states(&self) -> Vec<String> {
        let (alloy, classes) = (&self.geometry.alloy, &self.geometry.graph().state_classes.classes);
        let configuration = |class: usize| &alloy.mechanism.states.configurations[classes[class].first];
        let mut names: Vec<String> =
            (0..classes.len()).map(|class| self.shapes.state(configuration(class), false)).collect();
        // The states that exist only with the solute are told apart as pairs.
        let lone = &mut names[..alloy.lone_state_classes().len()];
        add_details(lone, &|class| {
            Some(format!(" on {}", self.wyckoff(configuration(class).vacant().next()?.node)?))
        });
        tell_apart(lone);
        names
    }

    fn of_sites(&self) -> Vec<String> {
        let alloy = &self.geometry.alloy;
        let classes = &alloy.position_classes.classes[..alloy.site_class_count()];
        let mut names: Vec<String> = classes.iter().filter_map(|class| self.wyckoff(class.first)).collect();
        tell_apart(&mut names);
        names
    }

    /// As in `⟨110⟩ mixed dumbbell`, or `octahedral at 2nn` for a solute on that neighbour of the defect's centre. With two vacant
    /// sites, the solute's place is given from each: `at 1nn+2nn`.
    fn of_stars(&self) -> Vec<String> {
        let Geometry { alloy, space, .. } = self.geometry;
        let (graph, sites) = (self.geometry.graph(), solute_sites(alloy));
        let firsts: Vec<&Pair> = space.stars.classes.iter().map(|star| &space.pairs[star.first]).collect();
        let distance = |pair: &Pair| alloy.separation(pair).norm();
        let configuration = |pair: &Pair| &alloy.mechanism.states.configurations[pair.defect.node];
        let state_class = |pair: &Pair| graph.state_classes.class(pair.defect.node);
        let packing = ClosePacking::of(&self.geometry.crystal.structure, &sites);
        let shells: Vec<NeighbourShells> = (graph.state_classes.classes.iter().enumerate())
            .map(|(index, class)| {
                let radius = largest(
                    firsts.iter().filter(|pair| state_class(pair) == index).map(|pair| distance(pair)),
                );
                NeighbourShells::around(&graph.centres.positions[class.first], &sites, radius, packing)
            })
            .collect();

        let name = |pair: &&Pair| match alloy.site_class(pair.solute) {
            None => self.shapes.state(configuration(pair), true),
            // It is never shown, and must not make others look alike.
            Some(_) if alloy.standing(pair) == Standing::Hole => String::new(),
            Some(site_class) => {
                let vacant: Vec<Location> = configuration(pair).vacant().collect();
                let neighbour = match vacant[..] {
                    [first, second] => self.shapes.bonds_to_both(&pair.solute_from_defect(), [first, second]),
                    _ => shells[state_class(pair)].name(&alloy.separation(pair)),
                };
                let state = if self.states.len() > 1 {
                    format!("{} at ", self.states[state_class(pair)])
                } else {
                    String::new()
                };
                let site = if self.sites.len() > 1 {
                    format!(" of {}", self.sites[site_class])
                } else {
                    String::new()
                };
                format!("{state}{neighbour}{site}")
            }
        };
        let mut names: Vec<String> = firsts.iter().map(name).collect();
        let separation = |star: usize| alloy.separation(firsts[star]);
        add_details(&mut names, &|star| {
            let axis = self.shapes.axis(configuration(firsts[star]))?;
            alloy.site_class(firsts[star].solute).map(|_| format!(" {}°", degrees(&axis, &separation(star))))
        });
        add_details(&mut names, &|star| Some(format!(" {}", self.shapes.inclination(&separation(star))?)));
        // For a vacancy in hcp, as on a network: the side is that of the solute, to which its own neighbours are turned.
        add_details(&mut names, &|star| {
            let [_] = configuration(firsts[star]).differences() else { return None };
            let solute = &alloy.mechanism.positions.sites.positions[firsts[star].solute];
            let side = NeighbourShells::around(solute, &sites, 0.0, packing).side(&separation(star))?;
            Some(format!(" {side}"))
        });
        tell_apart(&mut names);
        names
    }

    /// Of the jumps of one role, each with whether it is shown reversed. `end_name` names the node at an end.
    fn of_jumps<'b>(&self, jumps: &[(&Item, bool)], end_name: &dyn Fn(usize) -> &'b String) -> Vec<String> {
        let (mechanism, graph) = (&self.geometry.alloy.mechanism, self.geometry.graph());
        let in_graph = |index: usize| jumps[index].0.jump.unwrap_or_default();
        let manner = |index: usize| {
            let jump = &graph.jumps[in_graph(index)];
            let ends = [jump.span.from, jump.span.to].map(|state| &mechanism.states.configurations[state]);
            self.shapes.manner(ends, mechanism.moves(in_graph(index)), &jump.displacement)
        };
        let name = |index: usize, reversed: bool| {
            let item = jumps[index].0;
            let [start, end] = item.ends(reversed).map(|end| end_name(end.node));
            match manner(index) {
                Some(manner) if item.role == Role::LoneJump && start == end => format!("{start}, {manner}"),
                Some(manner) => format!("{start} → {end}, {manner}"),
                None => format!("{start} → {end}"),
            }
        };
        let both_ways =
            |index: usize| [jumps[index].1, !jumps[index].1].map(|reversed| name(index, reversed));
        let displacement = |index: usize| graph.jumps[in_graph(index)].displacement;
        let atoms = |index: usize| mechanism.moves(in_graph(index)).len();
        jump_labels((0..jumps.len()).map(both_ways).collect(), &|names| {
            add_details(names, &|index| {
                jumps[index].0.moves_solute.then(|| ", moving the solute".to_owned())
            });
            add_details(names, &|index| {
                Some(format!(", {}", self.shapes.inclination(&displacement(index))?))
            });
            add_details(names, &|index| Some(format!(", {:.2} Å", displacement(index).norm())));
            add_details(names, &|index| {
                Some(format!(", {} atom{}", atoms(index), if atoms(index) > 1 { "s" } else { "" }))
            });
        })
    }
}
