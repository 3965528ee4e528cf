//! Between the first release's types and the present ones, field by field.

use super::problem::document as old;
use super::problem::results::{Analysis, Class, ClassKind, Derivative, Member, Point, Solution};
use crate::document::{self as new, versions};
use crate::error::{Code, Error, Result};
use crate::solver::results;

pub(super) fn each<A, B>(items: impl IntoIterator<Item = A>, convert: impl FnMut(A) -> B) -> Vec<B> {
    items.into_iter().map(convert).collect()
}

impl From<&old::Problem> for new::Problem {
    fn from(problem: &old::Problem) -> Self {
        let problem = problem.clone();
        let site =
            |old::SiteEntry { at, energy, prefactor }| new::SiteEntry { at, energy, prefactor, dipole: None };
        let vacancy = problem.vacancy.map(|vacancy| new::Vacancy {
            sites: each(vacancy.sites, site),
            jumps: vacancy.jumps.map(|jumps| {
                each(jumps, |e| new::VacancyJumpEntry {
                    from: e.from,
                    to: e.to,
                    barrier: e.barrier,
                    frequency: e.frequency,
                    dipole: None,
                })
            }),
            formation: vacancy.formation,
            concentration: vacancy.concentration,
        });
        let solute = problem.solute.map(|solute| new::Solute {
            name: solute.name,
            shells: solute.shells,
            sites: each(solute.sites, site),
            pairs: each(solute.pairs, |e| new::PairEntry {
                solute: e.solute,
                vacancy: e.vacancy,
                energy: e.energy,
                prefactor: e.prefactor,
                dipole: None,
            }),
            jumps: each(solute.jumps, |e| new::SoluteJumpEntry {
                solute: e.solute,
                from: e.from,
                to: e.to,
                barrier: e.barrier,
                frequency: e.frequency,
                ..Default::default()
            }),
            exchanges: each(solute.exchanges, |e| new::ExchangeEntry {
                solute: e.solute,
                vacancy: e.vacancy,
                barrier: e.barrier,
                frequency: e.frequency,
                inherit: None,
                dipole: None,
            }),
            ..Default::default()
        });
        Self {
            version: problem.version,
            title: problem.title,
            source: problem.source,
            network: problem.network,
            vacancy,
            solute,
            temperatures: problem.temperatures,
            accuracy: problem.accuracy,
            integration: problem.integration,
            ..Self::new(problem.crystal)
        }
    }
}

impl TryFrom<new::Problem> for old::Problem {
    type Error = Error;

    /// Refuses, as `unsupported`, a document that says anything that version 1 cannot.
    fn try_from(problem: new::Problem) -> Result<Self> {
        if versions::lowest_version(&problem) > old::VERSION {
            let message = "latticewalk::Problem holds version 1 alone. Use latticewalk::document::Problem, and the \
                           methods of latticewalk::solver::Solver.";
            return Err(Error::new(Code::Unsupported, "version", message));
        }
        let site = |new::SiteEntry { at, energy, prefactor, .. }| old::SiteEntry { at, energy, prefactor };
        let vacancy = problem.vacancy.map(|vacancy| old::Vacancy {
            sites: each(vacancy.sites, site),
            jumps: vacancy.jumps.map(|jumps| {
                each(jumps, |e| old::VacancyJumpEntry {
                    from: e.from,
                    to: e.to,
                    barrier: e.barrier,
                    frequency: e.frequency,
                })
            }),
            formation: vacancy.formation,
            concentration: vacancy.concentration,
        });
        let solute = problem.solute.map(|solute| old::Solute {
            name: solute.name,
            shells: solute.shells,
            sites: each(solute.sites, site),
            pairs: each(solute.pairs, |e| old::PairEntry {
                solute: e.solute,
                vacancy: e.vacancy,
                energy: e.energy,
                prefactor: e.prefactor,
            }),
            jumps: each(solute.jumps, |e| old::SoluteJumpEntry {
                solute: e.solute,
                from: e.from,
                to: e.to,
                barrier: e.barrier,
                frequency: e.frequency,
            }),
            exchanges: each(solute.exchanges, |e| old::ExchangeEntry {
                solute: e.solute,
                vacancy: e.vacancy,
                barrier: e.barrier,
                frequency: e.frequency,
            }),
        });
        Ok(Self {
            version: problem.version,
            title: problem.title,
            source: problem.source,
            crystal: problem.crystal,
            network: problem.network,
            vacancy,
            solute,
            temperatures: problem.temperatures,
            accuracy: problem.accuracy,
            integration: problem.integration,
        })
    }
}

impl ClassKind {
    /// They are the first rows of the table of kinds.
    const ALL: [Self; 6] = [
        Self::VacancySite,
        Self::VacancyJump,
        Self::SoluteSite,
        Self::Pair,
        Self::SoluteJump,
        Self::Exchange,
    ];

    pub(super) fn current(self) -> new::ClassKind {
        new::kinds::KINDS[self as usize].kind
    }

    /// A document of version 1 has classes of no other kind.
    pub(super) fn of(kind: new::ClassKind) -> Self {
        Self::ALL[kind as usize]
    }
}

impl Member {
    pub(super) fn current(&self) -> new::Member {
        let Self { at, solute, vacancy, from, to } = self.clone();
        new::Member { at, solute, vacancy, from, to, ..Default::default() }
    }
}

impl Solution {
    pub(super) fn of(solution: results::Solution) -> Self {
        Self { points: each(solution.points, Point::of), warnings: solution.warnings }
    }
}

impl Point {
    pub(super) fn of(point: results::Point) -> Self {
        let results::Point { temperature, dv, lss, lsv, l1vv, correlation, drag, error, .. } = point;
        Self { temperature, dv, lss, lsv, l1vv, correlation, drag, error }
    }
}

impl Derivative {
    pub(super) fn of(results::Derivative { lss, drag, correlation, .. }: results::Derivative) -> Self {
        Self { lss, drag, correlation }
    }
}

impl Analysis {
    pub(super) fn of(analysis: results::Analysis) -> Self {
        let results::Analysis {
            space_group,
            primitive,
            distinct_sites,
            neighbours,
            network,
            classes,
            warnings,
            ..
        } = analysis;
        Self {
            space_group,
            primitive,
            distinct_sites,
            neighbours,
            network,
            classes: each(classes, Class::of),
            warnings,
        }
    }
}

impl Class {
    fn of(class: results::Class) -> Self {
        let new::Member { at, solute, vacancy, from, to, .. } = class.member;
        Self {
            kind: ClassKind::of(class.kind),
            member: Member { at, solute, vacancy, from, to },
            label: class.label,
            multiplicity: class.multiplicity,
            distance: class.distance,
            origin: class.origin,
            entries: class.entries,
            energy: class.energy,
            prefactor: class.prefactor,
            barrier: class.barrier,
            frequency: class.frequency,
            reverse_barrier: class.reverse_barrier,
            reverse_frequency: class.reverse_frequency,
            level: class.level,
            start: class.start,
            end: class.end,
        }
    }
}
