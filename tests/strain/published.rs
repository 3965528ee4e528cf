//! The presets against the figures of their sources.

use itertools::Itertools;
use latticewalk::solver::Solver;

use crate::straining::at;
use crate::support::assert_near;

/// Trinkle, Phil. Mag. 96, 2714 (2016), as the notebook Fe-C of the Onsager package prints it.
#[test]
fn carbon_in_iron_changes_sign_between_420_and_430_kelvin() {
    let [colder, warmer] = [420.0, 430.0]
        .map(|kelvin| Solver::new().strain_response(&at("fe-c", kelvin)).unwrap().points.remove(0).dv);
    assert!(colder[0][0][0][0] < 0.0 && warmer[0][0][0][0] > 0.0);
    // There, d_xyxy equals D.
    let dv = Solver::new().solve(&at("fe-c", 420.0)).unwrap().points[0].dv[0][0];
    assert_near(colder[0][1][0][1] / dv, 1.0, 1e-12);
}

/// The same source, to its four decimals.
#[test]
fn carbon_in_iron_has_its_activation_volumes_at_1200_kelvin() {
    let shown = Solver::new().elastodiffusion(&at("fe-c", 1200.0)).unwrap();
    let volume = shown.points[0].dv.activation_volume.as_ref().unwrap();
    assert_eq!(shown.volume_unit.as_deref(), Some("Å³"));
    assert_near(volume.total.value, 1.0722, 5e-5);
    assert_eq!(
        volume.components.iter().map(|own| own.voigt.as_str()).collect::<Vec<_>>(),
        ["11", "12", "44"]
    );
    for (component, want) in volume.components.iter().zip_eq([-1.3681, 1.2202, 0.0714]) {
        assert_near(component.value, want, 5e-5);
    }
}

/// From `onsager` 1.4, to eight digits: the temperature, d_xxxx, d_xxyy and d_xyxy in m²/s, and the rate in 1/s.
#[test]
fn carbon_in_iron_agrees_with_the_peer() {
    for [kelvin, xxxx, xxyy, xyxy, rate] in [
        [300.0, -2.2258945e-21, 1.7666373e-19, 2.6604529e-21, 1.1747747],
        [900.0, 3.861695e-12, 8.1063234e-11, 3.6622952e-12, 1617157700.0],
    ] {
        let problem = at("fe-c", kelvin);
        let slope = Solver::new().strain_response(&problem).unwrap().points.remove(0).dv;
        let mode = Solver::new().relaxation(&problem, kelvin).unwrap().modes.remove(0);
        let ours =
            [slope[0][0][0][0], slope[0][0][1][1], slope[0][1][0][1], mode.rate, mode.strength[0][0][0][0]];
        for (own, want) in ours.into_iter().zip_eq([xxxx, xxyy, xyxy, rate, 4.7637556]) {
            assert_near(own / want, 1.0, 1e-7);
        }
    }
}

/// Connétable and Maugis, Acta Mater. (2020), tables 4 and B.6: the relaxation volume, and xx, xy and zz of the migration
/// volume tensor, in Å³. Their elastic constants are rounded, which leaves 5 % in Al and 1 % in the others.
/// Cu's xy is printed with two digits, and is held to those: −0.44 eV / (2 × 85 GPa) = −0.4147.
///
/// For Ni they print a relaxation volume of −3.88, but their own dipole and constants give 3 × −4.67 eV / 588 GPa = −3.82.
#[test]
fn four_metals_have_their_relaxation_and_migration_volumes() {
    for (id, relaxation, migration, within) in [
        ("al-vacancy", -5.36, [-4.12, -0.49, 11.5], 0.05),
        ("cu-vacancy", -3.84, [-4.55, -0.41, 10.6], 0.01),
        ("ni-vacancy", -3.82, [-3.01, -0.083, 7.78], 0.01),
        ("pd-vacancy", -5.66, [-5.88, -0.61, 14.1], 0.01),
    ] {
        let volumes = Solver::new().volumes(&at(id, 700.0)).unwrap();
        let [state, jump] = [0, 1].map(|class| &volumes.classes[class]);
        assert_near(state.volume, relaxation, 0.005);
        for (own, want) in
            [jump.tensor[0][0], jump.tensor[0][1], jump.tensor[2][2]].into_iter().zip_eq(migration)
        {
            let rounds_to_it = format!("{own:.2}") == want.to_string();
            assert!(rounds_to_it || (own / want - 1.0).abs() <= within, "{id}: {own} is not {want}");
        }
        assert_eq!(jump.components, ["xx", "zz", "xy"]);
        assert_eq!(volumes.warnings, []);
    }
}

/// The same paper's change of the barrier with pressure, in eV/GPa, to its printed digits or 2 %. For Ni it prints 0.0101,
/// but its dipoles give 6.42 eV / 588 GPa = 0.0109.
#[test]
fn their_barriers_follow_a_pressure() {
    for (id, want, within) in [
        ("al-vacancy", 0.02, 5e-3),
        ("cu-vacancy", 0.0094, 2e-4),
        ("ni-vacancy", 0.0109, 5e-5),
        ("pd-vacancy", 0.0145, 3e-4),
    ] {
        assert_near(
            Solver::new().volumes(&at(id, 700.0)).unwrap().classes[1].energy_per_pressure,
            want,
            within,
        );
    }
}
