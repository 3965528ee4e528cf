//! Tables of measured diffusivities, as people copy them. The numbers are invented.

use latticewalk::formats::{AssumedUnits, read_measurements};

use crate::support::{assert_close, assert_warns};

/// Each says 800 K and (2 ± 0.5) × 10⁻¹⁴ m²/s.
#[test]
fn one_point_in_many_spellings() {
    for table in [
        "800 2e-14 5e-15",
        "T (K),D (m2/s),error\r\n800,2e-14,0.5e-14\r\n",
        "\u{feff}Temperature [°C];D [cm²/s];σ\n526,85;2,0E-10;5,0E-11",
        "1000/T\tD (m^2 s^-1)\terror (%)\n1.25\t2 × 10⁻¹⁴\t25",
        "# Our anneals\n# T(K)  D (cm2/s)\n800  (2.0 ± 0.5)×10^-10",
        "sample,D (µm²/s),T (K),time (h),err\nA1,0.02,800,24,0.005",
        "\"T (K)\",\"D (m2/s)\"\n\"800\",\"2.0 ± 0.5e-14\"\n\n",
    ] {
        let read = read_measurements(table.as_bytes(), AssumedUnits::default())
            .unwrap_or_else(|error| panic!("{table}: {error}"));
        let [point] = read.points[..] else { panic!("{table}: {read:?}") };
        let [low, high] = point.bar.unwrap_or_else(|| panic!("{table}"));
        for (got, want) in
            [(point.temperature, 800.0), (point.diffusivity, 2e-14), (low, 1.5e-14), (high, 2.5e-14)]
        {
            assert_close(got, want, 1e-12);
        }
    }
}

#[test]
fn the_error_of_a_logarithm_is_a_factor() {
    let point = read_measurements(b"T (K), log10 D (m2/s), error\n800, -14, 1", AssumedUnits::default())
        .unwrap()
        .points[0];
    let [low, high] = point.bar.unwrap();
    for (got, want) in [(point.diffusivity, 1e-14), (low, 1e-15), (high, 1e-13)] {
        assert_close(got, want, 1e-12);
    }
}

#[test]
fn a_unit_that_is_assumed_is_said() {
    let assumed = serde_json::from_str(r#"{"celsius": true, "centimetres": true}"#).unwrap();
    let read = read_measurements(b"500 2e-10", assumed).unwrap();
    assert_close(read.points[0].temperature, 773.15, 1e-15);
    assert_close(read.points[0].diffusivity, 2e-14, 1e-15);
    assert_warns(&read.warnings, "taken in °C");
    assert_warns(&read.warnings, "taken in cm²/s");
}

#[test]
fn what_could_be_misread_is_refused_with_its_line() {
    for (table, line, words) in [
        ("1.25 2e-14", 1, "1000/T"),
        ("800 2e-14\n900 2.1", 2, "power of ten"),
        ("800 2e-14\n900 n/a", 2, "not a number"),
        ("T (K), D x 10^14 (m2/s)\n800, 2", 1, "power of ten"),
        ("T (K), D (m2/h)\n800, 2e-14", 1, "not known"),
        ("T (K), D1 (m2/s), D2 (m2/s)\n800, 2e-14, 3e-14", 1, "one set"),
        ("800 2e-14 10", 1, "error (%)"),
    ] {
        let error = read_measurements(table.as_bytes(), AssumedUnits::default()).unwrap_err();
        assert!(error.line == Some(line) && error.message.contains(words), "{table}: {error:?}");
    }
}
