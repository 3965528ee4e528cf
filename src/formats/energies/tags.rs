//! The tag dictionaries of the `onsager` package: tag → [prefactor, energy], with a jump's energy that of its saddle.

use serde_json::{Map, Value};

use super::other_cell::readings;
use super::placing::place;
use super::{Filling, InFile, Row};
use crate::document::catalogue::Match;
use crate::document::lists::{self, Numbers, tidy};
use crate::document::{ClassKind, Member, Problem};
use crate::editing::dipoles::keep_dipoles;
use crate::formats::text::{number, plain_punctuation};
use crate::formats::{json, python};
use crate::limits::WORKSHEET_ROWS;
use crate::solver::Solver;
use crate::{Code, Error, Result, Warning};

/// What is added to a refusal whose likeliest cause is the cell.
const OTHER_CELL: &str = "The tags may have been made in another cell. They are fractional in the one that onsager's \
                          Crystal chose, which is primitive and may be turned or shifted: give the columns of \
                          crys.lattice as the vectors, and crys.basis as the sites.";

/// Jumps within this factor of one length, as hcp's two are, say nothing of the cell if one has no tag.
const LIKE_LENGTH: f64 = 1.05;

fn is_tag(key: &str) -> bool {
    ["v:", "s:", "i:", "omega0:", "omega1:", "omega2:"].iter().any(|start| key.starts_with(start))
}

/// Whether the text has a tag in quotation marks. A title may look like one, but comes after a colon.
pub(crate) fn recognises(text: &str) -> bool {
    let quotes = ['"', '\'', '‘', '“'];
    let is_key = |(at, quote): (usize, &str)| {
        is_tag(&text[at + quote.len()..]) && !text[..at].trim_end().ends_with(':')
    };
    text.match_indices(quotes).any(is_key)
}

/// The dictionary, from JSON or from Python.
pub(crate) fn dictionary(text: &str) -> Result<Map<String, Value>> {
    json::check_length(text)?;
    let tags = python::dictionary_in(&plain_punctuation(text), is_tag)?;
    if tags.len() > WORKSHEET_ROWS {
        let message =
            format!("There are more tags than the limit of {WORKSHEET_ROWS}. Give one for each class.");
        return Err(Error::too_large("", message));
    }
    Ok(tags)
}

/// The problem with the dictionary's energies in place of its own.
pub(crate) fn apply(
    solver: &mut Solver,
    problem: &Problem,
    tags: &Map<String, Value>,
    warnings: &mut Vec<Warning>,
) -> Result<Problem> {
    let rows = tags.iter().map(|(tag, value)| row(tag, value)).collect::<Result<Vec<_>>>()?;
    let mut without_entries = problem.clone();
    lists::clear(&mut without_entries, &|_| true);
    let fitted = match fit(solver, &without_entries, &rows) {
        Err(refusal) if tags.contains_key(&refusal.path) => {
            fit_in_another_cell(solver, &without_entries, &rows)
                .ok_or_else(|| Error { message: format!("{} {OTHER_CELL}", refusal.message), ..refusal })
        }
        outcome => outcome,
    }?;
    warnings.extend(fitted.warnings);
    let (mut filling, placed) = (Filling { problem: fitted.problem, places: Vec::new() }, fitted.placed);
    let (jumps, states): (Vec<_>, Vec<_>) = rows.iter().zip(placed).partition(|(row, _)| row.kind.is_jump());

    for (row, (member, _)) in &states {
        filling.push(row, member, row.numbers.clone());
    }
    let classes = filling.analyze(solver)?.classes;
    // Each part of a jump's starting state takes its share off the saddle. A pair out of range has none.
    let parts: Vec<_> = jumps.iter().map(|(row, (member, _))| starting_state(row.kind, member)).collect();
    let mut found = solver.classify(&filling.problem, &parts.concat())?.into_iter();
    for ((row, (member, _)), parts) in jumps.iter().zip(&parts) {
        let (mut barrier, mut frequency) =
            (row.numbers.energy.unwrap_or(0.0), row.numbers.factor.unwrap_or(1.0));
        for state in found.by_ref().take(parts.len()).flatten().map(|found| &classes[found.class]) {
            barrier -= state.energy.unwrap_or(0.0);
            frequency /= state.prefactor.unwrap_or(1.0);
        }
        filling.push(row, member, Numbers::new(Some(tidy(barrier)), Some(tidy(frequency))));
    }
    filling.analyze(solver)?;
    keep_dipoles(solver, problem, &mut filling.problem)?;

    let has_formation = problem.vacancy.as_ref().is_some_and(|vacancy| vacancy.formation.is_some());
    let mut site_energies =
        classes.iter().filter(|class| class.kind == ClassKind::VacancySite).map(|class| class.energy);
    if has_formation && site_energies.all(|energy| energy.is_some_and(|energy| energy != 0.0)) {
        let message = "The tags' vacancy energies add to this one. If they are formation energies themselves, set it to 0.";
        warnings.push(Warning::new("vacancy.formation", message));
    }
    Ok(filling.problem)
}

/// A problem whose network holds the tags.
struct Fitted {
    problem: Problem,
    /// Each tag's member and class.
    placed: Vec<(Member, Match)>,
    warnings: Vec<Warning>,
}

fn fit(solver: &mut Solver, problem: &Problem, rows: &[Row]) -> Result<Fitted> {
    let (mut problem, mut warnings) = (problem.clone(), Vec::new());
    let placed = place(solver, &mut problem, rows, &mut warnings)?;
    check_fit(solver, &problem, rows, &placed)?;
    Ok(Fitted { problem, placed, warnings })
}

/// `None` unless every cell that suits the tags puts each of them into the same class.
fn fit_in_another_cell(solver: &mut Solver, problem: &Problem, rows: &[Row]) -> Option<Fitted> {
    let primitive = solver.analyze(&Problem::new(problem.crystal.clone())).ok()?.primitive;
    let species = problem.network.as_ref().map(|network| network.species.as_str());
    let all = readings(&problem.crystal, &primitive, species, rows);
    let mut first = all.iter().find_map(|reading| fit(solver, problem, reading).ok())?;
    for other in all.iter().filter_map(|reading| fit(solver, &first.problem, reading).ok()) {
        let same_classes = other.placed.iter().zip(&first.placed).all(|(a, b)| a.1.class == b.1.class);
        if !same_classes || other.problem != first.problem {
            return None;
        }
    }
    let message = "The tags were made in another cell of this crystal. The reading with the shortest jumps and range was taken; \
                   check the distances of its pairs.";
    first.warnings.push(Warning::new("crystal", message));
    Some(first)
}

/// In another cell, tags may still land on sites, but at other distances. Then the shortest jump has none, or two
/// tags with different numbers fall into one class.
fn check_fit(solver: &mut Solver, problem: &Problem, rows: &[Row], placed: &[(Member, Match)]) -> Result<()> {
    let analysis = solver.analyze(problem)?;
    let mut first_rows: Vec<Option<&Row>> = vec![None; analysis.classes.len()];
    for (row, (_, found)) in rows.iter().zip(placed) {
        let first = first_rows[found.class].get_or_insert(row);
        if first.numbers != row.numbers {
            let message =
                "In this cell, and with its symmetry, the tag is alike to another that has other numbers.";
            return Err(row.place.refuse(message));
        }
    }
    let mut bare =
        analysis.classes.iter().zip(first_rows).filter(|(class, _)| class.kind == ClassKind::VacancyJump);
    let Some((shortest, None)) = bare.next() else { return Ok(()) };
    let Some((longer, Some(row))) = bare.find(|(_, row)| row.is_some()) else { return Ok(()) };
    let [here, least] = [longer, shortest].map(|class| class.distance.unwrap_or_default());
    if here < LIKE_LENGTH * least {
        return Ok(());
    }
    let message =
        format!("In this cell the jump is {here:.2} Å long, and no tag has the shortest, of {least:.2} Å.");
    Err(row.place.refuse(message))
}

/// The vacancy's site and, near a solute, the solute's site and the pair.
fn starting_state(kind: ClassKind, jump: &Member) -> Vec<(ClassKind, Member)> {
    let vacancy = if kind == ClassKind::Exchange { &jump.vacancy } else { &jump.from };
    let mut parts = vec![(ClassKind::VacancySite, Member { at: vacancy.clone(), ..Member::default() })];
    if kind != ClassKind::VacancyJump {
        parts.push((ClassKind::SoluteSite, Member { at: jump.solute.clone(), ..Member::default() }));
        parts.push((
            ClassKind::Pair,
            Member { solute: jump.solute.clone(), vacancy: vacancy.clone(), ..Member::default() },
        ));
    }
    parts
}

fn row(tag: &str, value: &Value) -> Result<Row> {
    let place = InFile::Tag(tag.chars().take(200).collect());
    let text = plain_punctuation(tag).replace(' ', "").replace("-v:", "^v:");
    if text.starts_with("i:") {
        return Err(place.blame(Error::new(
            Code::Unsupported,
            "",
            "Interstitial diffusion is not supported; give vacancy tags.",
        )));
    }
    let (name, defects) =
        text.split_once(':').filter(|(name, _)| name.starts_with("omega")).unwrap_or(("", &text));
    let defect = |text: &str| {
        let (letter, position) = text.split_once(':')?;
        Some((letter.to_owned(), position.split(',').map(number).collect::<Option<Vec<_>>>()?))
    };
    let (letters, mut positions): (String, Vec<_>) =
        defects.split('^').map(defect).collect::<Option<_>>().unwrap_or_default();
    let kind = match (name, letters.as_str()) {
        ("", "v") => ClassKind::VacancySite,
        ("", "s") => ClassKind::SoluteSite,
        ("", "sv") => ClassKind::Pair,
        ("omega0", "vv") => ClassKind::VacancyJump,
        ("omega1", "svv") => ClassKind::SoluteJump,
        ("omega2", "svsv") => {
            positions.truncate(2);
            ClassKind::Exchange
        }
        _ => return Err(place.refuse(
            "This is not a tag like \"s:+0.000,+0.000,+0.000-v:+1.000,+0.000,+0.000\". Mend or remove it.",
        )),
    };
    match value.as_array().map(|pair| pair.iter().map(Value::as_f64).collect::<Vec<_>>()).as_deref() {
        Some(&[factor @ Some(_), energy @ Some(_)]) => Ok(Row {
            kind,
            positions,
            member: None,
            numbers: Numbers::new(energy, factor),
            dipole: None,
            place,
        }),
        _ => Err(place.refuse("Give two numbers: [prefactor, energy in eV].")),
    }
}
