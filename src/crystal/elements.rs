//! The chemical elements. A species may have any name, and these serve only to read files and to notice slips.

/// Symbol, mass in u, and covalent radius in Å (0 if unknown), by atomic number. The masses are IUPAC's of 2016, and
/// the radii those of Cordero et al., Dalton Trans. 2832 (2008), both as ASE tabulates them.
#[rustfmt::skip]
const ELEMENTS: [(&str, f64, f64); 103] = [
    ("H", 1.008, 0.31), ("He", 4.003, 0.28), ("Li", 6.940, 1.28), ("Be", 9.012, 0.96),
    ("B", 10.810, 0.84), ("C", 12.011, 0.76), ("N", 14.007, 0.71), ("O", 15.999, 0.66),
    ("F", 18.998, 0.57), ("Ne", 20.180, 0.58), ("Na", 22.990, 1.66), ("Mg", 24.305, 1.41),
    ("Al", 26.982, 1.21), ("Si", 28.085, 1.11), ("P", 30.974, 1.07), ("S", 32.060, 1.05),
    ("Cl", 35.450, 1.02), ("Ar", 39.948, 1.06), ("K", 39.098, 2.03), ("Ca", 40.078, 1.76),
    ("Sc", 44.956, 1.70), ("Ti", 47.867, 1.60), ("V", 50.941, 1.53), ("Cr", 51.996, 1.39),
    ("Mn", 54.938, 1.39), ("Fe", 55.845, 1.32), ("Co", 58.933, 1.26), ("Ni", 58.693, 1.24),
    ("Cu", 63.546, 1.32), ("Zn", 65.380, 1.22), ("Ga", 69.723, 1.22), ("Ge", 72.630, 1.20),
    ("As", 74.922, 1.19), ("Se", 78.971, 1.20), ("Br", 79.904, 1.20), ("Kr", 83.798, 1.16),
    ("Rb", 85.468, 2.20), ("Sr", 87.620, 1.95), ("Y", 88.906, 1.90), ("Zr", 91.224, 1.75),
    ("Nb", 92.906, 1.64), ("Mo", 95.950, 1.54), ("Tc", 97.907, 1.47), ("Ru", 101.070, 1.46),
    ("Rh", 102.906, 1.42), ("Pd", 106.420, 1.39), ("Ag", 107.868, 1.45), ("Cd", 112.414, 1.44),
    ("In", 114.818, 1.42), ("Sn", 118.710, 1.39), ("Sb", 121.760, 1.39), ("Te", 127.600, 1.38),
    ("I", 126.904, 1.39), ("Xe", 131.293, 1.40), ("Cs", 132.905, 2.44), ("Ba", 137.327, 2.15),
    ("La", 138.905, 2.07), ("Ce", 140.116, 2.04), ("Pr", 140.908, 2.03), ("Nd", 144.242, 2.01),
    ("Pm", 144.913, 1.99), ("Sm", 150.360, 1.98), ("Eu", 151.964, 1.98), ("Gd", 157.250, 1.96),
    ("Tb", 158.925, 1.94), ("Dy", 162.500, 1.92), ("Ho", 164.930, 1.92), ("Er", 167.259, 1.89),
    ("Tm", 168.934, 1.90), ("Yb", 173.054, 1.87), ("Lu", 174.967, 1.87), ("Hf", 178.490, 1.75),
    ("Ta", 180.948, 1.70), ("W", 183.840, 1.62), ("Re", 186.207, 1.51), ("Os", 190.230, 1.44),
    ("Ir", 192.217, 1.41), ("Pt", 195.084, 1.36), ("Au", 196.967, 1.36), ("Hg", 200.592, 1.32),
    ("Tl", 204.380, 1.45), ("Pb", 207.200, 1.46), ("Bi", 208.980, 1.48), ("Po", 208.982, 1.40),
    ("At", 209.987, 1.50), ("Rn", 222.018, 1.50), ("Fr", 223.020, 2.60), ("Ra", 226.025, 2.21),
    ("Ac", 227.028, 2.15), ("Th", 232.038, 2.06), ("Pa", 231.036, 2.00), ("U", 238.029, 1.96),
    ("Np", 237.048, 1.90), ("Pu", 244.064, 1.87), ("Am", 243.061, 1.80), ("Cm", 247.070, 1.69),
    ("Bk", 247.070, 0.00), ("Cf", 251.080, 0.00), ("Es", 252.083, 0.00), ("Fm", 257.095, 0.00),
    ("Md", 258.098, 0.00), ("No", 259.101, 0.00), ("Lr", 262.110, 0.00),
];

/// The element with this symbol, in any letter case. Deuterium counts as one.
pub fn element(symbol: &str) -> Option<&'static str> {
    ELEMENTS.iter().map(|row| row.0).chain(["D"]).find(|known| known.eq_ignore_ascii_case(symbol))
}

/// The symbol of the element with this many protons.
pub fn of_atomic_number(number: usize) -> Option<&'static str> {
    Some(ELEMENTS.get(number.checked_sub(1)?)?.0)
}

/// The one element whose mass is this, in u, to the two decimals that people type.
pub fn of_mass(mass: f64) -> Option<&'static str> {
    const SLACK: f64 = 0.02;
    let mut near = ELEMENTS.iter().filter(|row| (row.1 - mass).abs() <= SLACK).map(|row| row.0);
    near.next().filter(|_| near.next().is_none())
}

/// In Å, for a symbol in its proper letter case.
pub fn covalent_radius(symbol: &str) -> Option<f64> {
    ELEMENTS.iter().find(|row| row.0 == symbol).map(|row| row.2).filter(|&radius| radius > 0.0)
}

/// What VASP adds to an element for one of its potentials, as in `Ba_sv_GW`.
const POTENTIALS: [&str; 9] = ["pv", "sv", "d", "s", "h", "gw", "ae", "new", "nc"];

/// A name's first letters, and what follows them.
pub fn split_letters(name: &str) -> (&str, &str) {
    name.split_at(name.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(name.len()))
}

/// The element of a name that adds only a charge, a number or a potential to it: `O2-`, `Fe1`, `Fe:2`, `Fe_pv/1a2b`.
/// `O_i` and `V_O` have none, for they may mean a site.
pub fn element_of_name(name: &str) -> Option<&'static str> {
    let (letters, rest) = split_letters(name.split('/').next()?);
    let mut parts = rest.split('_');
    let is_charge_or_number = parts.next()?.chars().all(|c| c.is_ascii_digit() || "+-.:".contains(c));
    let is_potential = |part: &str| POTENTIALS.iter().any(|known| known.eq_ignore_ascii_case(part));
    // That includes an empty part, where VASP has cut a long name short.
    let is_number = |part: &str| part.chars().all(|c| c.is_ascii_digit());
    element(letters)
        .filter(|_| is_charge_or_number && parts.all(|part| is_potential(part) || is_number(part)))
}
