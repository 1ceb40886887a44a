//! Where a file's table is, judged from its first rows.

use super::MAX_COLUMNS;
use super::columns::{is_date_name, is_known_name};
use super::date::Format;
use super::dating::Dates;
use super::number::{either_way, is_missing, is_number, mostly};
use super::split::{Separator, Splitter};
use crate::error::{Result, refuse};
use crate::words::excerpt;

/// The least score of a row with a date and a number.
const DATED: usize = 8;
const SAMPLE_ROWS: usize = 600;
const SAMPLE_CELLS: usize = 60_000;
/// In order of preference, where two explain a file equally well.
const SEPARATORS: [Separator; 6] = [
    Separator::Byte(b'\t'),
    Separator::Byte(b';'),
    Separator::Byte(b'|'),
    Separator::Byte(b','),
    Separator::Spaces(2),
    Separator::Spaces(1),
];

pub struct Layout {
    pub separator: Separator,
    /// The byte at which the data starts, and the number of lines before it.
    pub start: (usize, u32),
    pub has_header: bool,
    /// Each row of the header as it stands in the file.
    pub header_rows: Vec<Vec<String>>,
    /// One for each column; empty where it has none.
    pub names: Vec<String>,
    pub dates: Option<Dates>,
    /// The columns that hold numbers, dates aside.
    pub numeric: Vec<usize>,
    /// The first values of each column; NaN where there is none.
    pub sample: Vec<Vec<f64>>,
    /// The first cell of a column that is named as dates, where none could be read.
    unread_date: Option<String>,
    score: usize,
}

struct Line<'a> {
    cells: Vec<&'a str>,
    start: (usize, u32),
    /// How much it looks like a row of prices; zero for a header, a title or a blank.
    score: usize,
}

impl Line<'_> {
    fn filled(&self) -> usize {
        self.cells.iter().filter(|cell| !cell.is_empty()).count()
    }
}

impl Layout {
    pub fn find(text: &str) -> Result<Self> {
        let mut best: Option<Self> = None;
        for layout in SEPARATORS
            .into_iter()
            .filter_map(|separator| Self::with(text, separator))
        {
            // "1,5" is one number, unless a header, dates or a row count show that it is two.
            let is_split = layout.dates.is_some() || layout.counts_rows(0) || layout.has_header;
            let splits = |best: &Self| {
                best.names.len() == 1
                    && layout.names.len() > 1
                    && is_split
                    && layout.has_header >= best.has_header
            };
            if best.as_ref().is_none_or(|best| {
                layout.score > best.score || (layout.score == best.score && splits(best))
            }) {
                best = Some(layout);
            }
        }
        let Some(best) = best.filter(|best| !best.numeric.is_empty()) else {
            let first = excerpt(
                text.lines()
                    .map(str::trim)
                    .find(|line| !line.is_empty())
                    .unwrap_or(""),
            );
            refuse!(
                "No column of numbers was found in this file, which starts “{first}”. It needs one row for each period."
            );
        };
        if let Some(text) = &best.unread_date {
            refuse!(
                "Line {}: “{text}” is not a date in any form known here. Write dates as 2020-01-31, or remove their column.",
                best.start.1 + 1
            );
        }
        if best.names.len() > MAX_COLUMNS {
            refuse!(
                "The file has more than 1,000 columns, which is the limit. Keep only those that you need."
            );
        }
        Ok(best)
    }

    pub fn name(&self, column: usize) -> String {
        let name = self.names.get(column).filter(|name| !name.is_empty());
        name.cloned()
            .unwrap_or_else(|| format!("Column {}", column + 1))
    }

    /// Whether a column only numbers the rows.
    pub fn counts_rows(&self, column: usize) -> bool {
        let values = &self.sample[column];
        values.len() > 1
            && values[0].fract() == 0.0
            && !is_known_name(&self.names[column])
            && values.windows(2).all(|pair| pair[1] == pair[0] + 1.0)
    }

    fn with(text: &str, separator: Separator) -> Option<Self> {
        let lines = sample(text, separator);
        let (first, end, score) = table(&lines)?;
        let data: Vec<&Line> = lines[first..end]
            .iter()
            .filter(|line| line.score > 0)
            .collect();
        let used = |line: &Line| {
            line.cells
                .iter()
                .rposition(|cell| !cell.is_empty())
                .map_or(0, |last| last + 1)
        };
        let mut widths: Vec<usize> = data.iter().map(|line| used(line)).collect();
        widths.sort_unstable();
        let usual_width = widths[widths.len() / 2];

        let above = lines[..first]
            .iter()
            .rev()
            .skip_while(|line| line.filled() == 0);
        let headers: Vec<&Line> = above
            .take_while(|line| line.score == 0 && line.filled() > 0)
            .take(4)
            .collect();
        let headers: Vec<&Line> = headers
            .into_iter()
            .filter(|line| line.cells.len() > 1 || usual_width == 1)
            .collect();
        let mut names = names(&headers);
        // R leaves out the name of the column that holds its row names.
        if names.len() + 1 == usual_width
            && !names.is_empty()
            && !names.iter().any(|name| is_date_name(name))
        {
            names.insert(0, String::new());
        }
        let named = names
            .iter()
            .rposition(|name| !name.is_empty())
            .map_or(0, |last| last + 1);
        names.resize(
            if named > 1 && is_date_name(&names[0]) {
                named
            } else {
                named.max(usual_width)
            },
            String::new(),
        );

        let columns: Vec<Vec<&str>> = (0..names.len())
            .map(|i| {
                data.iter()
                    .map(|line| *line.cells.get(i).unwrap_or(&""))
                    .collect()
            })
            .collect();
        let dates = Dates::find(&columns, &names);
        let is_date = |i: usize| dates.is_some_and(|dates| dates.uses(i));
        let value = |cell: &&str| either_way(cell).unwrap_or(f64::NAN);
        let holds_numbers = |&i: &usize| {
            let is_unfilled = columns[i].iter().all(|cell| is_missing(cell));
            !is_date(i)
                && if is_unfilled {
                    !names[i].is_empty() && lines.len() > 50
                } else {
                    mostly(&columns[i], is_number)
                }
        };
        let is_unread = |&i: &usize| {
            dates.is_none()
                && is_date_name(&names[i])
                && mostly(&columns[i], |cell| !is_number(cell) && cell.len() > 5)
        };
        Some(Self {
            unread_date: (0..names.len())
                .find(is_unread)
                .map(|i| excerpt(columns[i][0])),
            separator,
            start: lines[first].start,
            has_header: named > 0,
            header_rows: headers
                .iter()
                .map(|line| line.cells.iter().map(|&cell| cell.into()).collect())
                .collect(),
            numeric: (0..names.len()).filter(holds_numbers).collect(),
            sample: columns
                .iter()
                .map(|cells| cells.iter().map(value).collect())
                .collect(),
            names,
            dates,
            score,
        })
    }
}

fn sample(text: &str, separator: Separator) -> Vec<Line<'_>> {
    let (mut splitter, mut lines, mut seen) =
        (Splitter::new(text, separator, 0, 0), Vec::<Line>::new(), 0);
    let mut start = (0, 0);
    let mut cells = Vec::new();
    while lines.len() < SAMPLE_ROWS
        && (seen < SAMPLE_CELLS || lines.len() < 100)
        && splitter.next_row(&mut cells)
    {
        let is_blank = |cells: &[&str]| cells.iter().all(|cell| cell.is_empty());
        if !(is_blank(&cells) && lines.last().is_some_and(|line| is_blank(&line.cells))) {
            seen += cells.len();
            lines.push(Line {
                score: score(&cells),
                cells: cells.clone(),
                start,
            });
        }
        start = (splitter.offset, splitter.line);
        if start.0 > 20_000_000 {
            break;
        }
    }
    lines
}

/// How much a row looks like data.
pub fn score(cells: &[&str]) -> usize {
    let filled = || cells.iter().filter(|cell| !is_missing(cell));
    // A header may name its columns by number, as with maturities, Tokyo's tickers or pandas' default.
    let is_numbered = || {
        cells.len() > 1
            && cells[1..]
                .iter()
                .zip(0..)
                .all(|(cell, n)| cell.parse() == Ok(n))
    };
    if cells.first().is_some_and(|first| {
        first.starts_with('#') || is_date_name(first) || (first.is_empty() && is_numbered())
    }) {
        return 0;
    }
    let numbers = filled().filter(|cell| is_number(cell)).count();
    let dates = filled()
        .filter(|cell| !is_number(cell) && Format::Text.parse(cell).is_some())
        .count();
    match (numbers, dates) {
        (0, 0) => 0,
        (1.., 1..) => DATED + usize::from(numbers + dates == filled().count()),
        (1.., 0) if numbers == filled().count() => 4,
        _ => 1,
    }
}

/// Whether a row of text, met straight after dated rows, is a header and not a remark.
pub fn opens_a_table(cells: &[&str]) -> bool {
    cells[0].is_empty() || cells.iter().any(|cell| is_date_name(cell))
}

/// The first stretch of data that is not far smaller than the best: its first line, its end and its score.
fn table(lines: &[Line]) -> Option<(usize, usize, usize)> {
    let mut blocks: Vec<(usize, usize, usize)> = Vec::new();
    let mut header: Option<&Line> = None;
    let mut is_open = false;
    for (i, line) in lines.iter().enumerate() {
        match blocks.last_mut().filter(|_| is_open) {
            Some((_, end, score)) if line.score > 0 => {
                (*end, *score) = (i + 1, *score + line.score)
            }
            None if line.score > 0 => {
                blocks.push((i, i + 1, line.score));
                is_open = true;
            }
            // Files joined end to end repeat their header; after a title or a blank, it starts another table.
            Some((_, end, _))
                if *end == i && header.is_some_and(|header| header.cells == line.cells) => {}
            Some((first, end, score))
                if *end == i
                    && *score >= DATED * (*end - *first)
                    && header.is_some_and(|header| opens_a_table(&header.cells))
                    && !opens_a_table(&line.cells) => {}
            _ if line.filled() > 1
                || line.cells.first().is_some_and(|cell| is_known_name(cell)) =>
            {
                is_open &= line.cells.iter().all(|cell| is_missing(cell));
                header = Some(line);
            }
            _ => {}
        }
    }
    let is_headed =
        |first: usize| first > 0 && lines[first - 1].cells.iter().any(|cell| is_date_name(cell));
    let merit = |&(first, _, score): &(usize, usize, usize)| {
        if is_headed(first) { 3 * score } else { score }
    };
    let (best, most) = (
        blocks.iter().map(merit).max()?,
        blocks.iter().map(|block| block.2).max()?,
    );
    let is_dated = |&(first, end, score): &(usize, usize, usize)| {
        is_headed(first) && score >= DATED * (end - first).max(2)
    };
    blocks
        .into_iter()
        .find(|block| 2 * merit(block) >= best || is_dated(block))
        .map(|(first, end, _)| (first, end, most))
}

/// Column names from the header row that says most, told apart by the other rows where they repeat.
fn names(headers: &[&Line]) -> Vec<String> {
    let merit = |line: &&&Line| {
        (
            line.cells
                .iter()
                .filter(|cell| is_known_name(cell) && !is_date_name(cell))
                .count(),
            line.filled(),
        )
    };
    let Some(main) = headers.iter().rev().max_by_key(merit) else {
        return Vec::new();
    };
    let mut names: Vec<String> = Vec::new();
    for (i, &own) in main.cells.iter().enumerate() {
        let mut others = headers
            .iter()
            .filter_map(|line| line.cells.get(i))
            .filter(|cell| !cell.is_empty() && **cell != own);
        let repeats = main.cells.iter().filter(|&&cell| cell == own).count() > 1;
        let mut name = match others
            .clone()
            .find(|cell| is_date_name(cell))
            .or(others.next().filter(|_| repeats || own.is_empty()))
        {
            Some(other) if repeats && !own.is_empty() => format!("{own} {other}"),
            Some(other) => other.to_string(),
            None => own.replace("\"\"", "\"").replace(['\r', '\n'], " "),
        };
        if !name.is_empty() && names.contains(&name) {
            name = format!("{name} ({})", i + 1);
        }
        names.push(name);
    }
    names
}
