//! Parsing the numbers that flags take.

use std::{ops::RangeInclusive, time::Duration};

use anyhow::{Context, Result, bail};

pub fn non_negative(text: &str) -> Result<f64> {
    text.parse()
        .ok()
        .filter(|number| (0.0..=1e12).contains(number))
        .context("expected a number from 0 to 1e12")
}

pub fn seconds(text: &str) -> Result<Duration> {
    non_negative(text).map(Duration::from_secs_f64)
}

/// Bytes from a number of MiB, or from one with a unit such as `512M` or `2GiB`.
pub fn memory(text: &str) -> Result<usize> {
    let number = text.trim_end_matches(char::is_alphabetic);
    let shift = match text[number.len()..].to_lowercase().as_str() {
        "k" | "kb" | "kib" => 10,
        "" | "m" | "mb" | "mib" => 20,
        "g" | "gb" | "gib" => 30,
        _ => bail!("expected MiB, or a size such as 512M or 2G"),
    };
    Ok((non_negative(number.trim())? * f64::from(1 << shift)) as usize)
}

/// `first..last` with both ends included, or one number.
pub fn inclusive_range(text: &str) -> Result<RangeInclusive<u64>> {
    let (first, last) = text.split_once("..").unwrap_or((text, text));
    let ends = first.trim().parse().ok().zip(last.trim_start_matches('=').trim().parse().ok());
    let (first, last) = ends
        .filter(|(first, last)| first <= last)
        .context("expected a whole number, or a rising range such as 1..5")?;
    Ok(first..=last)
}
