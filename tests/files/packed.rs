//! Gzipped files and .xlsx workbooks.

use std::io::{Cursor, Write};

use flate2::Compression;
use flate2::write::GzEncoder;
use latticewalk::formats::StructureFile;
use latticewalk::limits::FILE_BYTES;
use latticewalk::{Code, Problem};
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::support::*;

fn gzipped(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn any_file_may_be_gzipped_in_one_piece_or_several() {
    let cif = fixture("files/Mg.cif");
    let want = StructureFile::read(&cif, "").unwrap();
    for packed in [gzipped(&cif), [gzipped(&cif[..99]), gzipped(&cif[99..]), vec![0; 512]].concat()] {
        assert_eq!(StructureFile::read(&packed, "").unwrap(), want);
    }
    let document = fixture("v1/results.json");
    assert_eq!(open(gzipped(&document), None).unwrap(), open(document, None).unwrap());
    assert!(StructureFile::read(&gzipped(&cif)[..80], "").unwrap_err().message.contains("cut short"));
}

/// A workbook with these sheets, each given as the XML of its rows.
pub fn workbook(sheets: &[&str]) -> Vec<u8> {
    const OFFICE: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let each = |item: &dyn Fn(usize) -> String| (1..=sheets.len()).map(item).collect::<String>();
    let names = each(&|k| format!(r#"<sheet name="Run {k}" sheetId="{k}" r:id="r{k}"/>"#));
    let targets = each(&|k| {
        format!(r#"<Relationship Id="r{k}" Type="{OFFICE}/worksheet" Target="worksheets/sheet{k}.xml"/>"#)
    });
    let root = format!(r#"<Relationship Id="r0" Type="{OFFICE}/officeDocument" Target="xl/workbook.xml"/>"#);
    let mut parts = vec![
        ("_rels/.rels".to_owned(), format!("<Relationships>{root}</Relationships>")),
        (
            "xl/workbook.xml".to_owned(),
            format!(r#"<workbook xmlns:r="{OFFICE}"><sheets>{names}</sheets></workbook>"#),
        ),
        ("xl/_rels/workbook.xml.rels".to_owned(), format!("<Relationships>{targets}</Relationships>")),
    ];
    for (k, rows) in (1..).zip(sheets) {
        parts.push((
            format!("xl/worksheets/sheet{k}.xml"),
            format!("<worksheet><sheetData>{rows}</sheetData></worksheet>"),
        ));
    }
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, xml) in parts {
        archive.start_file(name, SimpleFileOptions::default()).unwrap();
        archive.write_all(xml.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// A header in row 3 from column B on, and in row 5 a pair whose energy's cell has this XML.
pub fn pair_sheet(energy: &str) -> String {
    let text = |at: &str, text: &str| format!(r#"<c r="{at}" t="inlineStr"><is><t>{text}</t></is></c>"#);
    let header =
        [text("B3", "kind"), text("C3", "energy\n(eV)"), text("E3", "solute"), text("F3", "vacancy")]
            .concat();
    let places = [text("E5", "[0 0 0]"), text("F5", "[1 0 0]")].concat();
    format!(
        r#"<row r="3">{header}</row><row r="5">{}<c r="C5"{energy}</c>{places}</row>"#,
        text("B5", "pair")
    )
}

fn into_nickel(sheets: &[&str]) -> latticewalk::Result<latticewalk::formats::Opened> {
    open(workbook(sheets), Some(&Problem::new(preset("ni-si").crystal)))
}

#[test]
fn a_workbook_gives_its_first_sheet_of_energies() {
    let sheets = ["", &pair_sheet("><f>-1/8</f><v>-0.125</v>"), &pair_sheet("><v>-0.3</v>")];
    let opened = into_nickel(&sheets).unwrap();
    assert_eq!(opened.problem.solute.unwrap().pairs[0].energy, Some(-0.125));
    assert_warns(&opened.warnings, "\"Run 2\"");
}

#[test]
fn a_cell_that_holds_no_number_is_refused_by_its_row() {
    let cells = [
        ("><f>-1/8</f>", "never calculated"),
        (r#" t="e"><v>#REF!</v>"#, "#REF!"),
        (r#" t="d"><v>2026-07-01</v>"#, "a date"),
    ];
    for (cell, words) in cells {
        let error = into_nickel(&[&pair_sheet(cell)]).unwrap_err();
        assert!(error.line == Some(5) && error.message.contains(words), "{error}");
    }
}

#[test]
fn unpacking_stops_at_the_limit() {
    let blanks = " ".repeat(FILE_BYTES + 1);
    for bytes in [gzipped(blanks.as_bytes()), workbook(&[&blanks])] {
        assert!(bytes.len() < FILE_BYTES / 50);
        assert_eq!(open(bytes, Some(&preset("ni-si"))).unwrap_err().code, Code::TooLarge);
    }
    let far = pair_sheet("><v>-0.1</v>")
        + r#"<row r="1048576"><c r="A1048576"><v>1</v></c><c r="XFD1048576"><v>1</v></c></row>"#;
    assert_eq!(into_nickel(&[&far]).unwrap_err().code, Code::TooLarge);
}
