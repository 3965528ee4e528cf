//! What the heading of a worksheet's column means, however it was reworded.

use super::units::Quantity;
use crate::crystal::tensors::voigt_index;

const ENERGY_WORDS: &str = "energy energies barrier barriers enthalpy e ea eb em emig ebind de δe δh";
const FREQUENCY_WORDS: &str = "frequency frequencies freq prefactor prefactors pre-factor pre-exponential attempt vineyard nu nu0 ν ν0 ν₀ ν* v0";
/// They add nothing to the meaning.
const PLAIN_WORDS: &str = "or and in of the for / a b m 0 value height factor migration activation interaction binding \
                           forward pair site jump hop vacancy solute effective harmonic dft neb";
/// They make a column one of remarks about the numbers.
const NOTE_WORDS: &str = "note notes comment comments remark remarks source ref reference method error err uncertainty \
                          std sigma ± +- status checked file folder label";
/// They make it one of other numbers than are wanted.
const OTHER_WORDS: &str =
    "reverse backward back total saddle transition ts initial final old previous original rate";
/// Units that could be either of two, or that depend on the temperature.
const UNCLEAR_UNITS: &str = "a.u. au kj kcal j k kt kbt angular";

/// The other columns that are read.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Field {
    Kind,
    Solute,
    Vacancy,
    Destination,
    VacantSites,
    AddedAtoms,
    Moves,
    Distance,
    Unit,
    /// An exported column that is not read back.
    ForPeople,
}

const FIELDS: [(Field, &[&str]); 10] = [
    (Field::Kind, &["kind", "type", "kind row", "row kind", "row type", "class"]),
    (Field::Solute, &["solute"]),
    (Field::Vacancy, &["vacancy", "from", "vacancy from", "start", "vacancy start", "vacancy starts"]),
    (
        Field::Destination,
        &["vacancy goes to", "to", "vacancy to", "goes to", "end", "vacancy end", "vacancy ends"],
    ),
    (Field::VacantSites, &["vacant sites", "vacant"]),
    (Field::AddedAtoms, &["added atoms"]),
    (Field::Moves, &["moves"]),
    (Field::Distance, &["distance"]),
    (Field::Unit, &["unit", "units", "energy unit", "barrier unit", "frequency unit"]),
    (Field::ForPeople, &["label", "if left empty", "multiplicity", "independent components"]),
];

/// How well a heading says that its column holds the numbers that are wanted.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Fit {
    /// It starts with a word of an exported worksheet's headings.
    Exported,
    /// It says so in other words, as `attempt frequency` does.
    Plain,
    /// It has words that are not understood, as `barrier (PBE)` has, or only its unit tells.
    Qualified,
    /// It names something else, as `reverse barrier` does.
    Other,
}

pub(super) enum Meaning {
    Field(Field),
    Numbers {
        quantity: Quantity,
        /// Its unit in eV or THz, or `None` if that is unclear.
        unit: Option<f64>,
        fit: Fit,
    },
    Dipole {
        /// Its Voigt index, or `None` if the heading does not say.
        component: Option<usize>,
        /// Its unit in eV, or `None` if that is unclear.
        unit: Option<f64>,
    },
    Notes,
    Unknown,
}

/// `heading` is in lower case.
pub(super) fn meaning(heading: &str) -> Meaning {
    /// No heading needs more.
    const MOST_WORDS: usize = 16;
    let spaced = heading.replace('/', " / ");
    let words =
        spaced.split(|c: char| c.is_whitespace() || "()[],:;".contains(c)).filter(|word| !word.is_empty());
    let words: Vec<&str> = words.take(MOST_WORDS).collect();
    let has = |list: &str| words.iter().any(|word| is_among(word, list));
    if let Some(field) = field(heading) {
        return Meaning::Field(field);
    }
    if has(NOTE_WORDS) {
        return Meaning::Notes;
    }
    if let Some(dipole) = dipole(&words) {
        return dipole;
    }
    let named = [(Quantity::Frequency, FREQUENCY_WORDS), (Quantity::Energy, ENERGY_WORDS)];
    let by_word = named.into_iter().find(|(_, list)| has(list)).map(|(quantity, _)| quantity);
    let by_unit = || {
        [Quantity::Energy, Quantity::Frequency].into_iter().find(|&each| unit_among(&words, each).is_some())
    };
    let Some(quantity) = by_word.or_else(by_unit) else { return Meaning::Unknown };

    let (unit, rest) = unit_among(&words, quantity).unwrap_or((1.0, words.clone()));
    let is_known =
        |word: &&str| [ENERGY_WORDS, FREQUENCY_WORDS, PLAIN_WORDS].iter().any(|list| is_among(word, list));
    let fit = match by_word.is_some() && rest.iter().all(is_known) {
        true if is_among(words[0], "energy barrier prefactor frequency") => Fit::Exported,
        true => Fit::Plain,
        false if has(OTHER_WORDS) => Fit::Other,
        false => Fit::Qualified,
    };
    let is_unclear =
        |word: &&str| is_among(word, UNCLEAR_UNITS) || word.starts_with("10^") || word.starts_with('×');
    Meaning::Numbers { quantity, unit: (!rest.iter().any(is_unclear)).then_some(unit), fit }
}

/// As in `dipole xy (eV)`, `P_xy`, `Pxy` or `P12`.
fn dipole(words: &[&str]) -> Option<Meaning> {
    let component = |word: &str| {
        let axis = |letter: u8| b"xyz".iter().chain(b"123").position(|&own| own == letter).map(|at| at % 3);
        let &[first, second] = word.as_bytes() else { return None };
        Some(voigt_index(axis(first)?, axis(second)?))
    };
    let joined = words.iter().find_map(|word| component(word.strip_prefix('p')?));
    let apart = words.iter().find_map(|word| component(word));
    let says_dipole = words.iter().any(|word| is_among(word, "dipole dipoles"));
    if !(says_dipole || joined.is_some() || apart.is_some() && words[0] == "p") {
        return None;
    }
    let (unit, rest) = unit_among(words, Quantity::Energy).unwrap_or((1.0, words.to_vec()));
    let is_unclear = |word: &&str| is_among(word, UNCLEAR_UNITS) || is_among(word, "gpa kbar kb debye");
    Some(Meaning::Dipole {
        component: joined.or(apart),
        unit: (!rest.iter().any(is_unclear)).then_some(unit),
    })
}

fn is_among(word: &str, list: &str) -> bool {
    list.split(' ').any(|known| known == word)
}

/// Whatever follows in brackets, and words such as "position", make no difference.
pub(super) fn field(heading: &str) -> Option<Field> {
    let name = heading.split(['(', '[']).next().unwrap_or("").split_whitespace();
    let name: Vec<_> =
        name.filter(|word| !is_among(word, "position pos site at of the coordinates")).collect();
    let has_unit =
        |quantity| heading.split(['(', ')', '[', ']']).any(|part| Quantity::unit(quantity, part).is_some());
    let found =
        FIELDS.iter().find(|(_, names)| names.contains(&name.join(" ").as_str())).map(|&(field, _)| field);
    found.filter(|_| !has_unit(Quantity::Energy) && !has_unit(Quantity::Frequency))
}

/// The longest run of words that is a unit, and the words around it.
fn unit_among<'a>(words: &[&'a str], quantity: Quantity) -> Option<(f64, Vec<&'a str>)> {
    let mut runs = (1..=words.len())
        .rev()
        .flat_map(|length| (0..=words.len() - length).map(move |start| start..start + length));
    runs.find_map(|run| {
        let unit = quantity.unit(&words[run.clone()].concat())?;
        Some((unit, [&words[..run.start], &words[run.end..]].concat()))
    })
}
