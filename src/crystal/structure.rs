//! From any cell to the idealised primitive one and its symmetry operations.

use moyo::MoyoDataset;
use moyo::base::{AngleTolerance, Lattice};
use moyo::data::{HallSymbol, Setting};
use nalgebra::{Matrix3, Vector3};

use super::landmarks::landmarks;
use super::neighbours::Sites;
use crate::math::reduction::{reduce, unimodular_inverse};

/// The species that landmarks have during the symmetry search. Those of the input count from 0.
const LANDMARK: i32 = -1;

/// A cell as the user gave it.
#[derive(Clone)]
pub struct InputCell {
    /// 2 or 3.
    pub dimension: usize,
    /// Lattice vectors as columns, in Å. In two dimensions the third is along z and the longest.
    pub lattice: Matrix3<f64>,
    /// Each atom's species and fractional position.
    pub atoms: Vec<(usize, Vector3<f64>)>,
    /// In Å.
    pub tolerance: f64,
}

/// An atom of the primitive cell.
pub struct Atom {
    /// Index of its species.
    pub species: usize,
    /// Where the first of its copies in the document is.
    pub position: Vector3<f64>,
    /// Shared by the atoms that symmetry relates.
    pub orbit: usize,
    /// Multiplicity in the conventional cell and letter.
    pub wyckoff: String,
    /// Oriented site-symmetry symbol.
    pub site_symmetry: String,
}

/// x → rotation · x + translation, on fractional coordinates.
pub struct Operation {
    /// An integer matrix.
    pub rotation: Matrix3<f64>,
    /// Fractional.
    pub translation: Vector3<f64>,
}

impl Operation {
    /// Where it takes a position.
    pub fn apply(&self, position: &Vector3<f64>) -> Vector3<f64> {
        self.rotation * position + self.translation
    }
}

/// A crystal with exact symmetry, in the document's frame and with its origin.
pub struct Structure {
    /// 2 or 3.
    pub dimension: usize,
    /// Reduced primitive vectors as columns; the document's own if they are such already.
    pub lattice: Matrix3<f64>,
    /// In the order of their first copies in the document.
    pub atoms: Vec<Atom>,
    /// One for each element of the point group, the identity first.
    pub operations: Vec<Operation>,
    /// The space group's number.
    pub number: u32,
    /// Its short Hermann-Mauguin symbol.
    pub symbol: String,
    /// The integer matrix that takes the document's fractional coordinates to ours.
    pub from_document: Matrix3<f64>,
    /// The furthest that idealising moved an atom or the end of a primitive vector, in Å.
    pub moved: f64,
    /// The tolerance that the search used, in Å. It takes another if the one given leads to no consistent group.
    pub tolerance: f64,
}

impl Structure {
    /// Finds the symmetry and imposes it. `None` if no consistent space group fits the cell at its tolerance.
    pub fn new(input: &InputCell) -> Option<Self> {
        let to_reduced = reduce(&(input.lattice.transpose() * input.lattice), input.dimension);
        let into_reduced = unimodular_inverse(&to_reduced);
        let dataset = find_symmetry(input, &(input.lattice * to_reduced), &into_reduced)?;
        let into_standard = dataset.prim_std_linear.try_inverse()?.map(f64::round);
        let standard = input.lattice * to_reduced * dataset.prim_std_linear;

        let basis = primitive_basis(&standard, &(into_standard * into_reduced), input.dimension);
        let into_basis = unimodular_inverse(&basis);
        let origin = into_basis * into_standard * dataset.prim_std_origin_shift;
        let hall = HallSymbol::from_hall_number(dataset.hall_number)?;
        let mut operations: Vec<Operation> = (hall.primitive_traverse().iter())
            .map(|operation| {
                let rotation = into_basis * operation.rotation.cast::<f64>() * basis;
                Operation {
                    rotation,
                    translation: into_basis * operation.translation + origin - rotation * origin,
                }
            })
            .collect();
        let identity = operations.iter().position(|operation| operation.rotation == Matrix3::identity());
        operations.swap(0, identity?);

        let given = standard * basis;
        let lattice = symmetrised(&given, &operations)?;
        let mut structure = Self {
            dimension: input.dimension,
            lattice,
            atoms: Vec::new(),
            operations,
            number: dataset.number.unsigned_abs(),
            symbol: dataset.hm_symbol.replace(' ', ""),
            from_document: into_basis * into_standard * into_reduced,
            moved: crate::math::largest((lattice - given).column_iter().map(|column| column.norm())),
            tolerance: dataset.symprec,
        };
        let ideal = |atom: usize| into_basis * dataset.prim_std_cell.positions[atom] + origin;
        structure.place_atoms(input, &dataset, ideal);
        Some(structure)
    }

    fn place_atoms(
        &mut self,
        input: &InputCell,
        dataset: &MoyoDataset,
        ideal: impl Fn(usize) -> Vector3<f64>,
    ) {
        let primitive_count = dataset.prim_std_cell.num_atoms();
        let mut placed = vec![false; primitive_count];
        for (index, &(species, position)) in input.atoms.iter().enumerate() {
            let (primitive, given) = (dataset.mapping_std_prim[index], self.from_document * position);
            let mut position = ideal(primitive) + (given - ideal(primitive)).map(f64::round);
            position.rows_mut(self.dimension, 3 - self.dimension).fill(0.0);
            self.moved = self.moved.max((self.lattice * (position - given)).norm());
            if !std::mem::replace(&mut placed[primitive], true) {
                let orbit = dataset.orbits[index];
                let copies = dataset.orbits.iter().filter(|&&other| other == orbit).count();
                let multiplicity = copies * dataset.std_cell.num_atoms() / input.atoms.len();
                let wyckoff = format!("{multiplicity}{}", dataset.wyckoffs[index]);
                let site_symmetry = dataset.site_symmetry_symbols[index].clone();
                self.atoms.push(Atom { species, position, orbit, wyckoff, site_symmetry });
            }
        }
    }

    /// The primitive cell, to search again.
    pub fn as_input(&self) -> InputCell {
        let atoms = self.atoms.iter().map(|atom| (atom.species, atom.position)).collect();
        InputCell { dimension: self.dimension, lattice: self.lattice, atoms, tolerance: self.tolerance }
    }

    /// How many classes of atom there are.
    pub fn distinct_sites(&self) -> usize {
        self.distinct_atoms().count()
    }

    /// The first atom of each class.
    pub fn distinct_atoms(&self) -> impl Iterator<Item = &Atom> {
        let mut orbits = rustc_hash::FxHashSet::default();
        self.atoms.iter().filter(move |atom| orbits.insert(atom.orbit))
    }

    /// The point group, as Cartesian matrices in the order of `operations`.
    pub fn cartesian_rotations(&self) -> Vec<Matrix3<f64>> {
        let inverse = self.lattice.try_inverse().unwrap_or_default();
        self.operations.iter().map(|operation| self.lattice * operation.rotation * inverse).collect()
    }

    /// The primitive cell's volume, or its area in two dimensions.
    pub fn volume(&self) -> f64 {
        let height = if self.dimension == 2 { self.lattice[(2, 2)] } else { 1.0 };
        (self.lattice.determinant() / height).abs()
    }
}

fn find_symmetry(
    input: &InputCell,
    lattice: &Matrix3<f64>,
    into_reduced: &Matrix3<f64>,
) -> Option<MoyoDataset> {
    let positions = input.atoms.iter().map(|(_, position)| (into_reduced * position).map(|x| x - x.floor()));
    let sites = Sites { dimension: input.dimension, lattice: *lattice, positions: positions.collect() };
    let search = |marked: &[usize]| {
        let mut species: Vec<i32> = input.atoms.iter().map(|&(species, _)| species as i32).collect();
        marked.iter().for_each(|&atom| species[atom] = LANDMARK);
        let cell = moyo::base::Cell::new(Lattice::new(lattice.transpose()), sites.positions.clone(), species);
        MoyoDataset::new(&cell, input.tolerance, AngleTolerance::default(), Setting::default(), false).ok()
    };
    let marked = landmarks(input, &sites);
    match search(&marked) {
        // The search may loosen its tolerance, and the landmarks are sure only up to ours.
        Some(dataset) if dataset.symprec <= input.tolerance => Some(dataset),
        found if marked.is_empty() => found,
        _ => search(&[]),
    }
}

/// Our primitive vectors in terms of the standard ones. `document` holds the document's in the same terms.
fn primitive_basis(standard: &Matrix3<f64>, document: &Matrix3<f64>, dimension: usize) -> Matrix3<f64> {
    let start = if document.determinant().abs() < 1.5 { *document } else { Matrix3::identity() };
    let vectors = standard * start;
    let mut basis = start * reduce(&(vectors.transpose() * vectors), 3);
    if dimension == 2 {
        basis.swap_columns((standard * basis).row(2).transpose().iamax(), 2);
    }
    basis
}

/// The lattice whose metric is the group average of the given one, reached by a stretch without rotation.
fn symmetrised(lattice: &Matrix3<f64>, operations: &[Operation]) -> Option<Matrix3<f64>> {
    let (metric, inverse) = (lattice.transpose() * lattice, lattice.try_inverse()?);
    let change =
        |operation: &Operation| operation.rotation.transpose() * metric * operation.rotation - metric;
    let mean_change = operations.iter().map(change).sum::<Matrix3<f64>>() / operations.len() as f64;
    // The stretch 1 + S has (1 + S)² = 1 + strain, and S is small.
    let strain = inverse.transpose() * mean_change * inverse;
    let stretch = (0..20).fold(Matrix3::zeros(), |stretch, _| (strain - stretch * stretch) / 2.0);
    (strain.norm() < 0.3).then(|| lattice + stretch * lattice)
}
