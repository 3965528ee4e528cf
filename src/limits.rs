//! The largest inputs that are taken. docs/limits.md lists them for users.

/// Atoms in the document's cell.
pub const ATOMS: usize = 2000;
/// Sites of the network in the primitive cell.
pub const SITES: usize = 200;
/// Jumps from all the sites of the primitive cell together.
pub const JUMPS: usize = 10_000;
/// The range of the interaction, in jumps.
pub const SHELLS: u32 = 12;
/// The same in shells of neighbours, as `solute.neighbours`.
pub const NEIGHBOURS: u32 = 50;
/// Measured points in one file.
pub const MEASURED_POINTS: usize = 2000;
/// States of a lone defect in the primitive cell.
pub const STATES: usize = SITES;
/// The same, with those that it has only beside the solute.
pub const STATES_WITH_SOLUTE: usize = 2000;
/// Points between the sites of a primitive cell on which some state has an atom.
pub const ADDED_POSITIONS: usize = 2000;
/// Vacant sites of one state, and added atoms of one state.
pub const STATE_SIZE: usize = 16;
/// Atoms that one jump moves.
pub const MOVES: usize = 16;
/// In Å: `solute.range`, and the distance between any two positions of one entry.
pub const RANGE: f64 = 30.0;
/// The same distance in primitive cells, along each lattice vector.
pub const RANGE_CELLS: f64 = 16.0;
/// Pair states within one jump of the range, over all solute sites.
pub const PAIR_STATES: usize = 100_000;
/// Jumps from those states.
pub const PAIR_JUMPS: usize = 2_000_000;
/// Unknowns of one Dyson system, after symmetry.
pub const UNKNOWNS: usize = 5000;
/// Temperatures in one document.
pub const TEMPERATURES: usize = 10_000;
/// Temperatures times the cube of the unknowns.
pub const SWEEP_WORK: f64 = 5e12;
/// Jumps between pair states in the larger cell of a simulation.
pub const SIMULATION_JUMPS: usize = 6_000_000;
/// Steps of a simulation: a few minutes.
pub const SIMULATION_STEPS: u64 = 10_000_000_000;
/// Steps of a recorded trajectory.
pub const TRAJECTORY_STEPS: u64 = 100_000;
/// Values in one Green function table.
pub const GREEN_PAIRS: usize = 20_000;
/// Primitive cells between the two sites of a Green function value.
pub const GREEN_CELLS: i32 = 40;
/// Divisions of a fixed mesh along one axis.
pub const MESH_DIVISIONS: u32 = 128;
/// The size of a fractional coordinate.
pub const COORDINATE: f64 = 1e4;
/// The size of an energy, in eV.
pub const ENERGY: f64 = 1e6;
/// The size of an element of a dipole, in eV.
pub const DIPOLE: f64 = 1e4;
/// The size of a principal strain. Energies are linear in it, which no crystal's are that far.
pub const STRAIN: f64 = 0.1;
/// ln of the ratio of the fastest bare jump to the slowest: their Green function must fit in a double.
pub const LN_BARE_SPREAD: f64 = 600.0;
/// ln of the ratio of the largest conductance to the smallest: their square roots must fit in a double.
pub const LN_SPREAD: f64 = 1300.0;
/// A tensor in a report, in m²/s: what is derived from it must fit in a double.
pub const TRANSPORT: f64 = 1e100;
/// Temperatures times classes, in one call for derivatives.
pub const DERIVATIVES: usize = 300_000;
/// Bytes in a file.
pub const FILE_BYTES: usize = 20_000_000;
/// Symmetry operations in a CIF: those of an fcc cell doubled along each axis.
pub const SYMMETRY_OPERATIONS: usize = 1536;
/// Bytes in a JSON file, which takes many times its size to hold.
pub const JSON_BYTES: usize = 10_000_000;
/// Files in a folder or a zip of runs.
pub const RUN_FILES: usize = 200_000;
/// Atoms in all the cells that are written, or that are kept of the runs that are read.
pub const RUN_ATOMS: usize = 2_000_000;
/// Images between the ends of a band that is written, so that its folders have two digits.
pub const IMAGES: usize = 98;
/// Frames of one file that are taken as a band, or as runs of their own.
pub const FRAMES: usize = 200;
/// Bytes that the compressed files among some runs may unpack to, besides [`UNPACKED_RATIO`] times their own size.
pub const UNPACKED_BYTES: u64 = 1_000_000_000;
/// See [`UNPACKED_BYTES`].
pub const UNPACKED_RATIO: u64 = 100;
/// Rows of a worksheet, or tags of a dictionary.
pub const WORKSHEET_ROWS: usize = 50_000;
/// Characters in one argument from JavaScript, as JSON.
#[cfg(target_arch = "wasm32")]
pub(crate) const ARGUMENT_LENGTH: usize = 50_000_000;

/// A limit that a calculation has passed. Which field of the document is to blame is for the caller to say.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Excess {
    /// [`JUMPS`].
    Jumps,
    /// [`PAIR_STATES`] or [`PAIR_JUMPS`].
    Pairs,
    /// [`UNKNOWNS`], with the number that there would be.
    Unknowns(usize),
}
