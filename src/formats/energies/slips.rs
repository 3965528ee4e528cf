//! Mistakes that show in a worksheet as a whole.

use super::Row;
use crate::document::kinds::Role;
use crate::{Result, Warning};

/// In eV. No barrier or binding is this negative, and no supercell's total energy is less so.
const LIKE_A_TOTAL: f64 = -12.0;
/// In eV. The total energies of one supercell's states differ by less.
const SPREAD_OF_TOTALS: f64 = 4.0;

/// Refuses a very negative barrier, or very negative pair energies that nearly agree. Sites may have total energies,
/// since only their differences count.
pub(super) fn refuse_total_energies(rows: &[Row]) -> Result<()> {
    let of_pairs: Vec<f64> = pair_energies(rows).collect();
    let pairs_are_totals =
        of_pairs.len() > 1 && of_pairs.iter().all(|energy| (energy - of_pairs[0]).abs() < SPREAD_OF_TOTALS);
    for row in
        rows.iter().filter(|row| row.kind.is_jump() || (row.kind.role() == Role::Pair && pairs_are_totals))
    {
        if let Some(energy) = row.numbers.energy.filter(|&energy| energy < LIKE_A_TOTAL) {
            return Err(row.place.refuse(format!(
                "{energy} eV looks like a cell's total energy. Give differences: for a barrier, saddle − start; for a \
                 pair, E(pair) + E(perfect) − E(solute) − E(vacancy). If it is in meV, say so in the heading."
            )));
        }
    }
    Ok(())
}

/// Many papers count a binding energy as positive when it attracts, and then every pair of a bound solute repels here.
pub(super) fn reminder_of_sign(rows: &[Row], says_binding: bool) -> Option<Warning> {
    let has_repulsion = pair_energies(rows).any(|energy| energy > 0.0);
    let has_attraction = pair_energies(rows).any(|energy| energy < 0.0);
    let reason = match (has_repulsion, has_attraction) {
        (true, false) => "Every pair in the sheet repels.",
        (true, true) | (false, true) if says_binding => "The sheet speaks of binding energies.",
        _ => return None,
    };
    let sign =
        "Here a negative energy attracts: if yours are positive when they attract, change their signs.";
    Some(Warning::new(
        rows.iter().find(|row| row.kind.role() == Role::Pair)?.kind.list(),
        format!("{reason} {sign}"),
    ))
}

fn pair_energies(rows: &[Row]) -> impl Iterator<Item = f64> {
    rows.iter().filter(|row| row.kind.role() == Role::Pair).filter_map(|row| row.numbers.energy)
}
