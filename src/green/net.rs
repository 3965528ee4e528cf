//! The Green function of one net, by whichever method suits its rates.

use nalgebra::{Matrix3, Vector3};

use super::cubature::{Cubature, Fineness};
use super::graph::Graph;
use super::mesh::{self, MeshCache, MeshJob, Series};
use super::pairs::PairClasses;
use super::symmetry::NetSymmetry;
use super::{Scheme, Values};
use crate::crystal::{Nets, Network, Pair};
use crate::math::largest;
use crate::math::least_squares::LeastSquares;
use crate::math::real::{AnyPrecision, Precision, Real};
use crate::math::row_basis::merged;

/// The multiplications that one evaluation may take: some seconds.
const WORK_BUDGET: f64 = 6e10;
/// What the cubature's sums lose to rounding in doubles.
const CUBATURE_ROUNDING: f64 = 2e-15;
/// Each of a series of cubature rules is made for an error this much smaller than the last.
const REFINEMENT: f64 = 30.0;
/// No table is made coarser than this to save work.
const COARSEST_TOLERANCE: f64 = 1e-4;
/// Past these, a slow mode reaches further than meshes do, and their agreement proves little.
const MESH_TRANSPORT_SPREAD: f64 = 100.0;
const MESH_SPREAD: f64 = 1e4;
/// A mesh that takes fewer operations than this is done before a cubature could be planned.
const NOT_WORTH_COMPARING: f64 = 5e6;
/// A cubature takes as long as a mesh of this many times its work, as it needs two rules.
const MESH_ADVANTAGE: f64 = 4.0;

/// One net's jumps and pairs, in its own sites and translations.
pub struct NetGreen {
    /// The class of each of its pairs.
    pub indices: Vec<usize>,
    dimension: usize,
    /// Each with its class.
    edges: Vec<(Pair, usize)>,
    symmetry: NetSymmetry,
    /// The vector between each pair's ends, in the net's translations; zero on a two-dimensional net.
    vectors: Vec<Vector3<f64>>,
    /// For each site, which of the pairs is its on-site one.
    on_site: Vec<usize>,
    harmonic: LeastSquares,
    cache: MeshCache,
}

impl NetGreen {
    /// `None` if the net holds none of the distinct pairs.
    pub fn new(network: &Network, nets: &Nets, net: usize, on: &[bool], pairs: &PairClasses) -> Option<Self> {
        let local = |pair: &Pair| nets.within_net(pair).filter(|found| found.0 == net).map(|found| found.1);
        let indices: Vec<usize> =
            (0..pairs.distinct.len()).filter(|&k| local(&pairs.distinct[k]).is_some()).collect();
        let (sites, translations) = (&nets.nets[net].sites, &nets.nets[net].translations);
        let on_site =
            sites.iter().map(|&site| indices.binary_search(&pairs.find(&Pair::on_site(site))?).ok());
        let on_site = on_site.collect::<Option<Vec<usize>>>()?;

        let forward = |(index, jump): &(usize, &Pair)| network.find_jump(&jump.reversed()) > Some(*index);
        let edge = |(index, jump)| Some((local(jump)?, network.jump_classes.class(index)));
        let edges: Vec<(Pair, usize)> = network.jumps_on(on).filter(forward).filter_map(edge).collect();
        let rows = edges.iter().map(|(pair, _)| merged(vec![(pair.from, -1.0), (pair.to, 1.0)])).collect();

        let group = &network.symmetry;
        let mut symmetry = NetSymmetry::default();
        for operation in (0..group.order()).filter(|&op| nets.place[group.site_image(op, sites[0])].0 == net)
        {
            let mut rotation = Matrix3::zeros();
            for (axis, vector) in translations.basis().enumerate() {
                rotation.set_column(axis, &translations.divide(group.rotations[operation] * vector).0);
            }
            symmetry.rotations.push(rotation);
            symmetry.images.push(
                indices.iter().filter_map(|&k| local(&group.image(operation, &pairs.distinct[k]))).collect(),
            );
        }
        let mut cell = Matrix3::zeros();
        translations
            .basis()
            .zip(cell.column_iter_mut())
            .for_each(|(vector, mut column)| column.copy_from(&vector.cast()));
        let into_cell = (network.sites.lattice * cell).try_inverse().unwrap_or_default();
        let vectors = indices.iter().map(|&k| into_cell * network.sites.vector(&pairs.distinct[k])).collect();
        let (dimension, harmonic) = (translations.rank(), LeastSquares::new(rows, sites.len()));
        Some(Self {
            indices,
            dimension,
            edges,
            symmetry,
            vectors,
            on_site,
            harmonic,
            cache: MeshCache::default(),
        })
    }

    fn graph(&self, conductances: &[f64], reduced: bool) -> Graph {
        let edges: Vec<(Pair, f64)> =
            self.edges.iter().map(|&(pair, class)| (pair, conductances[class])).collect();
        Graph::new(self.dimension, &edges, &mut self.harmonic.clone(), reduced)
    }

    /// Prepares the cubature.
    pub fn cubature(&self, conductances: &[f64]) -> Cubature {
        Cubature::new(&self.graph(conductances, true), &self.symmetry)
    }

    /// What measures this net's values.
    pub fn gauge(&self, conductances: &[f64]) -> Gauge<'_> {
        let mut site_conductances = vec![0.0; self.on_site.len()];
        for &(pair, class) in &self.edges {
            site_conductances[pair.from] += conductances[class];
            site_conductances[pair.to] += conductances[class];
        }
        Gauge {
            planar: self.dimension == 2,
            pairs: self.symmetry.pairs(),
            on_site: &self.on_site,
            site_conductances,
        }
    }

    /// G for each of the net's pairs.
    pub fn evaluate(&mut self, conductances: &[f64], tolerance: f64, scheme: Scheme) -> Values {
        let mut cache = std::mem::take(&mut self.cache);
        let graph = self.graph(conductances, true);
        let mut values = self.converged(&graph, &self.gauge(conductances), &mut cache, tolerance, scheme);
        if let Scheme::Fixed { divisions, threshold } = scheme {
            let (graph, gauge) = (&self.graph(conductances, false), &self.gauge(conductances));
            let job = MeshJob { graph, symmetry: &self.symmetry, gauge, cache: &mut cache };
            if let Some(fixed) = mesh::fixed(job, divisions, threshold) {
                values =
                    Values { error: values.error + gauge.difference(&values.values, &fixed.values), ..fixed };
            }
        }
        self.cache = cache;
        values
    }

    fn converged(
        &self,
        graph: &Graph,
        gauge: &Gauge,
        cache: &mut MeshCache,
        tolerance: f64,
        scheme: Scheme,
    ) -> Values {
        let mesh_tolerance = tolerance.max(10.0 * mesh::ROUNDING);
        let suits_mesh = match scheme {
            _ if graph.transport_spread > MESH_TRANSPORT_SPREAD || graph.spread > MESH_SPREAD => false,
            Scheme::Mesh => true,
            Scheme::Cubature => false,
            _ => tolerance >= mesh_tolerance,
        };
        let series = suits_mesh.then(|| Series::plan(graph, &self.symmetry, mesh_tolerance)).flatten();
        let cubature = std::cell::LazyCell::new(|| Cubature::new(graph, &self.symmetry));
        let by_mesh = series.and_then(|series| {
            let mesh_work = series.expected_points() * graph.work_per_point();
            let allowed = match scheme {
                Scheme::Mesh => WORK_BUDGET,
                _ if mesh_work < NOT_WORTH_COMPARING => NOT_WORTH_COMPARING,
                _ => MESH_ADVANTAGE * cubature.work(Fineness { tolerance, lone_source: true }),
            };
            let job = MeshJob { graph, symmetry: &self.symmetry, gauge, cache };
            (mesh_work < allowed)
                .then(|| series.integrate(job, mesh_tolerance, 2.0 * allowed / graph.work_per_point()))?
        });
        match by_mesh {
            Some(values) if values.error <= mesh_tolerance => values,
            _ => refined(&cubature, gauge, tolerance),
        }
    }

    /// 1 / (4π √(det D · xᵀ D⁻¹ x)) for each pair, or NaN on a two-dimensional net.
    pub fn continuum(&self, conductances: &[f64]) -> Vec<f64> {
        let graph = self.graph(conductances, true);
        let far_field = |vector: &Vector3<f64>| {
            let scaling = graph.scaling()?;
            let scaled = scaling.tr_solve_lower_triangular(&(graph.basis.cast::<f64>() * vector))?;
            Some((4.0 * std::f64::consts::PI * scaling.determinant() * scaled.norm()).recip())
        };
        self.vectors.iter().map(|vector| far_field(vector).unwrap_or(f64::NAN)).collect()
    }
}

/// Integrates by finer and finer rules until two agree, they stop improving, or the next would pass the budget.
fn refined(cubature: &Cubature, gauge: &Gauge, tolerance: f64) -> Values {
    let rounding_in_doubles = CUBATURE_ROUNDING * cubature.cancellation();
    let needs_long_floats = cubature.cancellation() > 1.0 && rounding_in_doubles > tolerance.max(1e-12) / 2.0;
    let precision = needs_long_floats.then(|| Precision::with_bits(64.0 + cubature.cancellation().log2()));
    let rounding = if needs_long_floats { CUBATURE_ROUNDING } else { rounding_in_doubles };
    let fineness = |tolerance: f64| Fineness { tolerance, lone_source: true };
    let affordable = |tolerance: f64| {
        cubature.work(fineness(tolerance)) * precision.map_or(1.0, Precision::cost) < WORK_BUDGET
    };
    let integrate = |tolerance: f64| {
        let job = Table { cubature, fineness: fineness(tolerance) };
        let values = match precision {
            Some(precision) => precision.run(job),
            None => job.run::<f64>(),
        };
        (gauge.levelled(values), cubature.k_points(fineness(tolerance)))
    };

    let mut made_for = tolerance;
    while made_for < COARSEST_TOLERANCE && !affordable(made_for / REFINEMENT) {
        made_for *= REFINEMENT;
    }
    let (values, k_points) = integrate(made_for);
    let mut best = Values { values, error: f64::INFINITY, by_cubature: true, k_points };
    loop {
        made_for /= REFINEMENT;
        let (values, k_points) = integrate(made_for);
        let change = gauge.difference(&values, &best.values).max(made_for) + rounding;
        // Results that differ only by noise may each be further from the truth than from each other.
        let stalled = change.is_nan() || change > 0.3 * best.error;
        let error = if change.is_nan() {
            1.0
        } else if stalled {
            4.0 * change
        } else {
            change
        };
        best = Values { values, error, by_cubature: true, k_points: best.k_points + k_points };
        if error <= tolerance || stalled || change < 2.0 * rounding || !affordable(made_for / REFINEMENT) {
            return best;
        }
    }
}

/// One rule's values, rounded to doubles.
struct Table<'a> {
    cubature: &'a Cubature,
    fineness: Fineness,
}

impl AnyPrecision for Table<'_> {
    type Output = Vec<f64>;

    fn run<R: Real>(self) -> Vec<f64> {
        self.cubature.integrate::<R>(self.fineness).into_iter().map(R::to_f64).collect()
    }
}

/// Sets the level of a net's values, which is free in two dimensions, and the scale of their errors.
pub struct Gauge<'a> {
    planar: bool,
    pairs: &'a [Pair],
    on_site: &'a [usize],
    site_conductances: Vec<f64>,
}

impl Gauge<'_> {
    /// In two dimensions, less the mean on-site value. Sites count by their conductance, so that one which
    /// is hardly ever reached does not swamp the rest.
    pub fn levelled(&self, mut values: Vec<f64>) -> Vec<f64> {
        if self.planar {
            let first = values[self.on_site[0]];
            let weighted =
                self.on_site.iter().zip(&self.site_conductances).map(|(&pair, c)| c * (values[pair] - first));
            let mean = weighted.sum::<f64>() / self.site_conductances.iter().sum::<f64>();
            values.iter_mut().for_each(|value| *value = *value - first - mean);
        }
        values
    }

    /// In two dimensions, plus a constant above every −G, which is what positive definiteness needs.
    pub fn lifted(&self, values: &[f64]) -> Vec<f64> {
        let depth = largest(values.iter().map(|value| -value));
        let lift = 2.0 * depth + largest(self.site_conductances.iter().copied()).recip();
        values.iter().map(|value| value + if self.planar { lift } else { 0.0 }).collect()
    }

    /// √(G_aa G_bb) for each pair.
    pub fn scales(&self, values: &[f64]) -> Vec<f64> {
        let lifted = self.lifted(values);
        let roots: Vec<f64> = self.on_site.iter().map(|&pair| lifted[pair].abs().sqrt()).collect();
        self.pairs.iter().map(|pair| roots[pair.from] * roots[pair.to]).collect()
    }

    /// How far `other` is from `values`, in the unit of errors; NaN if either holds one.
    pub fn difference(&self, values: &[f64], other: &[f64]) -> f64 {
        let gaps =
            values.iter().zip(other).zip(self.scales(values)).map(|((a, b), scale)| (a - b).abs() / scale);
        gaps.max_by(f64::total_cmp).unwrap_or(0.0)
    }
}
