//! The Fortran namelist `&SYSTEM`: `name = value`, set apart by commas, spaces or lines, up to a slash.

use crate::Result;
use crate::formats::text::{fault, number};
use crate::wording::quoted;

/// Far more than any input has.
const MOST_VALUES: usize = 100_000;

pub(super) struct Namelist {
    /// Where it opens.
    pub line: usize,
    /// Each name in lower case, with its value and line. An array's elements have names of their own, as `celldm(3)`.
    items: Vec<(String, String, usize)>,
}

/// The line that opens it, counted from 0.
pub(super) fn start(text: &str) -> Option<usize> {
    text.lines().position(|line| {
        line.split_whitespace()
            .next()
            .is_some_and(|word| word.trim_end_matches(',').eq_ignore_ascii_case("&system"))
    })
}

impl Namelist {
    pub fn system(text: &str) -> Result<Self> {
        let start = start(text)
            .ok_or_else(|| fault(1, "The Quantum ESPRESSO input has no namelist &SYSTEM. Add it."))?;
        let mut namelist = Self { line: start + 1, items: Vec::new() };
        // The name that values now go to, and the index of the next one if it is an array.
        let mut target = (String::new(), None);
        for (line, row) in (1..).zip(text.lines()).skip(start) {
            let code = without_strings_and_comment(row).to_ascii_lowercase();
            let ending = code.split_once('/').or(code.split_once("&end"));
            if ending.is_some_and(|(_, after)| after.trim_start().starts_with(|c: char| c.is_ascii_digit())) {
                return Err(fault(
                    line,
                    "A slash ends a namelist, so it cannot divide. Give the number itself.",
                ));
            }
            let assignments = ending.map_or(&*code, |(before, _)| before);
            let spaced = without_spaces_in_brackets(assignments).replace('=', " = ").replace(',', " ");
            let words: Vec<&str> = spaced.split_whitespace().take(MOST_VALUES).collect();
            for (k, &word) in words.iter().enumerate().filter(|(_, word)| **word != "=") {
                if words.get(k + 1) == Some(&"=") {
                    target = array_and_index(word);
                } else {
                    let (name, index) = &mut target;
                    namelist.items.push((
                        index.map_or(name.clone(), |index| format!("{name}({index})")),
                        word.into(),
                        line,
                    ));
                    *index = index.map(|index: usize| index.saturating_add(1));
                }
            }
            if ending.is_some() {
                return Ok(namelist);
            }
            if namelist.items.len() > MOST_VALUES {
                break;
            }
        }
        Err(fault(namelist.line, "The namelist that opens here is never closed. End it with a slash."))
    }

    /// As in Fortran, the last assignment counts.
    pub fn number(&self, name: &str) -> Result<Option<f64>> {
        let Some(at) = self.items.iter().rposition(|item| item.0 == name) else { return Ok(None) };
        let (_, value, line) = &self.items[at];
        // `a = 3,19` is two values on one line.
        let is_split = at > 0 && (&self.items[at - 1].0, self.items[at - 1].2) == (&self.items[at].0, *line);
        let refusal =
            || fault(*line, format!("Give {name} one number with a decimal point, not {}.", quoted(value)));
        number(value).filter(|_| !is_split).map(Some).ok_or_else(refusal)
    }

    pub fn required(&self, name: &str) -> Result<f64> {
        self.number(name)?
            .ok_or_else(|| fault(self.line, format!("The namelist &SYSTEM has no {name}. Add it.")))
    }
}

/// `celldm(3)` is the third of `celldm`, and `celldm` alone starts at its first.
fn array_and_index(name: &str) -> (String, Option<usize>) {
    match name.split_once('(') {
        Some((array, index)) => {
            (array.to_owned(), index.split([')', ':']).next().and_then(|index| index.parse().ok()))
        }
        None => (name.to_owned(), (name == "celldm").then_some(1)),
    }
}

/// A string, which may hold a slash or an exclamation mark, becomes one quotation mark.
fn without_strings_and_comment(row: &str) -> String {
    let (mut code, mut open) = (String::new(), None);
    for character in row.chars() {
        match (open, character) {
            (None, '!' | '#') => break,
            (None, '\'' | '"') => {
                open = Some(character);
                code.push('\'');
            }
            (None, _) => code.push(character),
            (Some(quote), _) => open = open.filter(|_| character != quote),
        }
    }
    code
}

/// Also without commas there, and without spaces before a bracket.
fn without_spaces_in_brackets(code: &str) -> String {
    let (mut tight, mut inside) = (String::new(), false);
    for character in code.chars() {
        if character == '(' {
            tight.truncate(tight.trim_end().len());
        }
        inside = (inside || character == '(') && character != ')';
        if !(inside && (character.is_whitespace() || character == ',')) {
            tight.push(character);
        }
    }
    tight
}
