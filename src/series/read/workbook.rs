//! A sheet of a workbook to tab-separated text, so that one reader serves both.

use std::fmt::{Display, Write};
use std::io::{Cursor, Read};

use calamine::{Data, Ods, Reader, Xls, XlsError, XlsOptions, Xlsx};
use quick_xml::events::{BytesStart, Event};

use super::{MAX_BYTES, MAX_COLUMNS, MAX_ROWS};
use crate::error::{Error, Result, error, refuse};

/// calamine holds xls and ods sheets densely, at about 32 bytes a cell.
const MAX_DENSE_CELLS: u64 = MAX_BYTES as u64 / 32;

type Bytes<'a> = Cursor<&'a [u8]>;

pub enum Workbook<'a> {
    Xlsx(Box<Xlsx<Bytes<'a>>>),
    Xls(Xls<Bytes<'a>>),
    Ods(Ods<Bytes<'a>>),
}

pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xd0\xcf\x11\xe0")
}

fn damaged(cause: impl Display) -> Error {
    error!(
        "This workbook cannot be opened ({}). Save it again as xlsx or CSV, with no password.",
        crate::words::excerpt(&cause.to_string())
    )
}

fn too_large() -> Error {
    error!(
        "This workbook spreads past the limits of 200 MB unpacked, 5,000,000 rows or 1,000 columns. Save only the prices, as CSV."
    )
}

impl<'a> Workbook<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self> {
        let source = Cursor::new(bytes);
        if !bytes.starts_with(b"PK") {
            let mut options = XlsOptions::default();
            options.max_cells = MAX_DENSE_CELLS as usize;
            return match Xls::new_with_options(source, options) {
                Err(XlsError::CellLimitExceeded { .. }) => Err(too_large()),
                book => book.map(Self::Xls).map_err(damaged),
            };
        }
        let mut archive = zip::ZipArchive::new(source.clone()).map_err(damaged)?;
        // An archive can lie about its sizes, so they are counted.
        let mut room = MAX_BYTES as u64;
        for index in 0..archive.len() {
            let mut entry = archive.by_index(index).map_err(damaged)?.take(room + 1);
            let size = std::io::copy(&mut entry, &mut std::io::sink()).map_err(damaged)?;
            room = room.checked_sub(size).ok_or_else(too_large)?;
        }
        if let Ok(content) = archive.by_name("content.xml") {
            check_spread(content)?;
            return Ok(Self::Ods(Ods::new(source).map_err(damaged)?));
        }
        if !archive
            .file_names()
            .any(|name| name.is_ok_and(|name| name.ends_with("workbook.xml")))
        {
            refuse!(
                "This is a zip archive, not an xlsx or ods workbook. Unpack it, and use the file inside."
            );
        }
        Ok(Self::Xlsx(Box::new(Xlsx::new(source).map_err(damaged)?)))
    }

    pub fn sheets(&self) -> Vec<String> {
        match self {
            Self::Xlsx(book) => book.sheet_names(),
            Self::Xls(book) => book.sheet_names(),
            Self::Ods(book) => book.sheet_names(),
        }
    }

    /// Line numbers in the text are the sheet's row numbers.
    pub fn text(&mut self, sheet: &str) -> Result<String> {
        let mut text = Text::default();
        let range = match self {
            Self::Xlsx(book) => {
                // Streamed, since one far-off cell would make a dense sheet huge. A chart sheet has no cells.
                let Ok(mut cells) = book.worksheet_cells_reader(sheet) else {
                    return Ok(String::new());
                };
                while let Some(cell) = cells.next_cell().map_err(damaged)? {
                    let (row, column) = cell.get_position();
                    text.put(
                        row as usize,
                        column as usize,
                        &cell.get_value().clone().into(),
                    )?;
                }
                return Ok(text.text + "\n");
            }
            Self::Xls(book) => book.worksheet_range(sheet).map_err(damaged)?,
            Self::Ods(book) => book.worksheet_range(sheet).map_err(damaged)?,
        };
        let (top, left) = range.start().unwrap_or_default();
        for (row, column, value) in range.used_cells() {
            text.put(top as usize + row, left as usize + column, value)?;
        }
        Ok(text.text + "\n")
    }
}

#[derive(Default)]
struct Text {
    text: String,
    row: usize,
    column: usize,
}

impl Text {
    fn put(&mut self, row: usize, column: usize, value: &Data) -> Result<()> {
        if *value == Data::Empty {
            return Ok(());
        }
        if row > MAX_ROWS || column >= MAX_COLUMNS || self.text.len() > MAX_BYTES {
            return Err(too_large());
        }
        if row != self.row {
            self.text.extend(std::iter::repeat_n(
                '\n',
                row.saturating_sub(self.row).max(1),
            ));
            (self.row, self.column) = (row, 0);
        }
        self.text.extend(std::iter::repeat_n(
            '\t',
            column
                .checked_sub(self.column)
                .ok_or_else(|| damaged("cells out of order"))?,
        ));
        self.column = column;
        let out = &mut self.text;
        let written = match value {
            Data::DateTime(moment) if moment.as_f64().abs() < 3e6 => {
                let (year, month, day, hour, minute, second, milli) = moment.to_ymd_hms_milli();
                let date = if moment.as_f64() < 1.0 {
                    String::new()
                } else {
                    format!("{year}-{month:02}-{day:02} ")
                };
                write!(out, "{date}{hour:02}:{minute:02}:{second:02}.{milli:03}")
            }
            // The exponent shows that the point is no grouping mark.
            Data::Float(number) if number.fract() != 0.0 => write!(out, "{number}e0"),
            Data::Error(_) => write!(out, "#N/A"),
            other => write!(
                out,
                "{}",
                other
                    .to_string()
                    .replace(['\t', '\r', '\n'], " ")
                    .replace('"', "'")
            ),
        };
        written.map_err(damaged)
    }
}

/// OpenDocument can repeat one cell a billion times in a few bytes, and calamine would write them all out.
fn check_spread(content: impl Read) -> Result<()> {
    let mut reader = quick_xml::Reader::from_reader(std::io::BufReader::new(content));
    let number = |tag: &BytesStart, name: &str| {
        let value = tag.try_get_attribute(name).ok().flatten();
        value
            .and_then(|value| value.value.parse::<u64>().ok())
            .unwrap_or(1)
            .min(1 << 31)
    };
    let (mut buffer, mut earlier_sheets, mut cells, mut text) = (Vec::new(), 0, 0, 0u64);
    let (mut rows, mut columns, mut widest, mut row_copies, mut copies) =
        (0u64, 0u64, 0u64, 1, 1u64);
    loop {
        buffer.clear();
        match reader.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Start(tag) | Event::Empty(tag) => match tag.local_name().as_ref() {
                "table" => {
                    (earlier_sheets, cells, rows, widest) = (earlier_sheets + cells, 0, 0, 0)
                }
                "table-row" => {
                    row_copies = number(&tag, "table:number-rows-repeated");
                    (rows, columns) = (rows + row_copies, 0);
                }
                "table-cell" | "covered-table-cell" => {
                    let repeats = number(&tag, "table:number-columns-repeated");
                    (columns, copies) = (columns + repeats, repeats * row_copies);
                    if tag.attributes().flatten().any(|a| {
                        a.key.as_ref().starts_with("office:") || a.key.as_ref() == "table:formula"
                    }) {
                        widest = widest.max(columns);
                        cells = rows.saturating_mul(widest);
                        text = text.saturating_add(copies.saturating_mul(tag.len() as u64 / 8));
                    }
                }
                "s" => text = text.saturating_add(copies.saturating_mul(number(&tag, "text:c"))),
                _ => {}
            },
            Event::Text(words) => {
                text = text.saturating_add(copies.saturating_mul(words.trim_ascii().len() as u64))
            }
            Event::Eof => return Ok(()),
            _ => {}
        }
        if widest > MAX_COLUMNS as u64
            || cells.saturating_add(earlier_sheets) > MAX_DENSE_CELLS
            || text > MAX_BYTES as u64
        {
            return Err(too_large());
        }
    }
}
