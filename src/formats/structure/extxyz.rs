//! Extended XYZ: frames of a count, a line of `key=value` pairs, and a line for each atom.

use nalgebra::{Matrix3, Vector3};
use serde_json::Value;

use super::cell::{FileCell, OCCUPANCY_SLACK, check_atom_count, leading_vector, partial_occupancy};
use super::species::{name_by_atomic_numbers, name_types};
use crate::formats::text::{fault, number};
use crate::wording::quoted;
use crate::{Result, Warning};

/// Whether the text starts with a count of atoms.
pub(crate) fn recognises(text: &str) -> bool {
    text.trim_start().lines().next().is_some_and(|line| line.trim().parse::<u64>().is_ok())
}

/// Reads the first frame that has atoms and a cell, and gives its comment too.
pub(crate) fn read(text: &str, warnings: &mut Vec<Warning>) -> Result<(FileCell, Comment)> {
    let mut lines = (1..).zip(text.lines());
    let mut first_comment = None;
    let mut frame = 0;
    while let Some((line, count)) = lines.find(|(_, line)| !line.trim().is_empty()) {
        let Ok(count) = count.trim().parse::<u64>() else { break };
        let count = usize::try_from(count).unwrap_or(usize::MAX);
        let comment = Comment(key_values(lines.next().map_or("", |(_, comment)| comment)));
        first_comment.get_or_insert(line + 1);
        frame += 1;
        let Some(vectors) = comment.value("lattice").filter(|_| count > 0) else {
            lines.by_ref().take(count).for_each(drop);
            continue;
        };
        check_atom_count(count).map_err(|error| error.at_line(line))?;
        let vectors = lattice(vectors, line + 1)?;
        let periodic = comment.value("pbc").map_or(Ok([true; 3]), |flags| periodic(flags, line + 1))?;
        let columns = Columns::new(comment.value("properties"), line + 1)?;
        let rows: Vec<_> = lines.by_ref().take(count).collect();
        if rows.len() < count {
            let message = format!(
                "The file ends after {} of its {count} atoms. Check that it is complete.",
                rows.len()
            );
            return Err(fault(line + 1 + rows.len(), message));
        }
        let mut atoms =
            rows.iter().map(|&(line, row)| columns.atom(row, line)).collect::<Result<Vec<_>>>()?;
        columns.name_numbers(&mut atoms, warnings).map_err(|error| error.at_line(line + 1))?;
        check_occupancy(&comment, &columns, &rows).map_err(|error| error.at_line(line + 1))?;
        let following = lines.find(|(_, line)| !line.trim().is_empty());
        if let Some((line, _)) = following.filter(|&(line, row)| columns.atom(row, line).is_ok()) {
            return Err(fault(
                line,
                format!("There are more atoms than the count of {count}. Mend the count."),
            ));
        }
        if frame > 1 || following.is_some() {
            warnings
                .push(Warning::new("", format!("The file holds several frames; frame {frame} was read.")));
        }
        return FileCell::from_cartesian(vectors, periodic, atoms, warnings)
            .map(|cell| (cell, comment))
            .map_err(|error| error.at_line(line + 1));
    }
    let message =
        "No frame has both atoms and a cell. Add Lattice=\"ax ay az bx by bz cx cy cz\" to the comment line.";
    Err(fault(first_comment.unwrap_or(1), message))
}

/// The items of a value, with spaces or in brackets and commas.
fn items(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| c.is_whitespace() || ",[]".contains(c)).filter(|word| !word.is_empty())
}

/// The vectors as columns.
fn lattice(text: &str, line: usize) -> Result<Matrix3<f64>> {
    match items(text).map(number).collect::<Option<Vec<_>>>().as_deref() {
        Some(nine) if nine.len() == 9 => Ok(Matrix3::from_column_slice(nine)),
        Some(&[a, b, c]) => Ok(Matrix3::from_diagonal(&Vector3::new(a, b, c))),
        _ => Err(fault(line, format!("Give Lattice nine numbers in quotation marks, not {}.", quoted(text)))),
    }
}

fn periodic(text: &str, line: usize) -> Result<[bool; 3]> {
    let flag = |word: &str| match word.to_ascii_lowercase().as_str() {
        "t" | "true" | "1" => Some(true),
        "f" | "false" | "0" => Some(false),
        _ => None,
    };
    match items(text).map(flag).collect::<Option<Vec<_>>>().as_deref() {
        Some(&[all]) => Ok([all; 3]),
        Some(&[a, b, c]) => Ok([a, b, c]),
        _ => Err(fault(line, format!("Give pbc three flags, as in pbc=\"T T F\", not {}.", quoted(text)))),
    }
}

/// What the column that tells atoms apart holds.
#[derive(Clone, Copy)]
enum Naming {
    Species,
    AtomicNumber,
    Type,
}

/// Where `Properties` puts what is needed.
struct Columns {
    naming: Naming,
    species: usize,
    position: usize,
    occupancy: Option<usize>,
    /// How many there are, if the file says so.
    declared: Option<usize>,
}

impl Columns {
    fn new(properties: Option<&str>, line: usize) -> Result<Self> {
        let fields: Vec<_> = properties.unwrap_or("species:S:1:pos:R:3").split(':').map(str::trim).collect();
        let malformed =
            || fault(line, "Properties must name the species and positions, as in species:S:1:pos:R:3.");
        let (triples, []) = fields.as_chunks() else { return Err(malformed()) };
        let (mut properties_at, mut count) = (Vec::new(), 0usize);
        for [name, _, width] in triples {
            let width: usize = width.parse().map_err(|_| malformed())?;
            properties_at.push((name.to_ascii_lowercase(), width, count));
            count = count.checked_add(width).ok_or_else(malformed)?;
        }
        let start_of = |names: &[&str], wanted_width: usize| {
            let named =
                |(name, width, _): &&(String, _, _)| names.contains(&name.as_str()) && *width == wanted_width;
            properties_at.iter().find(named).map(|&(_, _, start)| start)
        };
        let namings = [
            (Naming::Species, &["species", "symbols", "element"][..]),
            (Naming::AtomicNumber, &["z", "numbers", "atomic_numbers"]),
            (Naming::Type, &["type"]),
        ];
        let (naming, species) = namings
            .into_iter()
            .find_map(|(naming, names)| Some((naming, start_of(names, 1)?)))
            .ok_or_else(malformed)?;
        let position = start_of(&["pos", "positions"], 3).ok_or_else(malformed)?;
        let (occupancy, declared) = (start_of(&["occupancy"], 1), properties.map(|_| count));
        Ok(Self { naming, species, position, occupancy, declared })
    }

    /// Its name and Cartesian position.
    fn atom(&self, row: &str, line: usize) -> Result<(String, Vector3<f64>)> {
        let words = words(row);
        if let Some(declared) = self.declared.filter(|&declared| declared != words.len()) {
            let message = format!(
                "The row has {} columns, but Properties declares {declared}. Mend one of them.",
                words.len()
            );
            return Err(fault(line, message));
        }
        let name = words.get(self.species).filter(|name| !name.is_empty());
        let atom = name.zip(words.get(self.position..).and_then(leading_vector));
        atom.map(|(&name, position)| (name.to_owned(), position))
            .ok_or_else(|| fault(line, format!("Give a species and three coordinates, not {}.", quoted(row))))
    }

    /// Plain XYZ allows atomic numbers for species, and LAMMPS writes its types there. Small numbers are taken as types.
    fn name_numbers(&self, atoms: &mut [(String, Vector3<f64>)], warnings: &mut Vec<Warning>) -> Result<()> {
        const MOST_TYPES: usize = 9;
        let has_large_number =
            atoms.iter().any(|(name, _)| name.parse().is_ok_and(|z: usize| z > MOST_TYPES));
        let names = atoms.iter_mut().map(|(name, _)| name);
        match self.naming {
            Naming::AtomicNumber => name_by_atomic_numbers(names)?,
            Naming::Species if has_large_number => {
                name_by_atomic_numbers(names)?;
                let message = "The file's species are numbers, and are taken as atomic numbers.";
                warnings.push(Warning::new("crystal.sites", message));
            }
            Naming::Species | Naming::Type => warnings.extend(name_types(names)),
        }
        Ok(())
    }
}

/// The columns of a row. One in quotation marks may hold spaces.
fn words(row: &str) -> Vec<&str> {
    let parts = row.split('"').enumerate();
    parts
        .flat_map(|(k, part)| if k % 2 == 1 { vec![part] } else { part.split_whitespace().collect() })
        .collect()
}

/// ASE keeps the occupancies of a CIF as JSON in the comment line; others write a column.
fn check_occupancy(comment: &Comment, columns: &Columns, rows: &[(usize, &str)]) -> Result<()> {
    let partial = |share: &f64| *share < 1.0 - OCCUPANCY_SLACK;
    let mut sites = Vec::new();
    let json = comment
        .value("occupancy")
        .and_then(|text| serde_json::from_str(text.trim_start_matches("_JSON")).ok());
    super::ase::check_occupancy(&json.unwrap_or(Value::Null))?;
    for (line, row) in rows {
        let share = columns.occupancy.and_then(|column| number(words(row).get(column)?));
        sites.extend(share.filter(partial).map(|share| format!("the atom on line {line} ({share})")));
    }
    if sites.is_empty() { Ok(()) } else { Err(partial_occupancy(&sites)) }
}

/// The keys and values of a frame's comment line.
pub(crate) struct Comment(Vec<(String, String)>);

impl Comment {
    /// Keys are in any letter case.
    pub fn value(&self, wanted: &str) -> Option<&str> {
        self.0.iter().find(|(key, _)| key.eq_ignore_ascii_case(wanted)).map(|(_, value)| value.as_str())
    }

    /// `None` unless the key is there, and its every item is a number.
    pub fn numbers(&self, key: &str) -> Option<Vec<f64>> {
        items(self.value(key)?).map(number).collect()
    }

    /// In eV, under ASE's name or one of those that training sets use.
    pub fn energy(&self) -> Option<f64> {
        let keys = ["energy", "total_energy", "ref_energy", "dft_energy", "free_energy"];
        keys.into_iter().find_map(|key| number(self.value(key)?))
    }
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
