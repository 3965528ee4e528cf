//! The rates at one temperature, and the displacement that each jump counts for.

use nalgebra::{Matrix3, Vector3};

use crate::crystal::Span;
use crate::defect::Graph;
use crate::document::Problem;
use crate::error::{Error, Result};
use crate::math::cholesky::Symmetric;
use crate::pair::{Alloy, Pair, Standing};
use crate::solver::Solver;
use crate::solver::rates::Rates;

/// A jump that is on never has a smaller scaled conductance, so that underflow shows as stiffness.
const LEAST_CONDUCTANCE: f64 = 1e-200;
/// Relative to the largest, a smaller eigenvalue is zero.
const NULL: f64 = 1e-12;

/// A vector for the solute, and one for the defect.
pub(super) type Steps = [Vector3<f64>; 2];

pub(super) struct Model {
    rates: Rates,
    pub temperature: f64,
    /// Conductances are in units of exp(ln_scale) THz.
    pub ln_scale: f64,
    /// How many cells the solute's influence extends along each lattice vector.
    pub range: [i32; 3],
    /// The pairs that are on no sheet, such as mixed dumbbells.
    pub off_sheet: Vec<Pair>,
    /// The defect alone, far from the solute.
    pub defect: MemorylessWalk,
    /// The solute, were a defect always at hand.
    pub solute: MemorylessWalk,
}

/// One species walking over its nodes with no memory. The solver has its own, and this shares nothing with it.
#[derive(Default)]
pub(super) struct MemorylessWalk {
    /// What takes each node to its harmonic position, at which it has no drift. Moving the nodes there changes no
    /// transport, and spares the simulation the drift's noise.
    shifts: Vec<Vector3<f64>>,
    /// Σ c d ⊗ d / 2N, in scaled units.
    pub diffusivity: Matrix3<f64>,
}

/// A jump of such a walk, in one direction.
struct WalkJump {
    span: Span,
    displacement: Vector3<f64>,
    conductance: f64,
}

impl Model {
    pub fn new(solver: &mut Solver, problem: &Problem, temperature: Option<f64>) -> Result<Self> {
        let temperature = temperature.or(problem.temperatures.first().copied()).ok_or_else(|| {
            Error::invalid("temperature", "Give a temperature in K, here or in the problem's `temperatures`.")
        })?;
        let rates = solver.rates(problem, temperature)?;
        let geometry = rates.geometry.clone();
        let (graph, space) = (geometry.graph(), &geometry.space);
        let near: Vec<&Pair> = space.real_pairs().collect();

        let mut range = [0; 3];
        // Any solute has pairs, and then their conductances are the ones that must not overflow.
        let of_lone_defect =
            (0..graph.jumps.len()).filter(|_| near.is_empty()).map(|jump| rates.ln_bare_conductance(jump));
        let mut ln_scale = of_lone_defect.fold(f64::NEG_INFINITY, f64::max);
        for pair in &near {
            range = std::array::from_fn(|axis| pair.defect.cell[axis].abs().max(range[axis]));
            ln_scale = graph
                .jumps_from(pair.defect.node)
                .map(|jump| rates.ln_conductance(pair, jump))
                .fold(ln_scale, f64::max);
        }
        let alloy = &geometry.alloy;
        let off_sheet =
            space.real_pairs().filter(|pair| alloy.standing(pair) == Standing::OffSheet).copied().collect();
        let mut model = Self {
            rates,
            temperature,
            ln_scale,
            range,
            off_sheet,
            defect: Default::default(),
            solute: Default::default(),
        };
        model.defect = MemorylessWalk::new(graph.state_count(), &model.jumps_of_defect(), alloy.site_count);
        model.solute = MemorylessWalk::new(
            alloy.mechanism.positions.count(),
            &model.jumps_of_solute(&near),
            alloy.site_count,
        );
        Ok(model)
    }

    pub fn alloy(&self) -> &Alloy {
        &self.rates.geometry.alloy
    }

    pub fn graph(&self) -> &Graph {
        self.rates.geometry.graph()
    }

    /// 2 or 3.
    pub fn dimension(&self) -> usize {
        self.graph().centres.dimension
    }

    /// Scaled; 0 for a jump that is off.
    pub fn conductance(&self, pair: &Pair, jump: usize) -> f64 {
        self.scaled(self.rates.ln_conductance(pair, jump))
    }

    /// The same for the lone defect.
    pub fn bare_conductance(&self, jump: usize) -> f64 {
        self.scaled(self.rates.ln_bare_conductance(jump))
    }

    /// Whether it is the solute's transport that there is to simulate, and not the lone defect's.
    pub fn follows_solute(&self) -> bool {
        let geometry = &self.rates.geometry;
        let in_layers_at_least = self.rates.net_dimension >= 2;
        geometry.form.as_network().is_some() || in_layers_at_least && self.solute.diffusivity.trace() > 0.0
    }

    fn scaled(&self, ln_conductance: f64) -> f64 {
        if ln_conductance.is_finite() {
            (ln_conductance - self.ln_scale).exp().max(LEAST_CONDUCTANCE)
        } else {
            0.0
        }
    }

    /// How far a jump takes the solute and the defect, between their harmonic positions.
    pub fn steps(&self, pair: &Pair, jump: usize) -> Steps {
        let of_defect = &self.graph().jumps[jump];
        let of_solute =
            self.solute_span(pair, jump).map(|span| self.solute.step(&span, self.solute_vector(&span)));
        [of_solute.unwrap_or_default(), self.defect.step(&of_defect.span, of_defect.displacement)]
    }

    fn solute_span(&self, pair: &Pair, jump: usize) -> Option<Span> {
        self.alloy().solute_move(pair, jump).map(|own| Span::between(own.from, own.to))
    }

    fn solute_vector(&self, span: &Span) -> Vector3<f64> {
        self.alloy().mechanism.positions.sites.vector(span)
    }

    fn jumps_of_defect(&self) -> Vec<WalkJump> {
        let jumps = self.graph().jumps.iter().enumerate().map(|(index, jump)| WalkJump {
            span: jump.span,
            displacement: jump.displacement,
            conductance: self.bare_conductance(index),
        });
        jumps.collect()
    }

    fn jumps_of_solute(&self, near: &[&Pair]) -> Vec<WalkJump> {
        let mut jumps = Vec::new();
        for pair in near {
            jumps.extend(self.graph().jumps_from(pair.defect.node).filter_map(|jump| {
                let span = self.solute_span(pair, jump)?;
                Some(WalkJump {
                    span,
                    displacement: self.solute_vector(&span),
                    conductance: self.conductance(pair, jump),
                })
            }));
        }
        jumps
    }
}

impl MemorylessWalk {
    fn new(node_count: usize, jumps: &[WalkJump], site_count: usize) -> Self {
        // The shifts η minimise Σ c |d + η_to − η_from|², so Λ η = Σ c d. The ridge fixes the free translation.
        let mut laplacian = Symmetric::zeros(node_count);
        let mut shifts = vec![Vector3::zeros(); node_count];
        (0..node_count).for_each(|node| laplacian.add(node, node, LEAST_CONDUCTANCE));
        for WalkJump { span, displacement, conductance } in
            jumps.iter().filter(|jump| jump.span.to != jump.span.from)
        {
            laplacian.add(span.from, span.from, conductance * (1.0 + NULL));
            if span.to < span.from {
                laplacian.add(span.from, span.to, -conductance);
            }
            shifts[span.from] += *conductance * displacement;
        }
        laplacian.factorise().solve(&mut shifts);

        let mut walk = Self { shifts, diffusivity: Matrix3::zeros() };
        for jump in jumps {
            let step = walk.step(&jump.span, jump.displacement);
            walk.diffusivity += jump.conductance / (2 * site_count) as f64 * step * step.transpose();
        }
        walk
    }

    fn step(&self, span: &Span, displacement: Vector3<f64>) -> Vector3<f64> {
        displacement + self.shifts[span.to] - self.shifts[span.from]
    }

    /// The inverse of the diffusivity in the directions in which the walk moves, and zero across them.
    pub fn inverse_diffusivity(&self) -> Matrix3<f64> {
        let size = self.diffusivity.trace().max(f64::MIN_POSITIVE);
        let mut eigen = (self.diffusivity / size).symmetric_eigen();
        eigen.eigenvalues.apply(|value| *value = if *value > NULL { 1.0 / *value } else { 0.0 });
        eigen.recompose() / size
    }
}
