//! One cell as a POSCAR, as extended XYZ, or as cards of a Quantum ESPRESSO input.

use nalgebra::{Matrix3, Vector3};

use crate::runs::CellFormat;
use crate::runs::planning::PlacedAtom;

impl CellFormat {
    pub(super) fn file_name(self) -> &'static str {
        match self {
            Self::Poscar => "POSCAR",
            Self::Extxyz => "structure.extxyz",
            Self::Espresso => "positions.in",
        }
    }
}

pub(super) struct Writer<'a> {
    /// Vectors as columns, in Å.
    pub supercell: &'a Matrix3<f64>,
    /// By species.
    pub elements: &'a [String],
    pub solute: &'a str,
}

/// To twelve decimals, at which a DFT code still finds the symmetry.
fn columns(vector: &Vector3<f64>) -> String {
    vector.iter().map(|x| format!(" {:17.12}", (x * 1e12).round() / 1e12 + 0.0)).collect()
}

impl Writer<'_> {
    fn element(&self, atom: &PlacedAtom) -> &str {
        atom.species.map_or(self.solute, |species| &self.elements[species])
    }

    /// The atoms come species by species.
    pub fn text(&self, format: CellFormat, title: &str, atoms: &[PlacedAtom]) -> String {
        let inverse = self.supercell.try_inverse().unwrap_or_default();
        let vectors: Vec<String> =
            self.supercell.column_iter().map(|vector| columns(&vector.into())).collect();
        let rows = |row: &dyn Fn(&PlacedAtom) -> String| {
            atoms.iter().map(|atom| row(atom) + "\n").collect::<String>()
        };
        let groups = || atoms.chunk_by(|a, b| a.species == b.species);
        let names: Vec<&str> = groups().map(|group| self.element(&group[0])).collect();
        match format {
            CellFormat::Poscar => format!(
                "{title}\n1.0\n{}\n{}\n{}\nDirect\n{}",
                vectors.join("\n"),
                names.join(" "),
                groups().map(|group| group.len().to_string()).collect::<Vec<_>>().join(" "),
                rows(&|atom| columns(&(inverse * atom.point)))
            ),
            CellFormat::Extxyz => format!(
                "{}\nLattice=\"{}\" Properties=species:S:1:pos:R:3 pbc=\"T T T\"\n{}",
                atoms.len(),
                vectors.concat().split_whitespace().collect::<Vec<_>>().join(" "),
                rows(&|atom| format!("{:<2}{}", self.element(atom), columns(&atom.point)))
            ),
            CellFormat::Espresso => format!(
                "# {title}: ibrav = 0, nat = {}, ntyp = {} ({})\nCELL_PARAMETERS angstrom\n{}\nATOMIC_POSITIONS crystal\n{}",
                atoms.len(),
                names.len(),
                names.join(", "),
                vectors.join("\n"),
                rows(&|atom| format!("{:<2}{}", self.element(atom), columns(&(inverse * atom.point))))
            ),
        }
    }
}
