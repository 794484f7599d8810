//! Workbooks from a sketch in text, for the tests and the readers' fuzz target.
//!
//! A line is a row, and `[Name]` starts a sheet. Bars separate cells, which are
//! `value@format^rows>columns`: a value, and perhaps its number format and the further rows and columns
//! that it is merged over. `=` is a formula with no stored value, and `#N/A` an error. `~` hides the row
//! that it starts, and `!` the column of the cell that it starts. `+9` alone is nine empty rows.

struct Cell<'a> {
    value: &'a str,
    format: &'a str,
    span: [usize; 2],
    is_hidden: bool,
}

struct Row<'a> {
    /// From 1.
    number: usize,
    is_hidden: bool,
    cells: Vec<Cell<'a>>,
}

struct Sheet<'a> {
    name: &'a str,
    rows: Vec<Row<'a>>,
}

fn count(text: &str) -> usize {
    text.parse::<u32>().unwrap_or(0) as usize
}

fn cell(text: &str) -> Cell<'_> {
    let (text, columns) = text.split_once('>').unwrap_or((text, ""));
    let (text, rows) = text.split_once('^').unwrap_or((text, ""));
    let (value, format) = text.split_once('@').unwrap_or((text, "General"));
    let is_hidden = value.starts_with('!');
    Cell {
        value: value.trim_start_matches('!'),
        format,
        span: [rows, columns].map(count),
        is_hidden,
    }
}

fn sheets(sketch: &str) -> Vec<Sheet<'_>> {
    let (mut sheets, mut sheet) = (Vec::new(), Sheet { name: "Plan", rows: Vec::new() });
    let mut number = 0;
    for line in sketch.lines() {
        if let Some(name) = line.strip_prefix('[').and_then(|it| it.strip_suffix(']')) {
            sheets.push(std::mem::replace(&mut sheet, Sheet { name, rows: Vec::new() }));
            number = 0;
        } else if let Some(empty) = line.strip_prefix('+') {
            number += count(empty);
        } else {
            number += 1;
            let cells = line.trim_start_matches('~').split('|').map(cell).collect();
            sheet.rows.push(Row { number, is_hidden: line.starts_with('~'), cells });
        }
    }
    sheets.push(sheet);
    sheets
}

impl Sheet<'_> {
    fn hidden_columns(&self) -> Vec<usize> {
        let cells = self.rows.iter().flat_map(|row| row.cells.iter().enumerate());
        cells.filter(|(_, cell)| cell.is_hidden).map(|(column, _)| column).collect()
    }
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('"', "&quot;")
}

/// The name of a column, from 0: A to Z, and then AA.
fn letters(column: usize) -> String {
    let last = char::from(b'A' + (column % 26) as u8);
    if column < 26 { last.into() } else { format!("{}{last}", letters(column / 26 - 1)) }
}

/// `formats` gathers the number formats. Each one's index is also that of its style.
fn worksheet<'a>(sheet: &Sheet<'a>, formats: &mut Vec<&'a str>) -> String {
    let (mut rows, mut merges) = (String::new(), String::new());
    for Row { number, is_hidden, cells } in &sheet.rows {
        rows += &format!(r#"<row r="{number}" hidden="{is_hidden}">"#);
        for (column, Cell { value, format, span, .. }) in cells.iter().enumerate() {
            let place = format!("{}{number}", letters(column));
            let content = match *value {
                "" if *span == [0, 0] => continue,
                "" => ">".to_owned(),
                "=" => "><f>1+1</f>".to_owned(),
                "#N/A" => r#" t="e"><v>#N/A</v>"#.to_owned(),
                _ if value.parse::<f64>().is_ok() => format!("><v>{value}</v>"),
                _ => format!(r#" t="inlineStr"><is><t>{}</t></is>"#, escaped(value)),
            };
            rows += &format!(r#"<c r="{place}" s="{}"{content}</c>"#, formats.len());
            formats.push(format);
            if *span != [0, 0] {
                let last = format!("{}{}", letters(column + span[1]), number + span[0]);
                merges += &format!(r#"<mergeCell ref="{place}:{last}"/>"#);
            }
        }
        rows += "</row>";
    }
    let hide = |column: usize| format!(r#"<col min="{0}" max="{0}" hidden="1"/>"#, column + 1);
    let columns = String::from_iter(sheet.hidden_columns().into_iter().map(hide));
    format!(
        "<worksheet><cols>{columns}</cols><sheetData>{rows}</sheetData><mergeCells>{merges}</mergeCells></worksheet>"
    )
}

pub fn xlsx(sketch: &str) -> Vec<u8> {
    const FIRST_CUSTOM_FORMAT: usize = 164;
    let relation = |id: usize, kind: &str, target: &str| {
        let kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        format!(r#"<Relationship Id="s{id}" Type="{kinds}/{kind}" Target="{target}"/>"#)
    };
    let (mut parts, mut formats) = (Vec::new(), vec!["General"]);
    let (mut names, mut relations) = (String::new(), String::new());
    for (id, sheet) in sheets(sketch).iter().enumerate() {
        names += &format!(r#"<sheet name="{}" r:id="s{id}"/>"#, escaped(sheet.name));
        relations += &relation(id, "worksheet", &format!("worksheets/{id}.xml"));
        parts.push((format!("xl/worksheets/{id}.xml"), worksheet(sheet, &mut formats)));
    }
    let (mut codes, mut styles) = (String::new(), String::new());
    for (code, id) in formats.into_iter().zip(FIRST_CUSTOM_FORMAT..) {
        codes += &format!(r#"<numFmt numFmtId="{id}" formatCode="{}"/>"#, escaped(code));
        styles += &format!(r#"<xf numFmtId="{id}"></xf>"#);
    }
    let main = relation(0, "officeDocument", "xl/workbook.xml");
    let styles = format!("<numFmts>{codes}</numFmts><cellXfs>{styles}</cellXfs>");
    let others = [
        ("_rels/.rels", format!("<Relationships>{main}</Relationships>")),
        ("xl/_rels/workbook.xml.rels", format!("<Relationships>{relations}</Relationships>")),
        ("xl/workbook.xml", format!("<workbook><sheets>{names}</sheets></workbook>")),
        ("xl/styles.xml", format!("<styleSheet>{styles}</styleSheet>")),
    ];
    parts.extend(others.map(|(name, xml)| (name.to_owned(), xml)));
    archive(&parts)
}

/// OpenDocument stores the text that a format gives. This knows zeros, percentages and quoted words.
fn shown(number: f64, format: &str) -> String {
    let digits = format.matches('0').count();
    let number = if format.contains('%') { 100.0 * number } else { number };
    match format.split_once('0') {
        Some((before, after)) => format!("{before}{number:0digits$}{}", after.replace('0', "")),
        None => number.to_string(),
    }
    .replace('"', "")
}

fn table_cell(Cell { value, format, span, .. }: &Cell) -> String {
    let content = match (*value, value.parse::<f64>()) {
        ("", _) => ">".to_owned(),
        ("=", _) => r#"formula="of:=1+1">"#.to_owned(),
        (_, Ok(number)) => {
            let text = escaped(&shown(number, format));
            format!(r#"value-type="float" value="{value}"><p>{text}</p>"#)
        }
        _ => format!(r#"value-type="string"><p>{}</p>"#, escaped(value)),
    };
    let [rows, columns] = span.map(|further| further + 1);
    format!(
        r#"<table-cell number-rows-spanned="{rows}" number-columns-spanned="{columns}" {content}</table-cell>"#
    )
}

pub fn ods(sketch: &str) -> Vec<u8> {
    let visibility = |is_hidden| if is_hidden { "collapse" } else { "visible" };
    let mut xml = String::new();
    for sheet in sheets(sketch) {
        xml += &format!(r#"<table name="{}">"#, escaped(sheet.name));
        let hidden = sheet.hidden_columns();
        for column in 0..hidden.iter().max().map_or(0, |last| last + 1) {
            let visibility = visibility(hidden.contains(&column));
            xml += &format!(r#"<table-column visibility="{visibility}"/>"#);
        }
        let mut next = 1;
        for Row { number, is_hidden, cells } in &sheet.rows {
            if *number > next {
                xml += &format!(r#"<table-row number-rows-repeated="{}"/>"#, number - next);
            }
            let (visibility, cells) = (visibility(*is_hidden), cells.iter().map(table_cell));
            let cells = String::from_iter(cells);
            xml += &format!(r#"<table-row visibility="{visibility}">{cells}</table-row>"#);
            next = number + 1;
        }
        xml += "</table>";
    }
    archive(&[("content.xml".to_owned(), format!("<spreadsheet>{xml}</spreadsheet>"))])
}

fn checksum(bytes: &[u8]) -> u32 {
    const POLYNOMIAL: u32 = 0xEDB8_8320;
    let shift = |sum: u32, _| (sum >> 1) ^ (POLYNOMIAL * (sum & 1));
    !bytes.iter().fold(!0, |sum, &byte| (0..8).fold(sum ^ u32::from(byte), shift))
}

/// A ZIP file without compression, so that the fuzz target needs no library for it.
fn archive(parts: &[(String, String)]) -> Vec<u8> {
    let (mut file, mut directory) = (Vec::new(), Vec::new());
    let long = |number: usize| (number as u32).to_le_bytes();
    for (name, xml) in parts {
        let (name, xml, offset) = (name.as_bytes(), xml.as_bytes(), long(file.len()));
        let (sum, size) = (checksum(xml).to_le_bytes(), long(xml.len()));
        // The version, flags, method and date are all 0.
        let fields = [&[0; 10][..], &sum, &size, &size, &long(name.len())].concat();
        file.extend([&b"PK\x03\x04"[..], &fields, name, xml].concat());
        directory.extend([&b"PK\x01\x02\0\0"[..], &fields, &[0; 10], &offset, name].concat());
    }
    let count = (parts.len() as u16).to_le_bytes();
    let (size, offset) = (long(directory.len()), long(file.len()));
    let end = [&b"PK\x05\x06\0\0\0\0"[..], &count, &count, &size, &offset, &[0; 2]].concat();
    [file, directory, end].concat()
}
