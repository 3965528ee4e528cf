//! `geometry.in` of FHI-aims: a keyword and its values on each line, in Å.

use nalgebra::Matrix3;

use super::cell::{FileCell, Lattice, check_atom_count, leading_vector, unrounded};
use super::species::starts_with_element;
use crate::formats::text::{fault, statements};
use crate::wording::quoted;
use crate::{Error, Result, Warning};

/// Whether a line gives a lattice vector, or an atom at its position.
pub(super) fn recognises(text: &str) -> bool {
    statements(text, &['#']).any(|(_, words)| {
        ["lattice_vector", "atom", "atom_frac"].contains(&words[0]) && leading_vector(&words[1..]).is_some()
    })
}

pub(super) fn read(text: &str, warnings: &mut Vec<Warning>) -> Result<FileCell> {
    let (mut vectors, mut atoms, mut has_empty_sites) = (Vec::new(), Vec::new(), false);
    for (line, words) in statements(text, &['#']) {
        let (keyword, vector) = (words[0], leading_vector(&words[1..]));
        let refuse =
            |wanted| fault(line, format!("Give {keyword} {wanted}, not {}.", quoted(&words[1..].join(" "))));
        match keyword {
            "lattice_vector" if vectors.len() == 3 => {
                return Err(fault(line, "This is a fourth lattice vector. Remove it."));
            }
            "lattice_vector" => vectors.push(vector.ok_or_else(|| refuse("three numbers"))?),
            "atom" | "atom_frac" => {
                let (position, &name) =
                    vector.zip(words.get(4)).ok_or_else(|| refuse("three numbers and a species"))?;
                atoms.push((name.to_owned(), position, keyword == "atom_frac"));
                check_atom_count(atoms.len())?;
            }
            "empty" | "pseudocore" => has_empty_sites = true,
            _ if vector.is_some() && words.get(4).is_some_and(|name| starts_with_element(name)) => {
                return Err(fault(
                    line,
                    format!("{} is followed by an atom. Write atom or atom_frac.", quoted(keyword)),
                ));
            }
            _ => {}
        }
    }
    if vectors.len() != 3 {
        let message =
            format!("The FHI-aims geometry has {} lattice_vector lines. Give three.", vectors.len());
        return Err(Error::invalid("", message));
    }
    if has_empty_sites {
        warnings.push(Warning::new("crystal.sites", "The file's empty and pseudocore sites are left out."));
    }
    let lattice = Lattice::new(Matrix3::from_columns(&vectors))?;
    let fractional = atoms.into_iter().map(|(name, position, is_fractional)| match is_fractional {
        true => (name, position.map(|x| unrounded(x, 4))),
        false => (name, lattice.fractional(position)),
    });
    Ok(FileCell::from_fractional(lattice, fractional))
}
