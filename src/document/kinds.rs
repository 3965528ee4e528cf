//! The one table of the kinds of entry. All other code, in Rust and in TypeScript, asks this table and lists no kinds.

use serde::Serialize;

use super::member::PositionField as Field;
use super::problem::Problem;
use super::written::List;

/// What a class holds, and so which list of the document takes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub enum ClassKind {
    /// `vacancy.sites`
    VacancySite,
    /// `vacancy.jumps`
    VacancyJump,
    /// `solute.sites`
    SoluteSite,
    /// `solute.pairs`
    Pair,
    /// `solute.jumps`
    SoluteJump,
    /// `solute.exchanges`
    Exchange,
    /// `defect.states`
    DefectState,
    /// `defect.jumps`
    DefectJump,
    /// `solute.states`
    SoluteState,
}

/// What a class is to the solver. Each role's numbers depend only on those of the roles before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) enum Role {
    /// A state of the lone defect.
    LoneState,
    /// A jump of the lone defect.
    LoneJump,
    /// A site of the lone solute.
    SoluteSite,
    /// A state of the two together.
    Pair,
    /// A jump of the two together.
    PairJump,
}

impl Role {
    pub const ALL: [Self; 5] =
        [Self::LoneState, Self::LoneJump, Self::SoluteSite, Self::Pair, Self::PairJump];

    pub fn is_jump(self) -> bool {
        matches!(self, Self::LoneJump | Self::PairJump)
    }

    /// Whether it belongs to the solute, so that a tracer has no entry for it.
    pub fn is_of_solute(self) -> bool {
        !matches!(self, Self::LoneState | Self::LoneJump)
    }
}

/// One row of the table.
#[derive(Serialize)]
pub(crate) struct KindOfEntry {
    #[serde(skip)]
    pub kind: ClassKind,
    /// Of its list in the document.
    pub path: &'static str,
    /// What one entry is called. Worksheets store this name, so it never changes.
    pub name: &'static str,
    /// What the list is called.
    pub heading: &'static str,
    pub role: Role,
    /// The fields that say where the solute is, where the vacancy starts, and where the vacancy ends. A member that is
    /// given by a state has none of them.
    pub positions: [Option<Field>; 3],
    /// The list, unless the document lacks it.
    #[serde(skip)]
    pub list: fn(&Problem) -> Option<&dyn List>,
    /// The list, which is made if the document lacks it.
    #[serde(skip)]
    pub list_mut: fn(&mut Problem) -> &mut dyn List,
}

/// In the order of [`ClassKind`].
pub(crate) static KINDS: [KindOfEntry; 9] = [
    KindOfEntry {
        kind: ClassKind::VacancySite,
        path: "vacancy.sites",
        name: "vacancy site",
        heading: "Vacancy sites",
        role: Role::LoneState,
        positions: [None, Some(Field::At), None],
        list: |problem| Some(&problem.vacancy.as_ref()?.sites),
        list_mut: |problem| &mut problem.vacancy.get_or_insert_default().sites,
    },
    KindOfEntry {
        kind: ClassKind::VacancyJump,
        path: "vacancy.jumps",
        name: "vacancy jump",
        heading: "Vacancy jumps",
        role: Role::LoneJump,
        positions: [None, Some(Field::From), Some(Field::To)],
        list: |problem| Some(problem.vacancy.as_ref()?.jumps.as_ref()?),
        list_mut: |problem| problem.vacancy.get_or_insert_default().jumps.get_or_insert_default(),
    },
    KindOfEntry {
        kind: ClassKind::SoluteSite,
        path: "solute.sites",
        name: "solute site",
        heading: "Solute sites",
        role: Role::SoluteSite,
        positions: [Some(Field::At), None, None],
        list: |problem| Some(&problem.solute.as_ref()?.sites),
        list_mut: |problem| &mut problem.solute.get_or_insert_default().sites,
    },
    KindOfEntry {
        kind: ClassKind::Pair,
        path: "solute.pairs",
        name: "pair",
        heading: "Solute–vacancy pairs",
        role: Role::Pair,
        positions: [Some(Field::Solute), Some(Field::Vacancy), None],
        list: |problem| Some(&problem.solute.as_ref()?.pairs),
        list_mut: |problem| &mut problem.solute.get_or_insert_default().pairs,
    },
    KindOfEntry {
        kind: ClassKind::SoluteJump,
        path: "solute.jumps",
        name: "jump near solute",
        heading: "Jumps near the solute",
        role: Role::PairJump,
        positions: [Some(Field::Solute), Some(Field::From), Some(Field::To)],
        list: |problem| Some(&problem.solute.as_ref()?.jumps),
        list_mut: |problem| &mut problem.solute.get_or_insert_default().jumps,
    },
    KindOfEntry {
        kind: ClassKind::Exchange,
        path: "solute.exchanges",
        name: "exchange",
        heading: "Solute–vacancy exchanges",
        role: Role::PairJump,
        positions: [Some(Field::Solute), Some(Field::Vacancy), None],
        list: |problem| Some(&problem.solute.as_ref()?.exchanges),
        list_mut: |problem| &mut problem.solute.get_or_insert_default().exchanges,
    },
    KindOfEntry {
        kind: ClassKind::DefectState,
        path: "defect.states",
        name: "defect state",
        heading: "States of the defect",
        role: Role::LoneState,
        positions: [None; 3],
        list: |problem| Some(&problem.defect.as_ref()?.states),
        list_mut: |problem| &mut problem.defect.get_or_insert_default().states,
    },
    KindOfEntry {
        kind: ClassKind::DefectJump,
        path: "defect.jumps",
        name: "defect jump",
        heading: "Jumps of the defect",
        role: Role::LoneJump,
        positions: [None; 3],
        list: |problem| Some(&problem.defect.as_ref()?.jumps),
        list_mut: |problem| &mut problem.defect.get_or_insert_default().jumps,
    },
    KindOfEntry {
        kind: ClassKind::SoluteState,
        path: "solute.states",
        name: "state with solute",
        heading: "States with the solute",
        role: Role::Pair,
        positions: [None; 3],
        list: |problem| Some(&problem.solute.as_ref()?.states),
        list_mut: |problem| &mut problem.solute.get_or_insert_default().states,
    },
];

impl ClassKind {
    /// Its row of the table.
    pub(crate) fn row(self) -> &'static KindOfEntry {
        &KINDS[self as usize]
    }

    /// The document's list for this kind, as in `solute.pairs`.
    pub fn list(self) -> &'static str {
        self.row().path
    }

    /// Whether its entries have a barrier and a frequency, rather than an energy and a prefactor.
    pub fn is_jump(self) -> bool {
        self.role().is_jump()
    }

    /// A name for people, as in `vacancy jump`.
    pub(crate) fn name(self) -> &'static str {
        self.row().name
    }

    pub(crate) fn role(self) -> Role {
        self.row().role
    }
}

#[cfg(test)]
mod tests {
    use super::KINDS;

    #[test]
    fn each_kind_is_in_its_own_row() {
        assert!(KINDS.iter().enumerate().all(|(index, row)| row.kind as usize == index));
    }

    /// With `UPDATE` set, this writes the file.
    #[test]
    fn the_web_has_the_same_table() {
        fn json(value: &impl serde::Serialize) -> String {
            serde_json::to_string(value).unwrap()
        }
        let rows: Vec<String> =
            KINDS.iter().map(|row| format!("  {}: {},\n", json(&row.kind), json(row))).collect();
        let table = format!(
            "// Written from src/document/kinds.rs by `UPDATE=1 cargo test --lib kinds`.\n\nexport const TABLE = {{\n{}}} as const;\n",
            rows.concat()
        );
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/www/shared/kinds.generated.ts");
        if std::env::var_os("UPDATE").is_some() {
            std::fs::write(path, &table).unwrap();
        }
        assert_eq!(std::fs::read_to_string(path).unwrap(), table, "run: UPDATE=1 cargo test --lib kinds");
    }
}
