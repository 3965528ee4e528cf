//! What the methods of [`Solver`](crate::solver::Solver) return, as plain data that serialises to the JSON which the
//! program and the JavaScript package give.

pub use crate::formats::open::Opened;
pub use crate::report::curves::{Direction, Report};
pub use crate::report::elastodiffusion::{
    ActivationVolume, Elastodiffusion, ElastodiffusionPoint, VoigtComponent, VoigtResponse,
};
pub use crate::report::friction::{FrictionPoint, InternalFriction};
pub use crate::report::ranking::{Effect, Mover, Ranking, Sensitivity};
pub use crate::simulation::types::{Estimate, SimulationResult};
pub use crate::solver::results::{
    Analysis, AtomRole, Class, ClassVolume, Derivative, DistinctSite, GreenRequest, GreenTable, GreenValue,
    NeighbourShell, Neighbours, NetworkSummary, Origin, Pathway, PathwayStep, Picture, PictureAtom, Point,
    Relaxation, RelaxationMode, ResponsePoint, SitePair, Solution, SpaceGroup, StrainResponse, Tensor,
    Tensor4, Volumes, Whereabouts,
};
pub use crate::solver::suggestions::Suggestion;
