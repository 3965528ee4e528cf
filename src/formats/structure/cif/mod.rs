//! Crystallographic Information Files, versions 1 and 2.

mod checks;
mod positions;
mod sites;
mod symmetry;
mod syntax;
mod tokens;

use checks::Claims;
use positions::Positions;
use sites::Expansion;
use syntax::{Block, starts_with};

use super::cell::{FileCell, Lattice};
use crate::formats::text::fault;
use crate::wording::quoted;
use crate::{Code, Error, Result, Warning};

/// Whether the text opens a data block or gives a cell.
pub(super) fn recognises(text: &str) -> bool {
    let opens = |line: &str| {
        // Other programs' inputs have settings such as `data_file = …`.
        (starts_with(line, "data_") && !line.contains('='))
            || ["_cell_length", "_cell.length", "_atom_site"].iter().any(|start| starts_with(line, start))
    };
    text.lines().map(str::trim_start).any(opens)
}

/// Reads the first block that holds a cell and sites.
pub(super) fn read(text: &str, warnings: &mut Vec<Warning>) -> Result<FileCell> {
    let (mut structures, mut best) = (0, (0, Block::default()));
    let parsed = syntax::for_each_block(text, |block| {
        let completeness = 2 * usize::from(positions::are_given(&block))
            + usize::from(block.item(&["_cell_length_a"]).is_some());
        structures += usize::from(completeness == 3);
        if completeness > best.0 {
            best = (completeness, block);
        }
    });
    let (completeness, block) = best;
    // A fault in a later block does not spoil a whole structure before it.
    if completeness < 3 {
        parsed?;
    }
    if completeness < 2 {
        let message = "No block of the file lists atoms. Export it with _atom_site_fract_x, _y and _z.";
        return Err(fault(block.line.max(1), message));
    }
    if structures > 1 {
        let message =
            format!("The file holds {structures} structures; the first, {}, was read.", quoted(&block.name));
        warnings.push(Warning::new("", message));
    }
    read_block(&block, warnings)
}

fn read_block(block: &Block, warnings: &mut Vec<Warning>) -> Result<FileCell> {
    refuse_superspace(block)?;
    if let Some((tag, line)) = &block.contradiction {
        return Err(fault(*line, format!("The block gives {tag} twice, with different values. Keep one.")));
    }
    let (lattice, hexagonal) = lattice(block, warnings)?;
    let declared = symmetry::declared(block)?;
    let claims = Claims::new(block, declared.number);
    let positions = Positions::new(block, &lattice, warnings)?;
    let sites = sites::listed_sites(block, &positions, claims.formula(), hexagonal, warnings)?;

    let several = declared.candidates.len() > 1;
    let expanded = declared.candidates.iter().map(|group| {
        let expansion = Expansion::new(lattice, &sites, &group.operations)?;
        Ok((several.then(|| claims.misfit(group, &expansion)), group, expansion))
    });
    let choice = expanded.reduce(|best: Result<_>, next| match (&best, &next) {
        (Ok(a), Ok(b)) if b.0 < a.0 => next,
        (Err(_), Ok(_)) => next,
        _ => best,
    });
    let (_, group, expansion) = choice.unwrap_or_else(|| Err(fault(block.line, "Give the space group.")))?;
    expansion.check_occupancy()?;

    let remarks =
        declared.conflicts.iter().chain(&group.remark).cloned().chain(claims.mismatches(group, &expansion));
    warnings.extend(remarks.map(|remark| Warning::new("crystal", remark)));
    Ok(expansion.cell)
}

/// A modulated crystal has no three-dimensional cell, and the sites that its file lists are those of an average.
fn refuse_superspace(block: &Block) -> Result<()> {
    let is_of_superspace = |(tag, value): &(&str, &syntax::Value)| {
        ["_ssg_", "_superspace", "_cell_wave_vector"].iter().any(|word| tag.contains(word))
            || (*tag == "_cell_modulation_dimension" && value.text != "0")
    };
    let marks = || block.given().filter(is_of_superspace);
    let Some(line) = marks().map(|(_, value)| value.line).min() else { return Ok(()) };
    let name = marks().filter(|(tag, _)| tag.contains("name")).min_by_key(|(_, value)| value.line);
    let message = format!(
        "The file describes a modulated crystal, in the superspace group {}. Give its average structure or a \
         commensurate supercell, with an ordinary space group.",
        name.map_or("of its operations".to_owned(), |(_, name)| quoted(&name.text))
    );
    Err(Error::new(Code::Unsupported, "", message).at_line(line))
}

/// The lattice, and whether a and b are at 120° or 60°.
fn lattice(block: &Block, warnings: &mut Vec<Warning>) -> Result<(Lattice, bool)> {
    let (mut lengths, mut angles) = ([0.0; 3], [90.0; 3]);
    let mut line = block.line;
    for (length, axis) in lengths.iter_mut().zip(["a", "b", "c"]).rev() {
        let tag = format!("_cell_length_{axis}");
        let value = block
            .item(&[&tag])
            .ok_or_else(|| fault(block.line, format!("The block has no {tag}. Add it.")))?;
        (*length, line) = (value.number(&tag)?, value.line);
    }
    for (angle, name) in angles.iter_mut().zip(["alpha", "beta", "gamma"]) {
        let tag = format!("_cell_angle_{name}");
        match block.item(&[&tag]) {
            Some(value) => *angle = value.number(&tag)?,
            None => warnings
                .push(Warning::new("crystal.lattice", format!("The file has no {tag}; 90° was taken."))),
        }
    }
    let lattice = Lattice::from_parameters(lengths, angles).map_err(|error| error.at_line(line))?;
    Ok((lattice, ((angles[2] - 90.0).abs() - 30.0).abs() < 0.01))
}
