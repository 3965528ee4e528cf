//! One folder for the perfect cell, and one for each class that takes an energy.

use rustc_hash::FxHashSet;

use crate::document::Problem;
use crate::document::energies::Energies;
use crate::document::geometry::Geometry;
use crate::document::kinds::{ClassKind, Role};
use crate::document::supply::Supply;
use crate::runs::figure::Figure;

/// In characters. A path of such names fits on Windows.
const LONGEST_NAME: usize = 64;
/// What the perfect cell is called in a table.
pub const PERFECT: &str = "perfect cell";

pub struct Folder {
    /// Of lower-case letters, digits and hyphens.
    pub name: String,
    /// As in `pair 1nn`.
    pub title: String,
    /// `None` for the perfect cell.
    pub class: Option<usize>,
    pub figure: Figure,
}

/// A class's kind and label, for a table or a message.
pub fn title(kind: ClassKind, label: &str) -> String {
    format!("{} {label}", kind.name())
}

/// Those of the classes that are not turned off, in their order.
pub fn folders(geometry: &Geometry, energies: &Energies, with_solute: bool) -> Vec<Folder> {
    let items = &geometry.catalogue.items;
    let labels = geometry.form.labels(geometry, &vec![false; items.len()]);
    let mut folders = vec![Folder {
        name: "perfect".into(),
        title: PERFECT.into(),
        class: None,
        figure: Figure::default(),
    }];
    let mut taken = FxHashSet::default();
    for (class, (item, label)) in items.iter().zip(labels).enumerate() {
        let kind = geometry.kind(class);
        // Every class takes its name, so that turning one off renames no other.
        let stem = name(kind, &label, geometry.catalogue.of_role(item.role).len() == 1);
        let mut numbered =
            (1..).map(|number| if number == 1 { stem.clone() } else { format!("{stem}-{number}") });
        let name = numbered.find(|name| taken.insert(name.clone())).unwrap_or_default();
        if energies.levels[class].is_on() && (with_solute || !item.role.is_of_solute()) {
            folders.push(Folder {
                name,
                title: title(kind, &label),
                class: Some(class),
                figure: Figure::of(geometry, item),
            });
        }
    }
    folders
}

/// As in `pair-1nn` and `jump-1nn-to-2nn-w3`. A site that is the only one of its role needs no label.
fn name(kind: ClassKind, label: &str, is_alone: bool) -> String {
    let start = match kind {
        ClassKind::VacancySite | ClassKind::VacancyJump => "vacancy",
        ClassKind::DefectState | ClassKind::DefectJump => "defect",
        ClassKind::SoluteSite => "solute",
        ClassKind::Pair | ClassKind::SoluteState => "pair",
        ClassKind::SoluteJump => "jump",
        ClassKind::Exchange => "exchange",
    };
    let words = match kind.role() {
        Role::LoneState | Role::SoluteSite if is_alone => start.to_owned(),
        Role::LoneJump => format!("{start} jump {label}"),
        _ => format!("{start} {label}"),
    };
    let spelt = words
        .replace('→', " to ")
        .replace("translation", "hop")
        .replace("rotation by", "turn")
        .replace('ω', "w")
        .replace('°', "deg")
        .replace(" Å", "A")
        .to_ascii_lowercase();
    let parts: Vec<&str> =
        spelt.split(|c: char| !c.is_ascii_alphanumeric()).filter(|part| !part.is_empty()).collect();
    let name = parts.join("-");
    name[..name.len().min(LONGEST_NAME)].trim_end_matches('-').to_owned()
}

impl Folder {
    pub fn is_band(&self) -> bool {
        self.figure.role().is_some_and(Role::is_jump)
    }

    /// Whether other energies are measured from it: the perfect cell, the lone defect and the lone solute.
    pub fn is_reference(&self) -> bool {
        matches!(self.figure.role(), None | Some(Role::LoneState | Role::SoluteSite))
    }

    /// Whether the document has what this run would give. A reference has no number of its own, so it counts as run
    /// once the document has a number that is measured from it.
    pub fn is_covered(&self, geometry: &Geometry, energies: &Energies, problem: &Problem) -> bool {
        let has_energy =
            |class: usize| energies.listed[class].iter().any(|own| own.entry.numbers.energy.is_some());
        let any_of = |role| geometry.catalogue.of_role(role).any(has_energy);
        let has_formation = Supply::of(problem).formation.is_some();
        let Some(class) = self.class else { return has_formation || any_of(Role::Pair) };
        match geometry.catalogue.items[class].role {
            role if has_energy(class) || geometry.catalogue.of_role(role).len() > 1 => has_energy(class),
            Role::LoneState => has_formation || any_of(Role::Pair),
            Role::SoluteSite => any_of(Role::Pair),
            _ => false,
        }
    }
}
