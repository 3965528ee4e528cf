//! Numbers and aligned columns for a terminal.

use crate::report::{PrincipalValue, ShownTensor};

/// More digits than this help no reader; JSON and CSV have them all.
const MOST_DIGITS: u32 = 8;
/// Stands for a number of which nothing is known.
const UNKNOWN: &str = "?";

/// A number to the digits that its error supports.
pub(super) fn figure(value: f64, digits: u32) -> String {
    if value.is_nan() {
        return UNKNOWN.into();
    }
    let Some(decimals) = (digits.min(MOST_DIGITS) as usize).checked_sub(1) else { return "0".into() };
    let scientific = format!("{value:.decimals$e}");
    match scientific.rsplit('e').next().and_then(|exponent| exponent.parse::<isize>().ok()) {
        Some(exponent @ -3..=3) if exponent <= decimals as isize => {
            format!("{value:.*}", decimals.saturating_add_signed(-exponent))
        }
        _ => scientific,
    }
}

/// To at most four decimals, without trailing zeros.
pub(super) fn short(value: f64) -> String {
    ((value * 1e4).round() / 1e4 + 0.0).to_string()
}

pub(super) fn vector(components: &[f64]) -> String {
    format!("[{}]", components.iter().map(|&x| short(x)).collect::<Vec<_>>().join(" "))
}

/// Rows under their headings. A column of numbers is aligned right, any other left, and an empty one is dropped.
pub(super) fn table(headings: &[&str], rows: &[Vec<String>]) -> String {
    let mut lines = vec![String::new(); rows.len() + 1];
    for (k, heading) in headings.iter().enumerate() {
        let cells = || rows.iter().map(|row| row.get(k).map_or("", String::as_str));
        if cells().all(str::is_empty) {
            continue;
        }
        let numeric = cells().all(|cell| cell.is_empty() || cell == UNKNOWN || cell.parse::<f64>().is_ok());
        let width = cells().chain([*heading]).map(|cell| cell.chars().count()).max().unwrap_or(0).min(200);
        for (line, cell) in lines.iter_mut().zip([*heading].into_iter().chain(cells())) {
            *line += &if numeric { format!("  {cell:>width$}") } else { format!("  {cell:<width$}") };
        }
    }
    lines.iter().map(|line| format!("{}\n", line.trim_end())).collect()
}

/// A tensor's rows, with a principal value and its axis beside each.
pub(super) fn tensor(title: &str, tensor: &ShownTensor) -> String {
    if tensor.values.iter().flatten().all(|value| value.is_nan()) {
        return format!("\n{title} is not known.\n");
    }
    let names = ["x", "y", "z"];
    let row = |(i, principal): (usize, &PrincipalValue)| {
        let element = |j: usize| {
            tensor.values[i].get(j).map_or(String::new(), |&value| figure(value, tensor.digits[i][j]))
        };
        let ends = [figure(principal.value, principal.digits), vector(&principal.axis)];
        [names[i].to_owned()].into_iter().chain((0..3).map(element)).chain(ends).collect()
    };
    let rows: Vec<_> = tensor.principal.iter().enumerate().map(row).collect();
    format!("\n{title}\n{}", table(&["", "x", "y", "z", "principal", "along"], &rows))
}

#[cfg(test)]
mod tests {
    use super::figure;

    #[test]
    fn a_figure_has_its_digits_and_no_more() {
        assert_eq!(figure(0.781_451_421_945, 12), "0.78145142");
        assert_eq!(figure(0.999_96, 4), "1.000");
        assert_eq!(figure(-1234.5, 2), "-1.2e3");
        assert_eq!(figure(7.033e-8, 3), "7.03e-8");
        assert_eq!(figure(1e-25, 0), "0");
        assert_eq!(figure(f64::NAN, 0), "?");
    }
}
