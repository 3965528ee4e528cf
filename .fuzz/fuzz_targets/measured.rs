//! Tables of measured diffusivities.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(read) = latticewalk::formats::read_measurements(bytes, Default::default()) {
        assert!(
            read.points.iter().all(|point| point.temperature > 0.0 && point.diffusivity > 0.0),
            "{read:?}"
        );
    }
});
