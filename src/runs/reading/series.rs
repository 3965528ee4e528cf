//! From outputs to runs. A run is one calculation, or the images of a band.
//!
//! Numbered folders or files, and the frames of one file, *may* be a band. Names are free, so it is their geometry that decides.

use std::collections::BTreeMap;

use super::paths::{distances, is_path, longest_step, tracked};
use super::table::{NOT_RUN, Row, Table};
use crate::runs::{Calculation, Fault, Output};

/// In Å. No optimiser moves an atom further in one step.
const LONGEST_RELAXATION_STEP: f64 = 1.0;
/// In Å. An output whose atoms are all this near to those of an image is that image's.
const SAME_IMAGE: f64 = 0.1;

/// A run that has what it takes to be used.
pub struct Series {
    pub row: Row,
    /// One calculation, or three or more that are [`tracked`]. In a band, only the ends may lack an energy.
    pub images: Vec<Calculation>,
    /// Whether it is the last of some frames that only go downhill, and so may be meant as a band.
    pub may_be_band: bool,
}

/// An output's place in a set of numbered ones.
struct Numbered {
    /// The path with `#` for the number.
    pattern: String,
    number: u32,
    /// Whether the name is two digits and nothing else, as VASP's images have.
    is_as_vasp: bool,
}

impl Numbered {
    /// From a path that ends in the number.
    fn new(path: &str, ending: &str) -> Option<Self> {
        let stem = path.trim_end_matches(|c: char| c.is_ascii_digit());
        let is_as_vasp = path.len() == stem.len() + 2 && (stem.is_empty() || stem.ends_with('/'));
        Some(Self {
            pattern: format!("{stem}#{ending}"),
            number: path[stem.len()..].parse().ok()?,
            is_as_vasp,
        })
    }

    fn of_folder(output: &Output) -> Option<Self> {
        Self::new(output.folder(), "")
    }

    fn of_file(output: &Output) -> Option<Self> {
        let end = output.file.rfind(|c: char| c.is_ascii_digit())? + 1;
        let is_one_frame = output.frames.as_ref().map_or(true, |frames| frames.len() == 1);
        Self::new(&output.file[..end], &output.file[end..])
            .filter(|_| is_one_frame && end > output.folder().len())
    }
}

/// Gives every run a row, and leaves out those that cannot be used whatever they show.
pub fn arrange(outputs: &[Output], table: &mut Table) -> Vec<Series> {
    let mut arranger = Arranger { outputs, table, is_placed: vec![false; outputs.len()], series: Vec::new() };
    for numbering in [Numbered::of_folder, Numbered::of_file] {
        let mut sets: BTreeMap<String, Vec<(Numbered, usize)>> = BTreeMap::new();
        for (index, output) in
            outputs.iter().enumerate().filter(|(index, own)| !arranger.is_placed[*index] && !own.is_copied_in)
        {
            numbering(output)
                .into_iter()
                .for_each(|own| sets.entry(own.pattern.clone()).or_default().push((own, index)));
        }
        sets.into_values().for_each(|set| arranger.try_numbered(set));
    }
    for (index, output) in outputs.iter().enumerate() {
        if !arranger.is_placed[index] {
            arranger.add_alone(output);
        }
    }
    arranger.series
}

struct Arranger<'a> {
    outputs: &'a [Output],
    table: &'a mut Table,
    is_placed: Vec<bool>,
    series: Vec<Series>,
}

/// Where an output ended.
fn last_frame(output: &Output) -> Option<&Calculation> {
    output.frames.as_ref().ok()?.last()
}

/// The index of the highest energy; of equal ones, the first.
fn highest(images: &[Calculation]) -> Option<usize> {
    let energies = images.iter().enumerate().filter_map(|(index, image)| Some((index, image.energy?)));
    energies.reduce(|best, own| if own.1 > best.1 { own } else { best }).map(|(index, _)| index)
}

impl Arranger<'_> {
    /// Makes a band of some numbered outputs, if they are one.
    fn try_numbered(&mut self, mut set: Vec<(Numbered, usize)>) {
        // Of several outputs with one number, the image is one that has an energy, under VASP's own names, and else the last.
        let outputs = self.outputs;
        set.sort_by_key(|&(ref own, index)| {
            let has_energy =
                last_frame(&outputs[index]).map(|last| (last.energy.is_some(), last.vibrations.is_none()));
            (own.number, std::cmp::Reverse((has_energy, outputs[index].name != outputs[index].file, index)))
        });
        let chosen: Vec<&(Numbered, usize)> =
            set.chunk_by(|a, b| a.0.number == b.0.number).map(|alike| &alike[0]).collect();
        let readable: Vec<&Calculation> =
            chosen.iter().filter_map(|(_, index)| last_frame(&outputs[*index])).collect();
        let Some(mut images) =
            (readable.len() >= 3).then(|| tracked(&readable)).flatten().filter(|images| is_path(images))
        else {
            return;
        };
        let first = &chosen[0].0;
        if !first.is_as_vasp && highest(&images).is_some_and(|top| top == 0 || top == images.len() - 1) {
            return;
        }

        let name = first.pattern.strip_suffix("/#").unwrap_or(if first.pattern == "#" {
            "."
        } else {
            &first.pattern
        });
        let row = self.table.add(name, &[]);
        for &(_, index) in &set {
            self.is_placed[index] = true;
            if chosen.iter().all(|own| own.1 != index)
                && last_frame(&outputs[index]).is_none_or(|last| last.energy.is_some())
            {
                self.table.run(row).notes.push(format!(
                    "{} is a further output of one image, and was not used.",
                    outputs[index].file
                ));
            }
        }
        self.absorb_copies(first.pattern.rsplit_once('/').map_or("", |(parent, _)| parent), &images, row);

        let unreadable = chosen
            .iter()
            .find_map(|(_, index)| Some((&outputs[*index].name, outputs[*index].frames.as_ref().err()?)));
        if let Some((name, reason)) = unreadable {
            return self.table.leave_out(row, format!("Its image {name} cannot be read. {reason}"));
        }
        if let Some(gap) = chosen.windows(2).find(|pair| pair[1].0.number - pair[0].0.number != 1) {
            return self.table.leave_out(
                row,
                format!("It lacks image {}, which may be its highest. Add it.", gap[0].0.number + 1),
            );
        }
        if first.is_as_vasp && first.number == 1 {
            self.table.doubt(
                row,
                "It has no folder 00, so its first and last images are not taken for its ends. Add the ends.",
            );
            return self.add_band_without_ends(row, images);
        }
        let names: Vec<&str> = chosen.iter().map(|(_, index)| outputs[*index].name.as_str()).collect();
        self.forget_faulty_ends(row, &mut images, &names);
        self.add_band(row, images, &names);
    }

    /// VASP writes the vasprun.xml of a band's first image above the numbered folders.
    fn absorb_copies(&mut self, parent: &str, images: &[Calculation], row: Row) {
        for (index, output) in self.outputs.iter().enumerate().filter(|(_, output)| output.folder() == parent)
        {
            let is_copy = |image: &Calculation| {
                last_frame(output).is_some_and(|last| last.atoms.furthest_from(&image.atoms) < SAME_IMAGE)
            };
            if !self.is_placed[index] && images[1..images.len() - 1].iter().any(is_copy) {
                self.is_placed[index] = true;
                self.table
                    .run(row)
                    .notes
                    .push(format!("{} repeats one of its images, and was not used.", output.file));
            }
        }
    }

    /// The outer images show which states the band joins, and the runs of those states must give their energies.
    fn add_band_without_ends(&mut self, row: Row, mut images: Vec<Calculation>) {
        let outer = [0, images.len() - 1].map(|index| Calculation::of(images[index].atoms.clone()));
        let [start, end] = outer;
        images.insert(0, start);
        images.push(end);
        self.add_band(row, images, &[]);
    }

    /// The run of the same state can stand in for an end.
    fn forget_faulty_ends(&mut self, row: Row, images: &mut [Calculation], names: &[&str]) {
        for index in [0, images.len() - 1] {
            if let Some(fault) = images[index].fault.take() {
                self.table.doubt(
                    row,
                    format!("The energy of its end {} is not used. {}", names[index], fault.words()),
                );
                images[index].energy = None;
            }
        }
    }

    fn add_band(&mut self, row: Row, images: Vec<Calculation>, names: &[&str]) {
        *self.table.images(row) =
            distances(&images).into_iter().zip(images.iter().map(|image| image.energy)).collect();
        let between = &images[1..images.len() - 1];
        let name = |index: usize| names.get(index).map_or(index.to_string(), |&name| name.to_owned());
        if between.iter().all(|image| image.energy.is_none()) {
            self.table.leave_out(row, NOT_RUN);
        } else if let Some((index, fault)) =
            images.iter().enumerate().find_map(|(index, image)| Some((index, image.fault?)))
        {
            self.table.leave_out(row, format!("Its image {} is at fault. {}", name(index), fault.words()));
        } else if let Some(index) = between.iter().position(|image| image.energy.is_none()) {
            self.table.leave_out(
                row,
                format!("Its image {} has no energy, and may be its highest. Run it.", name(index + 1)),
            );
        } else {
            self.series.push(Series { row, images, may_be_band: false });
        }
    }

    /// An output that is no image of a band: one calculation, or frames that are a band, a relaxation or neither.
    fn add_alone(&mut self, output: &Output) {
        let frames = match &output.frames {
            Ok(frames) => frames,
            Err(reason) => {
                let row = self.table.add(&output.name, &[]);
                return self.table.leave_out(row, reason);
            }
        };
        let images = tracked(&frames.iter().collect::<Vec<_>>());
        let Some(mut images) =
            images.filter(|images| is_path(images) || longest_step(images) <= LONGEST_RELAXATION_STEP)
        else {
            for (number, frame) in (1..).zip(frames) {
                let row = self.table.add(&format!("{}, frame {number}", output.name), &output.remarks);
                self.add_calculation(row, frame.clone(), false);
            }
            return;
        };
        let row = self.table.add(&output.name, &output.remarks);
        let (is_path, last) = (is_path(&images), images.len() - 1);
        let only_falls =
            images.windows(2).all(|pair| pair[0].energy.zip(pair[1].energy).is_some_and(|(a, b)| b <= a));
        if images[last].fault == Some(Fault::StoppedEarly) {
            self.table.leave_out(row, Fault::StoppedEarly.words());
        } else if is_path && !only_falls {
            self.add_band(row, images, &[]);
        } else {
            let first = (last > 0).then(|| images[0].atoms.clone());
            let last = images.swap_remove(last);
            self.add_calculation(row, Calculation { initial: first.or(last.initial), ..last }, is_path);
        }
    }

    fn add_calculation(&mut self, row: Row, calculation: Calculation, may_be_band: bool) {
        match calculation.fault {
            Some(fault) => self.table.leave_out(row, fault.words()),
            None if calculation.energy.is_none() && calculation.vibrations.is_none() => {
                self.table.leave_out(row, NOT_RUN)
            }
            None => self.series.push(Series { row, images: vec![calculation], may_be_band }),
        }
    }
}
