//! The 530 tabulated settings of the space groups, found by number or by Hermann-Mauguin symbol.

use moyo::data::{HallSymbolEntry, hall_symbol_entry};

use super::hall;
use super::operations::Operation;

/// A space group with a choice of axes and origin.
pub(crate) struct Setting(HallSymbolEntry);

impl Setting {
    fn all() -> impl Iterator<Item = Self> {
        (1..=530).filter_map(hall_symbol_entry).map(Self)
    }

    /// The settings of a group, the standard one first.
    pub fn of_number(number: i32) -> impl Iterator<Item = Self> {
        Self::all().filter(move |setting| setting.number() == number)
    }

    /// The settings that a symbol may mean: short or full, old or new, spaced or not.
    pub fn of_symbol(symbol: &str) -> Vec<Self> {
        let (symbol, choice) = split_choice(without_number(&plain(symbol)));
        let named = |spelling: &String| {
            let found: Vec<_> = Self::all().filter(|setting| setting.names().contains(spelling)).collect();
            (!found.is_empty()).then_some(found)
        };
        Self::narrowed(spellings(&symbol).iter().find_map(named).unwrap_or_default(), &choice)
    }

    /// Those that fit a code such as `2`, `R`, `b1` or `cab`; all of them if none does.
    pub fn narrowed(mut settings: Vec<Self>, code: &str) -> Vec<Self> {
        let code = code.trim().to_ascii_lowercase().replace("abc", "");
        let fits = |setting: &Self| {
            !code.is_empty()
                && (setting.0.setting.eq_ignore_ascii_case(&code)
                    || setting.origin() == code
                    || setting.axes() == code)
        };
        if settings.iter().any(fits) {
            settings.retain(fits);
        }
        settings
    }

    pub fn number(&self) -> i32 {
        self.0.number
    }

    /// The short symbol, as in `P6_3/mmc`.
    pub fn symbol(&self) -> String {
        self.0.hm_short.replace(' ', "")
    }

    /// `1` or `2` where the tables give two origins, or else empty.
    pub fn origin(&self) -> &'static str {
        if self.0.setting.starts_with(['1', '2']) { &self.0.setting[..1] } else { "" }
    }

    /// The choice of axes, without that of the origin.
    pub fn axes(&self) -> &'static str {
        &self.0.setting[self.origin().len()..]
    }

    pub fn operations(&self) -> Vec<Operation> {
        hall::tabulated(self.0.hall_symbol).expect("the tests expand every tabulated setting")
    }

    /// Its spellings, in lower case and without spaces.
    fn names(&self) -> Vec<String> {
        let full = self.0.hm_full;
        let short = match self.number() {
            // The table's short symbol is that of the standard setting, whatever the axes.
            3..=15 => full.split(' ').filter(|part| *part != "1").collect(),
            _ => self.0.hm_short.to_owned(),
        };
        let mut names = vec![compact(full), compact(&short)];
        if self.number() >= 200 {
            names.push(names[1].replace("-3", "3"));
        }
        if names[1].contains('e') {
            names.extend(
                self.old_glides().chars().map(|glide| compact(&short).replace('e', &glide.to_string())),
            );
        }
        names
    }

    /// The letters that stood for the double glide `e`. In two groups the letter fixes the origin.
    fn old_glides(&self) -> &'static str {
        match (self.number(), self.axes()) {
            (67 | 68, "" | "a-cb") => "a",
            (67 | 68, "ba-c" | "cab") => "b",
            (67 | 68, _) => "c",
            _ => "abc",
        }
    }
}

impl std::fmt::Display for Setting {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str(if self.number() <= 15 { self.0.hm_full } else { self.0.hm_short })?;
        match self.0.setting {
            "H" => out.write_str(" on hexagonal axes"),
            "R" => out.write_str(" on rhombohedral axes"),
            _ if self.origin().is_empty() => Ok(()),
            _ => write!(out, " with origin choice {}", self.origin()),
        }
    }
}

fn compact(symbol: &str) -> String {
    symbol.to_ascii_lowercase().replace([' ', '_', '(', ')', '~', '{', '}', '$'], "")
}

/// Lower-case ASCII, with subscripts as digits and overbars as minus signs.
fn plain(symbol: &str) -> String {
    let mut plain = String::new();
    for character in symbol.trim().chars().take(100) {
        match character {
            '₁'..='₆' => plain.push(char::from(b'1' + (character as u32 - '₁' as u32) as u8)),
            '\u{304}' | '\u{305}' => plain.insert(plain.len().saturating_sub(1), '-'),
            _ if character.is_whitespace() => plain.push(' '),
            _ if character.is_ascii() => plain.push(character.to_ascii_lowercase()),
            _ => plain.push('?'),
        }
    }
    plain
}

/// Drops a trailing `(No. 14)` or `#14`.
fn without_number(symbol: &str) -> &str {
    let at = symbol.find("no.").or(symbol.find('#'));
    at.map_or(symbol, |at| symbol[..at].trim_end_matches([' ', '(', ',']))
}

/// Separates a symbol from its choice of origin or axes, as in `:2`, ` Z` or `(hexagonal axes)`.
fn split_choice(symbol: &str) -> (String, String) {
    let before = |word: &str| symbol.find(word).map(|at| symbol[..at].trim_end_matches([' ', '(', ',', ':']));
    let (name, choice) = if let Some(name) = before("origin") {
        let remark = &symbol[name.len()..];
        (name, if remark.contains("centre") || remark.contains('2') { "2" } else { "1" })
    } else if let Some(name) = before("hex") {
        (name, "h")
    } else if let Some(name) = before("rho") {
        (name, "r")
    } else if let Some(parts) = symbol.split_once(':') {
        parts
    } else {
        // No symbol ends in one of these letters.
        let suffixes =
            [("o1", "1"), ("o2", "2"), ("s", "1"), ("z", "2"), ("hr", "h"), ("h", "h"), ("r", "r")];
        let split =
            suffixes.iter().find_map(|&(suffix, choice)| Some((symbol.strip_suffix(suffix)?, choice)));
        split.unwrap_or((symbol, ""))
    };
    match name.strip_prefix('h') {
        Some(rest) => (format!("r{rest}"), "h".into()),
        None => (name.into(), choice.into()),
    }
}

/// The symbol as written, then shortened by dropping the axes of `2/m` and its like: all but the first, and all.
fn spellings(symbol: &str) -> [String; 3] {
    let shortened = |kept: usize| {
        let parts = symbol.split_whitespace().enumerate();
        compact(
            &parts
                .map(|(k, part)| if k <= kept { part } else { part.rsplit('/').next().unwrap_or(part) })
                .collect::<String>(),
        )
    };
    // A fourfold axis is dropped only from a cubic symbol: F 4/m m m is not Fmmm.
    let tetragonal = symbol.split_whitespace().nth(1).is_some_and(|part| part.starts_with('4'))
        && !symbol.split_whitespace().nth(2).is_some_and(|part| part.contains('3'));
    [compact(symbol), shortened(1), shortened(usize::from(tetragonal))]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_setting_is_found_by_its_full_symbol_and_only_within_its_group() {
        for setting in Setting::all() {
            let found = Setting::of_symbol(&format!("{} :{}", setting.0.hm_full, setting.0.setting));
            assert!(found.iter().any(|other| other.0.hall_number == setting.0.hall_number), "{setting}");
            for name in setting.names() {
                assert!(
                    Setting::of_symbol(&name).iter().all(|other| other.number() == setting.number()),
                    "{name}"
                );
            }
        }
    }

    #[test]
    fn every_setting_expands_to_the_order_that_moyo_finds() {
        for setting in Setting::all() {
            let symbol = moyo::data::HallSymbol::from_hall_number(setting.0.hall_number).unwrap();
            assert_eq!(
                setting.operations().len(),
                symbol.traverse().len() * symbol.centering.order(),
                "{setting}"
            );
        }
    }

    /// The Hall numbers are those of International Tables B, table A1.4.2.7.
    #[test]
    fn spellings_from_real_programs() {
        let cases: [(&str, &[i32]); 23] = [
            ("F m 3 m", &[523]),
            ("FM-3M", &[523]),
            ("Fm3\u{305}m", &[523]),
            ("Fd3m", &[525, 526]),
            ("F d -3 m :2", &[526]),
            ("F d -3 m Z", &[526]),
            ("Fd-3mS", &[525]),
            ("F 41/d -3 2/m (origin choice 2)", &[526]),
            ("P 4/n 21/m 2/m (origin choice 1)", &[408]),
            ("R -3 2/c (hexagonal axes)", &[460]),
            ("R -3 m R", &[459]),
            ("H -3 m", &[458]),
            ("P6₃/mmc", &[488]),
            ("P 63/m 2/m 2/c", &[488]),
            ("P2(1)/c", &[81, 89]),
            ("P 1 21/n 1", &[82]),
            ("P b n m", &[294]),
            ("Cmca", &[304]),
            ("C 2/m 2/c 21/a", &[304]),
            ("C m m b", &[317]),
            ("Ia3", &[502]),
            ("Q 2 2 2", &[]),
            ("F 4/m m m", &[]),
        ];
        for (symbol, numbers) in cases {
            let found: Vec<_> =
                Setting::of_symbol(symbol).iter().map(|setting| setting.0.hall_number).collect();
            assert_eq!(found, numbers, "{symbol}");
        }
    }
}
