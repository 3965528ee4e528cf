//! POSCAR and CONTCAR of VASP 4 to 6. Whatever follows the positions is left unread.

use nalgebra::{Matrix3, Vector3};

use super::cell::{FileCell, Lattice, check_atom_count, leading_vector, unrounded};
use super::formula::formula_terms;
use super::species::starts_with_element;
use crate::formats::text::{fault, number};
use crate::wording::{listed, quoted};
use crate::{Result, Warning};

/// Whether the text has a scale and three vectors after its first line.
pub(crate) fn recognises(text: &str) -> bool {
    let mut lines = Lines::new(text);
    lines.comment();
    lines.next("").is_ok_and(|words| words.first().is_some_and(|word| number(word).is_some()))
        && (0..3).all(|_| lines.vector("").is_ok())
}

pub(crate) fn read(text: &str, warnings: &mut Vec<Warning>) -> Result<FileCell> {
    let mut lines = Lines::new(text);
    let comment = lines.comment();
    let (vectors, scale) = scaled_lattice(&mut lines)?;
    let lattice_line = lines.number - 2;
    let (names, counts, mut mode) = species_block(&mut lines)?;
    if mode.starts_with(['s', 'S']) {
        mode = lines.next("\"Direct\" or \"Cartesian\"")?.first().copied().unwrap_or("");
    }
    if number(mode).is_some() {
        return Err(fault(lines.number, "Put a line with \"Direct\" or \"Cartesian\" above the positions."));
    }
    let cartesian = mode.starts_with(['c', 'C', 'k', 'K']);
    if !cartesian && !mode.starts_with(['d', 'D', 'f', 'F']) {
        let message =
            format!("Line {} says neither Direct nor Cartesian; VASP takes that as Direct.", lines.number);
        warnings.push(Warning::new("crystal.sites", message));
    }

    let total = counts.iter().sum();
    let (mut positions, mut trailing_names) = (Vec::new(), Vec::new());
    for index in 1..=total {
        let (written, line) = lines.vector(&format!("the position of atom {index} of {total}"))?;
        positions.push(if cartesian {
            written.component_mul(&scale)
        } else {
            written.map(|x| unrounded(x, 4))
        });
        trailing_names.push(trailing_name(line));
    }
    // Velocities come after a blank line or a heading, so a position here suggests that the counts are too low.
    if lines.lines.next().is_some_and(|line| leading_vector(&words(line)).is_some()) {
        let message = format!(
            "Line {} looks like one more position than the {total} that the counts add up to. It was left out, as VASP leaves it.",
            lines.number + 1
        );
        warnings.push(Warning::new("crystal.sites", message));
    }
    if text.matches("configuration=").nth(1).is_some() {
        warnings.push(Warning::new("", "The file holds several frames; frame 1 was read."));
    }

    let per_atom = |names: Vec<String>| -> Vec<String> {
        names.into_iter().zip(&counts).flat_map(|(name, &count)| std::iter::repeat_n(name, count)).collect()
    };
    let species = match (names.is_empty(), trailing_names.into_iter().collect()) {
        (false, _) => per_atom(names),
        (true, Some(trailing)) => trailing,
        (true, None) => per_atom(guessed_names(comment, &counts, warnings)),
    };
    let atoms = species.into_iter().zip(positions);
    let cell = match cartesian {
        true => FileCell::from_cartesian(vectors, [true; 3], atoms.collect(), warnings),
        false => Lattice::new(vectors).map(|lattice| FileCell::from_fractional(lattice, atoms)),
    };
    cell.map_err(|error| error.at_line(lattice_line))
}

/// The vectors as columns, and the factor on each Cartesian component. A negative scale is the cell's volume.
fn scaled_lattice(lines: &mut Lines) -> Result<(Matrix3<f64>, Vector3<f64>)> {
    let factors: Vec<_> = lines.next("the scale")?.iter().map_while(|word| number(word)).collect();
    let line = lines.number;
    let mut vectors = Matrix3::zeros();
    for k in 0..3 {
        vectors.set_column(k, &lines.vector("a lattice vector")?.0);
    }
    let scale = match factors[..] {
        [factor] if factor > 0.0 => Vector3::repeat(factor),
        [volume] if volume < 0.0 => {
            let unscaled = Lattice::new(vectors).map_err(|error| error.at_line(line + 1))?;
            Vector3::repeat((-volume / unscaled.volume()).cbrt())
        }
        [x, y, z] if x > 0.0 && y > 0.0 && z > 0.0 => Vector3::new(x, y, z),
        _ => return Err(fault(line, "Give one scale that is not zero, or three positive ones.")),
    };
    Ok((Matrix3::from_diagonal(&scale) * vectors, scale))
}

/// The names, if any, the counts, and the first word after them. VASP wraps long lists of both.
fn species_block<'a>(lines: &mut Lines<'a>) -> Result<(Vec<String>, Vec<usize>, &'a str)> {
    let (mut names, mut counts) = (Vec::new(), Vec::<usize>::new());
    loop {
        let words = lines.next(if counts.is_empty() {
            "the counts of atoms"
        } else {
            "\"Direct\" or \"Cartesian\""
        })?;
        let first = words.first().copied().unwrap_or("");
        let numbers: Vec<usize> = words.iter().map_while(|word| word.parse().ok()).collect();
        let complete = !counts.is_empty() && counts.len() >= names.len();
        if !numbers.is_empty() && !complete {
            counts.extend(numbers);
            let total = counts.iter().fold(0usize, |sum, &count| sum.saturating_add(count.max(1)));
            check_atom_count(total).map_err(|error| error.at_line(lines.number))?;
        } else if !counts.is_empty() {
            if !names.is_empty() && names.len() != counts.len() {
                let message = format!("Give one count for each of the species {}.", listed(&names));
                return Err(fault(lines.number - 1, message));
            }
            return Ok((names, counts, first));
        } else if first.starts_with(char::is_alphabetic)
            && !["direct", "cartesian"].contains(&&*first.to_ascii_lowercase())
        {
            check_atom_count(names.len() + words.len())?;
            names.extend(words.into_iter().filter(|word| !word.starts_with('/')).map(str::to_owned));
        } else if !words.is_empty() {
            let message = format!("Expected whole counts of atoms, not {}.", quoted(&words.join(" ")));
            return Err(fault(lines.number, message));
        }
    }
}

/// An element written after a position and its selective-dynamics flags, of which `F` is not fluorine.
fn trailing_name(line: &str) -> Option<String> {
    let words: Vec<_> = line.split([' ', '\t', '!', '#']).filter(|word| !word.is_empty()).skip(3).collect();
    let is_flag = |word: &&str| ["t", "f"].contains(&word.trim_matches('.').to_ascii_lowercase().as_str());
    let flags = if words.len() >= 3 && words[..3].iter().all(is_flag) { 3 } else { 0 };
    words.get(flags).filter(|word| starts_with_element(word)).map(|&word| word.to_owned())
}

/// VASP 4 has no names. They are taken from the comment if it holds as many, and otherwise made up.
fn guessed_names(comment: &str, counts: &[usize], warnings: &mut Vec<Warning>) -> Vec<String> {
    let words = comment.split(|c: char| c.is_whitespace() || "#!:,;-=".contains(c)).take(100);
    let formulas: Vec<_> = words.filter_map(|word| formula_terms(word.split('_').next()?)).collect();
    let fitting = formulas.iter().find(|terms| terms.len() == counts.len()).cloned();
    let (names, advice): (Vec<_>, _) =
        match fitting.or(Some(formulas.concat()).filter(|all| all.len() == counts.len())) {
            Some(terms) => (in_order_of_counts(terms, counts), "from its first line. Check their order"),
            None => (
                (1..=counts.len()).map(|k| format!("X{k}")).collect(),
                "for now. Add a line of names above the counts",
            ),
        };
    let shares: Vec<_> = names.iter().zip(counts).map(|(name, count)| format!("{count} {name}")).collect();
    let message =
        format!("The file names no species, so its atoms are taken as {} {advice}.", listed(&shares));
    warnings.push(Warning::new("crystal.sites", message));
    names
}

/// A title `TiO2` over the counts `4 2` lists the oxygen first.
fn in_order_of_counts(mut terms: Vec<(String, f64)>, counts: &[usize]) -> Vec<String> {
    let written: Vec<_> = terms.iter().map(|term| term.0.clone()).collect();
    let units = counts.iter().sum::<usize>() as f64 / terms.iter().map(|term| term.1).sum::<f64>();
    let take = |&count: &usize| {
        let at = terms.iter().position(|term| (term.1 * units - count as f64).abs() < 1e-6)?;
        Some(terms.remove(at).0)
    };
    counts.iter().map(take).collect::<Option<_>>().unwrap_or(written)
}

struct Lines<'a> {
    lines: std::str::Lines<'a>,
    /// Of the line last read.
    number: usize,
}

impl<'a> Lines<'a> {
    fn new(text: &'a str) -> Self {
        Self { lines: text.lines(), number: 0 }
    }

    /// The first line, which may be blank. Blank lines around it, as pasting leaves, are skipped.
    fn comment(&mut self) -> &'a str {
        let mut filled = self.lines.clone().enumerate().filter(|(_, line)| !line.trim().is_empty());
        let Some((index, first)) = filled.next() else { return "" };
        let is_scale = |line: &str| words(line).first().is_some_and(|word| number(word).is_some());
        let (comment, scale_at) = match index > 0 && is_scale(first) {
            true => ("", index),
            false => (first, filled.next().map_or(index + 1, |(at, _)| at)),
        };
        self.number = self.lines.by_ref().take(scale_at).count();
        comment
    }

    fn line(&mut self, wanted: &str) -> Result<&'a str> {
        self.number += 1;
        self.lines.next().ok_or_else(|| {
            fault(self.number, format!("The file ends before {wanted}. Check that it is complete."))
        })
    }

    fn next(&mut self, wanted: &str) -> Result<Vec<&'a str>> {
        self.line(wanted).map(words)
    }

    fn vector(&mut self, wanted: &str) -> Result<(Vector3<f64>, &'a str)> {
        let line = self.line(wanted)?;
        let vector = leading_vector(&words(line)).map(|vector| (vector, line));
        vector.ok_or_else(|| {
            fault(self.number, format!("Give three numbers for {wanted}, not {}.", quoted(line)))
        })
    }
}

/// The words before any comment. Fortran takes a comma as a space, but `0,5` is far more likely a decimal.
fn words(line: &str) -> Vec<&str> {
    let data = line.split(['!', '#']).next().unwrap_or("");
    data.split_whitespace().map(|word| word.trim_end_matches(',')).filter(|word| !word.is_empty()).collect()
}
