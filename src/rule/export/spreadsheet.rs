//! Formulas to fill down beside a column of prices, using only functions that every spreadsheet has.

use super::{Op, Rule, Step, cut, is_inlined, number, sum, title, whole_period};
use crate::error::{Result, refuse};

/// Excel's limits.
const MAX_FORMULA: usize = 8192;
const MAX_ROW: usize = 1_048_576;
/// As many weights as are sure to fit in one formula.
const WEIGHTS_PER_CELL: usize = 300;
const MAX_TABLE: usize = 6000;

#[derive(Default)]
struct Sheet {
    /// Each cell's address and formula.
    cells: Vec<(String, String)>,
    /// Columns in use after A.
    columns: usize,
    /// For each step: its column, if it has one, and the first row in which it has a value.
    places: Vec<(String, usize)>,
    notes: Vec<String>,
}

pub fn code(rule: &Rule) -> Result<String> {
    let steps = &rule.0.program.steps[..];
    let mut sheet = Sheet::default();
    (0..steps.len()).for_each(|index| sheet.add(steps, index));
    let (column, first_row) = &sheet.places[steps.len() - 1];
    if *first_row >= MAX_ROW
        || sheet
            .cells
            .iter()
            .any(|(_, formula)| formula.len() >= MAX_FORMULA)
    {
        refuse!(
            "This rule needs a longer formula or more rows than a spreadsheet allows. Simplify it, or use Python."
        );
    }
    let mut lines = vec![
        title(rule),
        "Put prices in column A from A2, oldest first. Enter these, and fill each column down from its last formula.".into(),
        String::new(),
    ];
    lines.extend(
        sheet
            .cells
            .iter()
            .map(|(address, formula)| format!("{address}\t={}", formula.replace(' ', ""))),
    );
    let warm = (rule.weights().warm_up() + 2).max(*first_row);
    lines.push(format!(
        "\nThe signal is column {column}, from row {warm}. For the level scale, leave out LN."
    ));
    sheet.notes.dedup();
    Ok(lines
        .into_iter()
        .chain(sheet.notes)
        .map(|line| line + "\n")
        .collect())
}

impl Sheet {
    fn add(&mut self, steps: &[Step], index: usize) {
        let row = match &steps[index] {
            Step::Price => 2,
            Step::Mix(terms) => terms
                .iter()
                .map(|&(_, input)| self.places[input].1)
                .max()
                .unwrap_or(2),
            Step::Apply(op @ Op::Table(_), input) => {
                self.places[*input].1 + op.reach().min(MAX_TABLE)
            }
            Step::Apply(op, input) => self.places[*input].1 + op.reach(),
        };
        let column = match &steps[index] {
            _ if is_inlined(steps, index) => String::new(),
            Step::Apply(Op::Ema(persistence), input) => self.add_ema(*persistence, *input, row),
            Step::Apply(Op::Table(weights), input) => self.add_table(weights, *input, row),
            _ => self.add_column(row, self.expression(steps, index, row)),
        };
        self.places.push((column, row));
    }

    fn add_column(&mut self, row: usize, formula: String) -> String {
        self.columns += 1;
        let digits = std::iter::successors(Some(self.columns), |n| (n / 26).checked_sub(1));
        let column: String = digits
            .map(|n| char::from(b'A' + (n % 26) as u8))
            .collect::<Vec<_>>()
            .iter()
            .rev()
            .collect();
        self.cells.push((format!("{column}{row}"), formula));
        column
    }

    fn add_ema(&mut self, persistence: f64, input: usize, row: usize) -> String {
        let x = self.places[input].0.clone();
        let own = self.add_column(row, format!("{x}{row}"));
        let alpha = whole_period(persistence)
            .map_or_else(|| number(1.0 - persistence), |n| format!("2/{}", n + 1));
        self.cells.push((
            format!("{own}{}", row + 1),
            format!("{own}{row}+{alpha}*({x}{}-{own}{row})", row + 1),
        ));
        if row > 2 {
            self.notes.push("An EMA here starts once its input has a value, so early rows differ from trendlens's until that has faded.".into());
        }
        own
    }

    /// A long table goes over several columns, each adding to the one before.
    fn add_table(&mut self, weights: &[f64], input: usize, row: usize) -> String {
        let ((kept, note), x) = (cut(weights, MAX_TABLE), self.places[input].0.clone());
        self.notes.extend(note);
        let mut column = String::new();
        for (chunk, newest) in kept
            .chunks(WEIGHTS_PER_CELL)
            .zip((0..=row).rev().step_by(WEIGHTS_PER_CELL))
        {
            let oldest = newest + 1 - chunk.len();
            let table = chunk
                .iter()
                .rev()
                .map(|&w| number(w))
                .collect::<Vec<_>>()
                .join(";");
            let so_far = if column.is_empty() {
                String::new()
            } else {
                format!("{column}{row}+")
            };
            let changes = format!(
                "{x}{oldest}:{x}{newest}-{x}{}:{x}{}",
                oldest - 1,
                newest - 1
            );
            column = self.add_column(row, format!("{so_far}SUMPRODUCT({changes},{{{table}}})"));
        }
        column
    }

    fn expression(&self, steps: &[Step], index: usize, row: usize) -> String {
        let cell = |i: usize| format!("{}{row}", self.places[i].0);
        let (op, x) = match &steps[index] {
            Step::Price => return format!("LN(A{row})"),
            Step::Mix(terms) => {
                return sum(terms, "0", |i| {
                    if is_inlined(steps, i) {
                        self.expression(steps, i, row)
                    } else {
                        cell(i)
                    }
                });
            }
            Step::Apply(op, input) => (op, &self.places[*input].0),
        };
        let oldest = format!("{x}{}", row - op.reach());
        match op {
            Op::Sma(_) => format!("AVERAGE({oldest}:{x}{row})"),
            Op::Wma(n) => format!(
                "SUMPRODUCT({oldest}:{x}{row},ROW({oldest}:{x}{row})-ROW({oldest})+1)/{}",
                *n as u64 * (*n as u64 + 1) / 2
            ),
            _ => oldest,
        }
    }
}
