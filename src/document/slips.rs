//! Warnings about numbers that are allowed, but are probably not what was meant.

use super::catalogue::End;
use super::energies::{Energies, weight};
use super::geometry::Geometry;
use super::kinds::Role;
use super::lists::Entry;
use super::problem::Problem;
use super::settings::brief;
use super::spelling::state_text;
use super::supply::Supply;
use crate::error::Warning;

/// In eV. No migration barrier or formation energy in a crystal is higher, and few in meV or kJ/mol are lower.
const HIGHEST_BARRIER: f64 = 12.0;
/// The same for a site's or a pair's energy.
const STRONGEST_BINDING: f64 = 4.0;
/// In THz. Atoms vibrate a million times slower, so this is a frequency in Hz.
const FASTEST_ATTEMPT: f64 = 1e9;
/// In THz. Only hydrogen attempts a jump this often, while phonons in cm⁻¹ lie just here.
const LIKE_WAVENUMBERS: std::ops::Range<f64> = 75.0..4000.0;
/// In eV.
const ROUNDING: f64 = 1e-9;

/// At most one warning of each sort, which counts the others like it.
pub fn slips(geometry: &Geometry, energies: &Energies, problem: &Problem) -> Vec<Warning> {
    let sorts = [
        wrong_units(energies, problem),
        frequencies_in_hertz(energies),
        frequencies_in_wavenumbers(energies),
        jumps_without_barriers(geometry, energies),
        sunken_saddles(geometry, energies),
        unlisted_pairs(geometry, energies),
        unequal_sites(geometry, energies),
        equal_rates_across_layers(geometry, energies),
    ];
    let first_of = |sort: Vec<Warning>| {
        let others = sort.len().saturating_sub(1);
        let mut first = sort.into_iter().next()?;
        first.message +=
            &if others > 0 { format!(" The same goes for {others} more.") } else { String::new() };
        Some(first)
    };
    sorts.into_iter().filter_map(first_of).collect()
}

pub fn wrong_units(energies: &Energies, problem: &Problem) -> Vec<Warning> {
    let supply = Supply::of(problem);
    let formation = supply.formation.map(|formation| formation.energy);
    let entries = energies.entries();
    let high = entries.filter(|entry| {
        entry.energy().abs() > if entry.kind.is_jump() { HIGHEST_BARRIER } else { STRONGEST_BINDING }
    });
    let high = high.map(|entry| (entry.energy_path(), entry.energy()));
    let formation = formation.filter(|energy| energy.abs() > HIGHEST_BARRIER);
    let warning = |(path, energy): (String, f64)| {
        let or_total = match energy < 0.0 {
            true => {
                " If it is a cell's total energy, give its difference from the starting or unbound state."
            }
            false => "",
        };
        let units = "Energies are in eV: divide meV by 1000, or kJ/mol by 96.485.";
        Warning::new(path, format!("{} eV is very large. {units}{or_total}", brief(energy)))
    };
    high.chain(formation.map(|energy| (supply.path("formation.energy"), energy))).map(warning).collect()
}

fn frequencies_in_hertz(energies: &Energies) -> Vec<Warning> {
    let entries = energies.entries();
    let fast = entries.filter(|entry| is_activated(entry) && entry.factor() > FASTEST_ATTEMPT);
    let message = |frequency| {
        format!("{} THz is very fast. Frequencies are in THz: divide Hz by 1e12.", brief(frequency))
    };
    fast.map(|entry| Warning::new(entry.factor_path(), message(entry.factor()))).collect()
}

fn frequencies_in_wavenumbers(energies: &Energies) -> Vec<Warning> {
    let entries = energies.entries();
    let fast = entries.filter(|entry| is_activated(entry) && LIKE_WAVENUMBERS.contains(&entry.factor()));
    let message = |frequency| {
        format!(
            "{} THz is high for an attempt frequency. If it is a wavenumber in cm⁻¹, divide it by 33.356.",
            brief(frequency)
        )
    };
    fast.map(|entry| Warning::new(entry.factor_path(), message(entry.factor()))).collect()
}

/// A frequency alone is a rate, which is sound unless other jumps have barriers.
fn jumps_without_barriers(geometry: &Geometry, energies: &Energies) -> Vec<Warning> {
    let others_have_one = energies.entries().any(|entry| entry.kind.is_jump() && entry.energy() != 0.0);
    let classes = geometry.catalogue.items.iter().zip(&energies.listed);
    let bare = classes.filter(|(item, _)| item.needs_entry(&geometry.alloy) && item.role.is_jump());
    let without = (bare.flat_map(|(_, listed)| listed).map(|listed| &listed.entry))
        .filter(|jump| others_have_one && jump.numbers.energy.is_none() && jump.factor() != 0.0);
    let message = "This jump has no barrier while others do, so it is taken as 0 eV.";
    without.map(|jump| Warning::new(jump.energy_path(), message)).collect()
}

/// Whether it is a jump with a barrier, so that its frequency is an attempt frequency and not a rate.
fn is_activated(entry: &Entry) -> bool {
    entry.kind.is_jump() && (entry.energy() != 0.0 || entry.numbers.inherits_barrier())
}

/// Whoever lists the jumps has seen those that cross, and given them their rates.
fn equal_rates_across_layers(geometry: &Geometry, energies: &Energies) -> Vec<Warning> {
    let crossing = geometry.form.as_network().and_then(|network| network.crossing.as_ref());
    crossing.filter(|_| !energies.lists_jumps).map(|crossing| crossing.warning.clone()).into_iter().collect()
}

fn sunken_saddles(geometry: &Geometry, energies: &Energies) -> Vec<Warning> {
    let mut warnings = Vec::new();
    for ((item, listed), saddle) in
        geometry.catalogue.items.iter().zip(&energies.listed).zip(&energies.levels)
    {
        let depths = item.ends.map(|end| weight(&end, &energies.levels).energy - saddle.energy);
        let depth = depths[0].max(depths[1]);
        if !item.role.is_jump() || !saddle.is_on() || depth <= ROUNDING {
            continue;
        }
        match listed.first() {
            Some(listed) => {
                let state = if listed.entry.energy() < 0.0 { "starts" } else { "ends" };
                let message = format!(
                    "This puts the saddle {} eV below the state where the jump {state}. A barrier is measured from the \
                     starting state, and a negative pair energy attracts.",
                    brief(if listed.entry.energy() < 0.0 { -listed.entry.energy() } else { depth })
                );
                warnings.push(Warning::new(listed.entry.energy_path(), message));
            }
            None if energies.lists_jumps && item.role == Role::PairJump => {
                let message = format!(
                    "An interpolated saddle lies {} eV below one end of its jump. Give that jump a barrier.",
                    brief(depth)
                );
                warnings.push(Warning::new(geometry.form.kind(item).list(), message));
            }
            None => {}
        }
    }
    crate::math::order::sorted_by_key(&warnings, |warning| (!warning.path.ends_with("barrier")).into())
}

fn unlisted_pairs(geometry: &Geometry, energies: &Energies) -> Vec<Warning> {
    let pairs = geometry.catalogue.of_role(Role::Pair);
    let is_tracer =
        energies.listed[geometry.catalogue.first_of(Role::SoluteSite)..].iter().all(Vec::is_empty);
    // With `defect`, the document chooses no range, and only a state that holds the solute is sure to need an energy.
    let is_expected = |class: usize| {
        let End { state, site, .. } = geometry.catalogue.items[class].ends[0];
        let is_real = state.is_some_and(|state| energies.levels[state].is_on());
        is_real && (geometry.form.as_network().is_some() || site.is_none())
    };
    let warning = |class: usize| {
        let item = &geometry.catalogue.items[class];
        let subject = match item.ends[0].site {
            Some(_) => format!(
                "The pair at {:.3} Å is within range but",
                geometry.distance(item).unwrap_or_default()
            ),
            None => format!(
                "The defect can hold the solute, with {}, but that state",
                state_text(&geometry.member(item).state())
            ),
        };
        Warning::new(geometry.kind(class).list(), format!("{subject} has no energy, so it is taken as 0."))
    };
    pairs
        .filter(|&class| !is_tracer && energies.listed[class].is_empty() && is_expected(class))
        .map(warning)
        .collect()
}

fn unequal_sites(geometry: &Geometry, energies: &Energies) -> Vec<Warning> {
    let sites = geometry.split(&energies.levels).states;
    let message = "Sites differ in weight, so not every jump can run at 1 THz: each jump and its reverse get that as \
                   their geometric mean. List vacancy.jumps to set the rates.";
    let unequal = !energies.lists_jumps && sites.iter().any(|site| *site != sites[0]);
    unequal.then(|| Warning::new("vacancy.jumps", message)).into_iter().collect()
}
