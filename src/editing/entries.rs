//! The six lists of a document, seen as one list of entries.

use crate::Problem;
use crate::problem::document::{
    ExchangeEntry, INHERITED, PairEntry, Position, SiteEntry, SoluteJumpEntry, VacancyJumpEntry,
};
use crate::problem::results::{Class, ClassKind, Member};

/// Each kind, with its name for people.
pub(crate) const KINDS: [(ClassKind, &str); 6] = [
    (ClassKind::VacancySite, "vacancy site"),
    (ClassKind::VacancyJump, "vacancy jump"),
    (ClassKind::SoluteSite, "solute site"),
    (ClassKind::Pair, "pair"),
    (ClassKind::SoluteJump, "jump near solute"),
    (ClassKind::Exchange, "exchange"),
];

/// A name for people, as in `vacancy jump`.
pub(crate) fn kind_name(kind: ClassKind) -> &'static str {
    KINDS.iter().find(|row| row.0 == kind).map_or("", |row| row.1)
}

/// A state's energy and prefactor, or a jump's barrier and frequency.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Numbers {
    pub energy: Option<f64>,
    pub factor: Option<f64>,
}

impl Numbers {
    /// Those in force for a class, along its member or against it.
    pub fn of_class(class: &Class, reversed: bool) -> Self {
        match (class.kind.is_jump(), reversed) {
            (false, _) => Self { energy: class.energy, factor: class.prefactor },
            (true, false) => Self { energy: class.barrier, factor: class.frequency },
            (true, true) => Self { energy: class.reverse_barrier, factor: class.reverse_frequency },
        }
    }

    /// The same, but for those that are interpolated or inherited, or have no entry.
    pub fn listed(problem: &Problem, class: &Class, reversed: bool) -> Self {
        let Some(held) = Self::held(problem, class) else { return Self::default() };
        let in_force = Self::of_class(class, reversed);
        Self {
            energy: in_force.energy.filter(|_| held.energy != Some(INHERITED)),
            factor: in_force.factor.filter(|_| held.factor != Some(INHERITED)),
        }
    }

    /// As the class's first entry holds them, if it has one.
    pub fn held(problem: &Problem, class: &Class) -> Option<Self> {
        let (index, bare, alloy) =
            (*class.entries.first()?, problem.vacancy.as_ref(), problem.solute.as_ref());
        let (energy, factor) = match class.kind {
            ClassKind::VacancySite => bare?.sites.get(index).map(|e| (e.energy, e.prefactor)),
            ClassKind::VacancyJump => bare?.jumps.as_ref()?.get(index).map(|e| (e.barrier, e.frequency)),
            ClassKind::SoluteSite => alloy?.sites.get(index).map(|e| (e.energy, e.prefactor)),
            ClassKind::Pair => alloy?.pairs.get(index).map(|e| (e.energy, e.prefactor)),
            ClassKind::SoluteJump => alloy?.jumps.get(index).map(|e| (e.barrier, e.frequency)),
            ClassKind::Exchange => alloy?.exchanges.get(index).map(|e| (e.barrier, e.frequency)),
        }?;
        Some(Self { energy, factor })
    }

    pub fn is_empty(self) -> bool {
        self.energy.is_none() && self.factor.is_none()
    }
}

/// Takes off the noise that a sum of decimals leaves, as in 1.113 + 0.1.
pub(crate) fn tidy(value: f64) -> f64 {
    let short = format!("{value:.12e}").parse().unwrap_or(value);
    if (short - value).abs() <= 8.0 * f64::EPSILON * value.abs() { short + 0.0 } else { value }
}

/// A member from its positions in the order solute, start, end; `None` if their number is not the kind's.
pub(crate) fn member(kind: ClassKind, positions: &[Position]) -> Option<Member> {
    let mut member = Member::default();
    let fields = match kind {
        ClassKind::VacancySite | ClassKind::SoluteSite => vec![&mut member.at],
        ClassKind::VacancyJump => vec![&mut member.from, &mut member.to],
        ClassKind::Pair | ClassKind::Exchange => vec![&mut member.solute, &mut member.vacancy],
        ClassKind::SoluteJump => vec![&mut member.solute, &mut member.from, &mut member.to],
    };
    let complete = fields.len() == positions.len();
    fields.into_iter().zip(positions).for_each(|(field, position)| *field = Some(position.clone()));
    complete.then_some(member)
}

/// Appends an entry, and gives its path.
pub(crate) fn push(problem: &mut Problem, kind: ClassKind, member: &Member, numbers: Numbers) -> String {
    fn append<T>(list: &mut Vec<T>, entry: T) -> usize {
        list.push(entry);
        list.len() - 1
    }
    let [at, solute, vacancy, from, to] =
        [&member.at, &member.solute, &member.vacancy, &member.from, &member.to]
            .map(|position| position.clone().unwrap_or_default());
    let Numbers { energy, factor } = numbers;
    let (prefactor, barrier, frequency) = (factor, energy, factor);
    if [energy, factor].contains(&Some(INHERITED)) {
        problem.version = problem.version.max(2);
    }
    let (bare, alloy) = (&mut problem.vacancy, &mut problem.solute);
    let index = match kind {
        ClassKind::VacancySite => {
            append(&mut bare.get_or_insert_default().sites, SiteEntry { at, energy, prefactor })
        }
        ClassKind::VacancyJump => append(
            bare.get_or_insert_default().jumps.get_or_insert_default(),
            VacancyJumpEntry { from, to, barrier, frequency },
        ),
        ClassKind::SoluteSite => {
            append(&mut alloy.get_or_insert_default().sites, SiteEntry { at, energy, prefactor })
        }
        ClassKind::Pair => {
            append(&mut alloy.get_or_insert_default().pairs, PairEntry { solute, vacancy, energy, prefactor })
        }
        ClassKind::SoluteJump => append(
            &mut alloy.get_or_insert_default().jumps,
            SoluteJumpEntry { solute, from, to, barrier, frequency },
        ),
        ClassKind::Exchange => append(
            &mut alloy.get_or_insert_default().exchanges,
            ExchangeEntry { solute, vacancy, barrier, frequency },
        ),
    };
    format!("{}[{index}]", kind.list())
}

/// Removes the entries that `unwanted` picks by kind and index, and gives their number.
pub(crate) fn remove(problem: &mut Problem, unwanted: &dyn Fn(ClassKind, usize) -> bool) -> usize {
    fn sift<T>(list: &mut Vec<T>, kind: ClassKind, unwanted: &dyn Fn(ClassKind, usize) -> bool) -> usize {
        let before = list.len();
        let mut indices = 0..;
        list.retain(|_| indices.next().is_some_and(|index| !unwanted(kind, index)));
        before - list.len()
    }
    let mut removed = 0;
    if let Some(vacancy) = &mut problem.vacancy {
        removed += sift(&mut vacancy.sites, ClassKind::VacancySite, unwanted);
        removed += vacancy.jumps.as_mut().map_or(0, |jumps| sift(jumps, ClassKind::VacancyJump, unwanted));
        vacancy.jumps.take_if(|jumps| jumps.is_empty());
    }
    if let Some(solute) = &mut problem.solute {
        removed += sift(&mut solute.sites, ClassKind::SoluteSite, unwanted)
            + sift(&mut solute.pairs, ClassKind::Pair, unwanted)
            + sift(&mut solute.jumps, ClassKind::SoluteJump, unwanted)
            + sift(&mut solute.exchanges, ClassKind::Exchange, unwanted);
    }
    removed
}

/// Removes every entry, and gives their number.
pub(crate) fn clear(problem: &mut Problem) -> usize {
    remove(problem, &|_, _| true)
}

pub(crate) fn count(problem: &Problem) -> usize {
    clear(&mut problem.clone())
}
