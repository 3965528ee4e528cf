//! The tag dictionaries of the `onsager` package: tag → [prefactor, energy], with a jump's energy that of its saddle.

use serde_json::Value;

use super::placing::place;
use super::{Filling, Place, Row};
use crate::editing::entries::{self, Numbers, tidy};
use crate::formats::text::{number, plain_punctuation};
use crate::limits::WORKSHEET_ROWS;
use crate::problem::results::{ClassKind, Member};
use crate::{Code, Error, Problem, Result, Solver, Warning};

/// Whether the JSON is an object with a tag among its keys.
pub(crate) fn recognises(json: &Value) -> bool {
    let is_tag = |key: &String| {
        ["v:", "s:", "i:", "omega0:", "omega1:", "omega2:"].iter().any(|start| key.starts_with(start))
    };
    json.as_object().is_some_and(|tags| tags.keys().any(is_tag))
}

/// The problem with the dictionary's energies in place of its own.
pub(crate) fn apply(
    solver: &mut Solver,
    problem: &Problem,
    json: &Value,
    warnings: &mut Vec<Warning>,
) -> Result<Problem> {
    let tags = json.as_object().into_iter().flatten();
    if tags.clone().count() > WORKSHEET_ROWS {
        return Err(Error::too_large(
            "",
            format!("There are more tags than the limit of {WORKSHEET_ROWS}. Give one for each class."),
        ));
    }
    let rows = tags.map(|(tag, value)| row(tag, value)).collect::<Result<Vec<_>>>()?;
    let mut filling = Filling { problem: problem.clone(), places: Vec::new() };
    entries::clear(&mut filling.problem);
    let placed = place(solver, &mut filling.problem, &rows, warnings)?;
    let (jumps, states): (Vec<_>, Vec<_>) = rows.iter().zip(placed).partition(|(row, _)| row.kind.is_jump());

    for (row, (member, _)) in &states {
        filling.push(row, member, row.numbers);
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
        filling.push(row, member, Numbers { energy: Some(tidy(barrier)), factor: Some(tidy(frequency)) });
    }
    filling.analyze(solver)?;

    let has_formation = problem.vacancy.as_ref().is_some_and(|vacancy| vacancy.formation.is_some());
    let mut site_energies =
        classes.iter().filter(|class| class.kind == ClassKind::VacancySite).map(|class| class.energy);
    if has_formation && site_energies.all(|energy| energy.is_some_and(|energy| energy != 0.0)) {
        let message = "The tags' vacancy energies add to this one. If they are formation energies themselves, set it to 0.";
        warnings.push(Warning::new("vacancy.formation", message));
    }
    Ok(filling.problem)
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
    let place = Place::Tag(tag.chars().take(200).collect());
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
        Some(&[factor @ Some(_), energy @ Some(_)]) => {
            Ok(Row { kind, positions, numbers: Numbers { energy, factor }, place })
        }
        _ => Err(place.refuse("Give two numbers: [prefactor, energy in eV].")),
    }
}
