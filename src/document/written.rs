//! Between each type of entry and the member and numbers that it holds.

use super::entries::{ExchangeEntry, PairEntry, SiteEntry, SoluteJumpEntry, VacancyJumpEntry};
use super::lists::Numbers;
use super::member::Member;
use super::member::PositionField::{At, From, Solute, To, Vacancy};
use super::states::{DefectJumpEntry, DefectStateEntry, SoluteStateEntry, State};

/// One of the document's lists, whatever the type of its entries.
pub(crate) trait List {
    fn read(&self, index: usize) -> Option<(Member, Numbers)>;
    /// Gives the new entry's index.
    fn append(&mut self, member: Member, numbers: Numbers) -> usize;
    fn replace(&mut self, index: usize, member: Member, numbers: Numbers);
    fn keep(&mut self, stays: &[bool]);
}

impl<T: Written> List for Vec<T> {
    fn read(&self, index: usize) -> Option<(Member, Numbers)> {
        self.get(index).map(Written::read)
    }

    fn append(&mut self, member: Member, numbers: Numbers) -> usize {
        self.push(T::write(member, numbers));
        self.len() - 1
    }

    fn replace(&mut self, index: usize, member: Member, numbers: Numbers) {
        self[index] = T::write(member, numbers);
    }

    fn keep(&mut self, stays: &[bool]) {
        let mut stays = stays.iter();
        self.retain(|_| stays.next() != Some(&false));
    }
}

/// An entry as the document writes it.
trait Written {
    fn read(&self) -> (Member, Numbers);
    fn write(member: Member, numbers: Numbers) -> Self;
}

impl Written for SiteEntry {
    fn read(&self) -> (Member, Numbers) {
        (
            Member::default().with(At, self.at.clone()),
            Numbers::new(self.energy, self.prefactor).with_dipole(self.dipole.clone()),
        )
    }

    fn write(member: Member, numbers: Numbers) -> Self {
        Self {
            at: member.at.unwrap_or_default(),
            energy: numbers.energy,
            prefactor: numbers.factor,
            dipole: numbers.dipole,
        }
    }
}

impl Written for PairEntry {
    fn read(&self) -> (Member, Numbers) {
        (
            Member::default().with(Solute, self.solute.clone()).with(Vacancy, self.vacancy.clone()),
            Numbers::new(self.energy, self.prefactor).with_dipole(self.dipole.clone()),
        )
    }

    fn write(member: Member, numbers: Numbers) -> Self {
        Self {
            solute: member.solute.unwrap_or_default(),
            vacancy: member.vacancy.unwrap_or_default(),
            energy: numbers.energy,
            prefactor: numbers.factor,
            dipole: numbers.dipole,
        }
    }
}

impl Written for VacancyJumpEntry {
    fn read(&self) -> (Member, Numbers) {
        (
            Member::default().with(From, self.from.clone()).with(To, self.to.clone()),
            Numbers::new(self.barrier, self.frequency).with_dipole(self.dipole.clone()),
        )
    }

    fn write(member: Member, numbers: Numbers) -> Self {
        Self {
            from: member.from.unwrap_or_default(),
            to: member.to.unwrap_or_default(),
            barrier: numbers.energy,
            frequency: numbers.factor,
            dipole: numbers.dipole,
        }
    }
}

impl Written for SoluteJumpEntry {
    fn read(&self) -> (Member, Numbers) {
        let member = match &self.start {
            Some(start) => Member::of_jump(start.clone(), self.moves.clone()),
            None => Member::default()
                .with(Solute, self.solute.clone())
                .with(From, self.from.clone())
                .with(To, self.to.clone()),
        };
        (
            member,
            Numbers {
                energy: self.barrier,
                factor: self.frequency,
                inherit: self.inherit,
                dipole: self.dipole.clone(),
            },
        )
    }

    fn write(member: Member, numbers: Numbers) -> Self {
        Self {
            solute: member.solute.unwrap_or_default(),
            from: member.from.unwrap_or_default(),
            to: member.to.unwrap_or_default(),
            start: member.start,
            moves: member.moves.unwrap_or_default(),
            barrier: numbers.energy,
            frequency: numbers.factor,
            dipole: numbers.dipole,
            inherit: numbers.inherit,
        }
    }
}

impl Written for ExchangeEntry {
    fn read(&self) -> (Member, Numbers) {
        (
            Member::default().with(Solute, self.solute.clone()).with(Vacancy, self.vacancy.clone()),
            Numbers {
                energy: self.barrier,
                factor: self.frequency,
                inherit: self.inherit,
                dipole: self.dipole.clone(),
            },
        )
    }

    fn write(member: Member, numbers: Numbers) -> Self {
        Self {
            solute: member.solute.unwrap_or_default(),
            vacancy: member.vacancy.unwrap_or_default(),
            barrier: numbers.energy,
            frequency: numbers.factor,
            dipole: numbers.dipole,
            inherit: numbers.inherit,
        }
    }
}

impl Written for DefectStateEntry {
    fn read(&self) -> (Member, Numbers) {
        let state = State { solute: None, vacant: self.vacant.clone(), atoms: self.atoms.clone() };
        (Member::of_state(state), Numbers::new(self.energy, self.prefactor).with_dipole(self.dipole.clone()))
    }

    fn write(member: Member, numbers: Numbers) -> Self {
        let State { vacant, atoms, .. } = member.state();
        Self { vacant, atoms, energy: numbers.energy, prefactor: numbers.factor, dipole: numbers.dipole }
    }
}

impl Written for DefectJumpEntry {
    fn read(&self) -> (Member, Numbers) {
        (
            Member::of_jump(self.start.clone(), self.moves.clone()),
            Numbers::new(self.barrier, self.frequency).with_dipole(self.dipole.clone()),
        )
    }

    fn write(member: Member, numbers: Numbers) -> Self {
        Self {
            start: member.start.unwrap_or_default(),
            moves: member.moves.unwrap_or_default(),
            barrier: numbers.energy,
            frequency: numbers.factor,
            dipole: numbers.dipole,
        }
    }
}

impl Written for SoluteStateEntry {
    fn read(&self) -> (Member, Numbers) {
        let state = State {
            solute: Some(self.solute.clone()),
            vacant: self.vacant.clone(),
            atoms: self.atoms.clone(),
        };
        (Member::of_state(state), Numbers::new(self.energy, self.prefactor).with_dipole(self.dipole.clone()))
    }

    fn write(member: Member, numbers: Numbers) -> Self {
        let State { solute, vacant, atoms } = member.state();
        Self {
            solute: solute.unwrap_or_default(),
            vacant,
            atoms,
            energy: numbers.energy,
            prefactor: numbers.factor,
            dipole: numbers.dipole,
        }
    }
}
