//! Stress, activation volumes, relaxation and internal friction, against closed forms.

use std::f64::consts::TAU;

use itertools::Itertools;
use latticewalk::report::FrictionOptions;
use latticewalk::results::InternalFriction;
use latticewalk::solver::Solver;
use serde_json::{Value, json};

use crate::straining::*;
use crate::support::{BOLTZMANN, Random, assert_agree, assert_near, document, point, typed};

/// In eV/Å³.
const GIGAPASCAL: f64 = 1.0 / 160.2176634;

/// Hooke's law in a cubic crystal: p gives −p / (C11 + 2 C12) along each axis, and σ_xy gives σ_xy / 2 C44.
#[test]
fn a_pressure_or_a_stress_stands_for_its_strain() {
    let nickel = with(&preset("ni-vacancy"), json!({"temperatures": [800]}));
    let (along, shear) = (-2.0 / 588.0, 0.5 / 250.0);
    for (loading, strain) in [
        (json!({"pressure": 2}), json!([[along, 0, 0], [0, along, 0], [0, 0, along]])),
        (
            json!({"stress": [[-2, 0.5, 0], [0.5, -2, 0], [0, 0, -2]]}),
            json!([[along, shear, 0], [shear, along, 0], [0, 0, along]]),
        ),
    ] {
        let loaded = with(&nickel, loading);
        assert_agree(&point(&loaded), &strained(&nickel, &matrix(&strain)));
        assert!(gap(&json!(Solver::new().analyze(&typed(&loaded)).unwrap().strain), &strain) < 1e-16);
    }
}

/// The vacancy's weight is multiplied by exp(P:ε / kT), and the surface's part is left to the user, who is told.
#[test]
fn a_strain_changes_the_equilibrium_concentration() {
    let squeezed = typed(&with(&preset("ni-vacancy"), json!({"pressure": 2})));
    let [free, squeezed] =
        [at("ni-vacancy", 800.0), squeezed].map(|own| Solver::new().tensors(&own, 800.0).unwrap());
    let want = (3.0 * 4.67 * 2.0 / 588.0 / (BOLTZMANN * 800.0)).exp();
    assert_near(squeezed.vacancy_concentration.unwrap() / free.vacancy_concentration.unwrap(), want, 1e-12);
    assert_eq!((free.warnings.len(), squeezed.warnings[0].path.as_str()), (0, "vacancy.formation"));
}

/// V = −kT ∂ln D/∂p along each axis of a hexagonal crystal, with the invented constants of no metal.
#[test]
fn activation_volumes_are_the_slopes_of_ln_d_against_pressure() {
    const STEP: f64 = 1e-3;
    let constants = json!({"elasticConstants": {"C11": 60, "C12": 25, "C13": 20, "C33": 66, "C44": 17}, "accuracy": 1e-11});
    let alloy = with(&with_dipoles(&document("alloy/hcp-short"), &mut Random::new(1)), constants);
    let shown = Solver::new().elastodiffusion(&typed(&alloy)).unwrap().points.remove(0);
    let [more, less] = [STEP, -STEP].map(|pressure| point(&with(&alloy, json!({"pressure": pressure}))));
    // Nye's tables give six for a hexagonal crystal, as for its photoelasticity. Lsv has the same, and zy apart from yz.
    assert_eq!([shown.dv.components.len(), shown.lsv.as_ref().unwrap().components.len()], [6, 7]);
    for (own, more, less) in [(shown.dv, more.dv, less.dv), (shown.lss.unwrap(), more.lss, less.lss)] {
        let volume = own.activation_volume.unwrap();
        let want = [0, 2].map(|k| {
            -BOLTZMANN * shown.temperature * (more[k][k] / less[k][k]).ln() / (2.0 * STEP * GIGAPASCAL)
        });
        assert_near(volume.hydrostatic[0].value, want[0], 1e-5);
        assert_near(volume.hydrostatic[1].value, want[1], 1e-5);
        assert_near(volume.total.value, (2.0 * want[0] + want[1]) / 3.0, 1e-5);
    }
}

fn snoek(options: Value) -> InternalFriction {
    let options: FrictionOptions = latticewalk::document::from_json(&options.to_string()).unwrap();
    Solver::new().internal_friction(&at("fe-c", 320.0), &options).unwrap()
}

/// Nowick and Berry's tetragonal defect in a cubic crystal, stretched along [100]: with λ₁ − λ₂ = (P₁ − P₂) / Ω (C11 − C12),
/// δ(1/E) = 2 c Ω (λ₁ − λ₂)² / 9 kT. The rate is 6 times that of one jump.
#[test]
fn carbon_in_iron_has_the_snoek_peak() {
    let (volume, difference) = (2.8553_f64.powi(3) / 2.0, 98.0 * GIGAPASCAL);
    let young = difference * 533.0 / 388.0;
    let debye = |kelvin: f64| {
        let strength =
            2.0 * 1e-4 * ((8.03 - 3.4) / difference).powi(2) / (9.0 * volume * BOLTZMANN * kelvin) * young;
        let lag = TAU / (6e13 * (-0.816 / (BOLTZMANN * kelvin)).exp());
        strength * lag / (1.0 + lag * lag)
    };
    let found = snoek(json!({"frequency": 1, "concentration": 1e-4, "direction": [1, 0, 0]}));
    assert_near(found.points[0].friction / debye(320.0), 1.0, 1e-10);
    let [peak] = &found.peaks[..] else { panic!("{:?}", found.peaks) };
    assert_near(peak.friction / debye(peak.temperature), 1.0, 1e-10);
    assert!(debye(peak.temperature - 0.001).max(debye(peak.temperature + 0.001)) < peak.friction);
    assert_eq!(found.warnings, []);

    // Along n, δ(1/E) has the factor 1 − 3Γ and 1/E gains (1/C44 − 2/(C11 − C12)) Γ. Γ is 1/5 in a polycrystal.
    let softer = 1.0 + young * (1.0 / (116.0 * GIGAPASCAL) - 2.0 / difference) / 5.0;
    let polycrystal = snoek(json!({"frequency": 1, "concentration": 1e-4}));
    assert_near(polycrystal.points[0].friction / debye(320.0), 0.4 / softer, 1e-10);
}

#[test]
fn a_stretch_along_111_or_a_shear_of_the_cube_drives_nothing() {
    for vibration in [json!({"direction": [1, 1, 1]}), json!({"stress": [[0, 1, 0], [1, 0, 0], [0, 0, 0]]})] {
        let mut options = json!({"frequency": 1, "concentration": 1e-4});
        options.as_object_mut().unwrap().extend(vibration.as_object().cloned().unwrap());
        let found = snoek(options);
        assert!(found.peaks.is_empty() && found.points[0].friction == 0.0);
        assert!(found.warnings[0].message.contains("drives no relaxation"));
    }
}

/// Three states in a row, with invented numbers: A and B trade 1e40 times faster than B and C, and nothing leaves the cage.
/// With equal energies, the rates are 2 k and 3 k′/2, and the strengths (P_A − P_B)² / 6 and (P_A + P_B − 2 P_C)² / 18.
#[test]
fn a_slow_mode_keeps_its_digits_beside_a_fast_one() {
    let atoms = |x: f64| json!([{"species": "H", "position": [x, 0.4]}]);
    let state = |x: f64, dipole: f64| json!({"atoms": atoms(x), "dipole": [[dipole, 0], [0, 0]]});
    let jump = |from: f64, to: f64, rate: f64| json!({"start": {"atoms": atoms(from)}, "moves": [{"from": [from, 0.4], "to": [to, 0.4]}], "frequency": rate});
    let sites = json!([{"species": "A", "position": [0, 0]}, {"species": "B", "position": [0.3, 0.8]}, {"species": "C", "position": [0.7, 0.9]}]);
    let cage = typed(&json!({
        "version": 2,
        "crystal": {"lattice": [[5, 0], [0.4, 6]], "sites": sites},
        "defect": {"states": [state(0.2, 1.0), state(0.4, 2.0), state(0.6, 4.5)], "jumps": [jump(0.2, 0.4, 1.0), jump(0.4, 0.6, 1e-40)]},
    }));
    let modes = Solver::new().relaxation(&cage, 300.0).unwrap().modes;
    assert_eq!(modes.len(), 2);
    for (mode, (rate, strength)) in modes.iter().zip_eq([(1.5e-28, 2.0), (2e12, 1.0 / 6.0)]) {
        assert_near(mode.rate / rate, 1.0, 1e-12);
        assert_near(mode.strength[0][0][0][0], strength, 1e-12);
    }
}
