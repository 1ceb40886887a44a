//! Bytes to text.

use std::borrow::Cow;

use encoding_rs::{Encoding, GBK, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1251, WINDOWS_1252};

use crate::error::{Result, refuse};

/// The text, and a note if its encoding had to be guessed.
pub fn text(bytes: &[u8]) -> Result<(Cow<'_, str>, Option<String>)> {
    let head = &bytes[..bytes.len().min(4096)];
    for (magic, kind) in [
        (&b"%PDF"[..], "a PDF"),
        (b"\x1f\x8b", "compressed with gzip"),
        (b"PAR1", "a Parquet file"),
    ] {
        if head.starts_with(magic) {
            refuse!("This file is {kind}. Unpack it or save it as CSV, and try again.");
        }
    }
    let zeros = |offset: usize| {
        head.iter()
            .skip(offset)
            .step_by(2)
            .filter(|&&byte| byte == 0)
            .count()
    };
    let (encoding, skip) = Encoding::for_bom(bytes).unwrap_or_else(|| match () {
        () if zeros(1) > head.len() / 4 && zeros(0) <= head.len() / 16 => (UTF_16LE, 0),
        () if zeros(0) > head.len() / 4 && zeros(1) <= head.len() / 16 => (UTF_16BE, 0),
        () if std::str::from_utf8(bytes).is_ok() => (UTF_8, 0),
        () => (legacy(bytes), 0),
    });
    let (text, _) = encoding.decode_without_bom_handling(&bytes[skip..]);
    let controls = text
        .chars()
        .take(4096)
        .filter(|&c| c < '\t' || ('\u{e}'..'\u{1a}').contains(&c))
        .count();
    if controls > head.len() / 50 {
        refuse!("This file is neither text nor a workbook. Save it as CSV or xlsx, and try again.");
    }
    let start = text.trim_start();
    if start.is_empty() {
        refuse!("The file is empty.");
    }
    let opens_with = |tag: &str| {
        start
            .get(..tag.len())
            .is_some_and(|start| start.eq_ignore_ascii_case(tag))
    };
    if ["<!doctype", "<html", "<?xml", "<table", "{", "[{", "[["]
        .into_iter()
        .any(opens_with)
    {
        refuse!(
            "This file is a web page, XML or JSON, not a table. Download the data as CSV or xlsx."
        );
    }
    let note = (skip == 0 && encoding != UTF_8)
        .then(|| format!("The text was read as {}.", encoding.name()));
    Ok((text, note))
}

/// Western text has accents one at a time; Chinese and Russian are high bytes throughout.
fn legacy(bytes: &[u8]) -> &'static Encoding {
    let runs = || {
        bytes
            .split(u8::is_ascii)
            .filter(|run| !run.is_empty())
            .take(200)
    };
    let (in_words, all) = (runs().filter(|run| run.len() >= 4).count(), runs().count());
    if in_words == 0 || in_words * 4 < all.min(20) {
        WINDOWS_1252
    } else if runs().filter(|run| run.len() % 2 == 1).count() * 4 < all {
        GBK
    } else {
        WINDOWS_1251
    }
}
