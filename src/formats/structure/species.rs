//! From the names in a file to species. No element is invented, and no two names become one without a warning.

use super::cell::{Atom, partial_occupancy};
use crate::crystal::elements::{element, element_of_name, of_atomic_number, split_letters};
use crate::wording::{listed, quoted};
use crate::{Error, Result, Warning};

/// Whether the first letters are an element's symbol, whatever follows them.
pub(super) fn starts_with_element(name: &str) -> bool {
    element(split_letters(name).0).is_some()
}

/// Whether a name gives a site to several elements, or a fraction of it to one: `0.8Nb + 0.2Zr`, `Nb0.8Zr0.2`, `Fe/Ni`.
pub(super) fn is_mixture(name: &str) -> bool {
    let words = name.split(|c: char| !c.is_ascii_alphabetic()).filter(|word| !word.is_empty());
    let symbols: Option<Vec<&str>> =
        words.map(|word| element(word).filter(|symbol| *symbol == word)).collect();
    let Some(symbols) = symbols.filter(|symbols| !symbols.is_empty()) else { return false };
    let starts_with_fraction = name.starts_with("0.") || name.starts_with('.');
    let has_several = symbols.iter().any(|symbol| *symbol != symbols[0]);
    starts_with_fraction
        || (has_several && (name.contains(['/', ',', '|']) || name.contains("0.") || name.contains(" + ")))
}

/// The element that a site's label starts with, as in `Fe3+A`, `SiT1`, `OH2` or `Ob`, but not `Oct1`, `TET` or `NbZr`.
/// `formula` settles whether `CA1` is C or Ca.
pub(super) fn element_of_label(label: &str, formula: &[(String, f64)]) -> Option<&'static str> {
    /// Crystallographers' words for a kind of site, in three letters, that start like an element.
    const SITE_WORDS: [&str; 8] = ["oct", "tet", "int", "vac", "cat", "sit", "cub", "hex"];
    let letters = split_letters(label.trim_start_matches(|c: char| !c.is_ascii_alphabetic())).0;
    // Mineralogists label the oxygen of water so.
    if letters.to_ascii_lowercase().starts_with("wat") || label.starts_with("H2O") {
        return Some("O");
    }
    let reading = |length: usize| {
        let (symbol, mark) = letters.split_at_checked(length)?;
        let known = element(symbol)?;
        // In `SiT` the letter case shows where the symbol ends. Otherwise one more letter is a mark, and more are a word.
        let case_shows_end =
            length == 2 && known == symbol && mark.starts_with(|c: char| c.is_ascii_uppercase());
        let is_word = mark.len() > 1 || SITE_WORDS.contains(&letters.to_ascii_lowercase().as_str());
        let is_second_element = mark.len() == 2 && element(mark) == Some(mark);
        ((case_shows_end && !is_second_element) || !is_word).then_some(known)
    };
    let readings = || [2, 1].into_iter().filter_map(reading);
    readings().find(|symbol| formula.iter().any(|(known, _)| known == symbol)).or_else(|| readings().next())
}

/// Puts elements in place of atomic numbers.
pub(super) fn name_by_atomic_numbers<'a>(names: impl Iterator<Item = &'a mut String>) -> Result<()> {
    for name in names {
        let Ok(number) = name.parse::<f64>() else { continue };
        let symbol = of_atomic_number(number as usize).filter(|_| number.fract() == 0.0);
        // ASE's dummy atom.
        let symbol = symbol.or((number == 0.0).then_some("X"));
        let refusal =
            || Error::invalid("", format!("No element has the atomic number {number}. Give its symbol."));
        *name = symbol.ok_or_else(refusal)?.to_owned();
    }
    Ok(())
}

/// Calls the atoms of type 1 `type1`, and so on. The warning is for a file that has any.
pub(super) fn name_types<'a>(names: impl Iterator<Item = &'a mut String>) -> Option<Warning> {
    let mut types = Vec::new();
    for name in names.filter(|name| name.parse::<f64>().is_ok()) {
        name.insert_str(0, "type");
        if !types.contains(name) {
            types.push(name.clone());
        }
    }
    let message =
        format!("The file gives type numbers and no elements, so its species are called {}.", listed(&types));
    (!types.is_empty()).then(|| Warning::new("crystal.sites", message))
}

/// A warning for each element that several of these distinct names stand for.
pub(super) fn merged_names(names: &[String]) -> Vec<Warning> {
    let mut by_element: Vec<(&str, Vec<String>)> = Vec::new();
    for (symbol, name) in names.iter().filter_map(|name| Some((element_of_name(name)?, name))) {
        match by_element.iter_mut().find(|(known, _)| *known == symbol) {
            Some((_, alike)) => alike.push(name.clone()),
            None => by_element.push((symbol, vec![name.clone()])),
        }
    }
    let warning = |(symbol, alike): &(&str, Vec<String>)| {
        let message = format!(
            "{} are taken as one species, {symbol}. To keep one apart, call it {symbol}_x.",
            listed(alike)
        );
        Warning::new("crystal.sites", message)
    };
    by_element.iter().filter(|(_, alike)| alike.len() > 1).map(warning).collect()
}

/// Gives each atom its species: the element, where its name says no more, and otherwise the name itself.
pub(super) fn settle_species(atoms: &mut [Atom], warnings: &mut Vec<Warning>) -> Result<()> {
    let mut names: Vec<String> = Vec::new();
    for atom in atoms.iter() {
        if !names.contains(&atom.species) {
            names.push(atom.species.clone());
        }
    }
    let mixtures: Vec<_> = names.iter().filter(|name| is_mixture(name)).map(|name| quoted(name)).collect();
    if !mixtures.is_empty() {
        return Err(partial_occupancy(&mixtures));
    }

    warnings.extend(merged_names(&names));
    let kept_apart = names.iter().filter(|name| element_of_name(name).is_none() && starts_with_element(name));
    let kept_apart: Vec<_> = kept_apart.map(|name| quoted(name)).collect();
    if !kept_apart.is_empty() {
        let message = format!(
            "These say more than an element, and are kept as species of their own: {}.",
            listed(&kept_apart)
        );
        warnings.push(Warning::new("crystal.sites", message));
    }

    for atom in atoms {
        let without_hash = atom.species.split('/').find(|part| !part.is_empty());
        atom.species = element_of_name(&atom.species).or(without_hash).unwrap_or(&atom.species).to_owned();
    }
    Ok(())
}
