//! Diffusivities, fits, directions and the Onsager matrix.

use itertools::Itertools;
use latticewalk::problem::BOLTZMANN;
use latticewalk::report::{Conditions, Report, ReportOptions, onsager_matrix, report, tensors};
use latticewalk::{Problem, Solver, solve};
use nalgebra::{Rotation3, Vector3};

use crate::support::*;

fn reported(problem: &Problem) -> Report {
    report(&mut Solver::new(), problem, ReportOptions::default()).unwrap()
}

fn labels(report: &Report) -> Vec<&str> {
    report.directions.iter().map(|direction| direction.label.as_str()).collect()
}

fn at(id: &str, temperatures: &[f64]) -> Problem {
    Problem { temperatures: temperatures.into(), ..preset(id) }
}

/// The database of Wu, Mayeshiba and Morgan has 0.139 cm²/s and 1.070 eV for Sn, from an approximate correlation
/// factor; the exact one gives 0.136 and 1.069. For Al it has 0.0646 cm²/s and 1.266 eV.
#[test]
fn tin_in_aluminium_has_its_arrhenius_parameters() {
    let report = reported(&preset("al-sn"));
    let fits = [&report.directions[0].solute_diffusivity, &report.directions[0].self_diffusivity];
    let [tin, aluminium] = fits.map(|curve| curve.as_ref().unwrap().fit.unwrap());
    assert_eq!(format!("{:.3} {:.3}", tin.d0 * 1e4, tin.q), "0.136 1.069");
    assert_eq!(format!("{:.4} {:.3}", aluminium.d0 * 1e4, aluminium.q), "0.0646 1.266");
    assert!(aluminium.deviation < 1e-9);

    let values = &report.directions[0].solute_diffusivity.as_ref().unwrap().values;
    let off = |(point, value): (&latticewalk::problem::results::Point, &f64)| {
        (tin.d0 * (-tin.q / (BOLTZMANN * point.temperature)).exp() / value - 1.0).abs()
    };
    assert_close(tin.deviation, report.points.iter().zip_eq(values).map(off).fold(0.0, f64::max), 1e-9);
}

/// Agarwal and Trinkle's notebook, which has an older Boltzmann constant and an interpolated correlation factor.
#[test]
fn magnesium_has_a_curve_in_the_basal_plane_and_one_along_c() {
    let report = reported(&at("mg", &[600.0, 900.0]));
    assert_eq!(labels(&report), ["⊥ z", "∥ z"]);
    for (direction, want) in
        report.directions.iter().zip_eq([[3.806_181e-17, 9.684_681e-14], [3.113_478e-17, 8.569_310e-14]])
    {
        let values = &direction.self_diffusivity.as_ref().unwrap().values;
        assert_close(values[0], want[0], 1e-3);
        assert_close(values[1], want[1], 1e-3);
    }
}

#[test]
fn the_drag_reversal_does_not_depend_on_the_grid() {
    let roots = [&[300.0, 3000.0][..], &[1100.0, 700.0, 1050.0]]
        .map(|grid| reported(&at("ni-si", grid)).directions[0].drag_reversals.clone());
    assert_eq!((roots[0].len(), roots[1].len(), roots[0][0].round()), (1, 1, 1073.0));
    assert_close(roots[0][0], roots[1][0], 1e-7);
    assert!(solve(&at("ni-si", &roots[0])).unwrap().points[0].drag[0][0].abs() < 1e-7);
    assert!(reported(&at("ni-si", &[300.0, 1000.0])).directions[0].drag_reversals.is_empty());
}

#[test]
fn turning_the_crystal_turns_the_axes_and_keeps_the_curves() {
    let upright = at("hcp-alloy", &[500.0, 1200.0]);
    let turn = Rotation3::from_euler_angles(0.4, 1.0, -0.7);
    let mut turned = upright.clone();
    turned
        .crystal
        .lattice
        .iter_mut()
        .for_each(|row| *row = (turn * Vector3::from_row_slice(row)).as_slice().into());
    let (upright, turned) = (reported(&upright), reported(&turned));
    assert_eq!(labels(&turned), ["⊥ [0 0 1]", "∥ [0 0 1]"]);
    assert_close(
        Vector3::from_row_slice(&turned.directions[1].axes[0]).dot(&(turn * Vector3::z())).abs(),
        1.0,
        1e-12,
    );
    for (a, b) in upright.directions.iter().zip_eq(&turned.directions) {
        for (a, b) in [(&a.lss, &b.lss), (&a.drag, &b.drag), (&a.correlation, &b.correlation)] {
            a.values.iter().zip_eq(&b.values).for_each(|(a, b)| assert_close(*a, *b, 1e-6));
        }
    }
}

#[test]
fn an_oblique_crystal_has_the_eigenvalues_of_its_tensor() {
    let mut problem = at("sc-tracer", &[800.0]);
    problem.crystal.lattice = vec![vec![3.0, 0.0, 0.0], vec![0.7, 2.8, 0.0], vec![0.3, 0.5, 2.7]];
    problem.vacancy = None;
    let report = reported(&problem);
    assert_eq!(labels(&report), ["axis 1", "axis 2", "axis 3"]);
    let lss = nalgebra::Matrix3::from_fn(|i, j| report.points[0].lss[i][j]);
    for direction in &report.directions {
        let axis = Vector3::from_row_slice(&direction.axes[0]);
        assert!((lss * axis - axis * direction.lss.values[0]).norm() < 1e-7 * lss.norm());
    }
}

/// The basal planes alone are triangular nets: f = 0.560057 (Koiwa and Ishioka).
#[test]
fn nothing_is_reported_across_layers() {
    let mut layers = preset("hcp-tracer");
    layers.vacancy.as_mut().unwrap().jumps.as_mut().unwrap()[1].frequency = Some(0.0);
    for (problem, label) in [(layers, "⊥ z"), (preset("triangular-tracer"), "isotropic")] {
        let report = reported(&problem);
        assert_eq!(labels(&report), [label]);
        assert_close(report.directions[0].correlation.values[0], 0.560_057, 2e-6);
    }
}

#[test]
fn ratios_keep_their_digits_where_the_rates_underflow() {
    let problem = at("ni-si", &[12.0, 700.0]);
    let report = report(&mut Solver::new(), &problem, ReportOptions { uncertainty: Some(0.02) }).unwrap();
    let direction = &report.directions[0];
    assert!(direction.lss.digits[0] == 0 && direction.lss.fit.is_none() && direction.drag.digits[0] >= 5);
    assert!(!serde_json::to_string(&report).unwrap().contains("null"));
}

#[test]
fn every_digit_shown_is_right() {
    let solver = &mut Solver::new();
    let [rough, fine] = [1e-4, 1e-11].map(|accuracy| {
        let shown =
            tensors(solver, &Problem { accuracy: Some(accuracy), ..preset("hcp-alloy") }, 600.0).unwrap();
        [shown.dv, shown.lss, shown.lsv, shown.l1vv, shown.drag, shown.correlation]
    });
    for (rough, fine) in rough.iter().zip_eq(&fine) {
        assert_eq!(rough.digits[0][1], 0);
        for (rough, fine) in rough.principal.iter().zip_eq(&fine.principal) {
            let last_place = 10f64.powf(rough.value.abs().log10().floor() + 1.0 - f64::from(rough.digits));
            assert!(rough.digits >= 2 && fine.digits >= 8 && (rough.value - fine.value).abs() <= last_place);
        }
    }
}

/// For an fcc tracer with a = 3 Å and 1 THz: Dv = a² ν, Ω = a³/4, Lsv = −Dv and f = 0.781451421945.
#[test]
fn the_onsager_matrix_of_a_tracer_has_its_closed_form() {
    let conditions =
        Conditions { temperature: 1000.0, solute_concentration: 0.01, vacancy_concentration: Some(1e-6) };
    let matrix = onsager_matrix(&mut Solver::new(), &preset("fcc-tracer"), conditions).unwrap();
    let lvv = 1e-6 * 9e-8 / (6.75e-30 * BOLTZMANN * 1000.0);
    assert_eq!((matrix.unit.as_str(), matrix.warnings.len()), ("1/(eV m s)", 0));
    assert_close(matrix.lvv.values[0][0], lvv, 1e-8);
    assert_close(matrix.lsv.values[1][1], -0.01 * lvv, 1e-8);
    assert_close(matrix.lss.principal[2].value, 0.01 * 0.781_451_421_945 * lvv, 1e-8);

    let square = onsager_matrix(&mut Solver::new(), &preset("square-tracer"), conditions).unwrap();
    assert_eq!(square.unit, "1/(eV s)");
    assert_close(square.lvv.values[0][0], 1e-6 * 9e-8 / (9e-20 * BOLTZMANN * 1000.0), 1e-8);
}

#[test]
fn conditions_out_of_range_are_refused_or_warned_of() {
    let matrix = |id, temperature, solute_concentration| {
        onsager_matrix(
            &mut Solver::new(),
            &preset(id),
            Conditions { temperature, solute_concentration, vacancy_concentration: None },
        )
    };
    assert_eq!(matrix("ni-si", 900.0, 0.01).unwrap_err().path, "vacancyConcentration");
    assert_eq!(matrix("al-sn", 900.0, 5.0).unwrap_err().path, "soluteConcentration");
    assert_eq!(matrix("al-sn", -1.0, 0.01).unwrap_err().path, "temperature");
    assert_warns(&matrix("al-sn", 500.0, 0.05).unwrap().warnings, "first order");
    assert_warns(&reported(&at("al-sn", &[14.0])).warnings, "diffusivity is too small");
    assert_warns(&reported(&at("al-sn", &[1500.0])).warnings, "dilute");
    assert_eq!(matrix("al-sn", 9000.0, 0.01).unwrap_err().path, "vacancy.formation");
}

/// A frequency of 1e300 THz still solves, but its Onsager matrix would overflow.
#[test]
fn transport_too_large_to_report_is_refused() {
    let mut problem = at("al-sn", &[900.0]);
    problem.solute = None;
    problem.vacancy.as_mut().unwrap().jumps.as_mut().unwrap()[0].frequency = Some(1e300);
    let conditions =
        Conditions { temperature: 900.0, solute_concentration: 0.01, vacancy_concentration: None };
    let error = onsager_matrix(&mut Solver::new(), &problem, conditions).unwrap_err();
    assert_eq!(error.code, latticewalk::Code::TooLarge);
}

#[test]
fn a_fixed_concentration_scales_lss() {
    let mut problem = at("ni-si", &[900.0]);
    problem.vacancy.as_mut().unwrap().concentration = Some(1e-5);
    let direction = reported(&problem).directions.remove(0);
    assert_close(direction.solute_diffusivity.unwrap().values[0], 1e-5 * direction.lss.values[0], 1e-15);
    assert_close(
        direction.self_diffusivity.unwrap().values[0],
        1e-5 * 0.781_451_421_945 * direction.dv.values[0],
        1e-8,
    );
}
