//! Figures from the literature. "The paper" is Trinkle, Phil. Mag. 97, 2514 (2017).

use std::f64::consts::PI;

use itertools::Itertools;
use latticewalk::presets::{preset, published};
use latticewalk::problem::results::ClassKind;
use latticewalk::solve;
use serde_json::{Value, json};

use crate::support::{assert_near, document, green, listing, point, with_frequencies};

/// The paper's table of tracer correlation factors, to its eight decimals. The octahedral-tetrahedral
/// pair is from the case tracer/octa-tetra: the paper's f_zz is wrong, and its f_xx is 2e-8 high.
#[test]
fn tracer_correlation_factors() {
    let table = [
        ("sc", 0.65310884, 0.65310884),
        ("bcc", 0.72719414, 0.72719414),
        ("fcc", 0.78145142, 0.78145142),
        ("diamond", 0.5, 0.5),
        ("wurtzite", 0.5, 0.5),
        ("hcp", 0.78120488, 0.78145142),
        ("nbo", 0.68891612, 0.68891612),
        ("omega", 0.78122649, 0.78157339),
        ("octa-tetra", 0.63052305, 0.65021645),
        ("garnet", 0.37497267, 0.37497267),
    ];
    for (name, across, along) in table {
        let correlation =
            solve(&preset(&format!("{name}-tracer")).unwrap()).unwrap().points.remove(0).correlation;
        assert_near(correlation[0][0], across, 1e-8);
        assert_near(correlation[2][2], along, 1e-8);
    }
}

/// The paper's garnet table, by squared distance in (a/8)². Its mesh left each value up to 8e-7 too large.
#[test]
fn garnet_green_function() {
    let table = [
        (0, 2.308081141615),
        (6, 1.308081132926),
        (20, 0.809394258097),
        (22, 0.806767995595),
        (38, 0.561961239416),
        (38, 0.560766700022),
        (48, 0.457297218361),
        (48, 0.547635344309),
        (52, 0.449091350780),
        (54, 0.444350262895),
        (64, 0.403566247455),
        (64, 0.427361034009),
        (70, 0.420386782427),
        (86, 0.401425331863),
    ];
    let values = green(&document("green/garnet"), json!({})).values;
    for (square, want) in table {
        let at_distance = values
            .iter()
            .filter(|row| ((row.distance * 8.0 / 11.459).powi(2) - f64::from(square)).abs() < 1e-6);
        let excess =
            at_distance.map(|row| want + row.value).min_by(|a, b| a.abs().total_cmp(&b.abs())).unwrap();
        assert_near(excess, 7e-7, 1e-7);
    }
}

/// Watson's three integrals in closed form (Watson 1939; Glasser and Zucker 1977 for simple cubic).
#[test]
fn watson_integrals() {
    let gamma = libm::tgamma;
    let fcc = 9.0 * gamma(1.0 / 3.0).powi(6) / (2_f64.powf(14.0 / 3.0) * PI.powi(4));
    let bcc = gamma(0.25).powi(4) / (4.0 * PI.powi(3));
    let sc = 6_f64.sqrt() / (32.0 * PI.powi(3))
        * [1.0, 5.0, 7.0, 11.0].map(|k| gamma(k / 24.0)).iter().product::<f64>();
    for (name, neighbours, want) in [("fcc", 12.0, fcc), ("bcc", 8.0, bcc), ("sc", 6.0, sc)] {
        for (method, accuracy) in [("mesh", 1e-10), ("cubature", 1e-12)] {
            let mut problem = with_frequencies(&document(&format!("tracer/{name}")), &[1.0 / neighbours]);
            (problem["accuracy"], problem["integration"]) = (json!(accuracy), json!({"method": method}));
            let table = green(&problem, json!({"range": 0}));
            assert!(table.error <= accuracy && json!(table.method) == method);
            assert_near(table.values[0].value, -want, table.error * want);
        }
    }
}

/// The exact factors of the honeycomb, square and triangular nets (Compaan and Haven; Montet), and the
/// square net's resistances ½ and 2/π to its first two neighbours.
#[test]
fn planar_closed_forms() {
    let triangular = (PI + 6.0 * 3_f64.sqrt()) / (11.0 * PI - 6.0 * 3_f64.sqrt());
    for (name, want) in [("honeycomb", 1.0 / 3.0), ("square", 1.0 / (PI - 1.0)), ("triangular", triangular)] {
        assert_near(point(&document(&format!("planar/{name}"))).correlation[0][0], want, 1e-9);
    }
    let table = green(&with_frequencies(&document("planar/square"), &[1.0]), json!({}));
    assert!(table.differences);
    for (row, want) in table.values[..3].iter().zip_eq([0.0, 0.25, 1.0 / PI]) {
        assert_near(row.value, want, 1e-9);
    }
}

/// The same pairs on one mesh, each within 2e-10 of the paper's, and within `error` of the truth.
fn check_mesh(name: &str, pairs: &Value, mesh: [u32; 3], paper: &[f64]) {
    let mut problem = document(name);
    let exact = green(&problem, json!({"pairs": pairs}));
    problem["integration"] = json!({"mesh": mesh, "threshold": 1e-8});
    let table = green(&problem, json!({"pairs": pairs}));
    for ((got, want), exact) in table.values.iter().zip_eq(paper).zip_eq(&exact.values) {
        assert_near(got.value, *want, 2e-10);
        assert_near(got.value, exact.value, table.error * table.values[0].value.abs());
    }
}

/// The paper's convergence tables.
#[test]
fn convergence_with_a_fixed_mesh() {
    let pairs = json!([{"from": [0, 0, 0], "to": [0, 0, 0]}, {"from": [0, 0, 0], "to": [4, 0, 0]}]);
    for (divisions, paper) in [
        (6, [-1.344901582401, -0.119888361621]),
        (10, [-1.344674624975, -0.084566077531]),
        (14, [-1.344663672542, -0.084541308263]),
        (22, [-1.344661442418, -0.084538941204]),
        (34, [-1.344661212587, -0.084538717850]),
        (50, [-1.344661187483, -0.084538693232]),
    ] {
        check_mesh("green/fcc", &pairs, [divisions; 3], &paper);
    }
    let pair = |[x, y, z]: [f64; 3]| json!({"from": [1.0 / 3.0, 2.0 / 3.0, 0.25], "to": [x + 1.0 / 3.0, y + 2.0 / 3.0, z + 0.25]});
    let pairs = json!([[0.0, 0.0, 0.0], [4.0, 4.0, 0.0], [2.0, 2.0, 2.0]].map(pair));
    for (mesh, paper) in [
        ([6, 6, 4], [-1.367909503563, -0.192892722514, -0.131552967388]),
        ([10, 10, 6], [-1.345034474341, -0.087913619020, -0.089866654871]),
        ([20, 20, 12], [-1.344662392185, -0.084539941251, -0.088166498574]),
        ([36, 36, 20], [-1.344661260564, -0.084538764009, -0.088165374312]),
        ([60, 60, 32], [-1.344661189980, -0.084538695678, -0.088165301128]),
    ] {
        check_mesh("green/hcp", &pairs, mesh, &paper);
    }
}

/// Koiwa and Ishioka, Phil. Mag. A 47, 767 (1983), to their six decimals.
#[test]
fn hcp_at_21_ratios() {
    let points = published().hcp_tracer.points;
    assert_eq!(points.len(), 21);
    for want in points {
        let mut problem = json!(preset("hcp-tracer").unwrap());
        problem["vacancy"]["jumps"][0]["frequency"] = json!(want.basal);
        problem["vacancy"]["jumps"][1]["frequency"] = json!(want.pyramidal);
        let correlation = point(&problem).correlation;
        assert_near(correlation[0][0], want.fx, 1e-6);
        // Their f_z = 1 for separate planes is a limit; at the end itself nothing moves across.
        assert_near(correlation[2][2], if want.pyramidal > 0.0 { want.fz } else { 0.0 }, 1e-6);
    }
}

/// Manning's five-frequency formulas, with Koiwa and Ishioka's rational approximation to the escape factor F.
#[test]
fn five_frequency_formula() {
    let polynomial =
        |coefficients: [f64; 5], x: f64| coefficients.iter().rev().fold(0.0, |sum, c| sum * x + c);
    for [w1, w2, w3, w4] in [
        [1.0; 4],
        [3.0, 0.2, 0.5, 4.0],
        [0.1, 50.0, 2.0, 0.3],
        [20.0, 1e17, 0.1, 30.0],
        [2.0, 1e-17, 3.0, 1.5],
    ] {
        let problem = listing(&document("tracer/fcc"), |_, class| {
            let rate =
                [("ω1", w1), ("ω2", w2), ("ω3", w3)].into_iter().find(|(name, _)| class.label.contains(name));
            Some((0.0, if class.kind == ClassKind::Pair { w4 / w3 } else { rate.map_or(1.0, |rate| rate.1) }))
        });
        let returns = polynomial([0.0, 1338.0577, 924.3303, 180.3122, 10.0], w4)
            / polynomial([435.2839, 595.9725, 253.3, 40.1478, 2.0], w4);
        let escape = 2.0 * w1 + (7.0 - returns) * w3;
        let drag = -1.0 - (2.0 * (3.0 * w3 - 2.0 * w1) + 2.0 * w3 * returns * (1.0 - w4) / w4) / escape;
        let got = point(&problem);
        assert_near(got.correlation[0][0] * (escape + 2.0 * w2) / escape, 1.0, 1e-6);
        assert_near(got.drag[0][0], drag, 2e-6);
    }
}
