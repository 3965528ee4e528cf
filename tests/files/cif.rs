//! CIF syntax, species and occupancy. Every file here was written for its test.

use itertools::Itertools;
use latticewalk::Code;

use crate::support::*;

/// A file with a cell `a b c alpha beta gamma`, some items, and rows of label, x, y, z.
pub fn cif(cell: &str, items: &str, rows: &str) -> String {
    let tags = ["length_a", "length_b", "length_c", "angle_alpha", "angle_beta", "angle_gamma"];
    let cell: String =
        tags.iter().zip_eq(cell.split(' ')).map(|(tag, value)| format!("_cell_{tag} {value}\n")).collect();
    format!(
        "data_test\n{cell}{items}\nloop_\n_atom_site_label\n_atom_site_fract_x\n_atom_site_fract_y\n_atom_site_fract_z\n{rows}\n"
    )
}

pub const CUBE: &str = "4 4 4 90 90 90";
pub const P1: &str = "_symmetry_space_group_name_H-M 'P 1'";

#[test]
fn text_fields_comments_and_quotes_hide_what_looks_like_syntax() {
    let items = "_publ_section_title\n;\ndata_other\nloop_\n_cell_length_a 9\n ; not the end\n;\n\
                 _journal_name_full 'O'Keeffe's #1 loop_'  # _cell_length_a 8\n\
                 loop_ _publ_author_name \"data_x\" 'left open\nB\n\
                 _SYMMETRY_SPACE_GROUP_NAME_H-M  F m -3 m";
    let crystal = read_cleanly(&cif(CUBE, items, "Al 0 0 0"));
    assert_eq!((formula(&crystal).as_str(), crystal.lattice[0][0]), ("Al4", 4.0));
}

#[test]
fn uncertainties_exponents_and_the_unicode_minus_are_numbers() {
    let crystal = read_cleanly(&cif("4.05(12) 4.1E0(3) +4.2 90.(0) 90 90", P1, "Al .25(3) −0.25 1/2"));
    assert_eq!(crystal.lattice, [[4.05, 0.0, 0.0], [0.0, 4.1, 0.0], [0.0, 0.0, 4.2]]);
    assert_eq!(crystal.sites[0].position, [0.25, 0.75, 0.5]);
}

#[test]
fn the_cell_has_its_stated_lengths_and_angles() {
    let rows = read_cleanly(&cif("3 4 5 70 100 115", P1, "Al 0 0 0")).lattice;
    let dot = |i: usize, j: usize| (0..3).map(|k| rows[i][k] * rows[j][k]).sum::<f64>();
    for (i, j, want) in [(0, 0, 9.0), (1, 1, 16.0), (2, 2, 25.0), (1, 2, 20.0 * 70f64.to_radians().cos())] {
        assert_close(dot(i, j), want, 1e-13);
    }
    assert_close(dot(0, 2), 15.0 * 100f64.to_radians().cos(), 1e-13);
    assert_close(dot(0, 1), 12.0 * 115f64.to_radians().cos(), 1e-13);
}

#[test]
fn version_two_has_dotted_tags_lists_and_triple_quotes() {
    let text = "#\\#CIF_2.0\ndata_x\n_note.text '''a\n_cell.length_a 9'''\n_note.list [1 [2\n_x] 3]\n\
                _cell.length_a 4 _cell.length_b 4 _cell.length_c 4\n_cell.angle_alpha 90 _cell.angle_beta 90 _cell.angle_gamma 90\n\
                _space_group.IT_number 229\n_atom_site.label Fe1 _atom_site.fract_x 0 _atom_site.fract_y 0 _atom_site.fract_z 0";
    assert_eq!(formula(&read_cleanly(text)), "Fe2");
}

#[test]
fn an_empty_loop_does_not_swallow_the_items_after_it() {
    let text = cif(CUBE, P1, "Cu 0 0 0").replace("data_test", "data_test\nloop_\n_symmetry_equiv_pos_as_xyz");
    assert_eq!(formula(&read_cleanly(&text)), "Cu1");
}

#[test]
fn labels_give_elements() {
    let labels = ["SiT1", "O-H2", "OH1", "Wat1", "Fe3+A", "AL1", "MgM2", "Ob", "2Na"];
    let rows: String = labels.iter().enumerate().map(|(k, label)| format!("{label} 0.{k} 0 0\n")).collect();
    assert_eq!(formula(&read_cleanly(&cif("20 4 4 90 90 90", P1, &rows))), "Al1 Fe1 Mg1 Na1 O4 Si1");
}

#[test]
fn the_formula_settles_an_ambiguous_label() {
    let with = |sum: &str| {
        formula(&read_cleanly(&cif(
            CUBE,
            &format!("{P1}\n_chemical_formula_sum '{sum}'"),
            "CA1 0 0 0\nOs 0.5 0 0",
        )))
    };
    assert_eq!((with("C O").as_str(), with("Ca Os").as_str()), ("C1 O1", "Ca1 Os1"));
}

#[test]
fn the_type_symbol_wins_over_the_label_and_loses_its_charge() {
    let text = cif(CUBE, P1, "_atom_site_type_symbol\nM1 0 0 0 Ti4+\nS1 .5 .5 .5 O-2");
    assert_eq!(formula(&read_cleanly(&text)), "O1 Ti1");
    assert_warns(&read(&cif(CUBE, P1, "M1 0 0 0")).warnings, "name no element");
}

#[test]
fn the_first_block_with_a_structure_is_read() {
    let blocks = [
        "data_global\n_journal_year 2001\n",
        &cif(CUBE, P1, "Cu 0 0 0"),
        &cif(CUBE, P1, "Ag 0 0 0"),
        "data_z\n_x\n;open",
    ];
    let structure = read(&blocks.concat());
    assert_eq!(formula(&structure.crystal), "Cu1");
    assert_warns(&structure.warnings, "holds 2 structures");
}

#[test]
fn partial_occupancy_is_refused_with_its_sites() {
    let shared = refusal(&cif(
        CUBE,
        P1,
        "_atom_site_occupancy\nMg1 0 0 0 .8\nAl1 0 0 0 .2\nO1 .5 .5 .5 1\nO2 .5 0 0 0.95(2)",
    ));
    assert_eq!((shared.code, shared.line), (Code::Unsupported, Some(15)));
    assert!(
        ["Mg1", "Al1", "O2"].iter().all(|label| shared.message.contains(label))
            && !shared.message.contains("O1")
    );
    // Without occupancies, and on images of one another.
    let unstated = cif(CUBE, "_space_group_IT_number 229", "Fe 0 0 0\nCr .5 .5 .5");
    assert_eq!(refusal(&unstated).code, Code::Unsupported);
    // A split site whose halves both round to full between them.
    let split = cif(CUBE, "_space_group_IT_number 2", "_atom_site_occupancy\nLi 0.1 0 0 .5\nLi -0.1 0 0 .5");
    assert_eq!(refusal(&split).code, Code::Unsupported);
}

#[test]
fn full_sites_in_other_guises_are_read() {
    let rows = "_atom_site_occupancy\n_atom_site_calc_flag\nFe2+ 0 0 0 .5 d\nFe3+ 0 0 0 .5 d\nO .5 .5 .5 ? d\nH ? ? ? 1 dum\nLi .5 0 0 0 d";
    let structure = read(&cif(CUBE, P1, rows));
    assert_eq!(formula(&structure.crystal), "Fe1 O1");
    assert_warns(&structure.warnings, "left out");
}

#[test]
fn faults_name_their_lines() {
    let cases = [
        (cif("4 4 four 90 90 90", P1, "Al 0 0 0"), 4, "_cell_length_c"),
        (cif("4 4 4 30 30 90", P1, "Al 0 0 0"), 2, "No cell has"),
        (cif(CUBE, P1, "Al 0 0 0\nAl .5 .5"), 9, "do not fill"),
        (cif(CUBE, P1, "Al 0 0,5 0"), 14, "_atom_site_fract_y"),
        (cif(CUBE, "_title\n;never closed", "Al 0 0 0"), 9, "never closed"),
        (cif(CUBE, "_symmetry_equiv_pos_as_xyz 'x,x,z'", "Al 0 0 0"), 8, "not a symmetry operation"),
        (cif(CUBE, "_symmetry_equiv_pos_as_xyz 'x+y,y,z'", "Al 0 0 0"), 8, "no space group"),
        (cif(CUBE, P1, ""), 1, "lists atoms"),
    ];
    for (text, line, words) in cases {
        let error = refusal(&text);
        assert!(
            error.code == Code::Invalid && error.line == Some(line) && error.message.contains(words),
            "{error}"
        );
    }
}

#[test]
fn a_cell_past_the_limit_is_refused() {
    let rows: String = (1..=40).map(|k| format!("O {} 0.11 0.23\n", 0.01 * f64::from(k))).collect();
    assert_eq!(refusal(&cif("90 90 90 90 90 90", "_space_group_IT_number 225", &rows)).code, Code::TooLarge);
    assert_eq!(refusal(&cif(CUBE, P1, &"O 0 0 0\n".repeat(100_000))).code, Code::TooLarge);
}

#[test]
fn a_label_that_starts_like_a_reserved_word_keeps_its_atom() {
    for label in ["stop_1", "global_A", "loop_2", "save_1", "data_1", "stop_", "LOOP_"] {
        let first = format!("_atom_site_type_symbol\nNa1 0 0 0 Na\n{label} .5 .5 .5 Cl");
        let last =
            cif(CUBE, P1, "_atom_site_type_symbol\n_atom_site_description\nNa1 0 0 0 Na a\nCl1 .5 .5 .5 Cl");
        for text in [cif(CUBE, P1, &first), format!("{} {label}\n_note 1", last.trim_end())] {
            assert_eq!(formula(&read_cleanly(&text)), "Cl1 Na1", "{text}");
        }
    }
}

#[test]
fn one_row_loops_folded_text_lists_and_frames_follow_the_grammar() {
    let atom = "loop_ _atom_site_label _atom_site_fract_x _atom_site_fract_y _atom_site_fract_z Al 0 0 0";
    let cell = "loop_ _cell_length_a _cell_length_b _cell_length_c _cell_angle_alpha _cell_angle_beta _cell_angle_gamma 4 4 4 90 90 90";
    let number = "_space_group_IT_number 225";
    let files = [
        format!("data_x\n{cell}\nloop_ _space_group_IT_number 225\n{atom}"),
        format!("data_x\n{cell}\n_space_group_name_H-M_alt\n;\\\nF m -\\\n3 m\n;\n{atom}"),
        format!(
            "#\\#CIF_2.0\ndata_x\n{cell}\n_space_group_name_H-M_alt\n;>>\\\\\n>>F m -\\\n>>3 m\n;\n{atom}"
        ),
        format!("#\\#CIF_2.0\ndata_x\n_note [']' {{'a':\"[\"}} # ]\n;\n]\n;\n]\n{cell}\n{number}\n{atom}"),
        format!(
            "#\\#CIF_2.0\ndata_x\n{cell}\n{number}\nloop_ _atom_site.label _atom_site.fract_xyz Al [0 0.5 0.5]"
        ),
        format!(
            "data_x\nsave_other\n_cell_length_a 9\n_space_group_IT_number 1\nsave_\n{cell}\n{number}\n{atom}\nstop_"
        ),
    ];
    for text in files {
        let crystal = read_cleanly(&text);
        assert_eq!((formula(&crystal).as_str(), crystal.lattice[0][0]), ("Al4", 4.0), "{text}");
    }
}

#[test]
fn a_second_list_of_atoms_or_a_superspace_group_is_refused() {
    let once = cif(CUBE, P1, "Al 0 0 0");
    let again = once[once.find("loop_").unwrap()..].replace("Al 0 0 0", "Ni .5 .5 .5");
    assert!(refusal(&(once + &again)).message.contains("twice"));
    let error = refusal(&cif(CUBE, "_space_group_ssg_name 'Pnma(a00)0ss'", "Al 0 0 0"));
    assert!(
        error.code == Code::Unsupported && error.message.contains("superspace group \"Pnma(a00)0ss\""),
        "{error}"
    );
}

/// In a cell of 4 Å with γ = 120°, the site (1/2, 1/2, 1/2) is at (1, √3, 2) with a along x, and at (√3, 1, 2) with b along y.
#[test]
fn cartesian_positions_are_read_in_the_frame_that_the_file_states() {
    let with = |items: &str, at: &str| {
        cif("4 4 4 90 90 120", &format!("{P1}\n{items}"), at).replace("site_fract_", "site_Cartn_")
    };
    let core = "_atom_sites_Cartn_tran_matrix_11 3.4641016 _atom_sites_Cartn_tran_matrix_21 -2\n\
                _atom_sites_Cartn_tran_matrix_22 4 _atom_sites_Cartn_tran_matrix_33 4";
    let mmcif = "_atom_sites.fract_transf_matrix[1][1] 0.288675 _atom_sites.fract_transf_matrix[2][1] 0.144338\n\
                 _atom_sites.fract_transf_matrix[2][2] 0.25 _atom_sites.fract_transf_matrix[3][3] 0.25";
    let unstated = read(&with("", "Al 1 1.7320508 2"));
    assert_warns(&unstated.warnings, "a along x");
    for crystal in [
        unstated.crystal,
        read_cleanly(&with(core, "Al 1.7320508 1 2")),
        read_cleanly(&with(mmcif, "Al 1.7320508 1 2")),
    ] {
        assert_same_rows(&vec![crystal.sites[0].position.clone()], &vec![vec![0.5; 3]], 1e-5);
    }
    assert!(refusal(&with(&core.replace("-2", "2"), "Al 0 0 0")).message.contains("does not fit"));
}
