//! The document's lists, seen as one list of like entries that can be read, added to and removed from.

use super::entries::Inherit;
use super::kinds::{ClassKind, KINDS};
use super::member::Member;
use super::problem::{Position, Problem};

/// A state's energy and prefactor, or a jump's barrier and frequency; and its dipole.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Numbers {
    pub energy: Option<f64>,
    pub factor: Option<f64>,
    /// Which of the two is interpolated if it is not given. Otherwise they are 0 and 1.
    pub inherit: Option<Inherit>,
    pub dipole: Option<Vec<Vec<f64>>>,
}

impl Numbers {
    /// With the defaults for those that are not given.
    pub fn new(energy: Option<f64>, factor: Option<f64>) -> Self {
        Self { energy, factor, inherit: None, dipole: None }
    }

    /// The same, with a dipole or none.
    pub fn with_dipole(self, dipole: Option<Vec<Vec<f64>>>) -> Self {
        Self { dipole, ..self }
    }

    /// The same, where what is not given is inherited.
    pub fn inheriting(self) -> Self {
        let inherit = match (self.energy, self.factor) {
            (Some(_), Some(_)) => None,
            (None, Some(_)) => Some(Inherit::Barrier),
            (Some(_), None) => Some(Inherit::Frequency),
            (None, None) => Some(Inherit::Both),
        };
        Self { inherit, ..self }
    }

    pub fn inherits_barrier(&self) -> bool {
        self.energy.is_none() && matches!(self.inherit, Some(Inherit::Barrier | Inherit::Both))
    }

    pub fn inherits_frequency(&self) -> bool {
        self.factor.is_none() && matches!(self.inherit, Some(Inherit::Frequency | Inherit::Both))
    }

    /// Whether it has a number that someone worked out. A factor of 0 only says that a class does not exist.
    pub fn holds_work(&self) -> bool {
        self.energy.is_some() || self.dipole.is_some() || self.factor.is_some_and(|factor| factor != 0.0)
    }

    /// Whether it has neither an energy nor a factor. It may have a dipole.
    pub fn is_empty(&self) -> bool {
        self.energy.is_none() && self.factor.is_none()
    }
}

/// Any entry of the document.
pub(crate) struct Entry {
    pub kind: ClassKind,
    /// In its list.
    pub index: usize,
    pub member: Member,
    pub numbers: Numbers,
}

impl Entry {
    pub fn path(&self) -> String {
        format!("{}[{}]", self.kind.list(), self.index)
    }

    /// A state's energy or a jump's barrier; 0 if it is not given.
    pub fn energy(&self) -> f64 {
        self.numbers.energy.unwrap_or(0.0)
    }

    /// A state's prefactor or a jump's frequency; 1 if it is not given.
    pub fn factor(&self) -> f64 {
        self.numbers.factor.unwrap_or(1.0)
    }

    /// Whether it has no numbers, and is there to say that a state of the defect exists.
    pub fn only_names(&self) -> bool {
        self.kind == ClassKind::DefectState && self.numbers.is_empty()
    }

    pub fn energy_path(&self) -> String {
        format!("{}.{}", self.path(), if self.kind.is_jump() { "barrier" } else { "energy" })
    }

    pub fn factor_path(&self) -> String {
        format!("{}.{}", self.path(), if self.kind.is_jump() { "frequency" } else { "prefactor" })
    }
}

/// The entry of a kind with this index.
pub(crate) fn entry(problem: &Problem, kind: ClassKind, index: usize) -> Option<Entry> {
    let (member, numbers) = (kind.row().list)(problem)?.read(index)?;
    Some(Entry { kind, index, member, numbers })
}

/// The entries of one kind.
pub(crate) fn of_kind(problem: &Problem, kind: ClassKind) -> impl Iterator<Item = Entry> {
    (0..).map_while(move |index| entry(problem, kind, index))
}

/// Every entry, in the order of the kinds.
pub(crate) fn all(problem: &Problem) -> impl Iterator<Item = Entry> {
    KINDS.iter().flat_map(|row| of_kind(problem, row.kind))
}

/// Raises the document's version to one that can hold some numbers.
fn admit(problem: &mut Problem, numbers: &Numbers) {
    if numbers.inherit.is_some() || numbers.dipole.is_some() {
        problem.version = problem.version.max(2);
    }
}

/// Appends an entry, and gives its path.
pub(crate) fn push(problem: &mut Problem, kind: ClassKind, member: &Member, numbers: Numbers) -> String {
    admit(problem, &numbers);
    let index = (kind.row().list_mut)(problem).append(member.clone(), numbers);
    format!("{}[{index}]", kind.list())
}

/// Puts another member and other numbers in an entry's place.
pub(crate) fn replace(problem: &mut Problem, entry: &Entry, member: &Member, numbers: Numbers) {
    admit(problem, &numbers);
    (entry.kind.row().list_mut)(problem).replace(entry.index, member.clone(), numbers);
}

/// Gives an entry a dipole.
pub(crate) fn set_dipole(problem: &mut Problem, entry: &Entry, dipole: Vec<Vec<f64>>) {
    replace(problem, entry, &entry.member, entry.numbers.clone().with_dipole(Some(dipole)));
}

/// Removes the entries that `unwanted` picks.
pub(crate) fn remove(problem: &mut Problem, unwanted: &dyn Fn(&Entry) -> bool) {
    for row in &KINDS {
        let stays: Vec<bool> = of_kind(problem, row.kind).map(|entry| !unwanted(&entry)).collect();
        if stays.contains(&false) {
            (row.list_mut)(problem).keep(&stays);
        }
    }
}

/// As [`remove`], before new entries are put in. If no vacancy jump is left, they all run at 1 THz again.
pub(crate) fn clear(problem: &mut Problem, unwanted: &dyn Fn(&Entry) -> bool) {
    remove(problem, unwanted);
    if let Some(vacancy) = &mut problem.vacancy {
        vacancy.jumps.take_if(|jumps| jumps.is_empty());
    }
}

/// A member from its positions in the order solute, start, end; `None` if their number is not the kind's.
pub(crate) fn member(kind: ClassKind, positions: &[Position]) -> Option<Member> {
    let fields = || kind.row().positions.into_iter().flatten();
    let member =
        fields().zip(positions).fold(Member::default(), |member, (field, at)| member.with(field, at.clone()));
    (fields().count() == positions.len()).then_some(member)
}

/// Takes off the noise that a sum of decimals leaves, as in 1.113 + 0.1.
pub(crate) fn tidy(value: f64) -> f64 {
    let short = format!("{value:.12e}").parse().unwrap_or(value);
    if (short - value).abs() <= 8.0 * f64::EPSILON * value.abs() { short + 0.0 } else { value }
}
