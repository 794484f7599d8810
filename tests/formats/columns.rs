//! The role of each column.

use flowblock::Objective;
use flowblock::formats::{Reader, Role, Unit};

use crate::{DUE, TIMES, detect, typed::*};

fn with_first(caption: &str, cells: [i64; 4]) -> String {
    let cells = [caption.to_owned()].into_iter().chain(cells.map(|cell| cell.to_string()));
    let sheet = by_job("Saw,Drill,Paint", "{a},{b},{c}");
    cells.zip(sheet.lines()).map(|(cell, line)| format!("{cell},{line}\n")).collect()
}

#[test]
fn captions_are_known_in_several_languages() {
    for caption in [
        "DueTime",
        "Delivery",
        "d_j",
        "Liefertermin",
        "ECHEANCE",
        "Fecha límite",
        "交货期",
        "Need by",
    ] {
        assert_eq!(
            clean(&with_column(caption, "30|20|25|18")).instance().due_dates().unwrap(),
            DUE
        );
    }
    for caption in ["Arrival time", "r_j", "Earliest start", "Freigabetermin"] {
        let shop = clean(&with_column(caption, "0|9||4"));
        assert_eq!(shop.instance().release_dates().unwrap(), [0, 9, 0, 4]);
    }
    for caption in ["Weight", "w_j", "Gewicht"] {
        assert_eq!(
            clean(&with_column(caption, "2|0||4")).instance().weights().unwrap(),
            [2, 0, 1, 4]
        );
    }
    for caption in ["Work order", "Fertigungsauftrag", "N° OF", "订单号", "Kanban ID"] {
        assert_eq!(clean(&with_first(caption, [7, 3, 9, 12])).job_name(1), "3");
    }
    for caption in
        ["Lot size", "Stückzahl", "Weight (kg)", "Margin %", "Start", "Week", "Changeover", "Batch"]
    {
        assert_eq!(times(&warned(&with_column(caption, "10|25|5|40"), caption)), TIMES);
    }
}

#[test]
fn numbers_that_cannot_be_times_need_no_caption() {
    for (text, words) in [
        (with_first("Tilaus", [52210, 48003, 51177, 49630]), "job numbers"),
        (with_first("Tilaus", [21, 22, 23, 24]), "counts up"),
        (with_column("Yhteensä", "20|19|18|18"), "the sum"),
        (with_column("Keskiarvo", "6.67|6.33|6|6"), "the mean"),
        (with_column("Huom", "|kiire||"), "holds text"),
        (with_column("Tilattu", "2026-03-02|2026-03-02|20260303|2026-03-04"), "holds dates"),
    ] {
        assert_eq!(times(&warned(&text, words)), TIMES);
    }
    let both = extended(&with_first("Tilaus", [52210, 48003, 51177, 49630]), "Yht|20|19|18|18");
    assert_eq!(times(&detect(both)), TIMES);
    let inner = extended(&with_column("Yht", "20|19|18|18"), "Pakkaus|3|1|2|6");
    assert_eq!(times(&warned(&inner, "the sum"))[0], [5, 12, 3, 3]);
}

#[test]
fn a_doubtful_machine_stays_one_and_its_warning_names_the_flag() {
    for (text, role, caption) in [
        (with_first("Tilaus", [101, 205, 317, 150]), Role::Job, "Tilaus"),
        (with_first("Tilaus", [7, 3, 9, 12]), Role::Job, "Tilaus"),
        (with_column("Eräpäivä", "30|20|25|18"), Role::Due, "Eräpäivä"),
        (with_column("Hinta", "1200|900|2000|1500"), Role::Ignore, "Hinta"),
        (with_column("Kpl", "10|25|5|40"), Role::Ignore, "Kpl"),
        (with_column("Kiire", "1|0|0|1"), Role::Ignore, "Kiire"),
        (with_column("Rivi", "1|2|3|4"), Role::Ignore, "Rivi"),
        (with_column("Pallets", "3|8|2|6"), Role::Ignore, "Pallets"),
        (with_column("Boxes", "3|8|2|6"), Role::Ignore, "Boxes"),
        (with_column("Area_m2", "3|8|2|6"), Role::Ignore, "Area_m2"),
        (with_column("Conveyor", "3|8|2|6"), Role::Ignore, "Conveyor"),
        (with_column("Teardown", "3|8|2|6"), Role::Ignore, "Teardown"),
        (with_column("Delivery", "3|4|2|6"), Role::Due, "Delivery"),
        (by_job("Job,M1,M2,M3,w", "{job},{a},{b},{c},{a}"), Role::Ignore, "w"),
        (by_job("Job,Saw,Code,Drill,Paint", "{job},{a},{c},{b},{c}"), Role::Ignore, "Code"),
    ] {
        let flag = format!("--column {}={caption}", role.name());
        assert_eq!(warned(&text, &flag).instance().machines(), 4);
        for (role, machines) in [(role, 3), (Role::Time, 4)] {
            let shop = read_with(&Reader::new().column(role, caption), &text);
            assert_eq!(
                (shop.instance().machines(), shop.warnings().len()),
                (machines, 0),
                "{text}"
            );
        }
    }
}

#[test]
fn a_slow_or_unusual_machine_is_no_cause_for_doubt() {
    for (caption, cells) in
        [("Kiln", "120|90|200|150"), ("Flocking", "9|4|14|6"), ("Weight check", "2|1|2|1")]
    {
        let shop = detect(with_column(caption, cells));
        assert_eq!((shop.instance().machines(), shop.warnings()), (4, &[][..]));
    }
    for captions in [
        "Saw,Conveyor oven,Paint",
        "Saw,Electronics,Paint",
        "Saws,Drills,Presses",
        "Saw (min),Drill (min),Rollers (min)",
        "Saw m1,Drill m2,Paint m3",
    ] {
        clean(&by_job(&format!("Job,{captions}"), "{job},{a},{b},{c}"));
    }
    warned(&with_column("Area m2", "3|8|2|6"), "a unit of area or volume");
}

#[test]
fn the_user_has_the_last_word_on_a_column() {
    let text = extended(&with_column("Due", "1|2|3|4"), "Wish (h)|30|20|25|18");
    for wish in ["wish", "Wish (h)", "6"] {
        let shop = read_with(&Reader::new().column(Role::Due, wish).unit(Unit::Hour), &text);
        assert_eq!((shop.instance().due_dates().unwrap(), shop.warnings().len()), (&DUE[..], 0));
        let reading = "one row per job; machines 'Saw', 'Drill', 'Paint'; due dates 'Wish (h)'; ignored 'Due'";
        assert_eq!(shop.reading(), Some(reading));
    }
    refused(&Reader::new().column(Role::Due, "Want"), &text, "the columns are 'Job', 'Saw'");
    refused(&Reader::new().column(Role::Due, "5").column(Role::Due, "6"), &text, "cannot both");
}

#[test]
fn due_dates_and_weights_are_no_obstacle_until_they_are_needed() {
    for (caption, cells, objective, words) in [
        ("Due", "30|ASAP|25|18", Objective::Tardiness, "line 3, column 5: the due date 'ASAP'"),
        ("Due", "2026-03-02|||", Objective::WeightedTardiness, "--plan-start"),
        ("Weight", "1|1.5|1|1", Objective::WeightedFlowtime, "not a whole number"),
    ] {
        let shop = warned(&with_column(caption, cells), words);
        assert!(times(&shop) == TIMES && shop.check_objective(Objective::Flowtime).is_ok());
        assert!(shop.check_objective(objective).unwrap_err().to_string().contains(words));
    }
}

#[test]
fn changeovers_come_as_a_matrix_or_a_list() {
    let jobs = with_column("Wood", "oak|ash|Oak|ash");
    let (usual, none) = ([[0, 4], [2, 0]], [[0; 2]; 2]);
    for (table, expected) in [
        ("Changeovers\nFrom \\ To,ash,elm,oak\noak,4,9,-\nash,,9,2\nelm,9,0,9\n", [usual; 3]),
        ("From;To;Hours\noak;ash;4 min\nash;oak;120 s\n", [usual; 3]),
        ("From,To,Saw,Paint\noak,ash,4,1\nash,oak,2,3\n", [usual, none, [[0, 1], [3, 0]]]),
        ("Machine,From,oak,ash\nDrill,oak,0,4\n,ash,2,0\n", [none, usual, none]),
        (
            "Saw,oak,ash\noak,0,4\nash,2,0\n\nPaint,oak,ash\noak,0,4\nash,2,0\n",
            [usual, none, usual],
        ),
    ] {
        let shop =
            read_with(&Reader::new().unit(Unit::Minute).changeovers(table.as_bytes()), &jobs);
        let expected = clean(&plain()).instance().with_family_setups(&[0, 1, 0, 1], &expected);
        assert_eq!((shop.instance(), shop.warnings().len()), (&expected.unwrap(), 0), "{table}");
    }
    let jobs = jobs.replace("Wood", "Family");
    for (table, words) in [
        (",oak,elm\noak,0,4\nelm,2,0\n", "line 3, column 5: the changeovers have no family 'ash'"),
        (",oak,ash\noak,0,\nash,2,0\n", "no time from 'oak' to 'ash'"),
        (",oak,ash\noak,0,-4\nash,2,0\n", "in the changeovers, line 2, column 3"),
        ("Machine,From,To,Time\nLathe,oak,ash,1\n", "there is no machine 'Lathe'"),
        ("From,To,Minutes\noak,ash,4\nash,oak,2\n", "--unit"),
    ] {
        refused(&Reader::new().changeovers(table.as_bytes()), &jobs, words);
    }
    warned(&jobs, "--changeovers");
}

#[test]
fn a_column_of_setups_belongs_to_the_machine_of_its_name() {
    let shop = warned(&with_column("Drill set-up", "2|3|2|3"), "the first job has none");
    let tables = [[[0; 2]; 2], [[2, 3]; 2], [[0; 2]; 2]];
    assert_eq!(
        Ok(shop.instance()),
        clean(&plain()).instance().with_family_setups(&[0, 1, 0, 1], &tables).as_ref()
    );
}
