//! From a file's bytes to its text.

use std::{borrow::Cow, io, io::Read};

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use flate2::bufread::GzDecoder;

use crate::{Result, fault, limits, quote};

/// A file's text with `\n` line ends, in whichever encoding it seems to have. It may be gzipped.
///
/// # Errors
/// If the file is no text, or is packed and damaged or too large.
pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>> {
    decode_as(unpack(bytes)?, None).map(|(text, _)| text)
}

/// The code page with this label, such as `gbk` or `cp1251`.
pub fn encoding_called(label: &str) -> Option<&'static Encoding> {
    // Windows numbers its code pages, and Python writes their names in several ways.
    let usual = match label.to_lowercase().replace('_', "-").as_str() {
        "cp932" | "shiftjis" => "shift-jis".into(),
        "cp936" => "gbk".into(),
        "cp949" => "euc-kr".into(),
        "cp950" => "big5".into(),
        "cp874" => "windows-874".into(),
        "latin-1" => "latin1".into(),
        "mac-roman" => "macintosh".into(),
        "utf-8-sig" => "utf-8".into(),
        other => other.replace("utf-16-", "utf-16"),
    };
    Encoding::for_label_no_replacement(usual.as_bytes())
}

/// What a gzip file holds, or any other file as it is.
pub fn unpack(bytes: &[u8]) -> Result<Cow<'_, [u8]>> {
    if !bytes.starts_with(b"\x1F\x8B") {
        return Ok(bytes.into());
    }
    // Measured first, so that a file past the limit takes no memory.
    let mut unpacked = Vec::with_capacity(inflate(bytes, &mut io::sink())? as usize);
    inflate(bytes, &mut unpacked).map(|_| unpacked.into())
}

/// Copies every member. Zeros may follow the last, where a file was filled up to a whole block.
fn inflate(mut bytes: &[u8], target: &mut dyn io::Write) -> Result<u64> {
    let mut size = 0;
    while bytes.iter().any(|&byte| byte != 0) {
        let mut member = GzDecoder::new(&mut bytes).take(limits::MAX_BYTES as u64 + 1 - size);
        size += io::copy(&mut member, target)
            .map_err(|error| fault(format!("this gzip file is damaged: {error}")))?;
        limits::check_unpacked(size)?;
    }
    Ok(size)
}

pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xD0\xCF\x11\xE0")
}

/// The text in `encoding`, unless a byte-order mark says otherwise, and whether Windows-1252 was
/// only assumed.
pub fn decode_as<'a>(
    bytes: Cow<'a, [u8]>,
    encoding: Option<&'static Encoding>,
) -> Result<(Cow<'a, str>, bool)> {
    match bytes {
        Cow::Borrowed(bytes) => text_of(bytes, encoding),
        Cow::Owned(bytes) => text_of(&bytes, encoding).map(|it| (it.0.into_owned().into(), it.1)),
    }
}

fn text_of<'a>(bytes: &'a [u8], page: Option<&'static Encoding>) -> Result<(Cow<'a, str>, bool)> {
    if is_workbook(bytes) {
        return Err(fault("this is a workbook or an archive; save the sheet as CSV"));
    }
    let zeros_at = |side: usize| {
        bytes.iter().take(256).skip(side).step_by(2).filter(|&&byte| byte == 0).count()
    };
    let wide = [(1, UTF_16LE), (0, UTF_16BE)]
        .into_iter()
        .find_map(|(side, page)| (4 * zeros_at(side) > bytes.len().min(256)).then_some(page));
    let known = Encoding::for_bom(bytes).or(page.or(wide).map(|page| (page, 0)));
    let (text, is_assumed) = match (known, str::from_utf8(bytes)) {
        (Some((page, mark)), _) => {
            (page.decode_without_bom_handling_and_without_replacement(&bytes[mark..]), false)
        }
        (None, Ok(text)) => (Some(text.into()), false),
        (None, Err(_)) => (Some(mixed(bytes).into()), true),
    };
    let expected = known.map_or("UTF-8, UTF-16 or Windows-1252", |(page, _)| page.name());
    let mut text = (text.filter(|text| !text.contains('\0')))
        .ok_or_else(|| fault(format!("this is not text in {expected}")))?;
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").into();
    }
    // Joined files bring marks of their own, DOS ends a file with ^Z, and pasting brings zero-width spaces.
    for (symbol, plain) in [('\r', "\n"), ('\u{FEFF}', ""), ('\u{1A}', ""), ('\u{200B}', "")] {
        if text.contains(symbol) {
            text = text.replace(symbol, plain).into();
        }
    }
    Ok((text, is_assumed))
}

/// Only the bytes that are not UTF-8 are taken as Windows-1252, so one stray byte spoils nothing.
fn mixed(bytes: &[u8]) -> String {
    let parts = bytes.utf8_chunks().map(|chunk| {
        [chunk.valid().into(), WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0]
    });
    parts.flatten().collect()
}

/// A warning if some word of `text` looks like another code page read as Windows-1252, or like text
/// that was garbled before it was saved.
pub fn doubt_about_encoding(text: &str, is_assumed: bool) -> Option<String> {
    if text.is_ascii() {
        return None;
    }
    let is_western = |symbol: char| {
        matches!(symbol, 'À'..='ÿ' | 'œ' | 'š' | 'ž' | 'Š' | 'Ž') && !"×÷ÐðÞþ".contains(symbol)
    };
    let is_punctuation = |symbol: char| "°ºª€£§µ²®©«»‘’“”„–—…·´\u{A0}".contains(symbol);
    let is_garbled = |word: &&str| {
        let symbols = Vec::from_iter(word.chars());
        let is_spoilt =
            |pair: &[char]| pair[0] == 'Ã' && matches!(pair[1], '\u{80}'..='¿' | 'Ÿ' | 'œ' | '–');
        let is_odd = |pair: &[char]| match [pair[0], pair[1]].map(|symbol| symbol.is_ascii()) {
            [true, true] => false,
            // Western words have few accents in a row, and no signs among their letters.
            [false, false] if symbols.len() == 2 => true,
            _ => [[pair[0], pair[1]], [pair[1], pair[0]]].iter().any(|&[sign, letter]| {
                !(sign.is_ascii()
                    || is_western(sign)
                    || is_punctuation(sign)
                    || letter.is_ascii_digit())
            }),
        };
        let is_dense = |run: &[char]| run.iter().all(|symbol| !symbol.is_ascii());
        symbols.contains(&char::REPLACEMENT_CHARACTER)
            || symbols.windows(2).any(is_spoilt)
            || (is_assumed && (symbols.windows(2).any(is_odd) || symbols.windows(3).any(is_dense)))
    };
    let words = text.split(|symbol: char| symbol.is_ascii() && !symbol.is_ascii_alphanumeric());
    let word = quote(words.filter(|word| !word.is_ascii()).find(is_garbled)?);
    Some(match is_assumed {
        true => format!(
            "{word} looks garbled in Windows-1252; name the file's code page, as in --encoding gbk, cp1250, cp1251, shift_jis or euc-kr"
        ),
        false => format!(
            "{word} looks garbled; export the file again as UTF-8, or try another --encoding"
        ),
    })
}
