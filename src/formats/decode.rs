use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::fault;
use crate::model::Result;

/// A file's text with `\n` line ends: UTF-8 or UTF-16, with or without a byte-order mark, or
/// failing those Windows-1252.
pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>> {
    if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xD0\xCF\x11\xE0") {
        return Err(fault("this is a workbook or an archive; save the sheet as CSV"));
    }
    let zeros_at = |side: usize| {
        bytes.iter().take(256).skip(side).step_by(2).filter(|&&byte| byte == 0).count()
    };
    let is_mostly_zero = |side: usize| 4 * zeros_at(side) > bytes.len().min(256);
    let text = match Encoding::for_bom(bytes) {
        Some((encoding, mark)) => {
            encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..])
        }
        None if is_mostly_zero(1) => {
            UTF_16LE.decode_without_bom_handling_and_without_replacement(bytes)
        }
        None if is_mostly_zero(0) => {
            UTF_16BE.decode_without_bom_handling_and_without_replacement(bytes)
        }
        None => Some(str::from_utf8(bytes).map_or_else(|_| mixed(bytes).into(), Cow::from)),
    };
    let text = text.filter(|text| !text.contains('\0'));
    let text = text.ok_or_else(|| fault("this is not text in UTF-8, UTF-16 or Windows-1252"))?;
    // Joined files bring marks of their own, DOS ends a file with ^Z, and pasting brings zero-width spaces.
    const INVISIBLE: [char; 3] = ['\u{FEFF}', '\u{1A}', '\u{200B}'];
    if !text.contains('\r') && !text.contains(INVISIBLE) {
        return Ok(text);
    }
    Ok(text.replace("\r\n", "\n").replace('\r', "\n").replace(INVISIBLE, "").into())
}

/// Only the bytes that are not UTF-8 are taken as Windows-1252, so one stray byte spoils nothing.
fn mixed(bytes: &[u8]) -> String {
    let parts = bytes.utf8_chunks().map(|chunk| {
        [chunk.valid().into(), WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0]
    });
    parts.flatten().collect()
}
