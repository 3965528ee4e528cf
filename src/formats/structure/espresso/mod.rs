//! The input of Quantum ESPRESSO's pw.x: Fortran namelists, and then cards.

mod bravais;
mod namelist;

use nalgebra::{Matrix3, Vector3};
use namelist::Namelist;

use super::cell::{FileCell, Lattice, check_atom_count, unrounded};
use crate::document::ideal::lengths::BOHR;
use crate::formats::python::arithmetic;
use crate::formats::text::{fault, number, statements};
use crate::wording::quoted;
use crate::{Code, Error, Result, Warning};

const COMMENT_MARKS: &[char] = &['!', '#'];

/// A card, with the rows that follow its heading.
struct Card<'a> {
    line: usize,
    /// In lower case, without its brackets.
    option: String,
    rows: Vec<(&'a str, Vector3<f64>)>,
    /// The first line that is no such row.
    next: Option<(usize, String)>,
}

/// Whether the text has the namelist `&SYSTEM`.
pub(super) fn recognises(text: &str) -> bool {
    namelist::start(text).is_some()
}

pub(super) fn read(text: &str, warnings: &mut Vec<Warning>) -> Result<FileCell> {
    let system = Namelist::system(text)?;
    let unexpanded = |line| {
        let message = "This Quantum ESPRESSO input lists only the atoms that its space group does not give. Convert it \
                       with pwi2xsf.sh and then `ase convert`, or give the CIF that it was made from.";
        Error::new(Code::Unsupported, "", message).at_line(line)
    };
    if system.number("space_group")?.is_some_and(|group| group != 0.0) {
        return Err(unexpanded(system.line));
    }
    let (lattice, alat) = lattice(text, &system, warnings)?;

    let card = card(text, "atomic_positions", true)?.ok_or_else(|| {
        Error::invalid("", "The Quantum ESPRESSO input has no card ATOMIC_POSITIONS. Add it.")
    })?;
    let unit = match card.option.as_str() {
        "crystal" => None,
        "crystal_sg" => return Err(unexpanded(card.line)),
        "angstrom" => Some(1.0),
        "bohr" => Some(BOHR),
        "alat" | "" => Some(alat),
        other => {
            let message =
                format!("{} is no unit of positions. Use alat, bohr, angstrom or crystal.", quoted(other));
            return Err(fault(card.line, message));
        }
    };
    let count = system.required("nat")?;
    if card.rows.len() as f64 != count {
        let (line, mend) = match card.next.filter(|_| (card.rows.len() as f64) < count) {
            Some((line, row)) => {
                (line, format!("Give a species and three coordinates, not {}, or mend nat.", quoted(&row)))
            }
            None => (card.line, "Mend one of them.".to_owned()),
        };
        return Err(fault(
            line,
            format!("nat is {count}, but there are {} positions. {mend}", card.rows.len()),
        ));
    }
    let atoms = card.rows.iter().map(|&(name, written)| {
        let position =
            unit.map_or_else(|| written.map(|x| unrounded(x, 4)), |unit| lattice.fractional(written * unit));
        (name.to_owned(), position)
    });
    Ok(FileCell::from_fractional(lattice, atoms))
}

/// The lattice, and `alat` in Å: the stated lattice constant, or else the length of the first vector.
fn lattice(text: &str, system: &Namelist, warnings: &mut Vec<Warning>) -> Result<(Lattice, f64)> {
    let in_bohr = system.number("celldm(1)")?.filter(|&length| length != 0.0);
    let in_angstrom = system.number("a")?.filter(|&length| length != 0.0);
    if in_bohr.is_some() && in_angstrom.is_some() {
        return Err(fault(system.line, "Give celldm(1) or A, but not both."));
    }
    let alat = in_bohr.map(|length| length * BOHR).or(in_angstrom);
    let lacks_alat =
        |line| fault(line, "The lattice constant is missing. Give celldm(1) in bohr, or A in Å.");
    let (kind, card) = (system.required("ibrav")?, card(text, "cell_parameters", false)?);
    if kind != 0.0 {
        if let Some(card) = card {
            return Err(fault(
                card.line,
                format!("ibrav = {kind} gives the cell already. Set it to 0, or remove this card."),
            ));
        }
        let alat = alat.ok_or_else(|| lacks_alat(system.line))?;
        let vectors = bravais::vectors(kind, system, in_angstrom)? * alat;
        return Ok((Lattice::new(vectors).map_err(|error| error.at_line(system.line))?, alat));
    }

    let card = card.ok_or_else(|| fault(system.line, "With ibrav = 0, add the card CELL_PARAMETERS."))?;
    let unit = match (card.option.as_str(), alat) {
        ("angstrom", _) => 1.0,
        ("bohr", _) => BOHR,
        ("alat" | "" | "cubic" | "hexagonal", Some(alat)) => alat,
        // As pw.x prints the card, and people paste it back.
        (option, _) if option.starts_with("alat=") => {
            number(&option[5..]).ok_or_else(|| lacks_alat(card.line))? * BOHR
        }
        ("alat", None) => return Err(lacks_alat(card.line)),
        ("" | "cubic" | "hexagonal", None) => {
            let message = "CELL_PARAMETERS states no unit, so it is taken to be in bohr, as pw.x takes it.";
            warnings.push(Warning::new("crystal.lattice", message));
            BOHR
        }
        (other, _) => {
            return Err(fault(
                card.line,
                format!("{} is no unit of a cell. Use alat, bohr or angstrom.", quoted(other)),
            ));
        }
    };
    let [(_, a), (_, b), (_, c)] = card.rows[..] else {
        return Err(fault(card.line, "Give CELL_PARAMETERS three rows of three numbers."));
    };
    let lattice =
        Lattice::new(Matrix3::from_columns(&[a, b, c]) * unit).map_err(|error| error.at_line(card.line))?;
    let printed_alat = card.option.starts_with("alat=").then_some(unit);
    Ok((lattice, printed_alat.or(alat).unwrap_or(a.norm() * unit)))
}

/// The card of this name, whose rows are a name, if `named`, and three numbers. These may be sums, as in `1/3+1/2`.
fn card<'a>(text: &'a str, name: &str, named: bool) -> Result<Option<Card<'a>>> {
    let opens = |words: &[&str]| words[0].to_ascii_lowercase().starts_with(name);
    let mut lines = statements(text, COMMENT_MARKS).skip_while(|(_, words)| !opens(words));
    let Some((line, heading)) = lines.next() else { return Ok(None) };
    let option = heading.concat().to_ascii_lowercase()[name.len()..].replace(['{', '}', '(', ')'], "");
    let mut card = Card { line, option, rows: Vec::new(), next: None };
    for (line, words) in lines.by_ref() {
        let coordinate = |k: usize| {
            let word = words.get(usize::from(named) + k)?.trim_end_matches(',');
            number(word).or_else(|| arithmetic(&word.replace('^', "**").replace(['d', 'D'], "e")))
        };
        let [Some(x), Some(y), Some(z)] = [0, 1, 2].map(coordinate) else {
            card.next = Some((line, words.join(" ")));
            break;
        };
        card.rows.push((words[0], Vector3::new(x, y, z)));
        check_atom_count(card.rows.len())?;
    }
    match statements(text, COMMENT_MARKS).filter(|(_, words)| opens(words)).nth(1) {
        Some((again, _)) => {
            Err(fault(again, "This card is given twice. Keep the one of the perfect crystal."))
        }
        None => Ok(Some(card)),
    }
}
