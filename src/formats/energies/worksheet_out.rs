//! Writes the worksheet: a row for each class that takes a number.

use crate::document::kinds::Role;
use crate::document::lists::{Numbers, tidy};
use crate::document::{Position, Problem};
use crate::formats::csv::{CsvCell, Writer, number_text};
use crate::solver::Solver;
use crate::solver::results::{Class, Origin};
use crate::{Error, Result};

/// The first remark of a worksheet, followed by its version.
pub(super) const MARK: &str = "latticewalk worksheet";
pub(super) const VERSION: u32 = 1;
/// The kind of the one row that names no class.
pub(super) const FORMATION: &str = "vacancy formation";

/// The columns for the positions that a kind of entry may have.
pub(super) const POSITION_HEADINGS: [&str; 3] = ["solute", "vacancy", "vacancy goes to"];

/// The numbers come before the positions, so that a stray comma in one spoils the row rather than a value.
const HEADER: [&str; 10] = [
    "kind",
    "label",
    "energy or barrier (eV)",
    "prefactor or frequency (THz)",
    "if left empty",
    POSITION_HEADINGS[0],
    POSITION_HEADINGS[1],
    POSITION_HEADINGS[2],
    "multiplicity",
    "distance (Å)",
];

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
    /// Those of [`Solver::analyze`], and `invalid` for a document without a network.
    pub fn worksheet(&mut self, problem: &Problem) -> Result<String> {
        let Some(network) = &problem.network else {
            return Err(Error::invalid("network", "Choose a species and a cutoff first."));
        };
        let classes = self.analyze(problem)?.classes;
        let mut sheet = Writer::new();
        sheet.remark(MARK, &format!("version {VERSION}"));
        if let Some(title) = &problem.title {
            sheet.remark("title", title);
        }
        sheet.remark("network", &format!("sites of {}, jumps up to {} Å", network.species, network.cutoff));
        let rounded =
            |row: &Vec<f64>| position_text(&row.iter().map(|x| (x * 1e6).round() / 1e6).collect(), false);
        sheet.remark("cell (Å)", &problem.crystal.lattice.iter().map(rounded).collect::<Vec<_>>().join(" "));
        ADVICE.iter().for_each(|(topic, advice)| sheet.remark(topic, advice));
        sheet.row(HEADER.map(CsvCell::from));

        let formation = problem.vacancy.as_ref().and_then(|vacancy| vacancy.formation.as_ref());
        let (energy, entropy) =
            formation.map_or((None, None), |formation| (Some(formation.energy), formation.entropy));
        let prefactor = entropy.map(|entropy| tidy(entropy.exp())).filter(|prefactor| prefactor.is_finite());
        let start = [FORMATION.into(), "its prefactor is exp(S/k)".into(), energy.into(), prefactor.into()];
        sheet.row(
            start
                .into_iter()
                .chain(["results are per vacancy".into()])
                .chain((5..HEADER.len()).map(|_| CsvCell::Empty)),
        );

        // A lone class of site only sets the zero of energy.
        let lone_site = |class: &Class| {
            class.member.at.is_some() && classes.iter().filter(|c| c.kind == class.kind).count() == 1
        };
        for class in classes.iter().filter(|class| class.origin == Origin::Listed || !lone_site(class)) {
            sheet.row(row(problem, class));
        }
        Ok(sheet.finish())
    }
}

fn row(problem: &Problem, class: &Class) -> [CsvCell; HEADER.len()] {
    let Numbers { energy, factor, .. } = class.numbers(false);
    let listed = class.listed_numbers(problem);
    let otherwise = match (class.kind.role(), class.origin) {
        (Role::LoneJump, _) => "needed".into(),
        (_, Origin::Interpolated) => {
            format!("interpolated: now {:.3} eV and {:.3} THz", energy.unwrap_or(0.0), factor.unwrap_or(0.0))
        }
        _ if class.kind.is_jump() => "interpolated".into(),
        _ => "0 eV and 1".into(),
    };
    let [solute, start, end] = class.kind.row().positions.map(|field| {
        let position = field.and_then(|field| class.member.position(field));
        position.map_or(CsvCell::Empty, |at| CsvCell::Text(position_text(at, true)))
    });
    [
        class.kind.name().into(),
        class.label.as_str().into(),
        listed.energy.map(tidy).into(),
        listed.factor.filter(|&factor| class.kind.is_jump() || factor != 1.0).map(tidy).into(),
        CsvCell::Text(otherwise),
        solute,
        start,
        end,
        CsvCell::Number(class.multiplicity as f64),
        class.distance.map(|distance| (distance * 1e4).round() / 1e4).into(),
    ]
}

/// As in `[1/3 2/3 0.25]`. The brackets keep a spreadsheet from seeing a date or a formula.
pub(crate) fn position_text(position: &Position, fractions: bool) -> String {
    let coordinate = |&x: &f64| {
        let exact = |denominator: &f64| (x * denominator - (x * denominator).round()).abs() < 1e-12;
        match [4.0, 3.0, 6.0, 12.0].into_iter().find(exact) {
            Some(denominator) if fractions && denominator != 4.0 => {
                format!("{}/{denominator}", (x * denominator).round())
            }
            _ => number_text((x * 1e10).round() / 1e10),
        }
    };
    format!("[{}]", position.iter().map(coordinate).collect::<Vec<_>>().join(" "))
}
