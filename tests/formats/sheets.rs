use flowblock::Instance;
use flowblock::formats::{DecimalMark, Layout, ReadOptions, read};

use crate::{DUE, TIMES, detect, fixture};

#[test]
fn names_come_from_the_captions_and_the_first_column() {
    let shop = detect(fixture("shop.csv"));
    assert_eq!(shop.job_names().unwrap(), ["Door", "Frame", "Café table", "Shelf"]);
    assert_eq!(shop.machine_names().unwrap(), ["Säge", "Drill", "Paint"]);
}

#[test]
fn an_untidy_sheet_reads_like_the_clean_one() {
    let text = fixture("shop.csv");
    let each_line = |change: &dyn Fn(&str) -> String| {
        text.lines().map(|line| change(line) + "\n").collect::<String>()
    };
    for variant in [
        text.replace(',', ";"),
        text.replace(',', "\t"),
        text.replace(',', " , "),
        text.replace("Job", "JOB NAME").replace("Due", "due_date"),
        text.replace("Job", "").replace("Due", "Deadline (h)"),
        format!("sep=;\n{}", text.replace(',', ";")),
        format!("Plan for week,12,,,\n,,,,\n{text},,,,\n"),
        format!("Exported by a planner, with care\n\n{text}"),
        format!("{text}Total,28,27,20,\n"),
        each_line(&|line| format!(",{line},,")),
        each_line(&|line| format!("\"{}\"", line.replace(',', "\",\""))),
        each_line(&|line| format!("\"{}\"", line.replace(',', "\", \""))),
        each_line(&|line| {
            line.rsplit_once(',').map(|(rest, due)| format!("{due},{rest}")).unwrap()
        }),
    ] {
        let (shop, clean) = (detect(&variant), detect(&text));
        assert_eq!(
            (shop.instance(), shop.job_names(), shop.machine_names()),
            (clean.instance(), clean.job_names(), clean.machine_names()),
            "{variant}"
        );
        assert_eq!(shop.instance().due_dates().unwrap(), DUE);
    }
}

#[test]
fn captions_and_job_labels_are_optional() {
    let expected = Instance::from_jobs(&TIMES).unwrap();
    for (captions, labels, warnings) in [
        ("", ["", "", "", ""], 0),
        ("a,b,c\n", ["", "", "", ""], 0),
        ("", ["w,", "x,", "y,", "z,"], 0),
        ("", ["1,", "2,", "3,", "4,"], 1),
        ("Order no,1,2,3\n", ["907,", "12,", "55,", "31,"], 0),
        (",1,2,3\n", ["1,", "2,", "3,", "4,"], 0),
        ("id,name,a,b,c\n", ["7,w,", "8,x,", "9,y,", "3,z,"], 0),
        ("job,qty,a,b,c\n", ["w,2,", "x,2,", "y,1,", "z,1,"], 1),
    ] {
        let rows =
            labels.iter().zip(TIMES).map(|(label, [a, b, c])| format!("{label}{a},{b},{c}\n"));
        let shop = detect(captions.to_owned() + &rows.collect::<String>());
        assert_eq!(
            (shop.instance(), shop.warnings().len()),
            (&expected, warnings),
            "{captions} {labels:?}"
        );
    }
    assert_eq!(detect("M1,M2\n1,5\n2,6\n3,7\n").instance().machines(), 2);
    assert_eq!(detect("4\t9\n3\t5\n").instance().jobs(), 2);
}

#[test]
fn decimals_are_scaled_exactly() {
    let text = fixture("decimals.csv");
    let german = text.replace(',', ";").replace('.', ",");
    for variant in [
        text.clone(),
        german.replace("1250", "1.250"),
        german.replace(';', "\t"),
        text.replace("1250.75", "\"1,250.750\"").replace("0.1", "1E-01"),
    ] {
        let shop = detect(&variant);
        assert_eq!(
            shop.instance(),
            &Instance::from_jobs(&[[150, 200], [25, 125075], [300, 10]]).unwrap(),
            "{variant}"
        );
        assert_eq!(
            [125075, 10, -5, 300].map(|value| shop.format(value)),
            ["1250.75", "0.1", "-0.05", "3"]
        );
        assert_eq!(
            ["0.129", "-0.001", "7"].map(|text| shop.parse(text)),
            [Ok(12), Ok(-1), Ok(700)]
        );
    }
}

#[test]
fn what_could_be_read_two_ways_is_never_guessed_in_silence() {
    let first_time = |text: &str, options: ReadOptions| {
        read(text.as_bytes(), &options)
            .map(|shops| shops[0].format(shops[0].instance().job_times(0).unwrap()[1]))
    };
    let (thousands, square) = ("job\ta\tb\nx\t5\t1,234\n", "2 2\n1 2\n3 4\n");
    assert!(
        first_time(thousands, ReadOptions::new()).unwrap_err().to_string().contains("--decimal")
    );
    assert_eq!(
        first_time(thousands, ReadOptions::new().decimal(DecimalMark::Point)).unwrap(),
        "1234"
    );
    assert_eq!(
        first_time(thousands, ReadOptions::new().decimal(DecimalMark::Comma)).unwrap(),
        "1.234"
    );
    for text in [square, "1 2 5\n3 4 6\n"] {
        assert!(
            first_time(text, ReadOptions::new())
                .unwrap_err()
                .to_string()
                .contains("--layout machine-rows")
        );
        assert_eq!(first_time(text, ReadOptions::new().layout(Layout::JobRows)).unwrap(), "2");
        assert_eq!(first_time(text, ReadOptions::new().layout(Layout::MachineRows)).unwrap(), "3");
    }
    for (text, doubt) in [
        ("3,2\n1,2\n3,4\n5,6\n", "numbers of jobs and machines"),
        ("ticket,a\n101,1\n105,1\n106,1\n210,1\n300,1\n", "like job numbers"),
        ("4 2\n0 1 1 2\n0 3 1 4\n", "pairs that are cut short"),
    ] {
        assert!(detect(text).warnings()[0].contains(doubt), "{text}");
    }
    assert!(detect("1,2\n3,4\n").warnings()[0].contains("--layout machine-rows"));
    assert_eq!(
        first_time("1,2\n3,4\n", ReadOptions::new().layout(Layout::MachineRows)).unwrap(),
        "3"
    );
}
