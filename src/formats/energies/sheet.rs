//! The text of a worksheet to its rows.

use super::columns::NumberColumns;
use super::dipole_columns::DipoleColumns;
use super::header::{Header, normalised};
use super::headings::Field;
use super::member_cells::{member_by_state, of_kind, position};
use super::slips::{refuse_total_energies, reminder_of_sign};
use super::units::Quantity;
use super::worksheet_out::{FORMATION, KEEPS_BARE_SADDLE, MARK, STANDS_IN, VERSION};
use super::{InFile, Row};
use crate::document::ClassKind;
use crate::document::kinds::KINDS;
use crate::document::lists::Numbers;
use crate::formats::csv::{decimal, records, trimmed};
use crate::formats::text::fault;
use crate::limits::WORKSHEET_ROWS;
use crate::wording::{listed, quoted};
use crate::{Code, Error, Result, Warning};

/// What a worksheet says.
#[derive(Default)]
pub(super) struct Sheet {
    pub rows: Vec<Row>,
    /// The distance that each row states.
    pub distances: Vec<Option<f64>>,
    /// With its line.
    pub formation: Option<(Numbers, usize)>,
    /// The species that it was made for, if its remarks survive.
    pub host: Option<String>,
    /// Whether its rows are given by states and moves.
    pub is_of_defect: bool,
    /// Whether it has a column for any component of a dipole.
    pub has_dipoles: bool,
    /// Whether its remarks say that a jump with no numbers keeps the bare saddle.
    pub keeps_bare_saddle: bool,
}

impl Sheet {
    /// A warning if a distance that a row states is far from the one that its class has `here`.
    pub fn other_cell(&self, here: impl Iterator<Item = Option<f64>>) -> Option<Warning> {
        /// A distance this far off, relatively, comes from another cell and not another lattice constant.
        const OTHER_CELL: f64 = 0.1;
        /// In Å. Distances are written with four decimals.
        const ROUNDING: f64 = 1e-3;
        let mut both = self.distances.iter().zip(here).filter_map(|(stated, here)| stated.zip(here));
        let (stated, here) =
            both.find(|(stated, here)| (stated - here).abs() > OTHER_CELL * here + ROUNDING)?;
        let message = format!(
            "A distance of {stated} Å in the sheet is {here:.2} Å here. Check that the sheet was made for this cell."
        );
        Some(Warning::new("crystal.lattice", message))
    }
}

pub(super) fn parse(text: &str, warnings: &mut Vec<Warning>) -> Result<Sheet> {
    let header = Header::find(text).ok_or_else(|| {
        fault(1, "No header row with \"kind\" and \"energy\" was found. Start from an exported worksheet, and keep its header.")
    })?;
    check_version(text, header.line)?;
    let (kind, distance) = (header.column(Field::Kind), header.column(Field::Distance));
    let places = [Field::Solute, Field::Vacancy, Field::Destination].map(|field| header.column(field));
    let of_state = [Field::Solute, Field::VacantSites, Field::AddedAtoms, Field::Moves]
        .map(|field| header.column(field));
    let is_of_defect = header.column(Field::Vacancy).is_none() && header.column(Field::Moves).is_some();
    let table = rows_under(&header, text)?;
    let names_class = |cells: &&[String]| {
        let name = kind.and_then(|at| cells.get(at)).map(|cell| normalised(cell)).unwrap_or_default();
        FORMATION.contains(&name.as_str()) || KINDS.iter().any(|row| row.name == name)
    };
    let of_classes: Vec<&[String]> = table.iter().map(|(_, cells)| &cells[..]).filter(names_class).collect();
    let energies = NumberColumns::choose(&header, Quantity::Energy, &of_classes, warnings)?;
    let factors = NumberColumns::choose(&header, Quantity::Frequency, &of_classes, warnings)?;
    let dipoles = DipoleColumns::choose(&header, &of_classes)?;

    let mut sheet = Sheet { is_of_defect, has_dipoles: dipoles.exist(), ..Sheet::default() };
    let mut skipped = Vec::new();
    let remarks = || text.lines().take(header.line - 1);
    let (before, after) = if is_of_defect { STANDS_IN } else { ("sites of ", ", jumps up to") };
    sheet.host = remarks().find_map(|row| Some(row.split_once(before)?.1.split_once(after)?.0.to_owned()));
    sheet.keeps_bare_saddle =
        remarks().any(|row| row.contains(STANDS_IN.0) && row.contains(KEEPS_BARE_SADDLE));
    for (line, cells) in table {
        let cell = |column: Option<usize>| {
            column.and_then(|at| cells.get(at)).map(|cell| trimmed(cell)).unwrap_or_default()
        };
        let name = normalised(&cell(kind));
        let known = KINDS.iter().find(|row| row.name == name).map(|row| row.kind);
        let has_geometry = (if is_of_defect { &of_state[..] } else { &places })
            .iter()
            .any(|&column| !cell(column).is_empty());
        let is_formation = FORMATION.contains(&name.as_str());
        if cell(Some(0)).starts_with('#') || name == "kind" {
            continue;
        }
        // Notes and sums below the table are not rows, but a number in one may have been meant.
        if known.is_none() && !is_formation && !has_geometry {
            if energies.number_in(&cells, false, line).is_ok_and(|energy| energy.is_some()) {
                skipped.push(line.to_string());
            }
            continue;
        }
        let pure = !known.is_some_and(ClassKind::is_jump);
        let numbers =
            Numbers::new(energies.number_in(&cells, false, line)?, factors.number_in(&cells, pure, line)?);
        match known {
            Some(kind) => {
                let dipole = dipoles.components_in(&cells, line)?;
                let mut row = Row {
                    kind,
                    positions: Vec::new(),
                    member: None,
                    numbers,
                    dipole,
                    place: InFile::Line(line),
                };
                if is_of_defect {
                    row.member = Some(member_by_state(kind, of_state.map(cell), line)?);
                } else {
                    let positions =
                        places.iter().map(|&column| position(&cell(column), line)).collect::<Result<_>>()?;
                    row.positions = of_kind(kind, positions, line)?;
                }
                sheet.rows.push(row);
                sheet.distances.push(decimal(&cell(distance)));
            }
            None if is_formation => {
                if sheet
                    .formation
                    .replace((numbers.clone(), line))
                    .is_some_and(|(earlier, _)| earlier != numbers)
                {
                    return Err(fault(line, "The sheet gives the formation twice. Keep one row."));
                }
            }
            None => {
                let names: Vec<_> = KINDS.iter().map(|row| row.name.to_owned()).collect();
                return Err(fault(
                    line,
                    format!("{} is not a kind of row. Choose from {}.", quoted(&name), listed(&names)),
                ));
            }
        }
    }
    if sheet.rows.is_empty() && sheet.formation.is_none() {
        return Err(fault(header.line, "The sheet has no rows under its header. Check that it is complete."));
    }
    if !skipped.is_empty() {
        let message =
            format!("These lines have an energy but no known kind, and were skipped: {}.", listed(&skipped));
        warnings.push(Warning::new("", message));
    }
    refuse_total_energies(&sheet.rows)?;
    warnings.extend(reminder_of_sign(&sheet.rows, header.mentions("binding")));
    Ok(sheet)
}

/// Each row's line, and its cells as far as the header goes.
fn rows_under(header: &Header, text: &str) -> Result<Vec<(usize, Vec<String>)>> {
    let body = text.splitn(header.line, '\n').last().unwrap_or("");
    let mut rows = Vec::new();
    for (line_in_body, mut cells) in records(body, header.delimiter).skip(1) {
        let line = line_in_body + header.line - 1;
        if line - header.line > WORKSHEET_ROWS {
            let message = format!(
                "The sheet has more rows than the limit of {WORKSHEET_ROWS}. Keep one for each class."
            );
            return Err(Error::too_large("", message).at_line(line));
        }
        cells.truncate(header.width());
        cells.shrink_to_fit();
        rows.push((line, cells));
    }
    Ok(rows)
}

fn check_version(text: &str, header_line: usize) -> Result<()> {
    let stated = (1..header_line).zip(text.lines()).find_map(|(line, row)| {
        let digits =
            row.split_once(MARK)?.1.split_once("version ")?.1.split(|c: char| !c.is_ascii_digit()).next()?;
        Some((line, digits.parse::<u32>().ok()?))
    });
    match stated {
        Some((line, version)) if version > VERSION => {
            let message = format!(
                "The worksheet is of version {version}, and this release reads up to {VERSION}. Update latticewalk."
            );
            Err(Error::new(Code::Unsupported, "", message).at_line(line))
        }
        _ => Ok(()),
    }
}
