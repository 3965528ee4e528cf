//! What the methods of [`Solver`](crate::solver::Solver) return, as plain data that serialises to the JSON which the
//! program and the JavaScript package give.

pub use crate::formats::open::Opened;
pub use crate::report::curves::Report;
pub use crate::report::ranking::{Effect, Ranking, Sensitivity};
pub use crate::solver::results::{
    Analysis, Class, Derivative, DistinctSite, GreenRequest, GreenTable, GreenValue, NeighbourShell,
    Neighbours, NetworkSummary, Origin, Point, SitePair, Solution, SpaceGroup, Tensor,
};
pub use crate::solver::suggestions::Suggestion;
