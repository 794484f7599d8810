//! The benchmark layouts: numbers separated by blanks, under a header that gives the sizes.

mod detect;
mod line;

pub use detect::is_text_layout;
use detect::{ambiguous, detect, has_route, is_orlib_caption, is_route, is_sizes};
use line::{Line, Sizes, lines};

use super::{
    DecimalMark, Layout, ReadOptions, Shop, fault,
    numbers::{Numbers, is_number},
    quote,
    shop::clean,
};
use crate::model::Result;

pub fn read(content: &str, options: &ReadOptions) -> Result<Vec<Shop>> {
    let is_matrix = matches!(options.layout, Some(Layout::JobRows | Layout::MachineRows));
    let first = lines(content, None).next().filter(|_| is_matrix && !is_text_layout(content));
    let separator = first
        .and_then(|line| ['\t', ';', ','].into_iter().find(|&symbol| line.text.contains(symbol)));
    let lines: Vec<Line> = lines(content, separator).collect();
    let mark = options
        .decimal
        .or_else(|| DecimalMark::shown_by(lines.iter().flat_map(|line| line.cells())));
    let reader = Reader { mark, layout: options.layout };
    let is_taillard = |line: &Line| line.begins("processing times");
    match options.layout {
        Some(Layout::Taillard) => reader.taillard(&lines),
        Some(Layout::Orlib) => reader.orlib(&lines),
        None if lines.windows(2).any(|pair| pair[0].is_numeric() && is_taillard(&pair[1])) => {
            reader.taillard(&lines)
        }
        None if lines.iter().any(|line| is_orlib_caption(*line))
            && lines.iter().any(|line| line.text.trim_start().starts_with("++")) =>
        {
            reader.orlib(&lines)
        }
        _ => {
            let first = lines.iter().position(|line| {
                line.cells().next().is_some_and(is_number)
                    && (line.is_numeric() || line.width() > 2 || line.number == 1)
            });
            Ok(vec![
                reader.plain(&lines[first.ok_or_else(|| fault("the file holds no numbers"))?..])?,
            ])
        }
    }
}

struct Reader {
    mark: Option<DecimalMark>,
    layout: Option<Layout>,
}

impl Reader {
    fn numbers(&self) -> Numbers {
        Numbers::new(self.mark, DecimalMark::Point)
    }

    fn taillard(&self, lines: &[Line]) -> Result<Vec<Shop>> {
        let is_caption = |line: &Line| line.begins("number of jobs");
        let first = lines.iter().position(is_caption).unwrap_or(0);
        let read_one = |block: &[Line]| {
            let (sizes, rows) = Sizes::read(block)?;
            let captions =
                usize::from(rows.first().is_some_and(|line| line.begins("processing times")));
            self.matrix(self.numbers(), sizes, &rows[captions..], true)
        };
        lines[first..]
            .split(is_caption)
            .skip(usize::from(lines.get(first).is_some_and(is_caption)))
            .map(read_one)
            .collect()
    }

    fn orlib(&self, lines: &[Line]) -> Result<Vec<Shop>> {
        let starts: Vec<usize> =
            (0..lines.len()).filter(|&at| is_orlib_caption(lines[at])).collect();
        let mut shops = Vec::new();
        for (index, &start) in starts.iter().enumerate() {
            let block = &lines[start..starts.get(index + 1).map_or(lines.len(), |&next| next)];
            let header = block.iter().position(|&line| is_sizes(line));
            let header = header.ok_or_else(|| {
                block[0].fault(block[0].text.trim_start(), "no sizes follow this instance's name")
            })?;
            let end =
                block[header..].iter().position(|line| line.text.trim_start().starts_with("++"));
            let (sizes, rows) =
                Sizes::read(&block[header..end.map_or(block.len(), |end| header + end)])?;
            let mut shop = self.pairs(sizes, rows)?;
            shop.name = block[0].cells().nth(1).map(clean);
            shops.push(shop);
        }
        if shops.is_empty() {
            Err(fault("no line of the form 'instance NAME' was found"))
        } else {
            Ok(shops)
        }
    }

    fn plain(&self, lines: &[Line]) -> Result<Shop> {
        let first = lines[0];
        // Taillard's header of five numbers also circulates without its captions.
        let is_taillards = first.width() == 5
            && lines.get(1).is_some_and(|row| row.width() != 5)
            && self.layout.is_none();
        if first.separator.is_some() || (first.width() > 2 && !is_taillards) {
            return self.headerless(lines);
        }
        let (sizes, rows) = Sizes::read(lines)?;
        let is_stacked = first.width() == 1;
        let layout = self.layout.map_or_else(|| detect(sizes, rows, is_stacked), Ok)?;
        let mut numbers = self.numbers();
        let mut shop = match layout {
            Layout::Pairs => self.pairs(sizes, rows),
            Layout::Reldue if rows.iter().any(|line| line.begins("reldue")) => {
                self.pairs(sizes, rows)
            }
            Layout::Reldue => Err(fault("the file has no Reldue section")),
            Layout::Naderi => {
                sizes.check_rows(rows, sizes.jobs + 1)?;
                rows[0].check_width(sizes.jobs, "due dates")?;
                rows[0].cells().try_for_each(|cell| {
                    numbers.push_due_date(cell).map_err(|why| rows[0].fault(cell, why))
                })?;
                self.matrix(numbers, sizes, &rows[1..], false)
            }
            _ => self.matrix(numbers, sizes, rows, layout == Layout::MachineRows),
        }?;
        if self.layout.is_none()
            && layout == Layout::JobRows
            && sizes.jobs == sizes.machines
            && sizes.jobs > 1
        {
            shop.warnings.push(super::SQUARE_WARNING.to_owned());
        }
        if self.layout.is_none()
            && layout == Layout::MachineRows
            && sizes.jobs == 2 * sizes.machines
            && rows.iter().all(|&row| has_route(row))
        {
            shop.warnings.push("the rows were read as machines, but look like pairs that are cut short; --layout says which".to_owned());
        }
        Ok(shop)
    }

    fn headerless(&self, lines: &[Line]) -> Result<Shop> {
        let (rows, width) = (lines.len(), lines[0].width());
        match self.layout {
            Some(Layout::JobRows) => {
                self.matrix(self.numbers(), Sizes::new(rows, width, lines[0])?, lines, false)
            }
            Some(Layout::MachineRows) => {
                self.matrix(self.numbers(), Sizes::new(width, rows, lines[0])?, lines, true)
            }
            Some(_) => Err(lines[0].fault(
                lines[0].text.trim_start(),
                "expected the numbers of jobs and machines alone",
            )),
            None => Err(ambiguous("a matrix with no sizes above it")),
        }
    }

    fn matrix(
        &self,
        mut numbers: Numbers,
        sizes: Sizes,
        rows: &[Line],
        by_machine: bool,
    ) -> Result<Shop> {
        let (count, width) =
            if by_machine { (sizes.machines, sizes.jobs) } else { (sizes.jobs, sizes.machines) };
        sizes.check_rows(rows, count)?;
        for &row in rows {
            row.check_width(width, "times")?;
            row.cells()
                .try_for_each(|cell| numbers.push_time(cell).map_err(|why| row.fault(cell, why)))?;
        }
        Shop::build(numbers, count, by_machine)
    }

    fn pairs(&self, sizes: Sizes, lines: &[Line]) -> Result<Shop> {
        let section = lines.iter().position(|line| line.begins("reldue"));
        let rows = &lines[..section.unwrap_or(lines.len())];
        sizes.check_rows(rows, sizes.jobs)?;
        let (mut numbers, mut route) = (self.numbers(), Vec::new());
        for (job, &row) in rows.iter().enumerate() {
            row.check_width(2 * sizes.machines, "numbers, in pairs of machine and time")?;
            let mut cells = row.cells();
            for step in 0..sizes.machines {
                let (Some(machine), Some(time)) = (cells.next(), cells.next()) else { break };
                let number = row.whole(machine, "a machine number")?;
                if job == 0 {
                    route.push(number);
                } else if number != route[step] {
                    let reason = format!(
                        "job {} visits the machines in another order than job 1, so this is a job shop, not a flow shop",
                        job + 1
                    );
                    return Err(row.fault(machine, reason));
                }
                numbers.push_time(time).map_err(|why| row.fault(time, why))?;
            }
            if job == 0 && !is_route(&route) {
                return Err(row.fault(
                    row.text.trim_start(),
                    "each machine must come once, numbered from 0 or from 1",
                ));
            }
        }
        let warnings = section
            .map_or(Ok(Vec::new()), |at| due_section(&mut numbers, sizes, &lines[at + 1..]))?;
        let first = route.iter().copied().min().unwrap_or(0);
        let names = route.iter().map(|number| format!("M{}", number - first + 1)).collect();
        let mut shop = Shop::build(numbers, sizes.jobs, false)?.named(None, Some(names))?;
        shop.warnings = warnings;
        Ok(shop)
    }
}

/// Reads the rows `release due -1 weight`, and says what in them is not modelled.
fn due_section(numbers: &mut Numbers, sizes: Sizes, lines: &[Line]) -> Result<Vec<String>> {
    let rows =
        &lines[..lines.len() - usize::from(lines.last().is_some_and(|line| line.begins("lbcmax")))];
    sizes.check_rows(rows, sizes.jobs)?;
    let (mut has_releases, mut has_weights) = (false, false);
    for &row in rows {
        row.check_width(4, "numbers: release date, due date, -1 and weight")?;
        for (column, cell) in row.cells().enumerate() {
            if column == 1 {
                numbers.push_due_date(cell).map_err(|why| row.fault(cell, why))?;
                continue;
            }
            let value: f64 = cell
                .replace(',', ".")
                .parse()
                .map_err(|_| row.fault(cell, format!("{} is not a number", quote(cell))))?;
            has_releases |= column == 0 && value > 0.0;
            has_weights |= column == 3 && value.abs() != 1.0;
        }
    }
    let ignored = [(has_releases, "release dates"), (has_weights, "weights")]
        .into_iter()
        .filter(|(present, _)| *present);
    Ok(ignored
        .map(|(_, what)| {
            format!("the {what} in the Reldue section are not modelled, and are ignored")
        })
        .collect())
}
