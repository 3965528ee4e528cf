//! Warnings about states that are allowed, but are probably not what was meant.

use super::building::{Named, of_role};
use super::places::Places;
use crate::defect::Configuration;
use crate::document::kinds::Role;
use crate::error::Warning;
use crate::pair::Alloy;
use crate::wording::quoted;

/// At most one of each sort.
pub(super) fn all(places: &Places, alloy: &Alloy, named: &[Named]) -> Vec<Warning> {
    let sorts = [misspelt_species(places), other_composition(places, named), unreached_complex(alloy, named)];
    sorts.into_iter().flatten().collect()
}

fn misspelt_species(places: &Places) -> Option<Warning> {
    let (of_host, foreign) = places.species.split_at(places.crystal.species.len());
    foreign.iter().find_map(|name| {
        let like = of_host.iter().find(|own| own.trim().eq_ignore_ascii_case(name.trim()))?;
        let message = format!(
            "The species {} is taken as foreign to the host. If it is the host's {}, spell it so.",
            quoted(name),
            quoted(like)
        );
        Some(Warning::new("defect", message))
    })
}

/// No jump changes the number of atoms, so such a state is a second defect.
fn other_composition(places: &Places, named: &[Named]) -> Option<Warning> {
    let composition = |configuration: &Configuration| {
        let mut counts = vec![0; places.species.len()];
        configuration.atoms().for_each(|(species, _)| counts[species] += 1);
        let vacated = configuration.vacant().filter_map(|site| places.positions.host_species(&site));
        vacated.for_each(|species| counts[species] -= 1);
        counts
    };
    let first = composition(&named.first()?.reading.start.configuration);
    let mut states = named.iter().filter(|own| !own.entry.kind.is_jump());
    let other = states.find(|own| composition(&own.reading.start.configuration) != first)?;
    let message = "This state has other numbers of atoms than defect.states[0], with the solute counted as a host atom, so \
                   no jump can join them. Check its `vacant` and `atoms`.";
    Some(Warning::new(other.entry.path(), message))
}

/// A mixed dumbbell typed with another length than the pure one is such a state, and its energy would count for nothing.
fn unreached_complex(alloy: &Alloy, named: &[Named]) -> Option<Warning> {
    let (states, graph) = (&alloy.mechanism.states, &alloy.mechanism.graph);
    let is_unreached = |own: &&Named| {
        let state = states.find(&own.reading.start.configuration);
        own.entry.factor() != 0.0
            && state.is_some_and(|state| {
                state.node >= alloy.lone.states && graph.jumps_from(state.node).is_empty()
            })
    };
    let message = "This is no state of the lone defect, and no jump in solute.jumps reaches it, so it counts in `bound` \
                   alone. If it should be one of defect.states, give its atoms the same positions as there.";
    of_role(named, Role::Pair).find(is_unreached).map(|own| Warning::new(own.entry.path(), message))
}
