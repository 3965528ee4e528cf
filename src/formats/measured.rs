//! Measured diffusivities: a table of T, D and perhaps its error, as it is copied from a paper or a spreadsheet.

use serde::{Deserialize, Serialize};

use super::csv::{DELIMITERS, decimal, records, trimmed};
use super::text::{decode, fault};
use crate::limits::MEASURED_POINTS;
use crate::wording::quoted;
use crate::{Error, Result, Warning};

/// 0 °C, in K.
const ICE_POINT: f64 = 273.15;
/// Each length in a unit of diffusivity, with its square in m². The metre is last, since the others end in it.
const LENGTHS: [(&str, f64); 8] = [
    ("cm", 1e-4),
    ("mm", 1e-6),
    ("µm", 1e-12),
    ("μm", 1e-12),
    ("um", 1e-12),
    ("nm", 1e-18),
    ("å", 1e-20),
    ("m", 1.0),
];
/// In m²/s. No solid comes near it, so a number above it has lost its power of ten.
const FASTEST: f64 = 1e-3;
/// In K. A lower one is 1000/T without its heading.
const COLDEST: f64 = 4.0;

/// The units of a column whose heading gives none: K and m²/s by default.
#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct AssumedUnits {
    /// Temperatures are in °C.
    #[serde(default)]
    pub celsius: bool,
    /// Diffusivities are in cm²/s.
    #[serde(default)]
    pub centimetres: bool,
}

/// A table of measured diffusivities.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Measurements {
    /// In the order of the rows.
    pub points: Vec<MeasuredPoint>,
    /// What was assumed, or not read.
    pub warnings: Vec<Warning>,
}

/// One measured diffusivity.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct MeasuredPoint {
    /// In K.
    pub temperature: f64,
    /// In m²/s.
    pub diffusivity: f64,
    /// The two ends of its error bar, in m²/s. The lower may be 0 or less.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bar: Option<[f64; 2]>,
}

/// How the numbers of a column become K, or m²/s.
#[derive(Clone, Copy)]
enum Column {
    /// With this added.
    Temperature(f64),
    /// This, divided by them.
    InverseTemperature(f64),
    /// Times the `unit`, after a `base` is raised to them if they are logarithms.
    Diffusivity {
        unit: f64,
        base: Option<f64>,
    },
    /// In a unit of its own, or else as the diffusivity is given.
    Error(Option<f64>),
    /// Of the diffusivity.
    PercentError,
    Other,
}

/// Reads T, D and perhaps an error of D from each row. Headings such as `1000/T`, `T (°C)`, `D (cm2/s)`, `log10 D` and `error (%)`
/// say which column is which. Without any, they come in that order.
///
/// ```
/// let table = b"T (C), D (cm2/s)\n500, 2e-10";
/// let point = latticewalk::formats::read_measurements(table, Default::default())?.points[0];
/// assert!(point.temperature == 773.15 && (point.diffusivity / 2e-14 - 1.0).abs() < 1e-15);
/// # Ok::<(), latticewalk::Error>(())
/// ```
///
/// # Errors
/// `invalid`, with the line, for a cell or a heading that cannot be read; `too-large` past the limit.
pub fn read_measurements(bytes: &[u8], assumed: AssumedUnits) -> Result<Measurements> {
    let text = decode(bytes)?;
    if text.lines().nth(MEASURED_POINTS + 100).is_some() {
        return Err(Error::too_large(
            "",
            format!("There are more points than the limit of {MEASURED_POINTS}. Give fewer."),
        ));
    }
    let rows = rows_of(&text);
    let no_table = || {
        Error::invalid("", "No row starts with two numbers. Give a temperature and a diffusivity on each.")
    };
    let first = rows.iter().position(|(_, cells)| has_two_numbers(cells)).ok_or_else(no_table)?;
    let headings = rows[..first].iter().rev().find(|(_, cells)| cells.len() > 1);

    let mut warnings = Vec::new();
    let unnamed = (1, ["T", "D", "error"].map(str::to_owned).to_vec());
    let (line, headings) = headings.unwrap_or(&unnamed);
    let columns: Vec<Column> = headings
        .iter()
        .map(|heading| column(heading, assumed, &mut warnings).map_err(|mend| fault(*line, mend)))
        .collect::<Result<_>>()?;
    check_columns(&columns).map_err(|mend| fault(*line, mend))?;

    let data = rows[first..].iter().filter(|(_, cells)| !cells[0].starts_with('#'));
    if data.clone().any(|(_, cells)| cells.iter().skip(columns.len()).any(|cell| !cell.is_empty())) {
        warnings.push(Warning::new("", format!("Only the first {} columns are read.", columns.len())));
    }
    let points = data
        .map(|(line, cells)| point(&columns, cells).map_err(|mend| fault(*line, mend)))
        .collect::<Result<_>>()?;
    Ok(Measurements { points, warnings })
}

/// A refusal that has no line yet.
type Reading<T> = std::result::Result<T, String>;

/// The rows that are not blank, split by the first delimiter that leaves two numbers in one of them.
fn rows_of(text: &str) -> Vec<(usize, Vec<String>)> {
    let filled = |rows: &mut dyn Iterator<Item = (usize, Vec<String>)>| -> Vec<(usize, Vec<String>)> {
        let tidied =
            rows.map(|(line, cells)| (line, cells.iter().map(|cell| trimmed(cell)).collect::<Vec<_>>()));
        tidied.filter(|(_, cells)| cells.iter().any(|cell| !cell.is_empty())).collect()
    };
    let mut delimited = DELIMITERS.into_iter().map(|delimiter| filled(&mut records(text, delimiter)));
    let has_numbers = |rows: &Vec<(usize, Vec<String>)>| rows.iter().any(|(_, cells)| has_two_numbers(cells));
    delimited.find(has_numbers).unwrap_or_else(|| filled(&mut (1..).zip(text.lines().map(words))))
}

/// The cells of a line that has only spaces between them. A unit in brackets belongs to its heading, and an error to its number.
fn words(line: &str) -> Vec<String> {
    let mut cells: Vec<String> = Vec::new();
    for word in line.split_whitespace() {
        let is_open = |cell: &str| cell.matches(['(', '[']).count() > cell.matches([')', ']']).count();
        let goes_on = |cell: &str| {
            is_open(cell) || cell.ends_with(['±', '×', '#']) || ["log", "log10", "ln"].contains(&cell)
        };
        let is_unit_of = |cell: &str| word.starts_with(['(', '[']) && value_and_error(cell).is_none();
        match cells.last_mut() {
            Some(last) if word.starts_with(['±', '×']) || is_unit_of(last) || goes_on(last) => {
                *last += word
            }
            _ => cells.push(word.to_owned()),
        }
    }
    cells
}

fn has_two_numbers(cells: &[String]) -> bool {
    cells.iter().filter(|cell| value_and_error(cell).is_some()).count() >= 2
}

/// In lower case, with no spaces and nothing raised or lowered.
fn flattened(text: &str) -> String {
    let plain = |character: char| match "⁰¹²³⁴⁵⁶⁷⁸⁹₀₁₂₃₄₅₆₇₈₉".chars().position(|own| own == character)
    {
        Some(index) => char::from(b'0' + (index % 10) as u8),
        None if character == '⁻' => '-',
        None => character,
    };
    text.to_lowercase()
        .chars()
        .filter(|own| !own.is_whitespace() && !"^{}$".contains(*own))
        .map(plain)
        .collect()
}

/// Reads `1.2e-14`, `1.2 × 10⁻¹⁴`, `1.2e-14 ± 1e-15` and `(1.2 ± 0.1) × 10^-14`.
fn value_and_error(cell: &str) -> Option<(f64, Option<f64>)> {
    let text = flattened(cell).replace("+/-", "±").replace(['×', 'x', '*', '·'], "×").replace("×10", "e");
    let (inside, power) = text.strip_prefix('(').and_then(|rest| rest.split_once(')')).unwrap_or((&text, ""));
    let number = |digits: &str| decimal(&format!("{digits}{power}"));
    match inside.split_once('±') {
        // In `1.2 ± 0.1e-14` the power of ten is that of both.
        Some((value, error)) => {
            let shared = error.find('e').filter(|_| !value.contains('e')).map_or("", |at| &error[at..]);
            Some((number(&format!("{value}{shared}"))?, Some(number(error)?)))
        }
        None => Some((number(inside)?, None)),
    }
}

fn column(heading: &str, assumed: AssumedUnits, warnings: &mut Vec<Warning>) -> Reading<Column> {
    let flat = flattened(heading.trim_start_matches('#'));
    let has = |parts: &[&str]| parts.iter().any(|part| flat.contains(part));
    let starts = |parts: &[&str]| parts.iter().any(|part| flat.starts_with(part));
    let mut assume = |unit: &str| {
        warnings.push(Warning::new("", format!("{} has no unit, so it is taken in {unit}.", quoted(heading))))
    };

    for (start, numerator) in
        [("1/t", 1.0), ("1000/t", 1e3), ("103/t", 1e3), ("10000/t", 1e4), ("104/t", 1e4)]
    {
        if let Some(rest) = flat.strip_prefix(start) {
            return check_no_factor(heading, rest).map(|()| Column::InverseTemperature(numerator));
        }
    }
    if has(&["err", "sigma", "σ", "±", "+/-", "unc", "std"]) || starts(&["dd", "δd", "sd"]) {
        let is_of_temperature = has(&["(k)", "°c", "(c)", "temp"]);
        return match (is_of_temperature, has(&["%"])) {
            (true, _) => Ok(Column::Other),
            (_, true) => Ok(Column::PercentError),
            _ => area_unit(heading, &flat).map(Column::Error),
        };
    }
    let after_name =
        flat.trim_start_matches("temperature").trim_start_matches("temp").trim_start_matches('t');
    if starts(&["t"]) && (after_name.len() <= 1 || !after_name.starts_with(char::is_alphabetic)) {
        let is_celsius = match after_name.chars().find(|own| own.is_ascii_alphabetic() || *own == '℃') {
            None => {
                assume(if assumed.celsius { "°C" } else { "K" });
                assumed.celsius
            }
            Some('k') => false,
            Some('c' | '℃') => true,
            Some(_) if has(&["degc", "oc"]) => true,
            // Such as the time of an anneal.
            Some(_) => return Ok(Column::Other),
        };
        return Ok(Column::Temperature(if is_celsius { ICE_POINT } else { 0.0 }));
    }
    let logarithm = [("log10", 10.0), ("log", 10.0), ("lg", 10.0), ("ln", std::f64::consts::E)]
        .into_iter()
        .find(|(name, _)| flat.starts_with(name));
    let symbol = flat[logarithm.map_or(0, |(name, _)| name.len())..].trim_start_matches(['(', '[']);
    if !symbol.starts_with('d') || starts(&["date", "depth", "dur"]) {
        return Ok(Column::Other);
    }
    let unit = area_unit(heading, symbol)?.unwrap_or_else(|| {
        assume(if assumed.centimetres { "cm²/s" } else { "m²/s" });
        if assumed.centimetres { 1e-4 } else { 1.0 }
    });
    Ok(Column::Diffusivity { unit, base: logarithm.map(|(_, base)| base) })
}

/// The unit of diffusivity that a heading names, in m²/s.
fn area_unit(heading: &str, flat: &str) -> Reading<Option<f64>> {
    check_no_factor(heading, flat)?;
    let per_second = |length: &str| {
        ["/s", "s-1", "·s-1", ".s-1", "_s"].iter().any(|time| flat.contains(&format!("{length}2{time}")))
    };
    match LENGTHS.into_iter().find(|(length, _)| per_second(length)) {
        None if flat.contains('/') || flat.contains("m2") => {
            Err(format!("The unit of {} is not known. Use m²/s or cm²/s.", quoted(heading)))
        }
        found => Ok(found.map(|(_, unit)| unit)),
    }
}

/// `D × 10¹⁴` is read both ways in print, so neither is guessed.
fn check_no_factor(heading: &str, flat: &str) -> Reading<()> {
    match flat.contains("10") || flat.contains("1e") {
        true => {
            Err(format!("{} has a power of ten. Put it into the numbers, as in 1.2e-14.", quoted(heading)))
        }
        false => Ok(()),
    }
}

fn check_columns(columns: &[Column]) -> Reading<()> {
    let has_temperature =
        columns.iter().any(|own| matches!(own, Column::Temperature(_) | Column::InverseTemperature(_)));
    let diffusivities = columns.iter().filter(|own| matches!(own, Column::Diffusivity { .. })).count();
    let errors = columns.iter().filter(|own| matches!(own, Column::Error(_) | Column::PercentError)).count();
    match (has_temperature, diffusivities, errors) {
        (true, 1, ..=1) => Ok(()),
        (true, 1.., _) => {
            Err("Several columns hold diffusivities or errors. Give one set of points at a time.".into())
        }
        _ => Err("Head one column \"T (K)\" and one \"D (m2/s)\", or with the units that they have.".into()),
    }
}

fn point(columns: &[Column], cells: &[String]) -> Reading<MeasuredPoint> {
    let (mut temperature, mut measured, mut error) = (None, None, None);
    let filled = columns
        .iter()
        .zip(cells)
        .filter(|(column, cell)| !matches!(column, Column::Other) && !cell.is_empty());
    for (&column, cell) in filled {
        let digits = if matches!(column, Column::Error(_) | Column::PercentError) {
            cell.trim_start_matches('±')
        } else {
            cell
        };
        let (value, own_error) = value_and_error(digits)
            .ok_or_else(|| format!("{} is not a number. Mend it, or remove the row.", quoted(cell)))?;
        match column {
            Column::Temperature(offset) => temperature = temperature.or(Some(value + offset)),
            Column::InverseTemperature(numerator) => temperature = temperature.or(Some(numerator / value)),
            Column::Diffusivity { unit, base } => {
                measured = Some((value, unit, base));
                error = error.or(own_error.map(|size| (Column::Error(None), size)));
            }
            _ => error = Some((column, value)),
        }
    }
    let (temperature, (value, unit, base)) = temperature
        .zip(measured)
        .ok_or("A temperature or a diffusivity is missing. Add it, or remove the row.")?;
    let converted = |value: f64| unit * base.map_or(value, |base: f64| base.powf(value));
    let diffusivity = converted(value);
    if !(COLDEST..f64::INFINITY).contains(&temperature) {
        return Err(format!(
            "This is {temperature:.3} K. If the column holds 1000/T or °C, say so in its heading."
        ));
    }
    if !(f64::MIN_POSITIVE..FASTEST).contains(&diffusivity) {
        return Err(format!(
            "This is {diffusivity:.2e} m²/s. Give D itself, with its power of ten, or head the column \"log10 D\"."
        ));
    }
    let bar = error.map(|(column, size)| {
        [-size.abs(), size.abs()].map(|step| match column {
            Column::PercentError => diffusivity * (1.0 + step / 100.0),
            Column::Error(Some(own_unit)) => diffusivity + own_unit * step,
            _ => converted(value + step),
        })
    });
    match bar.is_none_or(|ends| ends[1] < FASTEST) {
        true => Ok(MeasuredPoint { temperature, diffusivity, bar }),
        false => Err("The error is far above the diffusivity. Give it in the same unit, or head its column \"error (%)\".".into()),
    }
}
