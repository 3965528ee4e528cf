//! Cells as a DFT code would take them and give them back.

use std::collections::BTreeMap;

use itertools::Itertools;
use latticewalk::document::from_json;
use latticewalk::runs::{Run, RunsRead, Supercells};
use latticewalk::solver::Solver;
use latticewalk::{Result, presets};
use nalgebra::{Matrix3, Rotation3, Vector3};
use serde_json::{Value, json};

use crate::support::{Random, typed};

#[derive(Clone)]
pub struct Cell {
    /// Vectors as columns, in Å.
    pub lattice: Matrix3<f64>,
    /// Each with its Cartesian position.
    pub atoms: Vec<(String, Vector3<f64>)>,
    pub energy: Option<f64>,
    /// In eV/Å³, positive in tension.
    pub stress: Option<Matrix3<f64>>,
    /// Further keys for the comment of extended XYZ.
    pub keys: String,
}

/// Each a path and a text.
pub type Files = Vec<(String, String)>;

pub fn words<'a>(numbers: impl IntoIterator<Item = &'a f64>) -> String {
    numbers.into_iter().map(|number| format!("{number:.10}")).collect::<Vec<_>>().join(" ")
}

impl Cell {
    /// From extended XYZ as `supercells` writes it.
    pub fn parse(text: &str) -> Self {
        let numbers =
            |text: &str| text.split_whitespace().map(|word| word.parse().unwrap()).collect::<Vec<f64>>();
        let atom = |line: &str| {
            let (name, position) = line.split_once(' ').unwrap();
            (name.to_owned(), Vector3::from_vec(numbers(position)))
        };
        Self {
            lattice: Matrix3::from_vec(numbers(text.split('"').nth(1).unwrap())),
            atoms: text.lines().skip(2).map(atom).collect(),
            energy: None,
            stress: None,
            keys: String::new(),
        }
    }

    pub fn at(&self, energy: f64) -> Self {
        Self { energy: Some(energy), ..self.clone() }
    }

    pub fn with(&self, keys: &str) -> Self {
        Self { keys: keys.to_owned(), ..self.clone() }
    }

    pub fn volume(&self) -> f64 {
        self.lattice.determinant().abs()
    }

    pub fn fractional(&self, vector: &Vector3<f64>) -> Vector3<f64> {
        self.lattice.try_inverse().unwrap() * vector
    }

    /// The shortest distance between two atoms. It holds for a cell that is much wider than that.
    pub fn closest(&self) -> f64 {
        let points: Vec<_> = self.atoms.iter().map(|(_, point)| self.fractional(point)).collect();
        let gap =
            |(a, b): (usize, usize)| (self.lattice * (points[a] - points[b]).map(|x| x - x.round())).norm();
        (0..points.len()).flat_map(|b| (0..b).map(move |a| (a, b))).map(gap).fold(f64::INFINITY, f64::min)
    }

    pub fn extxyz(&self) -> String {
        let energy = self.energy.map_or(String::new(), |energy| format!("energy={energy}"));
        let elements = |stress: Matrix3<f64>| stress.iter().map(|x| format!("{x:e} ")).collect::<String>();
        let stress = self.stress.map_or(String::new(), |stress| format!("stress=\"{}\"", elements(stress)));
        let atoms: String =
            self.atoms.iter().map(|(name, point)| format!("{name} {}\n", words(point))).collect();
        format!(
            "{}\nLattice=\"{}\" Properties=species:S:1:pos:R:3 {energy} {stress} {}\n{atoms}",
            self.atoms.len(),
            words(&self.lattice),
            self.keys
        )
    }

    /// Each species that follows another, with its count.
    pub fn groups(&self) -> Vec<(&str, usize)> {
        self.atoms.chunk_by(|a, b| a.0 == b.0).map(|group| (group[0].0.as_str(), group.len())).collect()
    }

    pub fn poscar(&self) -> String {
        let (names, counts): (Vec<_>, Vec<_>) =
            self.groups().into_iter().map(|(name, count)| (name, count.to_string())).unzip();
        let vectors: String = self.lattice.column_iter().map(|vector| words(vector) + "\n").collect();
        let atoms: String =
            self.atoms.iter().map(|(_, point)| words(&self.fractional(point)) + "\n").collect();
        format!("a cell\n1.0\n{vectors}{}\n{}\nDirect\n{atoms}", names.join(" "), counts.join(" "))
    }
}

pub fn supercells(document: &Value, options: &Value) -> Result<Supercells> {
    Solver::new().supercells(&typed(document), &from_json(&options.to_string()).unwrap())
}

/// One folder of `supercells`.
pub struct Written {
    /// As the README calls it.
    pub title: String,
    pub cells: Vec<Cell>,
}

/// By their names.
pub fn written(document: &Value, mut options: Value) -> BTreeMap<String, Written> {
    options["format"] = json!("extxyz");
    let files = supercells(document, &options).unwrap().files;
    let folder = |row: &str| {
        let (name, rest) = row.strip_prefix("| `")?.split_once("` | ")?;
        let inside = files.iter().filter(|file| file.path.starts_with(&format!("{name}/")));
        let title = rest.split(" | ").next()?.replace('\\', "");
        Some((
            name.to_owned(),
            Written { title, cells: inside.map(|file| Cell::parse(&file.text)).collect() },
        ))
    };
    files[0].text.lines().filter_map(folder).collect()
}

/// The images of one run as another tool would have them: in another order, frame, origin and basis, and with relaxed atoms.
pub fn disguised(cells: &[Cell], random: &mut Random) -> Vec<Cell> {
    /// In Å, along each axis.
    const SHAKE: f64 = 0.06;
    let mut vector = |size: f64| Vector3::from_fn(|_, _| random.between(-size, size));
    let (origin, hand) = (vector(20.0), vector(1.0).x.signum());
    let turn = Rotation3::new(vector(3.0)).into_inner() * hand;
    let shear = vector(1.49).map(f64::round);
    let change = Matrix3::new(0.0, 1.0, shear.x, 0.0, 0.0, 1.0, 1.0, shear.y, shear.z);
    let mut order: Vec<(f64, usize)> = (0..cells[0].atoms.len()).map(|atom| (vector(1.0).x, atom)).collect();
    order.sort_by(|a, b| a.0.total_cmp(&b.0));

    let mut disguise = |cell: &Cell| {
        let lattice = turn * cell.lattice * change;
        let moved = |&(_, atom): &(f64, usize)| {
            let (name, point) = &cell.atoms[atom];
            let fractional = lattice.try_inverse().unwrap() * turn * (point + origin + vector(SHAKE));
            (name.clone(), lattice * fractional.map(|x| x - x.floor()))
        };
        let stress = cell.stress.map(|stress| turn * stress * turn.transpose());
        Cell { lattice, atoms: order.iter().map(moved).collect(), stress, ..cell.clone() }
    };
    cells.iter().map(&mut disguise).collect()
}

/// One file with a frame for each cell.
pub fn file(path: &str, cells: &[Cell]) -> (String, String) {
    (path.to_owned(), cells.iter().map(Cell::extxyz).collect())
}

pub fn try_read(document: Option<&Value>, files: &[(String, impl AsRef<[u8]>)]) -> Result<RunsRead> {
    let files: Vec<(&str, &[u8])> = files.iter().map(|(path, text)| (path.as_str(), text.as_ref())).collect();
    Solver::new().read_runs(document.map(typed).as_ref(), &files)
}

#[track_caller]
pub fn read(document: &Value, files: &[(String, impl AsRef<[u8]>)]) -> RunsRead {
    try_read(Some(document), files).unwrap()
}

#[track_caller]
pub fn row<'a>(read: &'a RunsRead, path: &str) -> &'a Run {
    read.runs.iter().find(|run| run.path == path).unwrap_or_else(|| panic!("no {path} in {:#?}", read.runs))
}

/// A run must be left out for a reason with these words, and a warning must name it.
#[track_caller]
pub fn assert_left_out(read: &RunsRead, path: &str, words: &str) {
    let run = row(read, path);
    assert!(
        run.taken_for.is_none() && run.reason.as_ref().is_some_and(|own| own.contains(words)),
        "{run:#?}"
    );
    let names_it = |message: &String| message.contains(path) && message.contains(words);
    assert!(read.warnings.iter().any(|warning| names_it(&warning.message)), "{:#?}", read.warnings);
}

/// A preset's crystal with a vacancy, and no energies.
pub fn bare(preset: &str) -> Value {
    let problem = json!(presets::problem(preset).unwrap());
    json!({"version": 1, "crystal": problem["crystal"], "network": problem["network"], "temperatures": [900]})
}

/// The cells for Si in Ni, with the means to give them energies.
pub struct Nickel {
    pub document: Value,
    pub folders: BTreeMap<String, Written>,
}

impl Nickel {
    /// The total energies in eV are these sums.
    pub const PER_ATOM: f64 = -5.0;
    pub const FORMATION: f64 = 1.5;
    pub const SOLUTE: f64 = -0.7;
    pub const PAIR: f64 = -0.1;

    pub fn new(atoms: usize, images: usize) -> Self {
        let document = bare("ni-si");
        let folders = written(&document, json!({"atoms": atoms, "images": images, "solute": "Si"}));
        Self { document, folders }
    }

    /// One of `perfect`, `vacancy`, `solute` and `pair-1nn`, with its energy.
    pub fn state(&self, name: &str) -> Cell {
        let cell = &self.folders[name].cells[0];
        let extra = match name {
            "perfect" => 0.0,
            "vacancy" => Self::FORMATION,
            "solute" => Self::SOLUTE,
            _ => Self::FORMATION + Self::SOLUTE + Self::PAIR,
        };
        cell.at(Self::PER_ATOM * cell.atoms.len() as f64 + extra)
    }

    /// The band whose name starts so, with these energies above the lone vacancy or the nearest pair.
    pub fn band(&self, start: &str, energies: &[f64]) -> Vec<Cell> {
        let (_, folder) = self.folders.iter().find(|(name, _)| name.starts_with(start)).unwrap();
        let zero =
            self.state(if start.starts_with("vacancy") { "vacancy" } else { "pair-1nn" }).energy.unwrap();
        assert_eq!(folder.cells.len(), energies.len());
        folder.cells.iter().zip_eq(energies).map(|(cell, energy)| cell.at(zero + energy)).collect()
    }

    /// A file for each of some states.
    pub fn states(&self, names: &[&str]) -> Files {
        names.iter().map(|name| file(&format!("{name}.xyz"), &[self.state(name)])).collect()
    }

    /// Reads the four states with some further files.
    #[track_caller]
    pub fn read(&self, more: impl IntoIterator<Item = (String, String)>) -> RunsRead {
        let mut files = self.states(&["perfect", "vacancy", "solute", "pair-1nn"]);
        files.extend(more);
        read(&self.document, &files)
    }
}
