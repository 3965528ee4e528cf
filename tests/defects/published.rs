//! The presets beside their sources' own results. published.json credits them.

use latticewalk::presets;
use latticewalk::report::ReportOptions;
use latticewalk::results::Point;
use latticewalk::solver::Solver;
use serde_json::Value;

use crate::support::{assert_near, file};

/// A preset at its source's temperatures, and a way to ask for the source's value at each.
fn beside_source(id: &str) -> (Vec<Point>, impl Fn(&str, usize) -> f64 + use<>) {
    let source = serde_json::from_str::<Value>(&file("defects/published.json")).unwrap()[id].take();
    let mut problem = presets::problem(id).unwrap();
    problem.temperatures = serde_json::from_value(source["temperatures"].clone()).unwrap();
    let points = Solver::new().solve(&problem).unwrap().points;
    assert_eq!(points.len(), problem.temperatures.len());
    (points, move |name: &str, index: usize| source[name][index].as_f64().unwrap())
}

/// The presets have their energies to 1e-9 eV, and the source's Green function is good to about six digits.
///
/// A trapped defect's L1vv is a difference of terms as large as `bound` · Dv, so the source's error grows with that: for
/// Si at 200 K it is 2 %. The cases defect/fe-*-dumbbell-200K hold the oracle's values there.
#[test]
fn five_solutes_in_iron_agree_with_chattopadhyay_and_trinkle() {
    const CM2: f64 = 1e-4;
    for solute in ["cr", "cu", "mn", "ni", "si"] {
        let (points, source) = beside_source(&format!("fe-{solute}-dumbbell"));
        for (index, point) in points.iter().enumerate() {
            let [dv, lss, lsv, l1vv] = ["Dv", "Lss", "Lsv", "L1vv"].map(|name| CM2 * source(name, index));
            assert_near(point.dv[0][0], dv, 1e-6 * dv);
            assert_near(point.lss[0][0], lss, 2e-6 * lss);
            assert_near(point.lsv[0][0], lsv, 2e-6 * lss.max(lsv.abs()));
            let of_trapping = 1e-6 * point.bound.unwrap().abs() * dv;
            assert_near(
                point.l1vv[0][0] + point.dv[0][0],
                l1vv,
                2e-6 * dv.max(lss).max(l1vv.abs()) + of_trapping,
            );
        }
    }
}

/// The source is off by most, 4e-6, for Sn at 500 K. The case defect/zr-sn-500K holds the oracle's values there.
#[test]
fn the_drag_along_c_in_zirconium_agrees_with_jain() {
    for id in ["zr-sn", "zr-fe"] {
        let (points, source) = beside_source(id);
        for (index, point) in points.iter().enumerate() {
            assert_near(point.drag[2][2], source("dragAlongC", index), 5e-6);
        }
    }
}

/// Trinkle, Phil. Mag. 96, 2714 (2016), has D0 = 0.0013588 cm²/s and Q = 0.816 eV. That D0 is ν a²/6.
#[test]
fn carbon_in_iron() {
    let report = Solver::new().report(&presets::problem("fe-c").unwrap(), ReportOptions::default()).unwrap();
    let fit = report.directions[0].dv.fit.unwrap();
    assert_near(fit.d0, 1.3588e-7, 0.5e-11);
    assert_near(fit.q, 0.816, 1e-12);
    assert!(report.warnings.is_empty() && !report.points[0].has_solute());
}
