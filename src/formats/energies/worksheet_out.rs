//! Writes the worksheet: a row for each class that takes a number.

use crate::crystal::tensors::{COMPONENTS, VOIGT, voigt_indices};
use crate::document::dipoles::ClassDipoles;
use crate::document::geometry::Geometry;
use crate::document::lists::{Numbers, tidy};
use crate::document::spelling::{atoms_text, moves_text, position_text, sites_text};
use crate::document::supply::Supply;
use crate::document::{Problem, Unlisted, versions};
use crate::formats::csv::{CsvCell, Writer};
use crate::solver::Solver;
use crate::solver::results::{Class, Origin};
use crate::{Error, Result};

/// The first remark of a worksheet, followed by its version.
pub(super) const MARK: &str = "latticewalk worksheet";
/// The last that this release reads. A sheet has version 1, unless it is for a `defect` or has dipoles.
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

const ADVICE_ON_DIPOLES: (&str, &str) = (
    "dipoles",
    "For the row's own positions, in the Cartesian frame of the cell; a jump's is that of its saddle. The independent components are enough.",
);

impl Solver {
    /// A CSV file to fill in a spreadsheet and read back with [`Self::open_file`].
    ///
    /// # Errors
    /// Those of [`Solver::analyze`], and `invalid` for a document with no `network` and no `defect`.
    pub fn worksheet(&mut self, problem: &Problem) -> Result<String> {
        self.write_worksheet(problem, versions::speaks_of_strain(problem))
    }

    /// The same with a column for each component of a dipole, which that has only for a document that speaks of strain.
    ///
    /// # Errors
    /// As for [`Solver::worksheet`].
    pub fn worksheet_with_dipoles(&mut self, problem: &Problem) -> Result<String> {
        self.write_worksheet(problem, true)
    }

    fn write_worksheet(&mut self, problem: &Problem, with_dipoles: bool) -> Result<String> {
        if !problem.names_defect() {
            return Err(Error::invalid("network", "Choose a species and a cutoff first."));
        }
        let classes = self.analyze(problem)?.classes;
        let geometry = self.kept.geometry(problem)?;
        let is_of_defect = problem.defect.is_some();
        let mut sheet = Writer::new();
        sheet.remark(MARK, if is_of_defect || with_dipoles { "version 2" } else { "version 1" });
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
        let advice = ADVICE.iter().chain(with_dipoles.then_some(&ADVICE_ON_DIPOLES));
        advice.for_each(|(topic, advice)| sheet.remark(topic, advice));
        let of_members: &[&str] = if is_of_defect { &STATE_HEADINGS } else { &POSITION_HEADINGS };
        let mut header: Vec<CsvCell> = FIRST_HEADINGS.map(CsvCell::from).into();
        let dipoles = with_dipoles.then(|| DipoleCells::new(problem, &geometry)).transpose()?;
        header.extend(dipoles.iter().flat_map(DipoleCells::headings));
        header.extend(of_members.iter().chain(&LAST_HEADINGS).map(|&heading| heading.into()));
        let width = header.len();
        sheet.row(header);
        sheet.row(formation_row(problem, width));

        // A lone class of site only sets the zero of energy, but its dipole counts.
        let lone_site = |class: &Class| {
            !with_dipoles
                && class.member.at.is_some()
                && classes.iter().filter(|c| c.kind == class.kind).count() == 1
        };
        let is_removed =
            |state: Option<usize>| state.is_some_and(|state| classes[state].prefactor == Some(0.0));
        let is_gone =
            |class: &Class| class.entries.is_empty() && (is_removed(class.start) || is_removed(class.end));
        for (index, (class, item)) in classes.iter().zip(&geometry.catalogue.items).enumerate() {
            if class.origin == Origin::Listed || !(lone_site(class) || is_gone(class)) {
                let of_dipole =
                    dipoles.as_ref().map(|dipoles| dipoles.of_class(index, class)).unwrap_or_default();
                sheet.row(row(problem, class, item.needs_entry(&geometry.alloy), of_dipole));
            }
        }
        Ok(sheet.finish())
    }
}

/// The columns for dipoles.
struct DipoleCells {
    /// Their Voigt indices.
    components: Vec<usize>,
    /// For each class, whether an entry gives its dipole.
    is_listed: Vec<bool>,
}

impl DipoleCells {
    fn new(problem: &Problem, geometry: &Geometry) -> Result<Self> {
        let is_listed = ClassDipoles::new(geometry, problem, Unlisted::default())?.is_listed;
        Ok(Self { components: voigt_indices(6, geometry.crystal.structure.dimension), is_listed })
    }

    fn headings(&self) -> impl Iterator<Item = CsvCell> {
        let names =
            self.components.iter().map(|&own| CsvCell::Text(format!("dipole {} (eV)", COMPONENTS[own])));
        names.chain(["independent components".into()])
    }

    fn of_class(&self, index: usize, class: &Class) -> Vec<CsvCell> {
        let dipole = class.dipole.as_ref().filter(|_| self.is_listed[index]);
        let values =
            self.components.iter().map(|&own| dipole.map(|rows| rows[VOIGT[own].0][VOIGT[own].1]).into());
        values.chain([CsvCell::Text(class.dipole_components.join(" "))]).collect()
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
fn row(problem: &Problem, class: &Class, needs_entry: bool, of_dipole: Vec<CsvCell>) -> Vec<CsvCell> {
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
    cells.extend(of_dipole);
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
