//! The instance that a table holds, once each column has its role.

use std::collections::HashSet;

use super::{
    amounts::{Amounts, advised, doubt_about_dates, note_on_units},
    calendar::are_dates,
    caption::{unguarded, without_unit},
    changeovers::Changeovers,
    grid::{Cell, Grid},
    roles::Verdict,
    setups::{self, Setups},
    table::{Column, Table},
};
use crate::{
    formats::{
        DecimalMark, Role, Shop,
        cells::{Amount, Decimal, Notation, Unit, is_blank, is_number},
        check_size,
        draft::Draft,
        fault, listed,
        options::Options,
        quote,
    },
    model::Result,
};

pub struct Sheet<'t, 'a> {
    pub grid: &'a Grid,
    pub table: &'t Table<'a>,
    pub verdicts: Vec<Verdict>,
    pub options: &'t Options,
    pub changeovers: Option<&'t Changeovers<'t>>,
    pub warnings: Vec<String>,
}

impl<'t, 'a> Sheet<'t, 'a> {
    fn having(&self, role: Role) -> Vec<&'t Column<'a>> {
        let columns = self.table.columns.iter().zip(&self.verdicts);
        columns.filter(|(_, verdict)| verdict.role == role).map(|(column, _)| column).collect()
    }

    /// Of a number and a name, the name says more.
    fn name_column(&self) -> Option<&'t Column<'a>> {
        let names = self.having(Role::Job).into_iter();
        names.min_by_key(|column| (column.given.is_none(), is_number(column.cells[0].text)))
    }

    /// The shop, whose reading names each column's role.
    pub fn build(mut self) -> Result<Shop> {
        let times = self.having(Role::Time);
        if times.is_empty() {
            return Err(fault("no column of times was found; name one with --column time=CAPTION"));
        }
        check_size(self.table.rows(), times.len(), 0)?;
        let [due, release, weight] =
            [Role::Due, Role::Release, Role::Weight].map(|role| self.having(role).pop());
        let (calendars, mut numeric) =
            self.calendars_and_others(&times, due.into_iter().chain(release));
        numeric.extend(self.having(Role::Setup));
        let amounts = Amounts::new(
            self.grid,
            self.table,
            (&times, &numeric),
            self.options,
            &mut self.warnings,
        )?;

        let mut dates = |column: Option<&Column>, role| match column {
            Some(column) => amounts.dates((column, role), &calendars, &mut self.warnings),
            None => Ok(Vec::new()),
        };
        let release_dates = dates(release, Role::Release).map_err(|error| {
            let flag = release.map(|column| column.flag(Role::Ignore)).unwrap_or_default();
            advised(error, &format!("{flag} leaves the release dates out"))
        })?;
        // Only some objectives need these two, so their faults wait for one that does.
        let due_dates = dates(due, Role::Due);
        let weights = weight.map_or(Ok(Vec::new()), |column| weights(column, amounts.notation));
        let setups = self.setups(&times, &amounts)?;

        let dates = [due_dates.as_deref().unwrap_or_default(), &release_dates];
        let (mut draft, unit) = self.in_one_unit(&amounts, &times, dates, &setups)?;
        draft.weights = weights.clone().unwrap_or_default();
        let measured = [&times[..], &numeric[..]].concat();
        self.warnings.extend(unit.and_then(|unit| note_on_units(&measured, unit)));
        if self.options.plan_start.is_none() {
            let due_dates = Vec::from_iter(draft.due_dates.iter().flatten().copied());
            for (column, dates) in [(due, &due_dates), (release, &draft.release_dates)] {
                self.warnings
                    .extend(column.and_then(|it| doubt_about_dates(it, &draft.times, dates)));
            }
        }

        let mut shop = draft.build()?.named(self.job_names(), self.machine_names(&times, unit))?;
        shop.facts.unit = unit;
        shop.facts.family_names =
            setups.family_names.filter(|_| shop.instance().families().is_some());
        shop.notes.reading = Some(self.roles_in_words(&shop));
        let doubts = self.verdicts.into_iter().filter_map(|verdict| verdict.warning);
        shop.notes.warnings.splice(0..0, doubts.chain(self.warnings));
        Ok(shop.lacking(due_dates.err(), weights.err()))
    }

    /// The columns of `dates` that hold calendar dates, and those that hold amounts.
    fn calendars_and_others(
        &self,
        times: &[&Column],
        dates: impl Iterator<Item = &'t Column<'a>>,
    ) -> (Vec<&'t Column<'a>>, Vec<&'t Column<'a>>) {
        let shown = || DecimalMark::shown_by(times.iter().flat_map(|column| column.texts()));
        let mark = self.options.decimal.or(self.grid.notation.shown).or_else(shown);
        dates.partition(|column| {
            let are_amounts = column.caption.unit.is_some() && column.texts().any(is_number);
            !are_amounts && are_dates(column.texts(), mark == Some(DecimalMark::Point))
        })
    }

    /// The times, dates and setups in the longest unit that holds them all exactly.
    fn in_one_unit(
        &self,
        amounts: &Amounts,
        times: &[&Column],
        [due_dates, release_dates]: [&[Option<Amount>]; 2],
        setups: &Setups,
    ) -> Result<(Draft, Option<Unit>)> {
        let dates = due_dates.iter().chain(release_dates).flatten();
        let unit =
            amounts.common_unit(dates.chain(setups.tables.iter().flatten().flatten()).copied());
        let converted = |amount: Amount| amounts.convert(amount, unit);
        let families = Some(setups.families.clone());
        let mut draft = Draft { rows: self.table.rows(), families, ..Draft::default() };
        draft.times.reserve_exact(draft.rows * times.len());
        let width = self.table.columns.iter().map(|column| column.number).max().unwrap_or(0);
        for job in 0..draft.rows {
            for column in times {
                draft.times.push(converted(amounts.time(column, column.cells[job], width)?)?);
            }
        }
        for date in due_dates {
            draft.due_dates.push(date.map(converted).transpose()?);
        }
        for date in release_dates {
            // A job that arrived before the plan's start is there from the start.
            let date = converted(date.unwrap_or_default())?;
            draft.release_dates.push(if date.is_negative() { Decimal::default() } else { date });
        }
        for table in &setups.tables {
            let row = |row: &Vec<Amount>| row.iter().copied().map(converted).collect();
            draft.setups.push(table.iter().map(row).collect::<Result<_>>()?);
        }
        Ok((draft, unit))
    }

    fn setups(&mut self, times: &[&Column], amounts: &Amounts) -> Result<Setups> {
        let columns = self.having(Role::Setup);
        let family = self
            .changeovers
            .and_then(|it| Some((setups::family_column(self.table, &self.verdicts, it)?, it)));
        if let Some((index, changeovers)) = family {
            self.ignore(Role::Family, "the changeovers name the values of another");
            self.ignore(Role::Setup, "the changeovers give the setups");
            if self.verdicts[index].role != Role::Job {
                self.verdicts[index] = Role::Family.into();
            }
            let names = self.machine_names(times, None);
            let names =
                names.unwrap_or_else(|| (1..=times.len()).map(|it| format!("M{it}")).collect());
            let column = &self.table.columns[index];
            let setups = setups::by_family(column, changeovers, &names)?;
            let has_unit = setups.tables.iter().flatten().flatten().any(|it| it.unit.is_some());
            if has_unit && amounts.shortest.is_none() {
                return Err(fault(
                    "the changeovers have a unit, and the times none; give theirs with a flag such as --unit min",
                ));
            }
            return Ok(setups);
        }
        if self.changeovers.is_some() {
            let reason = "no column holds the families that the changeovers name; give it with --column family=CAPTION";
            if self.options.changeovers.is_some() {
                return Err(fault(reason));
            }
            self.warnings.push(format!("the sheet of changeovers is ignored: {reason}"));
        }
        self.ignore(Role::Family, "families need a table of setups, from --changeovers");
        match setups::machines_of(&columns, times).filter(|_| !columns.is_empty()) {
            Some(owners) => {
                setups::by_job(&columns, (&owners, times.len()), amounts, &mut self.warnings)
            }
            None => {
                self.ignore(Role::Setup, "its setups name no machine. Caption it as in 'Saw setup', or make it a machine with --column time=CAPTION");
                Ok(Setups::default())
            }
        }
    }

    fn ignore(&mut self, role: Role, reason: &str) {
        let columns = self.table.columns.iter().zip(&mut self.verdicts);
        for (column, verdict) in columns.filter(|(_, verdict)| verdict.role == role) {
            let warning = Some(format!("{} is ignored: {reason}", column.title()));
            *verdict = Verdict { role: Role::Ignore, warning };
        }
    }

    fn job_names(&mut self) -> Option<Vec<String>> {
        let column = self.name_column()?;
        let distinct: HashSet<&str> = column.texts().filter(|name| !name.is_empty()).collect();
        let named = column.texts().filter(|name| !name.is_empty()).count();
        if named > 2 && 2 * distinct.len() <= named && column.given.is_none() {
            self.warnings.push(format!(
                "{} repeats its names, but each row was read as a job; if each is an operation, use --column machine=CAPTION",
                column.title()
            ));
        }
        Some(column.texts().map(|name| unguarded(name).to_owned()).collect())
    }

    /// A name loses its unit if the times are no longer in it.
    fn machine_names(&self, times: &[&Column], unit: Option<Unit>) -> Option<Vec<String>> {
        let is_converted =
            times.iter().any(|it| it.caption.unit.is_some_and(|own| Some(own) != unit));
        let name = |column: &&Column| match is_converted {
            true => without_unit(column.name()).to_owned(),
            false => column.name().to_owned(),
        };
        self.table.has_captions.then(|| times.iter().map(name).collect())
    }

    fn roles_in_words(&self, shop: &Shop) -> String {
        let name = |column: &&Column| match column.name() {
            "" => format!("column {}", column.number),
            name => quote(name),
        };
        let machines =
            (0..shop.instance().machines()).map(|machine| quote(&shop.machine_name(machine)));
        let mut parts = vec![format!("machines {}", listed(machines))];
        for role in
            [Role::Due, Role::Release, Role::Weight, Role::Family, Role::Setup, Role::Ignore]
        {
            let mut columns = self.having(role);
            if role == Role::Ignore {
                let names = self.name_column().map(|column| column.number);
                columns.extend(
                    self.having(Role::Job).into_iter().filter(|it| Some(it.number) != names),
                );
            }
            columns.dedup_by_key(|column| column.number);
            if !columns.is_empty() {
                parts.push(format!("{} {}", role.plural(), listed(columns.iter().map(name))));
            }
        }
        parts.join("; ")
    }
}

/// An empty cell is the usual weight of 1.
fn weights(column: &Column, notation: Notation) -> Result<Vec<i64>> {
    let weight = |cell: &Cell| match is_blank(cell.text) {
        true => Ok(1),
        false => notation.weight(cell.text).map_err(|reason| cell.fault(reason)),
    };
    column.cells.iter().map(weight).collect()
}
