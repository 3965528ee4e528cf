//! Element symbols, and the labels and formulas made of them.

const SYMBOLS: &str = "H He Li Be B C N O F Ne Na Mg Al Si P S Cl Ar K Ca Sc Ti V Cr Mn Fe Co Ni Cu Zn Ga Ge As Se \
    Br Kr Rb Sr Y Zr Nb Mo Tc Ru Rh Pd Ag Cd In Sn Sb Te I Xe Cs Ba La Ce Pr Nd Pm Sm Eu Gd Tb Dy Ho Er Tm Yb Lu \
    Hf Ta W Re Os Ir Pt Au Hg Tl Pb Bi Po At Rn Fr Ra Ac Th Pa U Np Pu Am Cm Bk Cf Es Fm Md No Lr";

/// Amounts by species, in order of first mention.
pub(crate) type Composition = Vec<(String, f64)>;

/// The element with this symbol, in any letter case. Deuterium counts as one.
pub(crate) fn element(symbol: &str) -> Option<&'static str> {
    SYMBOLS.split(' ').chain(["D"]).find(|known| known.eq_ignore_ascii_case(symbol))
}

pub(crate) fn of_atomic_number(number: usize) -> Option<&'static str> {
    SYMBOLS.split(' ').nth(number.checked_sub(1)?)
}

fn leading_letters(text: &str) -> &str {
    &text[..text.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(text.len())]
}

/// The element of a name such as `Fe_pv/1a2b`, `O2-` or `FE`. Any other name stays, less what follows a slash.
pub(crate) fn species_of_name(name: &str) -> String {
    element(leading_letters(name))
        .or(name.split('/').find(|part| !part.is_empty()))
        .unwrap_or(name)
        .to_owned()
}

/// The element that a site label such as `SiT1`, `OH2` or `CA1` starts with; `formula` settles C or Ca.
pub(crate) fn element_of_label(label: &str, formula: &[(String, f64)]) -> Option<&'static str> {
    let letters = leading_letters(label.trim_start_matches(|c: char| !c.is_ascii_alphabetic()));
    // Mineralogists label the oxygen of water so.
    if letters.to_ascii_lowercase().starts_with("wat") {
        return Some("O");
    }
    let readings = || [2, 1].into_iter().filter_map(|length| element(letters.get(..length)?));
    readings().find(|symbol| formula.iter().any(|(known, _)| known == symbol)).or_else(|| readings().next())
}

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
