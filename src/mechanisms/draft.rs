//! States and jumps as a mechanism sketches them, with many members of each class, and the document that is left when
//! one of each is kept.

use super::host::{Host, Point, SAME};
use crate::document::lists::{self, Numbers};
use crate::document::{AtomMove, ClassKind, Defect, Member, Problem, Site, State};
use crate::editing::network::without_network;
use crate::solver::Solver;
use crate::{Code, Error, Result, limits};

/// A state, as points.
#[derive(Clone, Default)]
pub struct Sketch {
    pub solute: Option<Point>,
    pub vacant: Vec<Point>,
    /// Each with the name of its species.
    pub atoms: Vec<(String, Point)>,
}

impl Sketch {
    /// With these sites vacant, and nothing else.
    pub fn vacant(sites: &[Point]) -> Self {
        Self { vacant: sites.to_vec(), ..Self::default() }
    }

    /// With one more added atom.
    pub fn with_atom(mut self, species: &str, at: Point) -> Self {
        self.atoms.push((species.to_owned(), at));
        self
    }

    /// With the solute.
    pub fn with_solute(self, at: Point) -> Self {
        Self { solute: Some(at), ..self }
    }
}

/// Whether two points are one.
pub fn is_same(a: &Point, b: &Point) -> bool {
    (a - b).norm() < SAME
}

/// A document in the making.
pub struct Draft<'a> {
    host: &'a Host<'a>,
    problem: Problem,
}

impl<'a> Draft<'a> {
    /// `name` is the defect's.
    pub fn new(host: &'a Host, name: &str) -> Self {
        let defect = Some(Defect { name: Some(name.to_owned()), ..Defect::default() });
        Self { host, problem: Problem { version: 2, defect, ..without_network(host.crystal.given.clone()) } }
    }

    /// Adds a state: of the lone defect, or with the solute if it has one.
    pub fn state(&mut self, state: &Sketch) {
        self.state_with(state, Numbers::default());
    }

    /// Says that a state does not exist.
    pub fn remove_state(&mut self, state: &Sketch) {
        self.state_with(state, Numbers::new(None, Some(0.0)));
    }

    fn state_with(&mut self, state: &Sketch, numbers: Numbers) {
        let kind = if state.solute.is_some() { ClassKind::SoluteState } else { ClassKind::DefectState };
        let member = Member::of_state(self.written(state));
        lists::push(&mut self.problem, kind, &member, numbers);
    }

    /// Adds a jump, given by where each atom that moves starts and ends.
    pub fn jump(&mut self, start: &Sketch, moves: &[[Point; 2]]) {
        let kind = if start.solute.is_some() { ClassKind::SoluteJump } else { ClassKind::DefectJump };
        let written =
            |[from, to]: &[Point; 2]| AtomMove { from: self.host.position(from), to: self.host.position(to) };
        let member = Member::of_jump(self.written(start), moves.iter().map(written).collect());
        lists::push(&mut self.problem, kind, &member, Numbers::default());
    }

    /// Refuses a sketch that has grown far past what any document may hold, before it grows further.
    pub fn check_size(&self) -> Result<()> {
        let of_defect = self.problem.defect.as_ref().map_or(0, |defect| defect.jumps.len());
        if of_defect + self.problem.solute.as_ref().map_or(0, |solute| solute.jumps.len())
            <= 2 * limits::JUMPS
        {
            return Ok(());
        }
        let message = format!(
            "This makes more than the limit of {} jumps in a cell. Shorten the cutoff.",
            limits::JUMPS
        );
        Err(Error::too_large("cutoff", message))
    }

    /// Has the solute stand in for a species, unless the options name another.
    pub fn solute_replaces(&mut self, species: &str) {
        self.problem.solute.get_or_insert_default().replaces = Some(species.to_owned());
    }

    fn written(&self, Sketch { solute, vacant, atoms }: &Sketch) -> State {
        let atom = |(species, at): &(String, Point)| Site {
            species: species.clone(),
            position: self.host.position(at),
        };
        State {
            solute: solute.map(|at| self.host.position(&at)),
            vacant: vacant.iter().map(|at| self.host.position(at)).collect(),
            atoms: atoms.iter().map(atom).collect(),
        }
    }

    /// The least dimension of the nets that its jumps make.
    pub fn dimension(&self, solver: &mut Solver) -> Result<usize> {
        let geometry = solver.kept.least_geometry(&self.problem)?;
        Ok(geometry.graph().nets(&geometry.all_on()).dimension())
    }

    /// The document, with the first member of each class.
    pub fn finish(mut self, solver: &mut Solver) -> Result<Problem> {
        let (host, options) = (self.host, self.host.options);
        self.check_size()?;
        if let Some(name) = &options.replaces {
            self.solute_replaces(&host.crystal.species[host.species_named(name, "replaces")?]);
        }
        let geometry = solver.kept.least_geometry(&self.problem).map_err(|refusal| Error {
            path: "kind".into(),
            message: format!(
                "The {} cannot be written for this crystal. {}",
                options.kind.title(),
                refusal.message
            ),
            ..refusal
        })?;
        if geometry.graph().nets(&geometry.all_on()).dimension() == 0 {
            let message = format!(
                "With these choices the {} stays in closed cages. Raise the cutoff, or choose another axis or other voids.",
                options.kind.title()
            );
            return Err(Error::new(Code::Disconnected, "kind", message));
        }
        if options.range.is_some() {
            if geometry.alloy.species.is_none() {
                return Err(Error::invalid(
                    "range",
                    "There is no solute to have a range. Say which species it replaces.",
                ));
            }
            self.problem.solute.get_or_insert_default().range = options.range;
        }

        let mut problem = self.problem.clone();
        lists::remove(&mut problem, &|_| true);
        let mut is_written = vec![false; geometry.catalogue.items.len()];
        for entry in lists::all(&self.problem) {
            if !std::mem::replace(&mut is_written[geometry.classify(&entry)?.class], true) {
                lists::push(&mut problem, entry.kind, &entry.member, entry.numbers);
            }
        }
        solver.kept.geometry(&problem)?;
        Ok(problem)
    }
}
