//! The benchmark layouts: numbers separated by blanks, under a header that gives the sizes.

use super::{
    DecimalMark, Layout, Place, ReadOptions, Shop, check_size, fault,
    numbers::{Numbers, is_number},
    quote,
    shop::clean,
};
use crate::model::{Error, Result};

#[derive(Clone, Copy)]
struct Line<'a> {
    number: usize,
    text: &'a str,
    /// What else separates cells, in a bare CSV matrix whose layout was forced.
    separator: Option<char>,
}

impl<'a> Line<'a> {
    fn cells(self) -> impl Iterator<Item = &'a str> {
        let separates =
            move |symbol: char| symbol.is_whitespace() || Some(symbol) == self.separator;
        self.text.split(separates).filter(|cell| !cell.is_empty())
    }

    fn width(self) -> usize {
        self.cells().count()
    }

    fn is_numeric(self) -> bool {
        self.cells().all(is_number)
    }

    /// Whether the line's first words are `words`, in any case.
    fn begins(self, words: &str) -> bool {
        let mut cells = self.cells();
        words.split(' ').all(|word| {
            cells
                .next()
                .is_some_and(|cell| cell.trim_end_matches([':', ',']).eq_ignore_ascii_case(word))
        })
    }

    /// An error at `cell`, which is a part of this line.
    fn fault(self, cell: &str, reason: impl Into<String>) -> Error {
        let offset = cell.as_ptr() as usize - self.text.as_ptr() as usize;
        Place { line: self.number, column: self.text[..offset].chars().count() + 1 }.fault(reason)
    }

    fn check_width(self, expected: usize, what: &str) -> Result<()> {
        match self.width() {
            found if found == expected => Ok(()),
            found => {
                let end = &self.text[self.text.trim_end().len()..];
                let length = if found < expected { "short" } else { "long" };
                let reason =
                    format!("the row is too {length}: expected {expected} {what}, found {found}");
                Err(self.fault(self.cells().nth(expected).unwrap_or(end), reason))
            }
        }
    }

    fn whole(self, cell: &str, what: &str) -> Result<usize> {
        cell.parse()
            .map_err(|_| self.fault(cell, format!("expected {what}, found {}", quote(cell))))
    }
}

fn lines(content: &str, separator: Option<char>) -> impl Iterator<Item = Line<'_>> {
    let all = content.lines().zip(1..).map(move |(text, number)| Line { number, text, separator });
    all.filter(|line| line.cells().next().is_some_and(|first| !first.starts_with('#')))
}

fn is_sizes(line: Line) -> bool {
    line.width() <= 2 && line.cells().all(|cell| cell.bytes().all(|byte| byte.is_ascii_digit()))
}

/// Whether the file has captions or a header of sizes, unlike a spreadsheet.
pub fn is_text_layout(content: &str) -> bool {
    let head: Vec<Line> = lines(content, None).take(400).collect();
    let Some(first) = head.iter().position(|line| line.is_numeric()) else { return false };
    let (titles, rows) = head.split_at(first);
    if titles.iter().any(|line| line.begins("number of jobs") || is_orlib_caption(*line))
        && (is_sizes(rows[0]) || rows.get(1).is_some_and(|line| line.begins("processing times")))
    {
        return true;
    }
    if !is_sizes(rows[0]) {
        // Blanks alone between the numbers make a bare matrix.
        return rows[0].width() > 1 && !rows[0].text.contains(['\t', ',']) && titles.is_empty();
    }
    // A sheet of one or two machines starts like a header, but has captions or tabs and never widens.
    let is_narrow = rows.iter().all(|line| line.width() == rows[0].width());
    let could_be_sizes =
        rows.len() == 1 || rows[0].cells().any(|cell| cell == "2") || rows[0].width() == 1;
    let is_tabbed = rows[0].text.trim().contains('\t');
    let has_captions = titles.last().is_some_and(|line| {
        is_tabbed == line.text.contains('\t') && (is_tabbed || rows[0].width() == 1)
    });
    !(is_narrow && (has_captions || (is_tabbed && !could_be_sizes)))
        && !titles.iter().any(|line| line.text.contains([';', '\t']) && line.cells().any(is_number))
}

fn is_orlib_caption(line: Line) -> bool {
    line.begins("instance") && line.width() == 2
}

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

#[derive(Clone, Copy)]
struct Sizes<'a> {
    jobs: usize,
    machines: usize,
    line: Line<'a>,
}

impl<'a> Sizes<'a> {
    /// The first two numbers of `lines`, and the lines after them.
    fn read<'b>(lines: &'b [Line<'a>]) -> Result<(Self, &'b [Line<'a>])> {
        let mut cells = lines
            .iter()
            .enumerate()
            .flat_map(|(index, &line)| line.cells().map(move |cell| (index, line, cell)));
        let (Some((_, first, jobs)), Some((index, line, machines))) = (cells.next(), cells.next())
        else {
            return Err(fault("the file ends before it gives the numbers of jobs and machines"));
        };
        let (jobs, machines) = (
            first.whole(jobs, "the number of jobs")?,
            line.whole(machines, "the number of machines")?,
        );
        Ok((Self::new(jobs, machines, first)?, &lines[index + 1..]))
    }

    fn new(jobs: usize, machines: usize, line: Line<'a>) -> Result<Self> {
        check_size(jobs, machines).map_err(|reason| line.fault(line.text.trim_start(), reason))?;
        Ok(Self { jobs, machines, line })
    }

    /// Checks that `rows` are the `count` that the header promises.
    fn check_rows(self, rows: &[Line], count: usize) -> Result<()> {
        let promise = format!("{} jobs on {} machines need {count} rows", self.jobs, self.machines);
        match rows.get(count) {
            Some(extra) => {
                Err(extra
                    .fault(extra.text.trim_start(), format!("{promise}, and this is one more")))
            }
            None if rows.len() < count => Err(self.line.fault(
                self.line.text.trim_start(),
                format!("{promise}, but the file holds {}", rows.len()),
            )),
            None => Ok(()),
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

fn is_route(machines: &[usize]) -> bool {
    let mut sorted = machines.to_vec();
    sorted.sort_unstable();
    [0, 1].iter().any(|&first| sorted.iter().copied().eq(first..first + sorted.len()))
}

fn ambiguous(what: &str) -> Error {
    fault(format!(
        "{what} could have one row per job or one per machine; say which with --layout job-rows or --layout machine-rows"
    ))
}

/// The layout whose shape the rows fit best, so that a damaged file gets that layout's error.
fn detect(sizes: Sizes, rows: &[Line], is_stacked: bool) -> Result<Layout> {
    let Sizes { jobs, machines, line } = sizes;
    if rows.iter().any(|line| line.begins("reldue")) {
        return Ok(Layout::Pairs);
    }
    let widths: Vec<usize> = rows.iter().map(|row| row.width()).collect();
    let fit = |count: usize, first: usize, others: usize| {
        let matching = widths
            .iter()
            .enumerate()
            .filter(|&(index, &width)| width == if index == 0 { first } else { others });
        2 * matching.count() + usize::from(rows.len() == count)
    };
    let route = rows.first().and_then(|row| {
        row.cells().step_by(2).map(|cell| cell.parse().ok()).collect::<Option<Vec<usize>>>()
    });
    let has_route = route.is_some_and(|route| is_route(&route));
    // The last of equal fits wins.
    let fits = [
        (Layout::Naderi, if is_stacked { fit(jobs + 1, jobs, machines) } else { 0 }),
        (
            Layout::Pairs,
            fit(jobs, 2 * machines, 2 * machines)
                + usize::from(has_route && rows.len() != machines && widths[0] == 2 * machines),
        ),
        (Layout::MachineRows, fit(machines, jobs, jobs)),
        (Layout::JobRows, fit(jobs, machines, machines)),
    ];
    let layout =
        fits.into_iter().max_by_key(|&(_, fit)| fit).map_or(Layout::JobRows, |(layout, _)| layout);
    let is_matrix = matches!(layout, Layout::JobRows | Layout::MachineRows);
    if is_matrix
        && line.text.trim().contains('\t')
        && !rows.is_empty()
        && widths.iter().all(|&width| width == 2)
    {
        Err(fault(
            "the first line could be the sizes or a job's times; say which with --layout job-rows, machine-rows or tsv",
        ))
    } else if is_matrix && jobs == machines && jobs > 1 && !is_stacked && rows.len() == jobs {
        Err(ambiguous("a square matrix"))
    } else {
        Ok(layout)
    }
}
