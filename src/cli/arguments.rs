//! The commands and their options.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};

use super::strain_options::{Components, components, constants};
use crate::document::ElasticConstants;
use crate::formats::export::Layout;
use crate::formats::text::{number, plain_punctuation};
use crate::limits::TEMPERATURES;
use crate::mechanisms::{Mechanism, Spot};
use crate::runs::CellFormat;

const EXAMPLES: &str = "\
Examples:
  latticewalk solve ni-si
  latticewalk solve Mg.cif
  latticewalk worksheet ZnO.cif --species Zn > sheet.csv
  latticewalk solve ZnO.cif --energies sheet.csv --temperatures 600:1400:100
  latticewalk worksheet Fe.cif --mechanism interstitial --species C --at octahedral
  latticewalk supercells Cu.cif --solute Ag --output runs
  latticewalk solve Cu.cif --energies runs
  latticewalk solve ni-vacancy --strain xx=0.01,xy=0.002
  latticewalk friction fe-c --frequency 1 --concentration 1e-4";

/// Diffusion by point defects in any crystal. Units are Å, eV, THz and K.
#[derive(Parser)]
#[command(name = "latticewalk", version, after_help = EXAMPLES)]
pub(super) struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub(super) enum Command {
    #[command(flatten)]
    OnProblems(Box<Task>),
    /// Read the crystal of a structure file, such as a CIF or a POSCAR
    Read {
        /// Structure files, or - for standard input
        #[arg(required = true, value_name = "FILE")]
        files: Vec<PathBuf>,
        #[command(flatten)]
        output: Output,
    },
    /// List the presets
    Presets {
        /// Print JSON
        #[arg(long)]
        json: bool,
    },
    /// Print the JSON Schema of the problem document
    Schema,
}

/// A command that is run on each of several problems.
#[derive(Subcommand)]
pub(super) enum Task {
    /// Diffusivities, drag and correlation against temperature
    Solve {
        #[command(flatten)]
        common: Common,
        /// Also show every tensor at every temperature
        #[arg(long, conflicts_with_all = ["json", "export"])]
        tensors: bool,
        /// Add bands for this standard deviation of every energy
        #[arg(long, value_name = "EV", conflicts_with = "json")]
        uncertainty: Option<f64>,
        #[command(flatten)]
        export: Export,
    },
    /// The space group, the neighbour shells, and the classes that take energies
    Analyze(Common),
    /// The holes between the atoms, with the names that --at takes
    Voids(Common),
    /// The lattice Green function of the lone defect, at the first temperature
    Green {
        #[command(flatten)]
        common: Common,
        /// The longest distance [default: four jump lengths]
        #[arg(long, value_name = "Å")]
        range: Option<f64>,
        #[command(flatten)]
        export: Export,
    },
    /// The Onsager matrix at given concentrations, at the first temperature
    Onsager {
        #[command(flatten)]
        common: Common,
        /// The site fraction of solute
        #[arg(long, value_name = "FRACTION")]
        solute_concentration: f64,
        /// The site fraction of defects [default: the problem's]
        #[arg(long, visible_alias = "defect-concentration", value_name = "FRACTION")]
        vacancy_concentration: Option<f64>,
    },
    /// Every energy, ranked by its effect at the first temperature
    Sensitivity {
        #[command(flatten)]
        common: Common,
        #[command(flatten)]
        export: Export,
    },
    /// Check the solver by kinetic Monte Carlo, at the first temperature
    Simulate {
        #[command(flatten)]
        common: Common,
        /// Jumps in all [default: 100000000]
        #[arg(long, value_name = "N", value_parser = whole_number)]
        steps: Option<u64>,
        /// Chooses the random numbers [default: 0]
        #[arg(long, value_name = "N")]
        seed: Option<u64>,
        /// About how many sites the smaller of the two cells has [default: 216]
        #[arg(long, value_name = "N")]
        sites: Option<u32>,
    },
    /// How each tensor follows a small strain, and the activation volumes
    #[command(visible_alias = "strain-response")]
    Elastodiffusion {
        #[command(flatten)]
        common: Common,
        /// With --json, print every Cartesian element, as `strainResponse` does
        #[arg(long, requires = "json")]
        full: bool,
        #[command(flatten)]
        export: Export,
    },
    /// The relaxation volume of each state, and the migration volume of each jump
    Volumes(Common),
    /// The modes in which the lone defect relaxes after a strain, at the first temperature
    Relaxation(Common),
    /// Internal friction against temperature, and its peaks
    Friction {
        #[command(flatten)]
        common: Common,
        /// That of the vibration
        #[arg(long, value_name = "HZ")]
        frequency: f64,
        /// The site fraction of defects [default: the problem's]
        #[arg(long, value_name = "FRACTION")]
        concentration: Option<f64>,
        /// The Cartesian direction in which a single crystal is stretched, as in 100 or 1,-1,0 [default: a polycrystal]
        #[arg(long, value_name = "VECTOR", value_parser = indices, allow_hyphen_values = true)]
        direction: Option<Indices>,
        /// Or the shape of the stress that vibrates, as in xy=1
        #[arg(long, value_name = "COMPONENTS", value_parser = components, conflicts_with = "direction")]
        vibration: Option<Components>,
        #[command(flatten)]
        export: Export,
    },
    /// Write a CSV worksheet with a row for each energy, to fill in and pass to --energies
    #[command(mut_arg("json", |json| json.hide(true)))]
    Worksheet {
        #[command(flatten)]
        common: Common,
        /// Add columns for dipoles, which a problem that speaks of strain has anyway
        #[arg(long)]
        dipoles: bool,
    },
    /// Write a cell for each state and a band for each jump, for a DFT code to relax
    #[command(mut_arg("folder", |folder| folder.required_unless_present("json").help("Write the cells into this folder")))]
    Supercells {
        #[command(flatten)]
        common: Common,
        #[command(flatten)]
        cells: Cells,
    },
    /// What each DFT run in a folder or a zip is taken for, or why it is left out
    Runs(Common),
    /// Write the problem document that the inputs and options make
    #[command(mut_arg("json", |json| json.hide(true)))]
    Document(Common),
}

#[derive(Args)]
pub(super) struct Common {
    /// Problem documents, structure files, worksheets, folders of DFT runs, names of presets, or - for standard input
    #[arg(required = true, value_name = "INPUT")]
    pub inputs: Vec<PathBuf>,
    /// The defect to write for the crystal [default: the document's, or vacancy]
    #[arg(long, value_name = "NAME", help_heading = "Problem")]
    pub mechanism: Option<Mechanism>,
    /// The species whose sites the defect uses, which a compound needs; or that of an interstitial
    #[arg(long, help_heading = "Problem")]
    pub species: Option<String>,
    /// The longest jump [default: the one that `analyze` suggests]
    #[arg(long, value_name = "Å", help_heading = "Problem")]
    pub cutoff: Option<f64>,
    /// The range of the solute's interaction with a vacancy, in jumps
    #[arg(long, value_name = "N", help_heading = "Problem")]
    pub shells: Option<u32>,
    /// Where an added atom may be: a name from `voids`, or a position such as 0.5,0.5,0; repeat it for more
    #[arg(long, value_name = "VOID", value_parser = spot, requires = "mechanism", allow_hyphen_values = true, help_heading = "Mechanism")]
    pub at: Vec<Spot>,
    /// The direction of a dumbbell, of the jumps with a midpoint, or of a cycle, as in 110 or 1,-1,0
    #[arg(long, value_name = "INDICES", value_parser = indices, requires = "mechanism", allow_hyphen_values = true, help_heading = "Mechanism")]
    pub axis: Option<Indices>,
    /// The host species that the solute stands in for [default: the one that the defect moves]
    #[arg(long, value_name = "SPECIES", help_heading = "Mechanism")]
    pub replaces: Option<String>,
    /// How far from the solute classes are listed, for any defect but a vacancy on a network
    #[arg(long, value_name = "Å", help_heading = "Mechanism")]
    pub solute_range: Option<f64>,
    /// The solute's element: the one to put in supercells, or to take from runs that have several
    #[arg(long, value_name = "ELEMENT", help_heading = "Problem")]
    pub solute: Option<String>,
    /// A worksheet (CSV or .xlsx), an `onsager` tag dictionary, or a folder or zip of DFT runs; each of several gives its own result
    #[arg(long, value_name = "FILE", help_heading = "Problem")]
    pub energies: Vec<PathBuf>,
    /// As in 700, 700,900 or 500:900:50 [default: the document's, or 1000]
    #[arg(short, long, visible_alias = "temperature", value_name = "K", value_parser = temperatures, help_heading = "Problem")]
    pub temperatures: Option<Temperatures>,
    /// The relative error asked for, from 1e-12 to 1e-3 [default: 1e-8]
    #[arg(long, value_name = "ERROR", help_heading = "Problem")]
    pub accuracy: Option<f64>,
    /// The symmetry tolerance [default: 0.002]
    #[arg(long, value_name = "Å", help_heading = "Problem")]
    pub tolerance: Option<f64>,
    /// A uniform strain by its tensor components, as in xx=0.01,xy=0.002; a stretch is positive
    #[arg(long, value_name = "COMPONENTS", value_parser = components, conflicts_with_all = ["stress", "pressure"], help_heading = "Strain")]
    pub strain: Option<Components>,
    /// A stress in GPa, written in the same way; tension is positive
    #[arg(long, value_name = "COMPONENTS", value_parser = components, conflicts_with = "pressure", help_heading = "Strain")]
    pub stress: Option<Components>,
    /// A pressure; compression is positive
    #[arg(long, value_name = "GPA", allow_negative_numbers = true, help_heading = "Strain")]
    pub pressure: Option<f64>,
    /// The host's independent elastic constants in GPa, as in C11=243,C12=145,C44=116
    #[arg(long, value_name = "CONSTANTS", value_parser = constants, help_heading = "Strain")]
    pub elastic_constants: Option<ElasticConstants>,
    #[command(flatten)]
    pub output: Output,
}

#[derive(Args)]
#[command(next_help_heading = "Supercells")]
pub(super) struct Cells {
    /// About how many sites the supercell has [default: 150]
    #[arg(long, value_name = "N")]
    pub atoms: Option<usize>,
    /// The images between the ends of a band [default: 1]
    #[arg(long, value_name = "N")]
    pub images: Option<usize>,
    /// That of the cells
    #[arg(long, value_name = "FORMAT", default_value = "poscar")]
    pub format: CellFormat,
    /// Leave out the folders whose numbers the document has. With --energies of runs, that is so anyway
    #[arg(long)]
    pub missing: bool,
    /// Write only these folders, named between commas
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    pub only: Option<Vec<String>>,
}

#[derive(Args, Default)]
pub(super) struct Output {
    /// Print the object that the JavaScript function returns, on one line for each input
    #[arg(long, help_heading = "Output")]
    pub json: bool,
    /// Write a file for each input into this folder
    #[arg(short = 'o', long = "output", value_name = "FOLDER", help_heading = "Output")]
    pub folder: Option<PathBuf>,
    /// Replace files that are already in the folder
    #[arg(long, requires = "folder", help_heading = "Output")]
    pub force: bool,
}

#[derive(Args)]
#[group(skip)]
pub(super) struct Export {
    /// Print a file to keep, or for another program
    #[arg(id = "export", long, value_name = "FORMAT", conflicts_with = "json", help_heading = "Output")]
    pub format: Option<Layout>,
}

impl Task {
    pub fn common(&self) -> &Common {
        match self {
            Self::Solve { common, .. }
            | Self::Green { common, .. }
            | Self::Onsager { common, .. }
            | Self::Sensitivity { common, .. }
            | Self::Simulate { common, .. }
            | Self::Analyze(common)
            | Self::Voids(common)
            | Self::Elastodiffusion { common, .. }
            | Self::Volumes(common)
            | Self::Relaxation(common)
            | Self::Friction { common, .. }
            | Self::Worksheet { common, .. }
            | Self::Supercells { common, .. }
            | Self::Runs(common)
            | Self::Document(common) => common,
        }
    }
}

/// Also as `1e8`.
fn whole_number(text: &str) -> Result<u64, &'static str> {
    let whole = number(text).filter(|number| *number >= 0.0 && number.fract() == 0.0);
    whole.map(|number| number as u64).ok_or("give a whole number such as 1e8")
}

/// Numbers between commas or spaces, in any brackets.
fn numbers(text: &str) -> Option<Vec<f64>> {
    let plain = plain_punctuation(text);
    let words = plain.split(|c: char| c.is_whitespace() || ",[]()<>⟨⟩".contains(c));
    words.filter(|word| !word.is_empty()).map(number).collect()
}

fn spot(text: &str) -> Result<Spot, &'static str> {
    Ok(numbers(text).map_or_else(|| Spot::Void(text.to_owned()), Spot::Position))
}

#[derive(Clone)]
pub(super) struct Indices(pub Vec<f64>);

/// Also run together, as in `110` or `11-20`.
fn indices(text: &str) -> Result<Indices, &'static str> {
    let spaced: String =
        text.chars().flat_map(|c| [Some(c), c.is_ascii_digit().then_some(' ')]).flatten().collect();
    let indices = numbers(text).filter(|apart| apart.len() > 1).or_else(|| numbers(&spaced));
    indices.map(Indices).ok_or("give indices such as 110 or 1,-1,0")
}

#[derive(Clone)]
pub(super) struct Temperatures(pub Vec<f64>);

fn temperatures(text: &str) -> Result<Temperatures, String> {
    let mut temperatures = Vec::new();
    for part in plain_punctuation(text).split(',') {
        let numbers: Option<Vec<_>> =
            part.split(':').map(|word| number(word.trim().trim_end_matches('K').trim())).collect();
        let (first, last, step) = match numbers.as_deref() {
            Some(&[one]) => (one, one, 1.0),
            Some(&[first, last, step]) if step != 0.0 => (first, last, step.copysign(last - first)),
            _ => return Err("give a list such as 700,900 or FIRST:LAST:STEP such as 500:900:50".into()),
        };
        let steps = ((last - first) / step + 1e-9).floor();
        if temperatures.len() as f64 + steps >= TEMPERATURES as f64 {
            return Err(format!(
                "that is more temperatures than the limit of {TEMPERATURES}; take a longer step"
            ));
        }
        temperatures
            .extend((0..=steps as usize).map(|k| crate::document::lists::tidy(first + k as f64 * step)));
    }
    Ok(Temperatures(temperatures))
}
