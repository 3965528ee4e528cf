//! The columns of the response to strain, and of internal friction, in an exported file.

use super::Exportable;
use super::tables::{Column, numbers};
use crate::Warning;
use crate::document::Problem;
use crate::formats::csv::number_text;
use crate::report::elastodiffusion::{Elastodiffusion, ElastodiffusionPoint, VoigtComponent, VoigtResponse};
use crate::report::friction::{FrictionPoint, InternalFriction};

impl Exportable for Elastodiffusion {
    const UNITS: &[(&str, &str)] =
        &[("temperature", "K"), ("components", "m²/s"), ("activationVolume", "as volumeUnit says")];

    fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    fn remarks(&self) -> Vec<(String, String)> {
        Vec::new()
    }

    fn columns(&self, _: &Problem) -> Vec<Column> {
        let mut columns = vec![numbers("T (K)", self.points.iter().map(|point| point.temperature))];
        for (index, name) in ElastodiffusionPoint::NAMES.into_iter().enumerate() {
            let mut add = |symbol: &str, unit: &str, of: fn(&VoigtResponse) -> Vec<&VoigtComponent>| {
                let rows: Vec<_> = self
                    .points
                    .iter()
                    .map(|point| point.tensors()[index].map(of).unwrap_or_default())
                    .collect();
                for (place, first) in
                    rows.iter().find(|row| !row.is_empty()).into_iter().flatten().enumerate()
                {
                    let values = rows.iter().map(|row| row.get(place).map_or(f64::NAN, |own| own.value));
                    columns.push(numbers(format!("{name} {symbol}{} ({unit})", first.voigt), values));
                }
            };
            add("d", "m²/s", |own| own.components.iter().collect());
            add("V", self.volume_unit.as_deref().unwrap_or_default(), |own| {
                own.activation_volume.iter().flat_map(|volume| volume.shown()).collect()
            });
        }
        columns.push(numbers("relative error", self.points.iter().map(|point| point.error)));
        columns
    }
}

impl Exportable for InternalFriction {
    const UNITS: &[(&str, &str)] =
        &[("frequency", "Hz"), ("temperature", "K"), ("concentration", "per site")];

    fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    fn remarks(&self) -> Vec<(String, String)> {
        let peak = |peak: &FrictionPoint| {
            ("peak".into(), format!("1/Q = {:e} at {:.3} K", peak.friction, peak.temperature))
        };
        [("frequency (Hz)".into(), number_text(self.frequency)), ("specimen".into(), self.specimen.clone())]
            .into_iter()
            .chain(self.peaks.iter().map(peak))
            .collect()
    }

    fn columns(&self, _: &Problem) -> Vec<Column> {
        vec![
            numbers("T (K)", self.points.iter().map(|point| point.temperature)),
            numbers("1/Q", self.points.iter().map(|point| point.friction)),
            numbers("site fraction", self.points.iter().map(|point| point.concentration)),
        ]
    }
}
