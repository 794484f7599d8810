//! Saved runs, their comparison, and how figures are printed.

use std::{fs, path::Path};

use crate::compare::{Verdict, report, verdict};
use crate::race::{self, Contestant, Race};
use crate::saved::{Figure, Results};
use crate::{page, table};

const FIXTURE: &str = "tests/fixtures/speeds-v1.csv";

fn fixture() -> Results {
    Results::read(Path::new(FIXTURE)).unwrap()
}

#[test]
fn a_run_of_version_1_opens_whole() {
    let (results, folder) = (fixture(), tempfile::tempdir().unwrap());
    assert_eq!(results.machine.processor, "AMD EPYC (family 25, model 1)");
    let copy = folder.path().join("copy.csv");
    results.write(&copy).unwrap();
    assert_eq!(fs::read_to_string(copy).unwrap(), fs::read_to_string(FIXTURE).unwrap());
}

#[test]
fn other_files_are_refused_and_left_alone() {
    let (folder, good) = (tempfile::tempdir().unwrap(), fs::read_to_string(FIXTURE).unwrap());
    let path = folder.path().join("file.csv");
    let median = format!(",{:?},", fixture().figures[0].median_ns);
    for (text, message) in [
        ("job,saw\ndoor,3\n".to_owned(), "not written by --save"),
        (good.replace("speeds,1", "speeds,2"), "version 2"),
        (good.replacen(&median, ",NaN,", 1), "line 2: a figure is not above 0"),
        (good.replacen("avx2", "portable", 1), "more than one run"),
        (good.lines().next().unwrap().to_owned(), "no figures"),
    ] {
        fs::write(&path, &text).unwrap();
        let error = format!("{:#}", Results::read(&path).err().unwrap());
        assert!(error.contains(message), "{error}");
        assert!(Results::check_target(&path).is_err());
        assert_eq!(fs::read_to_string(&path).unwrap(), text);
    }
    assert!(Results::check_target(&folder.path().join("missing/file.csv")).is_err());
    Results::check_target(&folder.path().join("new.csv")).unwrap();
    assert!(!folder.path().join("new.csv").exists());
}

#[test]
fn only_what_noise_cannot_explain_is_a_change() {
    let figure = |fastest_ns, upper_quartile_ns, peak_cells_per_ns| Figure {
        turns: 50,
        fastest_ns,
        median_ns: fastest_ns,
        upper_quartile_ns,
        peak_cells_per_ns,
        core_share: 1.0,
        ..fixture().figures[0].clone()
    };
    let before = figure(100.0, 104.0, 98.0);
    for (after, expected) in [
        (figure(70.0, 73.0, 98.0), Verdict::Faster),
        (figure(140.0, 150.0, 98.0), Verdict::Slower),
        (figure(94.0, 95.0, 98.0), Verdict::WithinNoise),
        // Its own turns varied that much.
        (figure(70.0, 99.0, 98.0), Verdict::WithinNoise),
        // The whole machine was slower, or faster.
        (figure(140.0, 150.0, 70.0), Verdict::WithinNoise),
        (figure(70.0, 73.0, 140.0), Verdict::WithinNoise),
        // A slower machine does not make a gain of the same time.
        (figure(100.0, 104.0, 50.0), Verdict::WithinNoise),
        (Figure { core_share: 0.5, ..figure(200.0, 210.0, 98.0) }, Verdict::Busy),
        // Other programs cannot have made it faster.
        (Figure { core_share: 0.5, ..figure(70.0, 73.0, 98.0) }, Verdict::Faster),
        (Figure { turns: 2, ..figure(50.0, 50.0, 98.0) }, Verdict::TooFewTurns),
    ] {
        assert_eq!(verdict(&before, &after), expected, "{after:?}");
    }
}

#[test]
fn the_same_binary_is_never_faster_than_itself() {
    let mut after = fixture();
    for figure in &mut after.figures {
        figure.median_ns /= 3.0;
        figure.fastest_ns /= 3.0;
        figure.upper_quartile_ns /= 3.0;
    }
    let faster = |after: &Results| {
        let text = report(&fixture(), after).unwrap();
        Vec::from_iter(text.lines().filter(|row| row.ends_with("faster |")).map(str::to_owned))
    };
    // The user's program is no part of the binary.
    assert!(matches!(&faster(&after)[..], [row] if row.contains("your program")));
    after.machine.code_hash += "0";
    assert_eq!(faster(&after).len(), after.figures.len());
}

#[test]
fn runs_with_nothing_in_common_are_not_compared() {
    let mut other = fixture();
    assert!(report(&fixture(), &other).unwrap().contains("shows a change"));
    other.figures.iter_mut().for_each(|figure| figure.benchmark += " elsewhere");
    assert!(report(&fixture(), &other).unwrap_err().to_string().contains("share no benchmark"));
}

#[test]
fn a_speed_up_is_over_the_faster_rival() {
    let steady = |name, time| Contestant::self_timed(name, move || Ok(time));
    let contestants = vec![
        steady("ours", 10.0),
        steady("slow rival", 80.0).into_rival(),
        steady("fast rival", 40.0).into_rival(),
        steady("the user's", 5.0),
    ];
    let finish =
        race::run(vec![Race { name: String::new(), unit: "step", contestants }]).unwrap().remove(0);
    assert_eq!(finish.speed_up("ours"), Some(4.0));
    assert_eq!(finish.speed_up("nobody"), None);
}

#[test]
fn figures_keep_three_digits_at_most() {
    let values = [0.0123, 0.456, 0.999, 7.89, 99.97, 123.4, 999.7, 12_345.0, 1_234_567.0];
    let expected = ["0.012", "0.46", "1.0", "7.9", "100", "123", "1,000", "12,300", "1,230,000"];
    assert_eq!(values.map(table::number), expected);
}

#[test]
fn tables_replace_only_what_lies_between_the_marks() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("page.md");
    fs::write(&path, page::filled(Path::new("PERF.md"), "\nstale\n").unwrap()).unwrap();
    let new = page::filled(&path, "\nfresh\n").unwrap();
    assert_eq!(new, fs::read_to_string(&path).unwrap().replace("\nstale\n", "\nfresh\n"));
    assert!(
        new.starts_with("# Performance") && new.contains("## Method") && !new.contains("stale")
    );
    assert!(page::filled(Path::new("README.md"), "").is_err());
}
