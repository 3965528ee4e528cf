//! What the solver returns, as plain data.

mod analysis;
mod green;
mod scene;
mod strain;
mod transport;

pub use analysis::{
    Analysis, Class, DistinctSite, NeighbourShell, Neighbours, NetworkSummary, Origin, SpaceGroup,
};
pub use green::{GreenRequest, GreenTable, GreenValue, SitePair, Whereabouts};
pub use scene::{AtomRole, Pathway, PathwayStep, Picture, PictureAtom, Scene, SceneAtom};
pub use strain::{ClassVolume, Relaxation, RelaxationMode, ResponsePoint, StrainResponse, Tensor4, Volumes};
pub use transport::{Derivative, Point, Solution, Tensor};
