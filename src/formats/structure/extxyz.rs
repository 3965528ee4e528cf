//! Extended XYZ: frames of a count, a line of `key=value` pairs, and a line for each atom.

use nalgebra::{Matrix3, Vector3};
use serde_json::Value;

use super::cell::{Atom, Cell, Lattice, OCCUPANCY_SLACK, check_atom_count, partial_occupancy};
use super::elements::{of_atomic_number, species_of_name};
use crate::formats::text::{fault, number};
use crate::wording::quoted;
use crate::{Result, Warning};

/// Whether the text starts with a count of atoms.
pub(super) fn recognises(text: &str) -> bool {
    text.trim_start().lines().next().is_some_and(|line| line.trim().parse::<u64>().is_ok())
}

/// Reads the first frame that has atoms and a cell.
pub(super) fn read(text: &str, warnings: &mut Vec<Warning>) -> Result<Cell> {
    let mut lines = (1..).zip(text.lines());
    let mut first_comment = None;
    let mut frame = 0;
    while let Some((line, count)) = lines.find(|(_, line)| !line.trim().is_empty()) {
        let Ok(count) = count.trim().parse::<u64>() else { break };
        let count = usize::try_from(count).unwrap_or(usize::MAX);
        let keys = key_values(lines.next().map_or("", |(_, comment)| comment));
        first_comment.get_or_insert(line + 1);
        frame += 1;
        let Some(vectors) = value_of(&keys, "lattice").filter(|_| count > 0) else {
            lines.by_ref().take(count).for_each(drop);
            continue;
        };
        check_atom_count(count).map_err(|error| error.at_line(line))?;
        let lattice = lattice(vectors, line + 1)?;
        let columns = Columns::new(value_of(&keys, "properties").unwrap_or("species:S:1:pos:R:3"), line + 1)?;
        let rows: Vec<_> = lines.by_ref().take(count).collect();
        if rows.len() < count {
            let message = format!(
                "The file ends after {} of its {count} atoms. Check that it is complete.",
                rows.len()
            );
            return Err(fault(line + 1 + rows.len(), message));
        }
        let atoms =
            rows.iter().map(|&(line, row)| columns.atom(row, &lattice, line)).collect::<Result<_>>()?;
        check_occupancy(&keys, &columns, &rows).map_err(|error| error.at_line(line + 1))?;
        let following = lines.find(|(_, line)| !line.trim().is_empty());
        if let Some((line, _)) = following.filter(|&(line, row)| columns.atom(row, &lattice, line).is_ok()) {
            return Err(fault(
                line,
                format!("There are more atoms than the count of {count}. Mend the count."),
            ));
        }
        if frame > 1 || following.is_some() {
            warnings
                .push(Warning::new("", format!("The file holds several frames; frame {frame} was read.")));
        }
        if value_of(&keys, "pbc").is_some_and(|flags| flags.contains(['F', 'f', '0'])) {
            let message =
                "The file's pbc marks a direction as not periodic; the cell is repeated along all three.";
            warnings.push(Warning::new("crystal.lattice", message));
        }
        return Ok(Cell { lattice, atoms });
    }
    let message =
        "No frame has both atoms and a cell. Add Lattice=\"ax ay az bx by bz cx cy cz\" to the comment line.";
    Err(fault(first_comment.unwrap_or(1), message))
}

fn lattice(text: &str, line: usize) -> Result<Lattice> {
    let words = text.split(|c: char| c.is_whitespace() || ",[]".contains(c)).filter(|word| !word.is_empty());
    let vectors = match words.map(number).collect::<Option<Vec<_>>>().as_deref() {
        Some(nine) if nine.len() == 9 => Matrix3::from_column_slice(nine),
        Some(&[a, b, c]) => Matrix3::from_diagonal(&Vector3::new(a, b, c)),
        _ => {
            return Err(fault(
                line,
                format!("Give Lattice nine numbers in quotation marks, not {}.", quoted(text)),
            ));
        }
    };
    Lattice::new(vectors).map_err(|error| error.at_line(line))
}

/// Where `Properties` puts what is needed.
struct Columns {
    species: usize,
    position: usize,
    occupancy: Option<usize>,
}

impl Columns {
    fn new(properties: &str, line: usize) -> Result<Self> {
        let fields: Vec<_> = properties.split(':').map(str::trim).collect();
        let start_of = |names: &[&str]| {
            let mut start = 0usize;
            for [name, _, width] in fields.as_chunks().0 {
                if names.iter().any(|wanted| wanted.eq_ignore_ascii_case(name)) {
                    return Some(start);
                }
                start = start.checked_add(width.parse().ok()?)?;
            }
            None
        };
        let species = start_of(&["species", "symbols", "element"]).or_else(|| start_of(&["z", "numbers"]));
        match (species.or_else(|| start_of(&["type"])), start_of(&["pos", "positions"])) {
            (Some(species), Some(position)) => {
                Ok(Self { species, position, occupancy: start_of(&["occupancy"]) })
            }
            _ => {
                Err(fault(line, "Properties must name the species and positions, as in species:S:1:pos:R:3."))
            }
        }
    }

    fn atom(&self, row: &str, lattice: &Lattice, line: usize) -> Result<Atom> {
        let name = row.split_whitespace().nth(self.species).map(|name| name.trim_matches('"'));
        let position: Vec<_> = row.split_whitespace().skip(self.position).take(3).map_while(number).collect();
        let (Some(name), 3) = (name.filter(|name| !name.is_empty()), position.len()) else {
            return Err(fault(line, format!("Give a species and three coordinates, not {}.", quoted(row))));
        };
        let species = species_of_name(name.parse().ok().and_then(of_atomic_number).unwrap_or(name));
        Ok(Atom { species, position: lattice.fractional(Vector3::from_row_slice(&position)) })
    }
}

/// ASE keeps the occupancies of a CIF as JSON in the comment line; others write a column.
fn check_occupancy(keys: &[(String, String)], columns: &Columns, rows: &[(usize, &str)]) -> Result<()> {
    let partial = |share: &f64| *share < 1.0 - OCCUPANCY_SLACK;
    let mut sites = Vec::new();
    let json = value_of(keys, "occupancy")
        .and_then(|text| serde_json::from_str(text.trim_start_matches("_JSON")).ok());
    if let Some(Value::Object(kinds)) = json {
        for (kind, shares) in &kinds {
            for (species, share) in shares.as_object().into_iter().flatten() {
                sites.extend(
                    share.as_f64().filter(partial).map(|share| format!("site {kind} ({species} {share})")),
                );
            }
        }
    }
    for (line, row) in rows {
        let share = columns.occupancy.and_then(|column| number(row.split_whitespace().nth(column)?));
        sites.extend(share.filter(partial).map(|share| format!("the atom on line {line} ({share})")));
    }
    if sites.is_empty() { Ok(()) } else { Err(partial_occupancy(&sites)) }
}

fn value_of<'a>(keys: &'a [(String, String)], wanted: &str) -> Option<&'a str> {
    keys.iter().find(|(key, _)| key.eq_ignore_ascii_case(wanted)).map(|(_, value)| value.as_str())
}

/// Splits a comment line. Values may be quoted, with backslash escapes, or in brackets or braces.
fn key_values(line: &str) -> Vec<(String, String)> {
    let mut pairs = Vec::new();
    let (mut word, mut previous, mut key) = (String::new(), String::new(), None);
    let (mut quote, mut depth) = (None, 0usize);
    let mut characters = line.chars().chain([' ']);
    while let Some(character) = characters.next() {
        match character {
            '\\' => word.extend(characters.next()),
            _ if quote == Some(character) => quote = None,
            _ if quote.is_some() => word.push(character),
            '"' | '\'' if word.is_empty() => quote = Some(character),
            '[' | '{' => depth += 1,
            ']' | '}' => depth = depth.saturating_sub(1),
            '=' if depth == 0 && key.is_none() => {
                key = Some(std::mem::take(if word.is_empty() { &mut previous } else { &mut word }));
            }
            _ if depth > 0 || !character.is_whitespace() => word.push(character),
            _ if word.is_empty() => {}
            _ => match key.take() {
                Some(key) => pairs.push((key, std::mem::take(&mut word))),
                None => previous = std::mem::take(&mut word),
            },
        }
        // An empty quoted value ends its pair.
        if matches!(character, '"' | '\'') && quote.is_none() && word.is_empty() {
            key = None;
        }
    }
    pairs
}
