//! How the tensors follow a small strain ε. It acts in two ways.
//!
//! It stretches every displacement by 1 + ε, which gives the *geometric* part, δL = ε L + L ε. And it changes each
//! conductance by δ ln c = β (P − ⟨P⟩):ε, where ⟨P⟩ is what keeps P_v and P_s normalised. L is a minimum over the
//! potentials, so to first order they may be held where they are:
//!
//! ```text
//! δL = Σ_edges δ ln c · c (d + Δη) ⊗ (d + Δη) / N
//! ```
//!
//! One unstrained solution thus gives the response to every strain. The members of a class add the same but for a
//! rotation, so the sum takes one of each, and is averaged over the point group at the end.
//!
//! | File | Step |
//! |---|---|
//! | `exponents` | δ ln c for each class, and δκ |
//! | `lone` | that sum for Dv, and how the harmonic positions move |
//! | `circuit`, `outside` | that sum with a solute, where the Green function's derivative stands for the endless outside |
//! | `attempt`, `sweep` | its error at one temperature; many temperatures, to a given accuracy |
//!
//! The paper leaves strain to its outlook. For Dv this is the elastodiffusion tensor of Trinkle, Phil. Mag. 96, 2714 (2016).

mod attempt;
mod circuit;
mod exponents;
mod lone;
mod outside;
mod sweep;

use nalgebra::{Matrix3, Vector3};

pub use self::lone::LoneResponse;
pub(super) use self::outside::OutsideSlopes;
use super::error_bound::yardsticks_of;
use super::levels::Dipoles;
use super::tensors::Transport;
use crate::crystal::tensors::{MANDEL_FACTORS, Mandel, Rank4, Rank4Mean, Turnings, from_mandel, rank4};
use crate::defect::Graph;
use crate::math::{largest, relative_to_truth};
use crate::pair::Census;

/// What a strain acts on, at any temperature.
pub struct Strainable<'a> {
    /// The lone defect.
    pub graph: &'a Graph,
    /// The counts of its states, and of the solute's sites.
    pub census: &'a Census,
    /// Those of every class.
    pub dipoles: Dipoles,
    /// How the point group acts on them.
    pub turnings: Turnings,
    /// The mean over that group.
    pub mean: Rank4Mean,
    /// The inverse of 1 + ε, for the strain that the crystal has already.
    unstretch: Matrix3<f64>,
}

/// A tensor with its derivative by the strain, both in m²/s.
#[derive(Clone, Copy)]
pub struct Responding {
    /// The tensor.
    pub value: Matrix3<f64>,
    /// A bound on the error of each of its elements.
    pub value_error: Matrix3<f64>,
    /// The derivative.
    pub slope: Rank4,
    /// The same for that.
    pub slope_error: Rank4,
    /// Whether it is too small for a double along a direction in which something does move.
    pub underflows: bool,
}

/// All four tensors, or Dv alone.
#[derive(Clone, Copy)]
pub struct Responses {
    /// Dv.
    pub dv: Responding,
    /// Lss, Lsv and L1vv.
    pub of_solute: Option<[Responding; 3]>,
}

/// The part of the derivatives of Lss, Lsv and L1vv that comes from the conductances.
pub struct EnergeticPart {
    /// For each.
    pub slopes: [Rank4; 3],
    /// A bound on the error of any element, in the yardsticks of the tensor itself.
    pub error: f64,
}

impl<'a> Strainable<'a> {
    /// `strain` is the one that the graph is stretched by.
    pub fn new(graph: &'a Graph, census: &'a Census, dipoles: Dipoles, strain: &Mandel) -> Self {
        let turnings = Turnings::new(&graph.symmetry.cartesian);
        Self {
            graph,
            census,
            dipoles,
            mean: Rank4Mean::new(&graph.symmetry.cartesian, &turnings),
            turnings,
            unstretch: (Matrix3::identity() + from_mandel(strain)).try_inverse().unwrap_or_default(),
        }
    }

    /// Lss, Lsv and L1vv with their whole derivatives.
    pub fn completed(&self, transport: &Transport, energetic: &EnergeticPart) -> [Responding; 3] {
        let Transport { dv, lsv, l1vv, solute, error, .. } = transport;
        let lss = &solute.lss;
        let diagonal = |tensors: &[&Matrix3<f64>]| {
            tensors.iter().fold(Vector3::zeros(), |largest, tensor| tensor.diagonal().abs().sup(&largest))
        };
        let with_diagonals =
            [(lss, diagonal(&[lss])), (lsv, diagonal(&[lss, lsv])), (l1vv, diagonal(&[dv, lss, l1vv]))];
        std::array::from_fn(|index| {
            let (value, diagonal) = with_diagonals[index];
            let yardsticks = yardsticks_of(value, diagonal);
            let whole = self.with_geometric_part(
                *value,
                yardsticks * *error,
                energetic.slopes[index],
                yardsticks * energetic.error,
            );
            Responding { underflows: transport.underflows, ..whole }
        })
    }

    /// Under a strain already, L = F L̃ Fᵀ with F = 1 + ε, and so the geometric part is δε F⁻¹ L + L F⁻¹ δε.
    fn with_geometric_part(
        &self,
        value: Matrix3<f64>,
        value_error: Matrix3<f64>,
        energetic: Rank4,
        energetic_error: Matrix3<f64>,
    ) -> Responding {
        let geometric = |tensor: &Matrix3<f64>, unstretch: &Matrix3<f64>, component: usize| {
            let stretch = from_mandel(&Mandel::ith(component, 1.0)) * unstretch;
            stretch * tensor + tensor * stretch.transpose()
        };
        Responding {
            value,
            value_error,
            slope: energetic + rank4(|component| geometric(&value, &self.unstretch, component)),
            slope_error: rank4(|component| {
                energetic_error + geometric(&value_error, &self.unstretch.abs(), component)
            }),
            underflows: false,
        }
    }
}

impl Responding {
    /// Whether every number fits in a double. An error may be infinite.
    pub fn is_finite(&self) -> bool {
        self.slope.iter().all(|element| element.is_finite())
    }
}

impl Responses {
    /// Whether a tensor is too small for a double.
    pub fn underflows(&self) -> bool {
        self.of_solute.iter().flatten().chain([&self.dv]).any(|own| own.underflows)
    }

    /// The error of each derivative over its largest element. For Lsv that of Lss counts too, and for L1vv those of Dv
    /// and Lss.
    pub fn error(&self) -> f64 {
        relative_to_truth(self.bound())
    }

    /// The same over the elements as they were computed.
    fn bound(&self) -> f64 {
        let size = |tensor: &Rank4| {
            let plain =
                tensor.iter().enumerate().map(|(index, element)| element.abs() / MANDEL_FACTORS[index / 9]);
            largest(plain.map(|size| if size.is_nan() { f64::INFINITY } else { size }))
        };
        let relative = |own: &Responding, others: &[&Responding]| {
            let yardstick = largest(others.iter().chain([&own]).map(|tensor| size(&tensor.slope)));
            if yardstick > 0.0 { size(&own.slope_error) / yardstick } else { 0.0 }
        };
        let of_solute = self.of_solute.iter().flat_map(|[lss, lsv, l1vv]| {
            [relative(lss, &[]), relative(lsv, &[lss]), relative(l1vv, &[&self.dv, lss])]
        });
        largest(of_solute.chain([relative(&self.dv, &[])]))
    }
}
