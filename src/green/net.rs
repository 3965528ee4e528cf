//! The Green function of one net, by whichever method suits its rates.

use nalgebra::{Matrix3, Vector3};

use super::cubature::Cubature;
use super::gauge::Gauge;
use super::mesh::{self, MeshCache, MeshJob, Series};
use super::refinement::{ProvenRule, Refinement, WORK_BUDGET};
use super::spans::SpanClasses;
use super::symmetry::NetSymmetry;
use super::weighted_net::WeightedNet;
use super::{Purpose, Scheme, Values};
use crate::crystal::{Nets, Span};
use crate::defect::{Graph, Jump, Switches};
use crate::math::least_squares::LeastSquares;
use crate::math::row_basis::merged;

/// Past these, a slow mode reaches further than meshes do, and their agreement proves little.
const MESH_TRANSPORT_SPREAD: f64 = 100.0;
const MESH_SPREAD: f64 = 1e4;
/// A mesh that takes fewer operations than this is done before a cubature could be planned.
const NOT_WORTH_COMPARING: f64 = 4e6;
/// A cubature takes as long as a mesh of this many times its work, as measured on the test cases.
const MESH_ADVANTAGE: f64 = 2.5;

/// One net's jumps and spans, in its own sites and translations.
pub struct NetGreen {
    /// The class of each of its spans.
    pub indices: Vec<usize>,
    dimension: usize,
    /// Whether only differences of G are given.
    has_free_constant: bool,
    /// Each with its class.
    edges: Vec<(Span, usize)>,
    symmetry: NetSymmetry,
    /// The vector between each span's ends, in the net's translations; zero on a two-dimensional net.
    vectors: Vec<Vector3<f64>>,
    /// For each site, which of the spans is its on-site one.
    on_site: Vec<usize>,
    harmonic: LeastSquares,
    cache: MeshCache,
}

impl NetGreen {
    /// `None` if the net holds none of the distinct spans.
    pub fn new(
        graph: &Graph,
        nets: &Nets,
        net: usize,
        on: &Switches,
        spans: &SpanClasses,
        purpose: Purpose,
    ) -> Option<Self> {
        let local = |span: &Span| nets.within_net(span).filter(|found| found.0 == net).map(|found| found.1);
        let indices: Vec<usize> =
            (0..spans.distinct.len()).filter(|&k| local(&spans.distinct[k]).is_some()).collect();
        let (sites, translations) = (&nets.nets[net].sites, &nets.nets[net].translations);
        let on_site =
            sites.iter().map(|&site| indices.binary_search(&spans.find(&Span::on_site(site))?).ok());
        let on_site = on_site.collect::<Option<Vec<usize>>>()?;

        // A jump that ends where it started adds nothing to Λ.
        let forward = |(index, jump): &(usize, &Jump)| jump.reverse > *index && !jump.span.is_on_site();
        let edge =
            |(index, jump): (usize, &Jump)| Some((local(&jump.span)?, graph.jump_classes.class(index)));
        let edges: Vec<(Span, usize)> = graph.jumps_on(on).filter(forward).filter_map(edge).collect();
        let rows = edges.iter().map(|(span, _)| merged(vec![(span.from, -1.0), (span.to, 1.0)])).collect();

        let group = &graph.symmetry;
        let mut symmetry = NetSymmetry::default();
        for operation in
            (0..group.order()).filter(|&op| nets.place[group.node_image(op, sites[0]).node].0 == net)
        {
            let mut rotation = Matrix3::zeros();
            for (axis, vector) in translations.basis().enumerate() {
                rotation.set_column(axis, &translations.divide(group.rotations[operation] * vector).0);
            }
            symmetry.rotations.push(rotation);
            symmetry.images.push(
                indices
                    .iter()
                    .filter_map(|&k| local(&group.span_image(operation, &spans.distinct[k])))
                    .collect(),
            );
        }
        let mut cell = Matrix3::zeros();
        translations
            .basis()
            .zip(cell.column_iter_mut())
            .for_each(|(vector, mut column)| column.copy_from(&vector.cast()));
        let into_cell = (graph.centres.lattice * cell).try_inverse().unwrap_or_default();
        let vectors = indices.iter().map(|&k| into_cell * graph.centres.vector(&spans.distinct[k])).collect();
        let (dimension, harmonic) = (translations.rank(), LeastSquares::new(rows, sites.len()));
        Some(Self {
            indices,
            dimension,
            has_free_constant: dimension == 2 || purpose == Purpose::Transport,
            edges,
            symmetry,
            vectors,
            on_site,
            harmonic,
            cache: MeshCache::default(),
        })
    }

    /// For each of the net's edges, the number that its class has.
    pub fn of_edges(&self, of_classes: &[f64]) -> Vec<f64> {
        self.edges.iter().map(|&(_, class)| of_classes[class]).collect()
    }

    fn weighted_edges(&self, conductances: &[f64]) -> Vec<(Span, f64)> {
        self.edges.iter().map(|&(span, class)| (span, conductances[class])).collect()
    }

    fn graph(&self, conductances: &[f64], reduced: bool) -> WeightedNet {
        WeightedNet::new(
            self.dimension,
            &self.weighted_edges(conductances),
            &mut self.harmonic.clone(),
            reduced,
        )
    }

    /// The fastest conductance over the slowest that the net needs to hold together and to spread.
    pub fn needed_spread(&self, conductances: &[f64]) -> f64 {
        self.graph(conductances, false).spread
    }

    /// Prepares the cubature.
    pub fn cubature(&self, conductances: &[f64]) -> Cubature {
        Cubature::new(&self.graph(conductances, true), &self.symmetry)
    }

    /// What measures this net's values.
    pub fn gauge(&self, conductances: &[f64]) -> Gauge<'_> {
        let mut site_conductances = vec![0.0; self.on_site.len()];
        for &(span, class) in &self.edges {
            site_conductances[span.from] += conductances[class];
            site_conductances[span.to] += conductances[class];
        }
        Gauge {
            is_free: self.has_free_constant,
            spans: self.symmetry.spans(),
            on_site: &self.on_site,
            site_conductances,
        }
    }

    /// G for each of the net's spans.
    pub fn evaluate(&mut self, conductances: &[f64], tolerance: f64, scheme: Scheme) -> Values {
        let mut cache = std::mem::take(&mut self.cache);
        // The spanning tree is kept while it suits, so that the sums of the last mesh need not be planned again.
        let graph =
            WeightedNet::new(self.dimension, &self.weighted_edges(conductances), &mut self.harmonic, true);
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

    /// The same by a rule that is known to do for these rates.
    pub fn evaluate_by(&self, conductances: &[f64], tolerance: f64, rule: ProvenRule) -> Values {
        Refinement::new(&self.cubature(conductances), &self.gauge(conductances), tolerance).by_rule(rule)
    }

    fn converged(
        &self,
        graph: &WeightedNet,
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
        let refinement = || Refinement::new(&cubature, gauge, tolerance);
        let by_mesh = series.and_then(|series| {
            let mesh_work = series.expected_points() * graph.work_per_point();
            let allowed = match scheme {
                Scheme::Mesh => WORK_BUDGET,
                _ if mesh_work < NOT_WORTH_COMPARING => NOT_WORTH_COMPARING,
                _ => MESH_ADVANTAGE * refinement().work(tolerance),
            };
            let job = MeshJob { graph, symmetry: &self.symmetry, gauge, cache };
            (mesh_work < allowed)
                .then(|| series.integrate(job, mesh_tolerance, 2.0 * allowed / graph.work_per_point()))?
        });
        match by_mesh {
            Some(values) if values.error <= mesh_tolerance => values,
            _ => refinement().converged(),
        }
    }

    /// 1 / (4π √(det D · xᵀ D⁻¹ x)) for each span, or NaN on a two-dimensional net.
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
