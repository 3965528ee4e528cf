//! Chemical formulas.

use crate::crystal::elements::element;

/// Amounts by species, in order of first mention.
pub(crate) type Composition = Vec<(String, f64)>;

/// Reads `Fe4P4O16`, `Al2 O3` or `Ca (O H)2` term by term, or gives `None` if it is not a formula.
pub(crate) fn formula_terms(text: &str) -> Option<Composition> {
    const LONGEST: usize = 400;
    let mut terms = Composition::new();
    let mut brackets = Vec::new();
    let mut rest = (text.len() <= LONGEST).then_some(text.trim())?;
    while let Some(first) = rest.chars().next() {
        rest = &rest[first.len_utf8()..];
        let start = match first {
            ' ' | '\n' => continue,
            '(' | '[' => {
                brackets.push(terms.len());
                continue;
            }
            ')' | ']' => brackets.pop()?,
            'A'..='Z' => {
                let tail = rest.find(|c: char| !c.is_ascii_lowercase()).unwrap_or(rest.len());
                terms.push((element(&format!("{first}{}", &rest[..tail]))?.to_owned(), 1.0));
                rest = &rest[tail..];
                terms.len() - 1
            }
            _ => return None,
        };
        let digits = rest.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(rest.len());
        let factor: f64 = if digits == 0 { 1.0 } else { rest[..digits].parse().ok()? };
        terms[start..].iter_mut().for_each(|term| term.1 *= factor);
        rest = &rest[digits..];
    }
    (!terms.is_empty()).then_some(terms)
}

/// Adds up the terms of each species.
pub(crate) fn summed<'a>(terms: impl IntoIterator<Item = (&'a str, f64)>) -> Composition {
    let mut sums = Composition::new();
    for (species, amount) in terms {
        match sums.iter_mut().find(|(known, _)| known == species) {
            Some((_, sum)) => *sum += amount,
            None => sums.push((species.to_owned(), amount)),
        }
    }
    sums
}

/// As in `Al4 O6`.
pub(crate) fn formula_text(composition: &[(String, f64)]) -> String {
    let term = |(species, amount): &(String, f64)| format!("{species}{}", (amount * 1e3).round() / 1e3);
    composition.iter().map(term).collect::<Vec<_>>().join(" ")
}
