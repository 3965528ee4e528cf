//! The units in which people give energies and frequencies.

/// What a number in a worksheet measures.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Quantity {
    /// Also a barrier.
    Energy,
    /// Also a state's prefactor, which has no unit.
    Frequency,
}

// From the defining constants of the SI, and CODATA 2018 for the hartree.
const KILOJOULE_PER_MOLE: f64 = 1.0 / 96.485_332_123_310_02;
const HARTREE: f64 = 27.211_386_245_988;
const WAVENUMBER: f64 = 0.029_979_245_8;
/// The frequency of a phonon of 1 meV, in THz.
const MILLIELECTRONVOLT: f64 = 0.241_798_924_208_491_8;

/// Spellings in lower case without spaces or carets, and the unit in eV.
const ENERGIES: &[(&[&str], f64)] = &[
    (&["ev", "ev/atom"], 1.0),
    (&["mev", "mev/atom"], 1e-3),
    (&["kj/mol", "kjmol-1", "kj/mole"], KILOJOULE_PER_MOLE),
    (&["j/mol", "jmol-1"], 1e-3 * KILOJOULE_PER_MOLE),
    (&["kcal/mol", "kcalmol-1"], 4.184 * KILOJOULE_PER_MOLE),
    (&["ha", "hartree", "hartrees", "eh"], HARTREE),
    (&["mha"], 1e-3 * HARTREE),
    (&["ry", "ryd", "rydberg"], HARTREE / 2.0),
    (&["mry"], 1e-3 * HARTREE / 2.0),
];
/// The same in THz.
const FREQUENCIES: &[(&[&str], f64)] = &[
    (&["thz", "1/ps", "/ps", "ps-1"], 1.0),
    (&["ghz", "1/ns", "/ns", "ns-1"], 1e-3),
    (&["mhz"], 1e-6),
    (&["hz", "1/s", "/s", "s-1"], 1e-12),
    (&["1/fs", "/fs", "fs-1"], 1e3),
    (&["cm-1", "1/cm", "/cm", "wavenumber", "wavenumbers"], WAVENUMBER),
    (&["mev"], MILLIELECTRONVOLT),
    (&["2pithz", "2πthz", "rad/ps"], 1.0 / std::f64::consts::TAU),
    (&["rad/s"], 1e-12 / std::f64::consts::TAU),
];

impl Quantity {
    /// A unit in eV or THz. A power of ten may lead it, as in `10^13 Hz` or `×1e12 /s`. The text is in lower case.
    pub fn unit(self, text: &str) -> Option<f64> {
        let compact: String =
            with_carets(text).chars().filter(|c| !c.is_whitespace() && !"·⋅*{}".contains(*c)).collect();
        let (power, name) = leading_power(&compact).unwrap_or((1.0, &compact));
        let name = name.replace('^', "");
        let units = if self == Self::Energy { ENERGIES } else { FREQUENCIES };
        units.iter().find(|(spellings, _)| spellings.contains(&name.as_str())).map(|(_, size)| power * size)
    }

    /// For a message.
    pub fn usual_units(self) -> &'static str {
        match self {
            Self::Energy => "eV, meV, kJ/mol, kcal/mol, Ry or Ha",
            Self::Frequency => "THz, Hz or cm-1",
        }
    }
}

/// `10¹²` as `10^12`.
fn with_carets(text: &str) -> String {
    let (mut plain, mut is_raised) = (String::new(), false);
    for character in text.chars() {
        let lowered =
            "⁰¹²³⁴⁵⁶⁷⁸⁹⁻".chars().zip("0123456789-".chars()).find(|(raised, _)| *raised == character);
        plain.extend((lowered.is_some() && !is_raised).then_some('^'));
        plain.push(lowered.map_or(character, |(_, lowered)| lowered));
        is_raised = lowered.is_some();
    }
    plain
}

/// The power of ten that a text starts with, and the rest.
fn leading_power(text: &str) -> Option<(f64, &str)> {
    let text = text.trim_start_matches(['x', '×']);
    let exponent = text.strip_prefix("10^").or(text.strip_prefix("1e"))?;
    // An exponent has two digits at most, so that `10^12 1/s` can be told apart without its space.
    let sign = usize::from(exponent.starts_with(['+', '-']));
    let digits = exponent[sign..].bytes().take(2).take_while(u8::is_ascii_digit).count();
    let (exponent, rest) = exponent.split_at(sign + digits);
    Some((format!("1e{exponent}").parse().ok()?, rest))
}
