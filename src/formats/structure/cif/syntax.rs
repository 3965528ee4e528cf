//! CIF text to blocks of tagged columns.

use rustc_hash::FxHashMap;

use super::tokens::{Kind, Tokens};
use crate::Result;
use crate::formats::text::{fault, number};
use crate::limits::{ATOMS, SYMMETRY_OPERATIONS};
use crate::wording::quoted;

/// A value, and the line on which it starts.
#[derive(Clone, Copy)]
pub(super) struct Value<'a> {
    pub text: &'a str,
    pub line: usize,
}

impl Value<'_> {
    /// Whether it is neither `?` (unknown), `.` (inapplicable) nor empty.
    pub fn is_given(&self) -> bool {
        !matches!(self.text, "?" | "." | "")
    }

    /// Its number, without the uncertainty in brackets.
    pub fn number(&self, what: &str) -> Result<f64> {
        let bare = match self.text.split_once('(') {
            Some((digits, rest)) => {
                format!("{}{}", digits.trim(), rest.split_once(')').map_or("", |parts| parts.1))
            }
            None => self.text.to_owned(),
        };
        number(&bare)
            .ok_or_else(|| fault(self.line, format!("Give a number for {what}, not {}.", quoted(self.text))))
    }
}

/// A `data_` block. Tags are in lower case, with the dot of newer dictionaries as an underscore.
#[derive(Default)]
pub(super) struct Block<'a> {
    pub name: &'a str,
    pub line: usize,
    columns: FxHashMap<String, Column<'a>>,
}

struct Column<'a> {
    values: Vec<Value<'a>>,
    /// The line of its loop, if the values do not fill the loop's rows.
    ragged_loop: Option<usize>,
}

impl<'a> Block<'a> {
    pub fn has(&self, tag: &str) -> bool {
        self.columns.contains_key(tag)
    }

    /// The values of the first of these tags that has any. A lone item is a column of one.
    pub fn column(&self, tags: &[&str]) -> Result<&[Value<'a>]> {
        for (tag, column) in tags.iter().filter_map(|tag| Some((tag, self.columns.get(*tag)?))) {
            if let Some(line) = column.ragged_loop {
                let message = format!(
                    "The values in the loop of {tag} do not fill its rows. Look for a missing or extra one."
                );
                return Err(fault(line, message));
            }
            if column.values.iter().any(Value::is_given) {
                return Ok(&column.values);
            }
        }
        Ok(&[])
    }

    /// The first value given under any of these tags.
    pub fn item(&self, tags: &[&str]) -> Option<Value<'a>> {
        tags.iter().find_map(|tag| self.columns.get(*tag)?.values.first().copied().filter(Value::is_given))
    }

    fn insert(&mut self, tag: &str, column: Column<'a>) {
        let tag = tag.to_ascii_lowercase().replace('.', "_");
        if self.columns.get(&tag).is_none_or(|earlier| !earlier.values.iter().any(Value::is_given)) {
            self.columns.insert(tag, column);
        }
    }
}

/// Hands each block to `visit`, one at a time. Items before any `data_` line make a block without a name.
pub(super) fn for_each_block<'a>(text: &'a str, mut visit: impl FnMut(Block<'a>)) -> Result<()> {
    let mut tokens = Tokens::new(text);
    let mut block = Block { line: 1, ..Block::default() };
    while let Some((kind, token)) = tokens.next()? {
        match kind {
            Kind::Data => {
                let next = Block { name: &token.text["data_".len()..], line: token.line, ..Block::default() };
                visit(std::mem::replace(&mut block, next));
            }
            Kind::Tag => {
                let values = tokens.item()?.into_iter().collect();
                block.insert(token.text, Column { values, ragged_loop: None });
            }
            Kind::Loop => read_loop(&mut tokens, &mut block, token.line)?,
            Kind::Bare | Kind::Quoted | Kind::Other => {}
        }
    }
    visit(block);
    Ok(())
}

fn read_loop<'a>(tokens: &mut Tokens<'a>, block: &mut Block<'a>, line: usize) -> Result<()> {
    let mut columns = Vec::new();
    let mut ahead = *tokens;
    while let Some(tag) = ahead.next_if(&[Kind::Tag])? {
        // GULP leaves a loop empty. What follows is an item of another category, with its value beside it.
        let beside =
            { ahead }.next_if(&[Kind::Bare, Kind::Quoted])?.is_some_and(|value| value.line == tag.line);
        if beside && columns.first().is_some_and(|&(first, _)| !category(first).eq(category(tag.text))) {
            break;
        }
        columns.push((tag.text, Vec::new()));
        *tokens = ahead;
    }
    let width = columns.len();
    // Reflections and powder patterns make up most of a large file, and are not kept.
    let needed =
        |(tag, _): &(&str, _)| ["_atom", "_symm", "_spac"].iter().any(|start| starts_with(tag, start));
    let keep = columns.iter().any(needed);
    let mut count = 0;
    while let Some(value) = tokens.next_if(&[Kind::Bare, Kind::Quoted])? {
        // One row past the limit is enough to refuse the file.
        if keep && count / width <= ATOMS.max(SYMMETRY_OPERATIONS) {
            columns[count % width].1.push(value);
        }
        count += 1;
    }
    for (tag, values) in columns.into_iter().filter(|_| keep) {
        block.insert(tag, Column { values, ragged_loop: (count % width != 0).then_some(line) });
    }
    Ok(())
}

/// The first two words of a tag.
fn category(tag: &str) -> impl Iterator<Item = String> {
    tag.split(['_', '.']).take(3).map(str::to_ascii_lowercase)
}

pub(super) fn starts_with(text: &str, start: &str) -> bool {
    text.get(..start.len()).is_some_and(|head| head.eq_ignore_ascii_case(start))
}
