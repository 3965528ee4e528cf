//! Writes the worksheet: a row for each class that takes a number.

use crate::document::lists::{Numbers, tidy};
use crate::document::spelling::{atoms_text, moves_text, position_text, sites_text};
use crate::document::supply::Supply;
use crate::document::{Problem, Unlisted};
use crate::formats::csv::{CsvCell, Writer};
use crate::solver::Solver;
use crate::solver::results::{Class, Origin};
use crate::{Error, Result};

/// The first remark of a worksheet, followed by its version.
pub(super) const MARK: &str = "latticewalk worksheet";
/// The last that this release reads. A sheet for a `network` has version 1, and one for a `defect` version 2.
pub(super) const VERSION: u32 = 2;
/// The kind of the one row that names no class, in each version.
pub(super) const FORMATION: [&str; 2] = ["vacancy formation", "defect formation"];
/// How a remark gives the species that the solute stands in for.
pub(super) const STANDS_IN: (&str, &str) = ("it stands in for ", ", and an empty jump ");
/// How that remark ends, for `bare-saddle`.
pub(super) const KEEPS_BARE_SADDLE: &str = "keeps the bare saddle";

/// The columns for the positions that a kind of entry may have.
pub(super) const POSITION_HEADINGS: [&str; 3] = ["solute", "vacancy", "vacancy goes to"];
/// The columns that take their place for a `defect`.
const STATE_HEADINGS: [&str; 4] = ["solute", "vacant sites", "added atoms", "moves"];
/// The numbers come before the positions, so that a stray comma in one spoils the row rather than a value.
const FIRST_HEADINGS: [&str; 5] =
    ["kind", "label", "energy or barrier (eV)", "prefactor or frequency (THz)", "if left empty"];
const LAST_HEADINGS: [&str; 2] = ["multiplicity", "distance (Å)"];

const ADVICE: [(&str, &str); 4] = [
    ("sites and pairs", "Give an energy and, if you have one, a prefactor. A negative pair energy attracts."),
    (
        "jumps",
        "Give the barrier above the state that the row starts in, and the attempt frequency. A frequency of 0 turns a jump off.",
    ),
    (
        "empty cells",
        "An empty cell is interpolated. Rows may be sorted or deleted, but keep their kind and positions.",
    ),
    ("positions", "Fractional coordinates in the cell that this sheet was made for."),
];

impl Solver {
    /// A CSV file to fill in a spreadsheet and read back with [`Self::open_file`].
    ///
    /// # Errors
    /// Those of [`Solver::analyze`], and `invalid` for a document with no `network` and no `defect`.
    pub fn worksheet(&mut self, problem: &Problem) -> Result<String> {
        if !problem.names_defect() {
            return Err(Error::invalid("network", "Choose a species and a cutoff first."));
        }
        let classes = self.analyze(problem)?.classes;
        let geometry = self.kept.geometry(problem)?;
        let is_of_defect = problem.defect.is_some();
        let mut sheet = Writer::new();
        sheet.remark(MARK, if is_of_defect { "version 2" } else { "version 1" });
        if let Some(title) = &problem.title {
            sheet.remark("title", title);
        }
        match (&problem.network, geometry.alloy.species) {
            (Some(network), _) => {
                sheet.remark(
                    "network",
                    &format!("sites of {}, jumps up to {} Å", network.species, network.cutoff),
                );
            }
            (None, Some(species)) => {
                sheet.remark("solute", &solute_remark(problem, &geometry.crystal.species[species]))
            }
            (None, None) => {}
        }
        let rounded =
            |row: &Vec<f64>| position_text(&row.iter().map(|x| (x * 1e6).round() / 1e6).collect(), false);
        sheet.remark("cell (Å)", &problem.crystal.lattice.iter().map(rounded).collect::<Vec<_>>().join(" "));
        ADVICE.iter().for_each(|(topic, advice)| sheet.remark(topic, advice));
        let of_members: &[&str] = if is_of_defect { &STATE_HEADINGS } else { &POSITION_HEADINGS };
        let header = [&FIRST_HEADINGS, of_members, &LAST_HEADINGS].concat();
        sheet.row(header.iter().map(|&heading| heading.into()));
        sheet.row(formation_row(problem, header.len()));

        // A lone class of site only sets the zero of energy.
        let lone_site = |class: &Class| {
            class.member.at.is_some() && classes.iter().filter(|c| c.kind == class.kind).count() == 1
        };
        let is_removed =
            |state: Option<usize>| state.is_some_and(|state| classes[state].prefactor == Some(0.0));
        let is_gone =
            |class: &Class| class.entries.is_empty() && (is_removed(class.start) || is_removed(class.end));
        for (class, item) in classes.iter().zip(&geometry.catalogue.items) {
            if class.origin == Origin::Listed || !(lone_site(class) || is_gone(class)) {
                sheet.row(row(problem, class, item.needs_entry(&geometry.alloy)));
            }
        }
        Ok(sheet.finish())
    }
}

/// With this the sheet holds all of its document but the crystal.
fn solute_remark(problem: &Problem, species: &str) -> String {
    let rule = match problem.solute.as_ref().and_then(|solute| solute.unlisted).unwrap_or_default() {
        Unlisted::Interpolated => "is interpolated",
        Unlisted::BareSaddle => KEEPS_BARE_SADDLE,
    };
    format!("{}{species}{}{rule}", STANDS_IN.0, STANDS_IN.1)
}

fn formation_row(problem: &Problem, width: usize) -> Vec<CsvCell> {
    let supply = Supply::of(problem);
    let entropy = supply.formation.and_then(|formation| formation.entropy);
    let mut cells = vec![
        FORMATION[usize::from(problem.defect.is_some())].into(),
        "its prefactor is exp(S/k)".into(),
        supply.formation.map(|formation| formation.energy).into(),
        entropy.map(|entropy| tidy(entropy.exp())).filter(|prefactor| prefactor.is_finite()).into(),
        CsvCell::Text(format!("results are per {}", supply.section)),
    ];
    cells.resize_with(width, || CsvCell::Empty);
    cells
}

/// A class that `needs_entry` has nothing to be interpolated from.
fn row(problem: &Problem, class: &Class, needs_entry: bool) -> Vec<CsvCell> {
    let Numbers { energy, factor, .. } = class.numbers(false);
    let listed = class.listed_numbers(problem);
    let otherwise = match class.origin {
        _ if !class.kind.is_jump() => "0 eV and 1".into(),
        _ if needs_entry => "needed".into(),
        Origin::Interpolated => {
            format!("interpolated: now {:.3} eV and {:.3} THz", energy.unwrap_or(0.0), factor.unwrap_or(0.0))
        }
        _ => "interpolated".into(),
    };
    let mut cells = vec![
        class.kind.name().into(),
        class.label.as_str().into(),
        listed.energy.map(tidy).into(),
        listed.factor.filter(|&factor| class.kind.is_jump() || factor != 1.0).map(tidy).into(),
        CsvCell::Text(otherwise),
    ];
    let texts = member_texts(class, problem.defect.is_some()).into_iter();
    cells.extend(texts.map(|text| if text.is_empty() { CsvCell::Empty } else { CsvCell::Text(text) }));
    cells.push(CsvCell::Number(class.multiplicity as f64));
    cells.push(class.distance.map(|distance| (distance * 1e4).round() / 1e4).into());
    cells
}

/// One for each of the headings of positions, or of states.
fn member_texts(Class { kind, member, .. }: &Class, is_of_defect: bool) -> Vec<String> {
    if !is_of_defect {
        let position = |field: Option<_>| Some(position_text(member.position(field?)?, true));
        return kind.row().positions.map(|field| position(field).unwrap_or_default()).into();
    }
    let state = member.state();
    vec![
        sites_text(state.solute.or(member.at.clone()).as_slice()),
        sites_text(&state.vacant),
        atoms_text(&state.atoms),
        moves_text(member.moves.as_deref().unwrap_or(&[])),
    ]
}
