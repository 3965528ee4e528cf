//! One member of a class, in the fields that an entry would have for it.

use serde::Serialize;

use super::problem::Position;

/// The position fields of an entry; which are present depends on the kind.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Member {
    /// A site.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub at: Option<Position>,
    /// The solute's site.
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
