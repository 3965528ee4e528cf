//! One member of a class, in the fields that an entry would have for it.

use serde::Serialize;

use super::problem::{Position, Site};
use super::states::{AtomMove, State};

/// The position fields of an entry; which are present depends on the kind.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Member {
    /// A site.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub at: Option<Position>,
    /// Where the solute is.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub solute: Option<Position>,
    /// The vacancy's site.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub vacancy: Option<Position>,
    /// Where the vacancy starts.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub from: Option<Position>,
    /// Where the vacancy ends.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub to: Option<Position>,
    /// A state's vacant sites.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub vacant: Option<Vec<Position>>,
    /// A state's added atoms.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub atoms: Option<Vec<Site>>,
    /// The state that a jump starts in.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub start: Option<State>,
    /// The atoms that it moves.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub moves: Option<Vec<AtomMove>>,
}

/// A field of a [`Member`] that holds one position.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum PositionField {
    At,
    Solute,
    Vacancy,
    From,
    To,
}

impl Member {
    /// The member that is a state.
    pub(crate) fn of_state(State { solute, vacant, atoms }: State) -> Self {
        let vacant = Some(vacant).filter(|sites| !sites.is_empty());
        Self { solute, vacant, atoms: Some(atoms).filter(|atoms| !atoms.is_empty()), ..Self::default() }
    }

    /// The member that is a jump from a state.
    pub(crate) fn of_jump(start: State, moves: Vec<AtomMove>) -> Self {
        Self { start: Some(start), moves: Some(moves), ..Self::default() }
    }

    /// The state that it is, or that it starts in.
    pub(crate) fn state(&self) -> State {
        self.start.clone().unwrap_or_else(|| State {
            solute: self.solute.clone(),
            vacant: self.vacant.clone().unwrap_or_default(),
            atoms: self.atoms.clone().unwrap_or_default(),
        })
    }

    pub(crate) fn position(&self, field: PositionField) -> Option<&Position> {
        match field {
            PositionField::At => &self.at,
            PositionField::Solute => &self.solute,
            PositionField::Vacancy => &self.vacancy,
            PositionField::From => &self.from,
            PositionField::To => &self.to,
        }
        .as_ref()
    }

    /// With one more position.
    pub(crate) fn with(mut self, field: PositionField, position: Position) -> Self {
        let slot = match field {
            PositionField::At => &mut self.at,
            PositionField::Solute => &mut self.solute,
            PositionField::Vacancy => &mut self.vacancy,
            PositionField::From => &mut self.from,
            PositionField::To => &mut self.to,
        };
        *slot = Some(position);
        self
    }
}

impl PositionField {
    /// As the document spells it.
    pub fn name(self) -> &'static str {
        match self {
            Self::At => "at",
            Self::Solute => "solute",
            Self::Vacancy => "vacancy",
            Self::From => "from",
            Self::To => "to",
        }
    }
}
