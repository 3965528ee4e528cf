//! Positions, states and moves as one line of text, for messages, tables and spreadsheets.

use super::problem::{Position, Site};
use super::states::{AtomMove, State};

/// Between the items of a list. A comma or a semicolon would be taken for a spreadsheet's delimiter.
pub const AND: &str = " and ";

/// As in `[1/3 2/3 0.25]`. The brackets keep a spreadsheet from seeing a date or a formula.
pub fn position_text(position: &Position, fractions: bool) -> String {
    let coordinate = |&x: &f64| {
        // Positions that were read from this text are off by its last digit.
        let exact = |denominator: &f64| (x - (x * denominator).round() / denominator).abs() < 3e-10;
        match [4.0, 3.0, 6.0, 12.0].into_iter().find(exact) {
            Some(denominator) if fractions && denominator != 4.0 => {
                format!("{}/{denominator}", (x * denominator).round())
            }
            _ => format!("{}", (x * 1e10).round() / 1e10 + 0.0),
        }
    };
    format!("[{}]", position.iter().map(coordinate).collect::<Vec<_>>().join(" "))
}

/// As in `[0 0 0] and [1 0 0]`.
pub fn sites_text(sites: &[Position]) -> String {
    sites.iter().map(|site| position_text(site, true)).collect::<Vec<_>>().join(AND)
}

/// As in `[0.5 0 0] C`. The species comes last, so that no name can start a formula.
pub fn atoms_text(atoms: &[Site]) -> String {
    let text = |atom: &Site| format!("{} {}", position_text(&atom.position, true), atom.species);
    atoms.iter().map(text).collect::<Vec<_>>().join(AND)
}

/// As in `[1 0 0] to [0 0 0]`.
pub fn moves_text(moves: &[AtomMove]) -> String {
    let text =
        |own: &AtomMove| format!("{} to {}", position_text(&own.from, true), position_text(&own.to, true));
    moves.iter().map(text).collect::<Vec<_>>().join(AND)
}

/// As in `solute [1 0], vacant [0 0], atoms [0.3 0] A and [-0.3 0] A`.
pub fn state_text(state: &State) -> String {
    let parts = [
        ("solute", sites_text(state.solute.as_slice())),
        ("vacant", sites_text(&state.vacant)),
        ("atoms", atoms_text(&state.atoms)),
    ];
    let given = parts.into_iter().filter(|(_, text)| !text.is_empty());
    given.map(|(name, text)| format!("{name} {text}")).collect::<Vec<_>>().join(", ")
}
