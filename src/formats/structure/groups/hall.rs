//! Hall symbols (International Tables B, appendix 1.4.2), with their change of basis.

use moyo::data::HallSymbol;
use nalgebra::Vector3;

use super::operations::{Operation, closure};

/// The operations of a symbol as files write it, or `None` if it is not one.
pub(crate) fn operations(symbol: &str) -> Option<Vec<Operation>> {
    let symbol = symbol.replace(['_', ';'], " ").replace('"', "=").replace('\'', "^").to_ascii_lowercase();
    let (symbol, change) = symbol.split_once('(').unwrap_or((&symbol, "0 0 0"));
    let words: Vec<_> = symbol.split_whitespace().collect();
    let (lattice, rotations) = words.split_first()?;
    // moyo panics on what it cannot read, so it is given only what fits the grammar.
    let sound =
        matches!(lattice.strip_prefix('-').unwrap_or(lattice), "p" | "a" | "b" | "c" | "i" | "r" | "f")
            && (1..=4).contains(&rotations.len())
            && rotations.iter().enumerate().all(|(index, word)| is_rotation(word, index == 0));
    let symbol = format!("{} {}", lattice.to_ascii_uppercase(), rotations.join(" "));
    let generators = sound.then(|| generators(&symbol))??;

    let change = change_of_basis(change.trim().trim_end_matches(')'))?;
    let back = change.inverse()?;
    // A larger cell turns the old lattice vectors into centring translations.
    let cell_edges = (0..3).map(|k| Operation::shift(Vector3::ith(k, 1.0)));
    let changed: Vec<_> =
        generators.into_iter().chain(cell_edges).map(|g| change.after(&g.after(&back))).collect();
    changed.iter().all(Operation::keeps_lattice).then(|| closure(&changed))?
}

/// The operations of a symbol from moyo's own table.
pub(super) fn tabulated(symbol: &str) -> Option<Vec<Operation>> {
    closure(&generators(symbol)?)
}

fn generators(symbol: &str) -> Option<Vec<Operation>> {
    let symbol = HallSymbol::new(symbol)?;
    let centring = symbol.centering_translations.iter().copied().map(Operation::shift);
    Some(symbol.generators.iter().map(Operation::from).chain(centring).collect())
}

/// An order, an axis and translations. A screw is read only on the first rotation, about c.
fn is_rotation(word: &str, first: bool) -> bool {
    let Some(rest) = word.strip_prefix('-').unwrap_or(word).strip_prefix(['1', '2', '3', '4', '6']) else {
        return false;
    };
    let screw = rest.strip_prefix(['1', '2', '3', '4', '5']).filter(|_| first);
    let translations = screw.or_else(|| rest.strip_prefix(['x', 'y', 'z', '^', '=', '*'])).unwrap_or(rest);
    translations.chars().all(|letter| "abcnuvwd".contains(letter))
}

/// Either an operation, or a shift of origin in twelfths.
fn change_of_basis(text: &str) -> Option<Operation> {
    let twelfths: Option<Vec<i8>> = text.split_whitespace().map(|word| word.parse().ok()).collect();
    match twelfths.as_deref() {
        Some(&[x, y, z]) => Some(Operation::shift(Vector3::new(x, y, z).cast::<f64>() / 12.0)),
        _ => Operation::parse(text),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn same_group(a: &[Operation], b: &[Operation]) -> bool {
        a.len() == b.len() && a.iter().all(|x| b.iter().any(|y| x.same_as(y)))
    }

    #[test]
    fn every_tabulated_symbol_is_read_as_files_write_it() {
        for entry in (1..=530).filter_map(moyo::data::hall_symbol_entry) {
            let written = entry.hall_symbol.replace('=', "\"");
            assert!(
                same_group(&operations(&written).unwrap(), &tabulated(entry.hall_symbol).unwrap()),
                "{written}"
            );
        }
    }

    /// International Tables A: the second origin of Fd-3m lies at (1/8, 1/8, 1/8) from the first.
    #[test]
    fn a_change_of_basis_moves_the_origin_or_centres_the_cell() {
        let same = |a, b| same_group(&operations(a).unwrap(), &operations(b).unwrap());
        assert!(same("F 4d 2 3 -1d (x-1/8,y-1/8,z-1/8)", "-F 4vw 2vw 3"));
        assert!(same("P 61 2 (0 0 -1)", "P 61 2 (0 0 5)"));
        assert!(same("-P 1 (1/2*x+1/2*y,-1/2*x+1/2*y,z)", "-C 1"));
    }
}
