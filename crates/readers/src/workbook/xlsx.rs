//! Excel's zipped workbooks. The library gives values, formats and merges, but not what is hidden.

use std::{collections::HashMap, io::Cursor};

use calamine::{Data, Reader, SheetType, SheetVisible, Xlsx};

use super::zipped::{Archive, Node, XmlTag, damaged};
use super::{filler::Filler, look::Look};
use crate::{DecimalMark, Result, cells::UNCALCULATED, grid::Tab};

/// `main` is the part that lists the sheets.
pub fn read(
    bytes: &[u8],
    archive: &mut Archive,
    main: &str,
    mark: DecimalMark,
) -> Result<Vec<Tab>> {
    let (mut ids, mut asks_to_calculate) = (HashMap::new(), false);
    archive.walk(main, |node| {
        match node {
            Node::Open("sheet", sheet) => _ = ids.insert(sheet.get("name"), sheet.get("id")),
            Node::Open("calcPr", it) => asks_to_calculate = is_set(&it.get("fullCalcOnLoad")),
            _ => {}
        }
        Ok(())
    })?;
    let (mut workbook, mut tabs) = (Xlsx::new(Cursor::new(bytes)).map_err(damaged)?, Vec::new());
    let sheets = workbook.sheets_metadata().to_vec();
    for sheet in sheets.into_iter().filter(|sheet| sheet.typ == SheetType::WorkSheet) {
        let part = archive.related(main, |it| Some(&it.get("Id")) == ids.get(&sheet.name))?;
        let mut filler = Filler::new(mark);
        let (is_uncalculated, has_merges) =
            survey(archive, &part.unwrap_or_default(), asks_to_calculate, &mut filler)?;
        // The library goes through the whole sheet once more for them.
        if has_merges {
            filler.merge(workbook.merge_cells_by_sheet_name(&sheet.name).map_err(damaged)?);
        }
        // Cell by cell, since one stray cell far away makes the whole range huge.
        let mut reader = workbook.worksheet_cells_reader(&sheet.name).map_err(damaged)?;
        let (mut looks, mut is_uncalculated) = (HashMap::new(), is_uncalculated.into_iter());
        while let Some((cell, style)) = reader.next_cell_with_style_id().map_err(damaged)? {
            let look = looks.entry(style).or_insert_with(|| {
                let format = reader.styles().get(style).and_then(|it| it.number_format.as_ref());
                let id = format.and_then(|it| it.format_id).unwrap_or(0);
                Look::of_format(id as usize, format.map(|it| it.format_code.as_str()))
            });
            let value = match is_uncalculated.next() {
                Some(true) => Data::String(UNCALCULATED.to_owned()),
                _ => cell.get_value().clone().into(),
            };
            let (row, column) = cell.get_position();
            filler.add((row as usize, column as usize), &value, look)?;
        }
        filler.finish(sheet.name, sheet.visible == SheetVisible::Visible, &mut tabs)?;
    }
    Ok(tabs)
}

fn is_set(flag: &str) -> bool {
    ["1", "true"].contains(&flag)
}

/// A row or a column is also hidden when its `size` is dragged to nothing.
fn is_hidden(element: XmlTag, size: &str) -> bool {
    is_set(&element.get("hidden")) || element.get(size).parse() == Ok(0.0)
}

#[derive(Clone, Copy, PartialEq)]
enum Stored {
    NoFormula,
    Nothing,
    Zero,
    Value,
}

/// Tells `filler` what is hidden. Gives for each cell whether it is a formula with no value, and
/// whether any is merged. Some programs store 0 for every formula, and ask to have them calculated.
fn survey(
    archive: &mut Archive,
    part: &str,
    distrusts_zeros: bool,
    filler: &mut Filler,
) -> Result<(Vec<bool>, bool)> {
    let mut has_merges = false;
    let (mut cells, mut line, mut is_text, mut is_in_value) = (Vec::new(), 0, false, false);
    archive.walk(part, |node| {
        match (node, cells.last_mut()) {
            (Node::Open("col", it), _) if is_hidden(it, "width") => {
                filler.grid.hidden_columns.push(it.count("min") - 1..it.count("max"));
            }
            (Node::Open("row", row), _) => {
                line = if row.get("r").is_empty() { line + 1 } else { row.count("r") };
                filler.hidden_rows.extend(is_hidden(row, "ht").then_some(line - 1));
            }
            (Node::Open("c", cell), _) => {
                is_text = cell.get("t") == "str";
                cells.push(Stored::NoFormula);
            }
            (Node::Open("mergeCell", _), _) => has_merges = true,
            // Further formulas, which are no cell's, may follow.
            (Node::Close("sheetData"), _) => cells.push(Stored::NoFormula),
            (Node::Open("f", _), Some(last)) => *last = Stored::Nothing,
            // A formula may give the empty text.
            (Node::Open("v", _), Some(last)) if is_text && *last == Stored::Nothing => {
                *last = Stored::Value
            }
            (Node::Open("v" | "is", _), _) => is_in_value = true,
            (Node::Close("c"), _) => is_in_value = false,
            (Node::Text(text), Some(last @ Stored::Nothing)) if is_in_value => {
                *last = if text == "0" { Stored::Zero } else { Stored::Value };
            }
            _ => {}
        }
        Ok(())
    })?;
    let are_zeros_void = distrusts_zeros && !cells.contains(&Stored::Value);
    let is_void = |&it: &Stored| it == Stored::Nothing || (it == Stored::Zero && are_zeros_void);
    Ok((cells.iter().map(is_void).collect(), has_merges))
}
