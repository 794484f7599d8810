//! A workbook's sheets as grids of the text that they show, so that they are read as saved ones are.

mod filler;
mod look;
mod merges;
mod ods;
mod ods_cell;
mod xls;
mod xlsx;
mod zipped;

use crate::{DecimalMark, Result, fault, grid::Tab};
use zipped::{Archive, damaged};

pub fn read(bytes: &[u8], mark: DecimalMark) -> Result<Vec<Tab>> {
    let read = || {
        if !bytes.starts_with(b"PK") {
            return xls::read(bytes, mark);
        }
        let mut archive = Archive::open(bytes)?;
        match archive.related("", |relation| relation.get("Type").ends_with("/officeDocument"))? {
            _ if archive.has("content.xml") => ods::read(&mut archive, mark),
            Some(main) if main.ends_with(".xml") => xlsx::read(bytes, &mut archive, &main, mark),
            _ => Err(fault(
                "this archive is no .xlsx or .ods workbook; unpack it, or save the sheet as one",
            )),
        }
    };
    // The library indexes by offsets that it finds in the file.
    std::panic::catch_unwind(read).unwrap_or_else(|_| Err(damaged("it is damaged")))
}
