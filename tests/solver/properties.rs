//! What must hold for any crystal and any energies.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use itertools::Itertools;
use latticewalk::problem::document::Method;
use latticewalk::problem::results::{ClassKind, Member, Point, Tensor};
use latticewalk::{Solver, solve};
use nalgebra::{DMatrix, Matrix3, Rotation3, Vector3};
use serde_json::{Value, json};

use crate::random::{Random, for_seeds};
use crate::support::{
    assert_agree, assert_near, classes, deviation, green, listing, numbers, point, tensors, typed,
};

fn matrix(rows: &Tensor) -> Matrix3<f64> {
    Matrix3::from_fn(|i, j| rows[i][j])
}

fn mild_alloy(seed: usize, random: &mut Random) -> Value {
    let crystal = random.crystal(seed);
    random.alloy(&crystal, 0.1, 0.3)
}

fn move_positions(value: &mut Value, change: &impl Fn(Vector3<f64>) -> Vector3<f64>) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(|item| move_positions(item, change)),
        Value::Object(fields) => {
            for (name, field) in fields {
                if field.is_array()
                    && ["position", "at", "from", "to", "solute", "vacancy"].contains(&name.as_str())
                {
                    let old: [f64; 3] = serde_json::from_value(field.take()).unwrap();
                    *field = json!(<[f64; 3]>::from(change(old.into())));
                }
                move_positions(field, change);
            }
        }
        _ => {}
    }
}

/// The same crystal turned, and maybe mirrored, in a doubled and sheared cell with another origin.
/// Returns the turn too.
pub fn redescribed(document: &Value, random: &mut Random) -> (Value, Matrix3<f64>) {
    let turn = Rotation3::new(random.vector() * 3.0).into_inner() * random.between(-1.0, 1.0).signum();
    let [a, b, c] = (random.vector() * 2.4).map(f64::round).into();
    let cell = Matrix3::new(2.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0)
        * Matrix3::new(1.0, a, b, 0.0, 1.0, 0.0, 0.0, c, -1.0);
    let (origin, mut moved) = (random.vector(), document.clone());
    let mut copies = moved["crystal"]["sites"].clone();
    move_positions(&mut copies, &|position| position + Vector3::x());
    moved["crystal"]["sites"]
        .as_array_mut()
        .unwrap()
        .splice(0..0, copies.as_array().unwrap().iter().rev().cloned());
    move_positions(&mut moved, &|position| cell.try_inverse().unwrap() * (position - origin));
    let lattice = matrix(&typed(document).crystal.lattice).transpose();
    moved["crystal"]["lattice"] = json!(<[[f64; 3]; 3]>::from(turn * lattice * cell));
    (moved, turn)
}

/// The same alloy in P1, with every class listed: a third species breaks the symmetry.
pub fn without_symmetry(document: &Value) -> Value {
    let mut plain = listing(document, |_, _| None);
    plain["crystal"]["sites"]
        .as_array_mut()
        .unwrap()
        .push(json!({"species": "C", "position": [0.113, 0.377, 0.291]}));
    let members: Vec<(ClassKind, Member)> =
        classes(&plain).into_iter().map(|class| (class.kind, class.member)).collect();
    let (matches, original) =
        (Solver::new().classify(&typed(document), &members).unwrap(), classes(document));
    listing(&plain, |index, _| {
        let found = matches[index].clone().unwrap();
        let class = &original[found.class];
        Some(if found.reversed { (class.reverse_barrier?, class.reverse_frequency?) } else { numbers(class) })
    })
}

#[test]
fn cell_origin_and_frame_change_nothing() {
    for_seeds(20, |seed, random| {
        let alloy = mild_alloy(seed, random);
        let (moved, turn) = redescribed(&alloy, random);
        let (before, after) = (point(&alloy), point(&moved));
        let turned = |tensor: &Tensor| turn * matrix(tensor) * turn.transpose();
        let rows =
            |tensor: Tensor| turned(&tensor).row_iter().map(|row| row.iter().copied().collect()).collect();
        assert!(deviation(&tensors(&after), &tensors(&before).map(rows)) < 2e-8);
        assert!((matrix(&after.drag) - turned(&before.drag)).norm() < 1e-7);
        assert!((matrix(&after.correlation) - turned(&before.correlation)).norm() < 1e-7);
    });
}

/// In P1 there are no vector stars to get wrong, and each class is named by other members and directions.
#[test]
fn symmetry_and_the_choice_of_member_change_nothing() {
    for_seeds(20, |seed, random| {
        let alloy = mild_alloy(seed, random);
        let (symmetric, plain) = (point(&alloy), point(&without_symmetry(&alloy)));
        assert_agree(&symmetric, &plain, 1e-8);
        assert!((matrix(&symmetric.correlation) - matrix(&plain.correlation)).norm() < 1e-7);
        assert!(
            (matrix(&symmetric.drag) * matrix(&plain.lss) - matrix(&plain.lsv)).norm()
                < 1e-7 * matrix(&plain.lsv).norm()
        );
    });
}

/// The eigenvalues, rising and over the largest, of [[Lss, k Lsv], [k Lsvᵀ, L1vv]] of one point less that of another.
fn gains(fast: &Point, slow: &Point, k: f64) -> Vec<f64> {
    let [ss, sv, vv] = [(&fast.lss, &slow.lss), (&fast.lsv, &slow.lsv), (&fast.l1vv, &slow.l1vv)]
        .map(|(a, b)| matrix(a) - matrix(b));
    let blocks = [[ss, sv * k], [sv.transpose() * k, vv]];
    let eigenvalues =
        DMatrix::from_fn(6, 6, |i, j| blocks[i / 3][j / 3][(i % 3, j % 3)]).symmetric_eigenvalues();
    assert!(eigenvalues.max() > 0.0);
    eigenvalues.iter().map(|each| each / eigenvalues.max()).sorted_by(f64::total_cmp).collect()
}

/// In P1 a class is one link of the pair's network. Speeding up one link adds u uᵀ to the Onsager matrix, with u the link's
/// corrected displacements of solute and vacancy (Rayleigh's law, by the Sherman–Morrison formula). So five eigenvalues of the
/// gain vanish. Unlike the positivity of the whole, this holds at any concentration, and ties Lsv to Lss and L1vv exactly.
#[test]
fn a_faster_exchange_adds_a_positive_matrix_of_rank_one() {
    for_seeds(20, |seed, random| {
        let plain = without_symmetry(&mild_alloy(seed, random));
        let exchange = classes(&plain).iter().position(|class| class.kind == ClassKind::Exchange).unwrap();
        let [fast, slow] = [10.0, 0.1].map(|factor| {
            point(&listing(&plain, |index, class| {
                let (energy, prefactor) = numbers(class);
                Some((energy, if index == exchange { factor * prefactor } else { prefactor }))
            }))
        });
        let right = gains(&fast, &slow, 1.0);
        assert!(right[..5].iter().all(|gain| gain.abs() < 1e-7), "{right:?}");
        assert!(gains(&fast, &slow, 1.01)[0] < -1e-5, "an Lsv that is 1 % too large would pass");
    });
}

#[test]
fn a_tracer_moves_against_the_vacancy() {
    for_seeds(20, |seed, random| {
        let mut tracer = mild_alloy(seed, random);
        tracer["solute"] = json!({"shells": 1 + seed % 2});
        let point = point(&tracer);
        let dv = matrix(&point.dv);
        assert!(
            (matrix(&point.lsv) + dv).norm() < 1e-11 * dv.norm()
                && matrix(&point.l1vv).norm() < 1e-11 * dv.norm()
        );
    });
}

/// Σ_b ω_ab g_bc = δ_ac, with ω_ab = c_ab / √(P_a P_b) and ω_aa = −Σ c / P_a.
#[test]
fn the_green_function_solves_the_lattice_equation() {
    for_seeds(10, |seed, random| {
        let mut tracer = mild_alloy(seed, random);
        tracer["solute"] = json!({});
        let problem = typed(&tracer);
        let walk = Solver::new().walk(&problem, 1000.0).unwrap();
        let to_cell = matrix(&problem.crystal.lattice).transpose().try_inverse().unwrap();
        let far = |vacancy: usize| latticewalk::problem::PairState { solute: 0, vacancy, cell: [50; 3] };
        for (site, source) in [(0, 0), (0, 1), (1, 0)] {
            let position = |site: usize, step: [f64; 3]| {
                <[f64; 3]>::from(to_cell * (Vector3::from(walk.position(site)) + Vector3::from(step)))
            };
            let ends = walk.jumps(site).iter().map(|jump| jump.displacement).chain([[0.0; 3]]);
            let pairs: Vec<Value> = ends
                .map(|step| json!({"from": position(site, step), "to": position(source, [0.0; 3])}))
                .collect();
            let values = green(&tracer, json!({"pairs": pairs})).values;
            let root = |site: usize| (walk.ln_weight(far(site)) / 2.0).exp();
            let term = |(index, jump): (usize, &latticewalk::problem::WalkJump)| {
                let gap = values[index].value / root(jump.to) - values[values.len() - 1].value / root(site);
                walk.ln_conductance(far(site), index).exp() * gap / root(site)
            };
            assert_near(walk.jumps(site).iter().enumerate().map(term).sum(), f64::from(site == source), 1e-7);
        }
    });
}

/// A mesh is used only where it applies, which must be most of the time for this to compare anything.
#[test]
fn the_mesh_and_cubature_agree_within_their_errors() {
    let (runs, on_meshes) = (AtomicUsize::new(0), AtomicUsize::new(0));
    for_seeds(30, |seed, random| {
        let crystal = random.crystal(seed);
        let mut tracer = random.alloy(&crystal, 0.2, 0.0);
        let accuracy = [1e-4, 1e-6, 1e-9][seed % 3];
        let mut by = |method: &str, accuracy: f64| {
            (tracer["integration"], tracer["accuracy"]) = (json!({"method": method}), json!(accuracy));
            green(&tracer, json!({"range": 9}))
        };
        let [exact, mesh, cubature] = [by("cubature", 1e-12), by("mesh", accuracy), by("cubature", accuracy)];
        assert_eq!([exact.method, cubature.method], [Method::Cubature; 2]);
        runs.fetch_add(1, Relaxed);
        on_meshes.fetch_add(usize::from(mesh.method == Method::Mesh), Relaxed);

        let largest = exact.values.iter().map(|row| row.value.abs()).fold(0.0, f64::max);
        assert!(exact.values.len() > 1 && largest > 0.0);
        for table in [mesh, cubature] {
            assert!(table.error <= accuracy);
            for (got, want) in table.values.iter().zip_eq(&exact.values) {
                assert_near(got.value, want.value, (table.error + exact.error) * largest);
            }
        }
    });
    assert!(
        2 * on_meshes.load(Relaxed) > runs.load(Relaxed),
        "a mesh ran only {on_meshes:?} times in {runs:?}"
    );
}

/// A long sweep interpolates the Green function, and a reused solver keeps it.
#[test]
fn a_sweep_and_a_reused_solver_give_what_single_solves_do() {
    for_seeds(10, |seed, random| {
        let (mut alloy, mut solver) = (mild_alloy(seed, random), Solver::new());
        alloy["temperatures"] = (0..60).map(|k| 600 + 15 * k).collect();
        solver.solve(&typed(&alloy)).unwrap();
        alloy["solute"] = random.alloy(&alloy, 0.0, 0.3)["solute"].take();
        let sweep = solver.solve(&typed(&alloy)).unwrap().points;
        for point in [&sweep[0], &sweep[7], &sweep[41]] {
            alloy["temperatures"] = json!([point.temperature]);
            assert_agree(point, &solve(&typed(&alloy)).unwrap().points[0], 1e-8);
        }
    });
}
