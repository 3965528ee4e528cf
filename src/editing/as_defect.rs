//! A vacancy on a `network`, written as a `defect`, so that it can be given states and jumps that a network cannot hold.

use crate::Result;
use crate::document::kinds::Role;
use crate::document::lists::{self, Entry, Numbers};
use crate::document::{AtomMove, ClassKind, Defect, Member, Problem, State};
use crate::solver::Solver;

/// The same problem in the other form.
pub(crate) fn as_defect(solver: &mut Solver, problem: &Problem) -> Result<Problem> {
    let geometry = solver.kept.geometry(problem)?;
    let vacancy = problem.vacancy.clone().unwrap_or_default();
    let defect = Defect {
        name: Some("vacancy".into()),
        formation: vacancy.formation,
        concentration: vacancy.concentration,
        ..Defect::default()
    };
    let mut converted = problem.clone();
    lists::remove(&mut converted, &|_| true);
    (converted.version, converted.network, converted.vacancy, converted.defect) =
        (2, None, None, Some(defect));
    converted.solute.iter_mut().for_each(|solute| (solute.shells, solute.neighbours) = (None, None));

    let mut is_listed = vec![false; geometry.catalogue.items.len()];
    for entry in lists::all(problem) {
        is_listed[geometry.classify(&entry)?.class] = true;
        let Entry { kind, member, numbers, .. } = entry;
        push(&mut converted, kind, member, numbers);
    }
    // A defect has only the states and jumps that are listed.
    for (class, item) in geometry
        .catalogue
        .items
        .iter()
        .enumerate()
        .filter(|(class, item)| !is_listed[*class] && !item.role.is_of_solute())
    {
        push(&mut converted, geometry.kind(class), geometry.member(item), Numbers::default());
    }
    Ok(converted)
}

/// Adds an entry of a network to a document that has a `defect`. In an exchange, the vacancy ends on the solute's site.
fn push(problem: &mut Problem, kind: ClassKind, member: Member, numbers: Numbers) {
    let [solute, start, end] = kind.row().positions.map(|field| member.position(field?).cloned());
    let state = State { solute: solute.clone(), vacant: start.iter().cloned().collect(), atoms: Vec::new() };
    let moves = vec![AtomMove { from: end.or(solute).unwrap_or_default(), to: start.unwrap_or_default() }];
    let (kind, member) = match kind.role() {
        Role::SoluteSite => (kind, member),
        Role::LoneState => (ClassKind::DefectState, Member::of_state(state)),
        Role::Pair => (ClassKind::SoluteState, Member::of_state(state)),
        Role::LoneJump => (ClassKind::DefectJump, Member::of_jump(state, moves)),
        Role::PairJump => (ClassKind::SoluteJump, Member::of_jump(state, moves)),
    };
    lists::push(problem, kind, &member, numbers);
}
