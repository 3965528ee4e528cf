//! The data file of LAMMPS: a title, a header of counts and bounds, and sections. Lengths are taken to be in Å, as
//! they are with `units metal` and `units real`; the file does not say.

use nalgebra::{Matrix3, Vector3};
use rustc_hash::FxHashMap;

use super::cell::{FileCell, Lattice, check_atom_count, leading_vector};
use super::species::name_types;
use crate::crystal::elements::element_of_name;
use crate::crystal::elements::of_mass;
use crate::formats::text::{fault, number, statements};
use crate::wording::{listed, quoted};
use crate::{Code, Error, Result, Warning};

/// The columns of an atom's row in one `atom_style`. Three image flags may follow them.
struct Style {
    names: &'static [&'static str],
    columns: usize,
    type_at: usize,
    position_at: usize,
}

/// As the manual of `read_data` lists them.
const STYLES: [Style; 6] = [
    Style { names: &["atomic"], columns: 5, type_at: 1, position_at: 2 },
    Style { names: &["charge"], columns: 6, type_at: 1, position_at: 3 },
    Style { names: &["molecular", "bond", "angle"], columns: 6, type_at: 2, position_at: 3 },
    Style { names: &["full"], columns: 7, type_at: 2, position_at: 4 },
    Style { names: &["spin"], columns: 9, type_at: 1, position_at: 2 },
    Style { names: &["dipole"], columns: 9, type_at: 1, position_at: 3 },
];

/// The last words of the header's lines.
const KEYWORDS: &str = "atoms bonds angles dihedrals impropers types atom ellipsoids lines triangles bodies crossterms \
                        xhi yhi zhi yz avec bvec cvec origin";

/// A line of a section.
struct Row<'a> {
    line: usize,
    words: Vec<&'a str>,
    comment: &'a str,
}

/// Whether the header counts atoms and bounds the box.
pub(super) fn recognises(text: &str) -> bool {
    let has = |keyword: &[&str]| {
        header(text).any(|(_, words)| words.len() > keyword.len() && words.ends_with(keyword))
    };
    has(&["atoms"]) && (has(&["xlo", "xhi"]) || has(&["avec"]))
}

pub(super) fn read(text: &str, warnings: &mut Vec<Warning>) -> Result<FileCell> {
    check_header(text)?;
    let [count] = header_values(text, &["atoms"])?.ok_or_else(|| missing("the count of atoms"))?;
    check_atom_count(count as usize)?;
    let types = header_values(text, &["atom", "types"])?.map_or(f64::INFINITY, |[types]| types);
    let (lattice, corner) = simulation_box(text)?;

    let (heading, rows) = section(text, &["Atoms"])?.ok_or_else(|| missing("a section Atoms"))?;
    if rows.len() as f64 != count {
        let message = format!(
            "The header counts {count} atoms, but {} follow. Check that the file is complete.",
            rows.len()
        );
        return Err(fault(heading.line, message));
    }
    let style = style(&heading, &rows, types)?;
    let names = type_names(text, warnings)?;
    let mut atoms = Vec::new();
    for Row { line, words, .. } in &rows {
        let position = leading_vector(&words[style.position_at..]).ok_or_else(|| {
            fault(*line, format!("Give the atom three coordinates, not {}.", quoted(&words.join(" "))))
        })?;
        let kind = words[style.type_at];
        atoms.push(((*names.get(kind).unwrap_or(&kind)).to_owned(), lattice.fractional(position - corner)));
    }
    warnings.extend(name_types(atoms.iter_mut().map(|(name, _)| name)));
    Ok(FileCell::from_fractional(lattice, atoms))
}

fn missing(what: &str) -> Error {
    Error::invalid("", format!("The LAMMPS data lack {what}. Check that the file is complete."))
}

/// The lines between the title and the first section, all of which start with a number.
fn header(text: &str) -> impl Iterator<Item = (usize, Vec<&str>)> {
    let is_data = |words: &[&str]| number(words[0]).is_some();
    let lines =
        statements(text, &['#']).enumerate().filter(move |(index, (_, words))| *index > 0 || is_data(words));
    lines.map(|(_, line)| line).take_while(|(_, words)| !words[0].starts_with(char::is_alphabetic))
}

/// A line that is not understood may be the box's tilt. A section's heading, which ends the header, has no number.
fn check_header(text: &str) -> Result<()> {
    let is_known = |words: &[&str]| KEYWORDS.split(' ').any(|keyword| words.last() == Some(&keyword));
    let last = header(text).last().map_or(0, |(line, _)| line);
    // The title may start with a number too.
    let unknown = header(text).find(|(line, words)| *line > 1 && !is_known(words));
    let heading = statements(text, &['#']).find(|(line, _)| *line > last);
    match unknown.or(heading.filter(|(_, words)| words.iter().any(|word| number(word).is_some()))) {
        Some((line, words)) => {
            Err(fault(line, format!("{} is no line of a LAMMPS header. Mend it.", quoted(&words.join(" ")))))
        }
        None => Ok(()),
    }
}

/// The numbers before a keyword of the header.
fn header_values<const N: usize>(text: &str, keyword: &[&str]) -> Result<Option<[f64; N]>> {
    let Some((line, words)) = header(text).filter(|(_, words)| words.ends_with(keyword)).last() else {
        return Ok(None);
    };
    let values: Option<Vec<f64>> =
        words[..words.len() - keyword.len()].iter().map(|word| number(word)).collect();
    let values = values.and_then(|values| values.try_into().ok());
    values.map(Some).ok_or_else(|| fault(line, format!("Give {N} numbers before \"{}\".", keyword.join(" "))))
}

/// The lattice, and the corner from which positions are measured.
fn simulation_box(text: &str) -> Result<(Lattice, Vector3<f64>)> {
    let vector = |keyword: &[&str]| header_values(text, keyword).map(|values| values.map(Vector3::from));
    if let (Some(a), Some(b), Some(c)) = (vector(&["avec"])?, vector(&["bvec"])?, vector(&["cvec"])?) {
        return Ok((
            Lattice::new(Matrix3::from_columns(&[a, b, c]))?,
            vector(&["abc", "origin"])?.unwrap_or_default(),
        ));
    }
    let bounds = |keyword: [&str; 2]| {
        header_values::<2>(text, &keyword)?.ok_or_else(|| missing(&keyword.join(" and ")))
    };
    let [x, y, z] = [bounds(["xlo", "xhi"])?, bounds(["ylo", "yhi"])?, bounds(["zlo", "zhi"])?];
    let [xy, xz, yz] = header_values(text, &["xy", "xz", "yz"])?.unwrap_or_default();
    let vectors = Matrix3::new(x[1] - x[0], xy, xz, 0.0, y[1] - y[0], yz, 0.0, 0.0, z[1] - z[0]);
    Ok((Lattice::new(vectors)?, Vector3::new(x[0], y[0], z[0])))
}

/// A section's heading and its rows. Those start with a number, or in `Masses` with a type's label.
fn section<'a>(text: &'a str, name: &[&str]) -> Result<Option<(Row<'a>, Vec<Row<'a>>)>> {
    let rows = (1..).zip(text.lines()).map(|(line, row)| {
        let (data, comment) = row.split_once('#').unwrap_or((row, ""));
        Row { line, words: data.split_whitespace().collect(), comment: comment.trim() }
    });
    let mut rows = rows.filter(|row| !row.words.is_empty()).skip_while(|row| row.words != name);
    let Some(heading) = rows.next() else { return Ok(None) };
    let rows = rows.take_while(|row| row.words.iter().any(|word| number(word).is_some()));
    let rows: Vec<_> = rows.take(crate::limits::ATOMS + 1).collect();
    check_atom_count(rows.len())?;
    Ok(Some((heading, rows)))
}

/// The style that the heading's comment names, or else the only one that the rows fit.
fn style(heading: &Row, rows: &[Row], types: f64) -> Result<&'static Style> {
    let fits = |style: &Style, Row { words, .. }: &Row| {
        let has_flags = words.len() == style.columns + 3
            && words[style.columns..].iter().all(|flag| flag.parse::<i32>().is_ok());
        let is_type = |word: &str| {
            word.parse::<u32>().map_or(number(word).is_none(), |kind| kind >= 1 && f64::from(kind) <= types)
        };
        (words.len() == style.columns || has_flags) && is_type(words[style.type_at])
    };
    let stated = heading.comment.split([' ', '/']).next().unwrap_or("");
    if let Some(style) = STYLES.iter().find(|style| style.names.contains(&stated)) {
        return match rows.iter().find(|row| !fits(style, row)) {
            Some(row) => Err(fault(
                row.line,
                format!("The row is no atom of the style {stated}. Mend it, or the heading."),
            )),
            None => Ok(style),
        };
    }
    let mut fitting = STYLES[..4].iter().filter(|style| rows.iter().all(|row| fits(style, row)));
    let same_atoms = |a: &Style, b: &Style| {
        a.position_at == b.position_at && rows.iter().all(|row| row.words[a.type_at] == row.words[b.type_at])
    };
    fitting.next().filter(|first| fitting.all(|other| same_atoms(first, other))).ok_or_else(|| {
        let known: Vec<_> = STYLES.iter().map(|style| style.names[0].to_owned()).collect();
        let message = format!(
            "The columns do not show which atom_style the LAMMPS data have. Name it, as in \"Atoms # atomic\": {}.",
            listed(&known)
        );
        Error::new(Code::Unsupported, "", message).at_line(heading.line)
    })
}

/// The name of each type that has one: its label, or the element in its mass's comment, or with a warning that of
/// its mass. Two types never get one name from their masses, since they may have been given the same on purpose.
fn type_names<'a>(text: &'a str, warnings: &mut Vec<Warning>) -> Result<FxHashMap<&'a str, &'a str>> {
    let rows_of = |name| section(text, name).map(|found| found.map_or_else(Vec::new, |(_, rows)| rows));
    let masses = rows_of(&["Masses"])?;
    let commented = masses.iter().filter_map(|row| {
        Some((
            row.words[0],
            row.comment.split_whitespace().next().filter(|word| element_of_name(word).is_some())?,
        ))
    });
    let mut names: FxHashMap<_, _> = commented.collect();
    names.extend(
        rows_of(&["Atom", "Type", "Labels"])?
            .iter()
            .filter_map(|row| Some((row.words[0], *row.words.get(1)?))),
    );

    // A mass of 1 is what people write where it does not matter.
    let element = |row: &Row| number(row.words.get(1)?).filter(|&mass| mass != 1.0).and_then(of_mass);
    let mut guesses = Vec::new();
    for row in masses.iter().filter(|row| number(row.words[0]).is_some()) {
        let is_unique =
            |symbol: &&str| masses.iter().filter(|other| element(other) == Some(symbol)).count() == 1;
        if let Some(symbol) = element(row).filter(|_| !names.contains_key(row.words[0])).filter(is_unique) {
            names.insert(row.words[0], symbol);
            guesses.push(format!("type {} as {symbol}", row.words[0]));
        }
    }
    if !guesses.is_empty() {
        let message =
            format!("The file names no elements. Their masses are taken to mean {}.", listed(&guesses));
        warnings.push(Warning::new("crystal.sites", message));
    }
    let shared =
        names.values().filter(|&name| names.values().filter(|&other| other == name).count() > 1).min();
    if let Some(name) = shared {
        let message = format!("Several types are called {}, and are taken as one species.", quoted(name));
        warnings.push(Warning::new("crystal.sites", message));
    }
    Ok(names)
}
