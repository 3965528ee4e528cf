//! The least that each code's output must say, laid out as that code does.

use nalgebra::Matrix3;

use crate::cells::{Cell, words};

/// 1 eV/Å³ in kbar, 1 Ry in eV, and 1 bohr in Å, by CODATA 2018.
pub const KILOBARS: f64 = 1602.176634;
pub const RYDBERG: f64 = 13.605693122994;
pub const BOHR: f64 = 0.529177210903;

/// The free energy lies this far below that at zero smearing, in eV.
const SMEARING: f64 = 0.25;

pub const OUTCAR_END: &str = " General timing and accounting informations for this job:\n";
pub const RELAXED: &str = " reached required accuracy - stopping structural energy minimisation\n";

fn lines(rows: impl Iterator<Item = String>) -> String {
    rows.map(|row| row + "\n").collect()
}

/// VASP's stress is in kbar, and positive in compression.
fn printed_stress(cell: &Cell) -> Matrix3<f64> {
    -cell.stress.unwrap_or_default() * KILOBARS
}

/// An ionic step for each cell. `tags` are lines such as `NSW = 50`, and `end` follows the last step.
pub fn outcar(steps: &[Cell], tags: &str, end: &str) -> String {
    let groups = steps[0].groups();
    let potentials = lines(groups.iter().map(|(name, _)| format!(" POTCAR:    PAW_PBE {name}_pv 06Sep2000")));
    let counts: String = groups.iter().map(|(_, count)| format!("{count:4}")).collect();
    let step = |cell: &Cell| {
        let (energy, stress) = (cell.energy.unwrap(), printed_stress(cell));
        let voigt = [(0, 0), (1, 1), (2, 2), (0, 1), (1, 2), (2, 0)].map(|index| stress[index]);
        format!(
            "------------ Iteration 1( 1) ------------\n  energy without entropy = 1.0  energy(sigma->0) = 1.0\n\
             ------------ Iteration 1( 2) ------------\n  in kB {}\n\
             \x20     direct lattice vectors                 reciprocal lattice vectors\n{}\
             \x20POSITION                                       TOTAL-FORCE (eV/Angst)\n ------------\n{}\
             \x20 FREE ENERGIE OF THE ION-ELECTRON SYSTEM (eV)\n  ------------\n  free  energy   TOTEN  = {:.8} eV\n\n\
             \x20 energy  without entropy= {:.8}  energy(sigma->0) = {energy:.8}\n",
            words(&voigt),
            lines(cell.lattice.column_iter().map(|vector| words(vector) + " 0.1 0.1 0.1")),
            lines(cell.atoms.iter().map(|(_, point)| words(point) + " 0.0 0.0 0.0")),
            energy - SMEARING,
            energy + SMEARING,
        )
    };
    let steps: String = steps.iter().map(step).collect();
    format!(
        " vasp.6.4.2 20Jul23 complex\n{potentials}{potentials}   ions per type = {counts}\n{tags}\n{steps}{end}"
    )
}

/// The block of a vibrational run. A negative frequency is an imaginary one, and only the `free` atoms move.
pub fn outcar_modes(cell: &Cell, frequencies: &[f64], free: &[usize]) -> String {
    let mode = |(index, frequency): (usize, &f64)| {
        let moved = |(atom, (_, point)): (usize, &(String, _))| {
            format!("{} {} 0 0", words(point), if free.contains(&atom) { 0.5 } else { 0.0 })
        };
        format!(
            "\n {:3} {}= {:.6} THz 1.0 2PiTHz 1.0 cm-1 1.0 meV\n   X  Y  Z  dx  dy  dz\n{}",
            index + 1,
            if *frequency < 0.0 { "f/i" } else { "f  " },
            frequency.abs(),
            lines(cell.atoms.iter().enumerate().map(moved))
        )
    };
    let modes: String = frequencies.iter().enumerate().map(mode).collect();
    format!(" Eigenvectors and eigenvalues of the dynamical matrix\n ------------\n{modes}\n{OUTCAR_END}")
}

/// As VASP 5 writes it, with the wrong `e_0_energy` in each ionic step. `parameters` are `<i>` elements.
pub fn vasprun(steps: &[Cell], parameters: &str) -> String {
    let rows = |name: &str, rows: Vec<String>| {
        format!(
            "<varray name=\"{name}\" >\n{}</varray>\n",
            lines(rows.iter().map(|row| format!("<v> {row} </v>")))
        )
    };
    let matrix = |name: &str, own: Matrix3<f64>| rows(name, own.column_iter().map(words).collect());
    let step = |cell: &Cell| {
        let (energy, free) = (cell.energy.unwrap(), cell.energy.unwrap() - SMEARING);
        format!(
            "<calculation>\n<scstep><energy><i name=\"e_fr_energy\"> {free} </i><i name=\"e_0_energy\"> {energy} </i></energy></scstep>\n\
             <structure><crystal>{}</crystal>{}</structure>{}\
             <energy><i name=\"e_fr_energy\"> {free} </i><i name=\"e_0_energy\"> -0.5 </i></energy>\n</calculation>\n",
            matrix("basis", cell.lattice),
            rows("positions", cell.atoms.iter().map(|(_, point)| words(&cell.fractional(point))).collect()),
            matrix("stress", printed_stress(cell)),
        )
    };
    format!(
        "<?xml version=\"1.0\" encoding=\"ISO-8859-1\"?>\n<modeling>\n<incar><i name=\"SYSTEM\">R & D <110> pair</i></incar>\n\
         <parameters>{parameters}</parameters>\n<atominfo><array name=\"atoms\" ><set>\n{}</set></array></atominfo>\n{}</modeling>\n",
        lines(steps[0].atoms.iter().map(|(name, _)| format!("<rc><c>{name:2}</c><c> 1</c></rc>"))),
        steps.iter().map(step).collect::<String>()
    )
}

pub fn oszicar(energy: f64) -> String {
    format!(
        "       N       E                     dE             d eps       ncg     rms          rms(c)\n\
         DAV:   1     0.1E+04    0.1E+04   -0.9E+04  1000   0.1E+03\n   1 F= {:.7E} E0= {energy:.7E}  d E =-.1E-03\n",
        energy - SMEARING
    )
}

/// Of pw.x. Each later step's positions follow the energy of the one before. `end` comes before the last line.
pub fn espresso(steps: &[Cell], end: &str) -> String {
    const ALAT: f64 = 7.5;
    let (first, unit) = (&steps[0], ALAT * BOHR);
    let axes = first
        .lattice
        .column_iter()
        .zip(1..)
        .map(|(own, k)| format!("  a({k}) = ( {} )", words(&(own / unit))));
    let sites = first
        .atoms
        .iter()
        .zip(1..)
        .map(|((name, point), k)| format!(" {k} {name}1 tau( {k}) = ( {} )", words(&(point / unit))));
    let step = |(index, cell): (usize, &Cell)| {
        let positions =
            cell.atoms.iter().map(|(name, point)| format!("{name}1 {}", words(&cell.fractional(point))));
        let stress = -cell.stress.unwrap_or_default() * BOHR.powi(3) / RYDBERG;
        format!(
            "{}     iteration #  1\n     total energy = 1.0 Ry\n!    total energy              = {:.10} Ry\n\
             \x20         total   stress  (Ry/bohr**3)   (kbar)  P= 0.0\n{}",
            if index == 0 {
                String::new()
            } else {
                format!("ATOMIC_POSITIONS (crystal)\n{}", lines(positions))
            },
            cell.energy.unwrap() / RYDBERG,
            lines(
                stress
                    .column_iter()
                    .map(|row| row.iter().map(|x| format!(" {x:.14}")).collect::<String>() + " 9 9 9")
            )
        )
    };
    format!(
        "\n     Program PWSCF v.7.2 starts\n     lattice parameter (alat)  = {ALAT}  a.u.\n     number of atoms/cell      = {}\n\
         \x20    kinetic-energy cutoff     = 40.0  Ry\n{}     site n.     atom                  positions (alat units)\n{}{}{end}\n   JOB DONE.\n",
        first.atoms.len(),
        lines(axes),
        lines(sites),
        steps.iter().enumerate().map(step).collect::<String>()
    )
}
