//! Data as it stands in a Python notebook, or is printed from one. It is parsed, and never run.
//!
//! ```text
//! sum     = product (("+" | "-") product)*
//! product = signed (("*" | "/") signed)*
//! signed  = ("+" | "-")* atom ("**" signed)?
//! atom    = number | string+ | name | name "(" arguments ")" | "(" items ")" | "[" items "]" | "{" entries "}"
//! ```
//!
//! A name is a constant, or was assigned a number, a pair or a dictionary earlier in the text. The only calls are those that NumPy and the
//! standard containers print around a value.

mod script;
mod tokens;

use rustc_hash::{FxHashMap, FxHashSet};
pub(super) use script::dictionary_in;
use serde_json::{Map, Value};
use tokens::{Token, tokens};

use super::text::fault;
use crate::wording::quoted;
use crate::{Error, Result};

/// Brackets and signs nest no deeper than this, which spares the stack.
const DEEPEST: usize = 64;
/// Calls that give their first argument back, less their module and any size in bits.
const WRAPPERS: [&str; 9] =
    ["float", "double", "longdouble", "array", "asarray", "str", "str_", "list", "tuple"];
const DICTIONARIES: [&str; 2] = ["dict", "OrderedDict"];

/// The one value that a text holds. What is not a finite number is null.
///
/// # Errors
/// `invalid`, with the line.
pub(super) fn literal(text: &str) -> Result<Value> {
    let mut parser = Parser::new(text)?;
    parser.skip_ends();
    let value = parser.sum()?;
    parser.skip_ends();
    if parser.at < parser.tokens.len() { Err(parser.unexpected()) } else { Ok(value) }
}

/// The value of a sum such as `1/3+0.5`.
pub(super) fn arithmetic(text: &str) -> Option<f64> {
    literal(text).ok()?.as_f64()
}

struct Parser<'a> {
    tokens: Vec<(Token<'a>, usize)>,
    at: usize,
    depth: usize,
    /// What has been assigned so far. A dictionary leaves when it is used in another, so nothing is ever copied twice.
    names: FxHashMap<&'a str, Value>,
}

impl<'a> Parser<'a> {
    fn new(text: &'a str) -> Result<Self> {
        Ok(Self { tokens: tokens(text)?, at: 0, depth: 0, names: FxHashMap::default() })
    }

    fn peek(&self, ahead: usize) -> &Token<'a> {
        self.tokens.get(self.at + ahead).map_or(&Token::End, |(token, _)| token)
    }

    fn line(&self) -> usize {
        self.tokens.get(self.at).or(self.tokens.last()).map_or(1, |&(_, line)| line)
    }

    /// Passes a sign, if it comes next.
    fn take(&mut self, sign: &str) -> bool {
        let is_next = *self.peek(0) == Token::Sign(sign);
        self.at += usize::from(is_next);
        is_next
    }

    fn skip_ends(&mut self) {
        while self.at < self.tokens.len() && *self.peek(0) == Token::End {
            self.at += 1;
        }
    }

    fn unexpected(&self) -> Error {
        let found = match self.peek(0) {
            Token::Number(number) => quoted(&number.to_string()),
            Token::Text(text) => quoted(text),
            Token::Name(word) | Token::Sign(word) => quoted(word),
            Token::End => "The end of the text".to_owned(),
        };
        fault(
            self.line(),
            format!("{found} does not belong here. Look for a missing comma or bracket before it."),
        )
    }

    fn sum(&mut self) -> Result<Value> {
        self.chain(["+", "-"], [|a, b| a + b, |a, b| a - b], Self::product)
    }

    fn product(&mut self) -> Result<Value> {
        self.chain(["*", "/"], [|a, b| a * b, |a, b| a / b], Self::signed)
    }

    /// Operands with either of two signs between them, taken from left to right.
    fn chain(
        &mut self,
        signs: [&str; 2],
        operations: [fn(f64, f64) -> f64; 2],
        operand: fn(&mut Self) -> Result<Value>,
    ) -> Result<Value> {
        let mut value = operand(self)?;
        while let Some(which) = signs.iter().position(|sign| self.take(sign)) {
            let next = operand(self)?;
            value = operations[which](self.number(&value)?, self.number(&next)?).into();
        }
        Ok(value)
    }

    fn signed(&mut self) -> Result<Value> {
        if self.depth == DEEPEST {
            return Err(fault(
                self.line(),
                format!("Brackets nest deeper than the limit of {DEEPEST}. Flatten them."),
            ));
        }
        self.depth += 1;
        let value = match [("+", 1.0), ("-", -1.0)].into_iter().find(|(sign, _)| self.take(sign)) {
            Some((_, factor)) => self.signed().and_then(|value| Ok((factor * self.number(&value)?).into())),
            None => self.power(),
        };
        self.depth -= 1;
        value
    }

    fn power(&mut self) -> Result<Value> {
        let base = self.atom()?;
        if !self.take("**") {
            return Ok(base);
        }
        let exponent = self.signed()?;
        Ok(self.number(&base)?.powf(self.number(&exponent)?).into())
    }

    fn number(&self, value: &Value) -> Result<f64> {
        let number = value.as_f64().or(value.is_null().then_some(f64::NAN));
        number.ok_or_else(|| {
            fault(self.line(), "Only numbers can be added or multiplied. Write the result itself.")
        })
    }

    fn atom(&mut self) -> Result<Value> {
        let token = self.peek(0).clone();
        self.at += 1;
        match token {
            // A whole number stays one, as in JSON.
            Token::Number(number) if number.fract() == 0.0 && number < 1e15 => Ok((number as u64).into()),
            Token::Number(number) => Ok(number.into()),
            Token::Text(mut text) => {
                while let Token::Text(more) = self.peek(0) {
                    text += more;
                    self.at += 1;
                }
                Ok(text.into())
            }
            Token::Name(name) if self.take("(") => self.call(name),
            Token::Name(name) => self.named(name),
            Token::Sign("[") => self.items("]").map(Value::Array),
            Token::Sign("(") => {
                let mut items = self.items(")")?;
                let is_tuple = items.len() != 1 || self.tokens[self.at - 2].0 == Token::Sign(",");
                Ok(if is_tuple { items.into() } else { items.remove(0) })
            }
            Token::Sign("{") => self.entries().map(Value::Object),
            _ => {
                self.at -= 1;
                Err(self.unexpected())
            }
        }
    }

    fn named(&mut self, name: &str) -> Result<Value> {
        let assigned = match self.names.get(name) {
            Some(Value::Object(_)) => self.names.remove(name),
            Some(Value::Array(pair)) if pair.len() == 2 && pair.iter().all(Value::is_number) => {
                Some(pair.clone().into())
            }
            other => other.filter(|value| value.is_number()).cloned(),
        };
        assigned.map(Ok).unwrap_or_else(|| match name.rsplit('.').next().unwrap_or(name) {
            "True" | "true" => Ok(true.into()),
            "False" | "false" => Ok(false.into()),
            "None" | "null" | "nan" | "NaN" | "inf" | "Infinity" => Ok(Value::Null),
            _ => {
                let message = format!(
                    "The value of {} is not in the file. Write the number, or print the dictionary.",
                    quoted(name)
                );
                Err(fault(self.tokens[self.at - 1].1, message))
            }
        })
    }

    /// After the opening bracket.
    fn call(&mut self, name: &str) -> Result<Value> {
        let line = self.tokens[self.at - 1].1;
        let function = name.rsplit('.').next().unwrap_or(name).trim_end_matches(|c: char| c.is_ascii_digit());
        let refusal = || {
            let message = format!(
                "{} is a call, and nothing is run here. Write its result, or print the dictionary.",
                quoted(name)
            );
            fault(line, message)
        };
        let is_dictionary = DICTIONARIES.contains(&function);
        if !is_dictionary && !WRAPPERS.contains(&function) {
            return Err(refusal());
        }
        match (self.items(")")?.into_iter().next(), is_dictionary) {
            (Some(value), false) | (Some(value @ Value::Object(_)), true) => Ok(value),
            (None, true) => Ok(Map::new().into()),
            (Some(Value::Array(pairs)), true) => {
                let entry = |pair: &Value| Some((pair[0].as_str()?.to_owned(), pair.get(1)?.clone()));
                pairs.iter().map(entry).collect::<Option<Map<_, _>>>().map(Value::Object).ok_or_else(refusal)
            }
            _ => Err(refusal()),
        }
    }

    /// Up to and past the closing bracket. An array's `dtype=…` is left out.
    fn items(&mut self, closing: &str) -> Result<Vec<Value>> {
        let mut items = Vec::new();
        while !self.take(closing) {
            if *self.peek(0) == Token::Name("dtype") && *self.peek(1) == Token::Sign("=") {
                self.at += 3;
            } else {
                items.push(self.sum()?);
            }
            self.separator(closing)?;
        }
        Ok(items)
    }

    fn entries(&mut self) -> Result<Map<String, Value>> {
        // What is written out may replace what comes from another dictionary, but not itself.
        let (mut entries, mut written) = (Map::new(), FxHashSet::default());
        while !self.take("}") {
            let line = self.line();
            if self.take("**") {
                let Value::Object(others) = self.signed()? else {
                    return Err(fault(line, "Put a dictionary after **."));
                };
                entries.extend(others);
            } else {
                let key = self.sum()?;
                let key = key.as_str().map_or_else(|| key.to_string(), str::to_owned);
                if !self.take(":") {
                    return Err(self.unexpected());
                }
                let value = self.sum()?;
                if !written.insert(key.clone()) && entries.get(&key) != Some(&value) {
                    return Err(fault(
                        line,
                        format!("{} is given twice, with different values. Keep one.", quoted(&key)),
                    ));
                }
                entries.insert(key, value);
            }
            self.separator("}")?;
        }
        Ok(entries)
    }

    fn separator(&mut self, closing: &str) -> Result<()> {
        if self.take(",") || *self.peek(0) == Token::Sign(closing) { Ok(()) } else { Err(self.unexpected()) }
    }
}
