//! The Monte Carlo simulation against the solver, with which it shares only the rates.
//!
//! Seeds are fixed, so no test is left to chance. A comparison allows four standard errors.

use latticewalk::presets::preset;
use latticewalk::simulation::{Measured, Simulation, SimulationOptions, simulate, trajectory};
use latticewalk::{Code, Problem, solve};
use serde_json::json;

const SIGMAS: f64 = 4.0;

fn at(name: &str, temperature: f64) -> Problem {
    Problem { temperatures: vec![temperature], ..preset(name).unwrap() }
}

fn options(steps: u64, seed: u64) -> SimulationOptions {
    SimulationOptions { steps: Some(steps), seed: Some(seed), ..SimulationOptions::default() }
}

/// A solute in fcc that differs from a tracer only in its exchange frequency.
fn fcc_with_exchange(frequency: f64) -> Problem {
    let solute = json!({"exchanges": [{"solute": [0, 0, 0], "vacancy": [1, 0, 0], "frequency": frequency}]});
    Problem { solute: serde_json::from_value(solute).unwrap(), ..at("fcc-tracer", 1000.0) }
}

fn with_bare_frequency(name: &str, jump: usize, frequency: f64) -> Problem {
    let mut problem = at(name, 1000.0);
    problem.vacancy.as_mut().unwrap().jumps.as_mut().unwrap()[jump].frequency = Some(frequency);
    problem
}

/// Every element agrees, and its error bar is under `precision` of the tensor's size, so that agreeing means something.
fn assert_agrees(name: &str, simulated: &Measured, exact: &[Vec<f64>], precision: f64) {
    let size = exact.iter().flatten().fold(0.0, |most: f64, x| most.max(x.abs()));
    for (i, row) in exact.iter().enumerate() {
        for (j, exact) in row.iter().enumerate() {
            let (value, error) = (simulated.value[i][j], simulated.error[i][j]);
            let found = format!("{name}[{i}][{j}] is {value:e} ± {error:e}, and the solver has {exact:e}");
            assert!((value - exact).abs() <= SIGMAS * error, "{found}");
            assert!(error < precision * size, "{found}");
        }
    }
}

fn assert_matches_solver(problem: &Problem, steps: u64, precision: f64) {
    let exact = &solve(problem).unwrap().points[0];
    let result = simulate(problem, &options(steps, 1)).unwrap();
    let estimate = result.estimate.unwrap_or_else(|| panic!("{:?}", result.warnings));
    assert_agrees("Lss", &estimate.lss, &exact.lss, precision);
    assert_agrees("Lsv", &estimate.lsv, &exact.lsv, 5.0 * precision);
    assert_agrees("correlation", &estimate.correlation, &exact.correlation, precision);
}

/// The preset's energies are invented. Both the basal plane and the c axis are compared.
#[test]
fn hcp_alloy_with_two_shells_matches_the_solver() {
    let problem = at("hcp-alloy", 1200.0);
    assert_eq!(problem.solute.as_ref().unwrap().shells, Some(2));
    assert_matches_solver(&problem, 400_000_000, 0.006);
}

#[test]
fn polar_sites_match_the_solver() {
    assert_matches_solver(&with_bare_frequency("wurtzite-tracer", 0, 10.0), 1_000_000_000, 0.06);
    assert_matches_solver(&at("octa-tetra-tracer", 1000.0), 100_000_000, 0.04);
}

#[test]
fn nets_layers_and_separate_networks_match_the_solver() {
    assert_matches_solver(&at("honeycomb-tracer", 1000.0), 200_000_000, 0.04);
    assert_matches_solver(&with_bare_frequency("hcp-tracer", 1, 0.0), 50_000_000, 0.03);
    assert_matches_solver(&at("garnet-tracer", 1000.0), 200_000_000, 0.07);
}

#[test]
fn fast_and_very_slow_exchanges_match_the_solver() {
    assert_matches_solver(&fcc_with_exchange(100.0), 50_000_000, 0.03);
    assert_matches_solver(&fcc_with_exchange(1e-12), 20_000_000, 0.03);
}

/// Over 100 seeds, the deviations from the exact f = 1/(π − 1) of the square net, in units of their
/// own error bars, should have mean 0 ± 0.1 and mean square 1 ± 0.14.
#[test]
fn error_bars_are_the_size_of_the_errors() {
    let problem = at("square-tracer", 1000.0);
    let deviation = |seed| {
        let f = simulate(&problem, &options(2_000_000, seed)).unwrap().estimate.unwrap().correlation;
        (f.value[0][0] - 1.0 / (std::f64::consts::PI - 1.0)) / f.error[0][0]
    };
    let deviations: Vec<f64> = (0..100).map(deviation).collect();
    let [mean, square] = [1, 2].map(|power| deviations.iter().map(|z| z.powi(power)).sum::<f64>() / 100.0);
    assert!(mean.abs() < SIGMAS * 0.1, "mean {mean}");
    assert!((square - 1.0).abs() < SIGMAS * 0.14, "mean square {square}");
}

/// Here the cells' bias is many times the statistical error. The honeycomb's exact f is 1/3.
#[test]
fn the_bias_of_a_tiny_cell_is_removed_and_counted() {
    let tiny = SimulationOptions { sites: Some(1), ..options(100_000_000, 1) };
    let result = simulate(&at("honeycomb-tracer", 1000.0), &tiny).unwrap();
    assert_eq!(result.cells[1].sites, 4 * result.cells[0].sites);
    let f = result.estimate.unwrap().correlation;
    assert!((f.value[0][0] - 1.0 / 3.0).abs() < f.error[0][0], "{f:?}");
}

#[test]
fn a_seed_fixes_the_result_however_the_run_is_cut() {
    let problem = at("fcc-tracer", 1000.0);
    let whole = simulate(&problem, &options(2_000_000, 7)).unwrap();
    let mut simulation = Simulation::new(&problem, &options(0, 7)).unwrap();
    let early = simulation.run_to(Some(12_345)).unwrap();
    assert!(early.estimate.is_none() && !early.stiff && early.warnings[0].path == "steps");
    assert_eq!(simulation.run_to(Some(2_000_000)).unwrap(), whole);
    assert_ne!(simulate(&problem, &options(2_000_000, 8)).unwrap().estimate, whole.estimate);
}

#[test]
fn stiff_rates_get_a_warning_and_no_number() {
    let weak_layers = with_bare_frequency("hcp-tracer", 1, 1e-9);
    for problem in [fcc_with_exchange(1e17), weak_layers, at("ni-si", 20.0)] {
        let result = simulate(&problem, &SimulationOptions::default()).unwrap();
        assert!(result.stiff && result.estimate.is_none() && result.steps == 0, "{result:?}");
        assert!(result.steps_needed.is_finite() && result.warnings[0].message.contains("too stiff"));
    }
}

#[test]
fn bad_options_are_refused() {
    let problem = at("fcc-tracer", 1000.0);
    for (options, code, path) in [
        (json!({"steps": 1_000_000_000_000_u64}), Code::TooLarge, "steps"),
        (json!({"sites": 4_000_000_000_u32}), Code::TooLarge, "sites"),
        (json!({"sites": 0}), Code::Invalid, "sites"),
        (json!({"temperature": -1}), Code::Invalid, "temperature"),
    ] {
        let options = serde_json::from_value(options).unwrap();
        for error in [simulate(&problem, &options).unwrap_err(), trajectory(&problem, &options).unwrap_err()]
        {
            assert_eq!((error.code, error.path.as_str()), (code, path));
        }
    }
}

#[test]
fn a_trajectory_is_one_unbroken_walk() {
    let walk = trajectory(&at("honeycomb-tracer", 1000.0), &options(20_000, 1)).unwrap();
    let (mut solute, mut vacancy) = (walk.solute, walk.hops[0].from);
    let [a, b] = [walk.cell[0], walk.cell[1]];
    for hop in &walk.hops {
        assert_eq!((hop.from, hop.exchange), (vacancy, hop.to == solute));
        // The jump ends on its site, give or take whole edges of the cell.
        let [x, y] = [0, 1].map(|k| walk.sites[hop.from][k] + hop.displacement[k] - walk.sites[hop.to][k]);
        for edges in [x * b[1] - y * b[0], y * a[0] - x * a[1]].map(|area| area / (a[0] * b[1] - a[1] * b[0]))
        {
            assert!((edges - edges.round()).abs() < 1e-9);
        }
        vacancy = hop.to;
        solute = if hop.exchange { hop.from } else { solute };
    }
    assert!(walk.hops.iter().filter(|hop| hop.exchange).count() > 20);
}

/// The first release's were, and a program may hold one across `catch_unwind`.
#[test]
fn a_simulation_and_a_walk_are_unwind_safe() {
    let problem = latticewalk::presets::preset("fcc-tracer").unwrap();
    let walk = latticewalk::Solver::new().walk(&problem, 1000.0).unwrap();
    let simulation = Simulation::new(&problem, &SimulationOptions::default()).unwrap();
    let inside = std::panic::catch_unwind(|| (walk.site_count(), simulation.can_reach(None)));
    assert_eq!(inside.unwrap(), (1, true));
}
