//! Finds one dictionary among the statements of a notebook's cell.

use serde_json::{Map, Value};

use super::Parser;
use super::tokens::Token;
use crate::formats::text::fault;
use crate::wording::listed;
use crate::{Error, Result};

/// Far more than a notebook assigns. So many keys also show what a dictionary is.
const MOST_NAMES: usize = 1000;

/// The dictionary whose keys pass `is_key`, as it is after the last statement.
///
/// It may be assigned or stand alone, and be added to by `name[key] = …` or `name.update(…)`. Other statements, such as
/// imports, are passed over, unless they hold such a key or could change the dictionary.
///
/// # Errors
/// `invalid`, with the line, for a statement that matters and cannot be read, and if there are several such dictionaries.
pub(crate) fn dictionary_in(text: &str, is_key: fn(&str) -> bool) -> Result<Map<String, Value>> {
    let is_wanted = |value: &Value| {
        value.as_object().is_some_and(|entries| entries.keys().take(MOST_NAMES).any(|key| is_key(key)))
    };
    let mut parser = Parser::new(text)?;
    // Past an `if` or a `for`, it is not known which assignments are made.
    let mut has_branched = false;
    loop {
        parser.skip_ends();
        let start = parser.at;
        let Some(length) = parser.tokens[start..].iter().position(|(token, _)| *token == Token::End) else {
            break;
        };
        let is_wanted_key = |(token, _): &(Token, usize)| matches!(token, Token::Text(text) if is_key(text));
        let target = parser.target();
        let changes_wanted = target.is_some_and(|name| parser.names.get(name).is_some_and(is_wanted));
        let matters = changes_wanted
            || parser.tokens[start..start + length].iter().any(is_wanted_key)
            || parser.loops_over(length, &is_wanted);
        if parser.names.len() > MOST_NAMES {
            return Err(Error::too_large(
                "",
                format!("The text assigns over {MOST_NAMES} names. Keep only the dictionary."),
            ));
        }
        has_branched |= matches!(parser.peek(0), Token::Name("if" | "for" | "while" | "def" | "try"));
        let outcome = parser.statement();
        if outcome.is_err() || has_branched {
            parser.forget_numbers_assigned_in(start..start + length);
        }
        outcome.or_else(|error| if matters { Err(error) } else { Ok(()) })?;
        parser.at = start + length;
    }
    let mut found: Vec<_> = parser.names.into_iter().filter(|(_, value)| is_wanted(value)).collect();
    if found.len() > 1 {
        let names: std::collections::BTreeSet<_> = found.iter().map(|(name, _)| (*name).to_owned()).collect();
        let message = format!(
            "The file holds several dictionaries of tags: {}. Keep one.",
            listed(&Vec::from_iter(names))
        );
        return Err(Error::invalid("", message));
    }
    match found.pop() {
        Some((_, Value::Object(entries))) => Ok(entries),
        _ => Err(Error::invalid(
            "",
            "The tags are not the keys of one dictionary. Print that dictionary, and give the text.",
        )),
    }
}

/// The name under which a value that stands alone is kept.
const UNNAMED: &str = "one without a name";

impl<'a> Parser<'a> {
    /// The variable that the statement starts with, less any method.
    fn target(&self) -> Option<&'a str> {
        let Token::Name(name) = self.peek(0) else { return None };
        name.split('.').next()
    }

    /// Whether the statement starts with a keyword and names a wanted dictionary, as `for` and `del` may to change it.
    fn loops_over(&self, length: usize, is_wanted: &dyn Fn(&Value) -> bool) -> bool {
        let names_wanted = |k: usize| match self.peek(k) {
            Token::Name(name) => {
                *self.peek(k + 1) == Token::Sign("[") && self.names.get(name).is_some_and(is_wanted)
            }
            _ => false,
        };
        matches!(self.peek(0), Token::Name("for" | "del" | "if" | "while")) && (1..length).any(names_wanted)
    }

    /// The names before a statement's `=` no longer stand for a known number.
    fn forget_numbers_assigned_in(&mut self, statement: std::ops::Range<usize>) {
        let tokens = &self.tokens[statement];
        let targets = tokens.iter().position(|(token, _)| *token == Token::Sign("=")).unwrap_or(0);
        for (token, _) in &tokens[..targets] {
            if let Token::Name(name) = token
                && self.names.get(name).is_some_and(|value| !value.is_object())
            {
                self.names.remove(name);
            }
        }
    }

    fn statement(&mut self) -> Result<()> {
        let line = self.line();
        let (name, value) = match (self.peek(0).clone(), self.peek(1).clone()) {
            // A cell ends with a name to show its value.
            (Token::Name(_), Token::End) => return Ok(()),
            (Token::Name(name), Token::Sign("=")) => {
                self.at += 2;
                (name, self.sum()?)
            }
            (Token::Name(name), Token::Sign("[")) => (name, self.with_item(name)?),
            (Token::Name(method), Token::Sign("(")) if method.ends_with(".update") => {
                self.at += 1;
                let name = method.trim_end_matches(".update");
                match (self.atom()?, self.names.remove(name)) {
                    (Value::Object(more), Some(Value::Object(mut entries))) => {
                        entries.extend(more);
                        (name, entries.into())
                    }
                    _ => {
                        return Err(fault(
                            line,
                            "One of these dictionaries is not in the file. Print the result, and give that.",
                        ));
                    }
                }
            }
            _ => (UNNAMED, self.sum()?),
        };
        if *self.peek(0) != Token::End {
            return Err(self.unexpected());
        }
        if name == UNNAMED && !value.is_object() {
            return Ok(());
        }
        // A cell's output may show the dictionary that it made.
        if name == UNNAMED && self.names.values().any(|known| *known == value) {
            return Ok(());
        }
        match self.names.insert(name, value) {
            Some(_) if name == UNNAMED => Err(fault(line, "This is a second dictionary. Keep one.")),
            _ => Ok(()),
        }
    }

    /// The dictionary after `name[key] = value`.
    fn with_item(&mut self, name: &str) -> Result<Value> {
        let line = self.line();
        self.at += 2;
        let key = self.sum()?;
        if !(self.take("]") && self.take("=")) {
            return Err(fault(
                line,
                "Only a whole entry can be assigned here. Print the dictionary, and give that.",
            ));
        }
        let value = self.sum()?;
        match (key, self.names.remove(name)) {
            (Value::String(key), Some(Value::Object(mut entries))) => {
                entries.insert(key, value);
                Ok(entries.into())
            }
            _ => Err(fault(line, "This dictionary's start is not in the file. Print it, and give that.")),
        }
    }
}
