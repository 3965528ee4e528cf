//! CIF text to blocks of tagged columns.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::tokens::{Kind, Tokens, VALUES};
use crate::Result;
use crate::formats::text::{fault, number};
use crate::limits::{ATOMS, SYMMETRY_OPERATIONS};
use crate::wording::quoted;

/// A value, and the line on which it starts.
#[derive(Clone)]
pub(super) struct Value<'a> {
    pub text: Cow<'a, str>,
    pub line: usize,
}

impl Value<'_> {
    /// Whether it is neither `?` (unknown), `.` (inapplicable) nor empty.
    pub fn is_given(&self) -> bool {
        !matches!(&*self.text, "?" | "." | "")
    }

    /// The words of a list, such as `[0 0.5 0]`. None for any other value.
    pub fn items(&self) -> Vec<Value<'_>> {
        let inside = self.text.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).unwrap_or("");
        inside.split_whitespace().map(|word| Value { text: word.into(), line: self.line }).collect()
    }

    /// Its number, without the uncertainty in brackets.
    pub fn number(&self, what: &str) -> Result<f64> {
        let bare = match self.text.split_once('(') {
            Some((digits, rest)) => {
                format!("{}{}", digits.trim(), rest.split_once(')').map_or("", |parts| parts.1))
            }
            None => self.text.to_string(),
        };
        number(&bare)
            .ok_or_else(|| fault(self.line, format!("Give a number for {what}, not {}.", quoted(&self.text))))
    }
}

/// A `data_` block. Tags are in lower case, with the dot of newer dictionaries as an underscore.
#[derive(Default)]
pub(super) struct Block<'a> {
    pub name: String,
    pub line: usize,
    columns: FxHashMap<String, Column<'a>>,
    /// The first tag of a cell or a site that is given twice with different values, and the line of the second.
    pub contradiction: Option<(String, usize)>,
}

struct Column<'a> {
    values: Vec<Value<'a>>,
    /// The line of its loop, if the values do not fill the loop's rows.
    ragged_loop: Option<usize>,
}

impl<'a> Block<'a> {
    /// Every tag that has a value, with the first of them.
    pub fn given(&self) -> impl Iterator<Item = (&str, &Value<'a>)> {
        self.columns
            .iter()
            .filter_map(|(tag, column)| Some((&**tag, column.values.iter().find(|value| value.is_given())?)))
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
    pub fn item(&self, tags: &[&str]) -> Option<&Value<'a>> {
        tags.iter().find_map(|tag| self.columns.get(*tag)?.values.first().filter(|value| value.is_given()))
    }

    fn insert(&mut self, tag: &str, column: Column<'a>) {
        let tag = tag.to_ascii_lowercase().replace('.', "_");
        let Some(earlier) =
            self.columns.get(&tag).filter(|earlier| earlier.values.iter().any(Value::is_given))
        else {
            self.columns.insert(tag, column);
            return;
        };
        let shapes_cell = ["_cell_length", "_cell_angle", "_atom_site_fract", "_atom_site_cartn"];
        let same =
            |(a, b): (&Value, &Value)| a.text == b.text || a.number("").is_ok_and(|a| b.number("") == Ok(a));
        let agree = earlier.values.len() == column.values.len()
            && earlier.values.iter().zip(&column.values).all(same);
        let later = column.values.iter().find(|value| value.is_given());
        if let Some(later) =
            later.filter(|_| !agree && shapes_cell.iter().any(|start| tag.starts_with(start)))
        {
            self.contradiction.get_or_insert((tag, later.line));
        }
    }
}

/// Hands each block to `visit`, one at a time. Items before any `data_` line make a block without a name.
pub(super) fn for_each_block<'a>(text: &'a str, mut visit: impl FnMut(Block<'a>)) -> Result<()> {
    let mut tokens = Tokens::new(text);
    let mut block = Block { line: 1, ..Block::default() };
    // What a save frame holds is no part of its block.
    let mut frame: Option<Block> = None;
    while let Some((kind, token)) = tokens.next()? {
        match kind {
            Kind::Block => {
                let name = token.text.split_once('_').map_or("", |(_, name)| name).to_owned();
                visit(std::mem::replace(&mut block, Block { name, line: token.line, ..Block::default() }));
                frame = None;
            }
            Kind::Frame => frame = (token.text.len() > "save_".len()).then(Block::default),
            Kind::Tag => {
                let values = tokens.item()?.into_iter().collect();
                frame
                    .as_mut()
                    .unwrap_or(&mut block)
                    .insert(&token.text, Column { values, ragged_loop: None });
            }
            Kind::Loop => read_loop(&mut tokens, frame.as_mut().unwrap_or(&mut block), token.line)?,
            Kind::Bare | Kind::Delimited | Kind::Stop => {}
        }
    }
    visit(block);
    Ok(())
}

fn read_loop<'a>(tokens: &mut Tokens<'a>, block: &mut Block<'a>, line: usize) -> Result<()> {
    let (mut columns, mut before_last_tag) = (Vec::new(), *tokens);
    while let (before, Some(tag)) = (*tokens, tokens.next_if(&[Kind::Tag])?) {
        columns.push((tag, Vec::new()));
        before_last_tag = before;
    }
    let ([(first, _), ..], [.., (last, _)]) = (&columns[..], &columns[..]) else { return Ok(()) };
    let value_is_beside = { *tokens }.next_if(VALUES)?.is_some_and(|value| value.line == last.line);
    let may_end_in_item = value_is_beside && !category(&first.text).eq(category(&last.text));

    // Reflections and powder patterns make up most of a large file, and are not kept.
    let needed = ["_atom", "_symm", "_spac", "_cell", "_chem", "_cod_", "_supe"];
    let keep = columns.iter().any(|(tag, _)| needed.iter().any(|start| starts_with(&tag.text, start)));
    let width = columns.len();
    let (mut count, mut row_so_far) = (0, None);
    while let Some(value) = tokens.value_in_loop(row_so_far)? {
        row_so_far = ((count + 1) % width != 0).then_some(value.line);
        // One row past the limit is enough to refuse the file.
        if keep && count / width <= ATOMS.max(SYMMETRY_OPERATIONS) {
            columns[count % width].1.push(value);
        }
        count += 1;
    }
    let is_ragged = count % width != 0;
    // GULP leaves a loop empty. What follows is an item of another category, with its value beside it.
    if is_ragged && may_end_in_item && count < width {
        *tokens = before_last_tag;
        return Ok(());
    }
    for (tag, values) in columns.into_iter().filter(|_| keep) {
        block.insert(&tag.text, Column { values, ragged_loop: is_ragged.then_some(line) });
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
