//! Reads the cells of a worksheet that say which class a row is for.

use super::worksheet_out::POSITION_HEADINGS;
use crate::Result;
use crate::document::kinds::Role;
use crate::document::spelling::AND;
use crate::document::{AtomMove, ClassKind, Member, Position, Site, State};
use crate::formats::csv::decimal;
use crate::formats::text::{fault, number};
use crate::wording::quoted;

/// Reads `[1/3 2/3 0.25]`, also with decimal commas, or with a comma and a space between coordinates.
pub(super) fn position(cell: &str, line: usize) -> Result<Option<Position>> {
    let inner = cell.trim_matches(['[', ']', '(', ')']).trim();
    let separator = |c: char| c.is_whitespace() || c == ';' || (c == ',' && !inner.contains([' ', ';']));
    let words = inner.split(separator).map(|word| word.trim_end_matches(',')).filter(|word| !word.is_empty());
    let coordinates = words.map(|word| decimal(word).or_else(|| number(word))).collect::<Option<Position>>();
    let coordinates = coordinates.ok_or_else(|| {
        let advice = "Write one like [1/3 2/3 0.25], or look for a stray comma earlier in the row";
        fault(line, format!("{} is not a position. {advice}.", quoted(cell)))
    })?;
    Ok(Some(coordinates).filter(|coordinates| !coordinates.is_empty()))
}

/// The positions of a row, if it fills the columns that its kind uses and no others.
pub(super) fn of_kind(
    kind: ClassKind,
    positions: Vec<Option<Position>>,
    line: usize,
) -> Result<Vec<Position>> {
    let used = kind.row().positions.map(|field| field.is_some());
    if !used.contains(&true) {
        return Err(fault(
            line,
            "A row of this kind needs the columns \"vacant sites\", \"added atoms\" and \"moves\". Restore them.",
        ));
    }
    if !positions.iter().map(Option::is_some).eq(used) {
        let headings = POSITION_HEADINGS.iter().zip(used).filter(|(_, is_used)| *is_used);
        let names = headings.map(|(heading, _)| quoted(heading)).collect::<Vec<_>>().join(" and ");
        return Err(fault(
            line,
            format!("A row of this kind has positions under {names}, and no others. Restore them."),
        ));
    }
    Ok(positions.into_iter().flatten().collect())
}

/// The member of a row for a `defect`, from its cells for the solute, the vacant sites, the added atoms and the moves.
pub(super) fn member_by_state(kind: ClassKind, cells: [String; 4], line: usize) -> Result<Member> {
    let [solute, vacant, atoms, moves] = cells;
    let is_of_network = kind.row().positions.iter().any(Option::is_some)
        && !matches!(kind, ClassKind::SoluteSite | ClassKind::SoluteJump);
    if is_of_network {
        return Err(fault(
            line,
            "This kind of row is for a vacancy on a network, and the sheet is not. Remove it.",
        ));
    }
    let state = State {
        solute: position(&solute, line)?,
        vacant: items(&vacant, line)?.into_iter().map(|(position, _)| position).collect(),
        atoms: added_atoms(&atoms, line)?,
    };
    let moves = atom_moves(&moves, line)?;
    let has_state = !state.vacant.is_empty() || !state.atoms.is_empty();
    let (has_solute, has_moves) = (state.solute.is_some(), !moves.is_empty());
    let role = kind.role();
    if has_solute != role.is_of_solute()
        || has_moves != role.is_jump()
        || has_state && role == Role::SoluteSite
    {
        let has = |wanted: bool| if wanted { "has" } else { "has no" };
        let message = format!(
            "A row of this kind {} \"solute\", and {} \"moves\". Restore its cells.",
            has(role.is_of_solute()),
            has(role.is_jump())
        );
        return Err(fault(line, message));
    }
    Ok(match role {
        Role::SoluteSite => Member { at: state.solute, ..Member::default() },
        Role::LoneState | Role::Pair => Member::of_state(state),
        Role::LoneJump | Role::PairJump => Member::of_jump(state, moves),
    })
}

fn added_atoms(cell: &str, line: usize) -> Result<Vec<Site>> {
    let atom = |(position, species): (Position, &str)| match species {
        "" => Err(fault(line, "An added atom has no species. Write one like [0.5 0 0] C.")),
        _ => Ok(Site { species: species.to_owned(), position }),
    };
    items(cell, line)?.into_iter().map(atom).collect()
}

fn atom_moves(cell: &str, line: usize) -> Result<Vec<AtomMove>> {
    let ends = items(cell, line)?;
    let one = |pair: &[(Position, &str)]| match pair {
        [(from, "to" | "→" | "->"), (to, _)] => Ok(AtomMove { from: from.clone(), to: to.clone() }),
        _ => Err(fault(
            line,
            format!("{} is no list of moves. Write each like [1 0 0] to [0 0 0].", quoted(cell)),
        )),
    };
    ends.chunks(2).map(one).collect()
}

/// Each position in brackets, with the words between it and the next, but for an "and".
fn items(cell: &str, line: usize) -> Result<Vec<(Position, &str)>> {
    let refusal =
        || fault(line, format!("{} will not do. Write each position like [1/3 2/3 0.25].", quoted(cell)));
    let mut parts = cell.split('[');
    if parts.next().is_some_and(|start| !start.trim().is_empty()) {
        return Err(refusal());
    }
    let mut items = Vec::new();
    for part in parts {
        let (inner, rest) = part.split_once(']').ok_or_else(refusal)?;
        items.push((
            position(inner, line)?.ok_or_else(refusal)?,
            rest.strip_suffix(AND).unwrap_or(rest).trim(),
        ));
    }
    Ok(items)
}
