use std::io::Write;

use allocation_counter::measure;
use flate2::{Compression, write::GzEncoder};
use flowblock::Error;
use flowblock::formats::{ReadOptions, check_size, read};

use crate::{fixture, typed::*};

fn refusal(bytes: impl AsRef<[u8]>) -> String {
    read(bytes.as_ref(), &ReadOptions::new()).unwrap_err().to_string()
}

#[test]
fn a_fault_gets_its_line_column_and_cause() {
    for (name, good, bad, message) in [
        ("shop.csv", "Frame,8,2,9,20", "\nFrame,8,2", "line 4, column 4: the row is too short"),
        ("shop.csv", "5,12,3,30", "5,12", "line 2, column 4: the row is too short"),
        ("shop.csv", "9,20", "9,20,1", "line 3, column 6: the row is too long"),
        ("shop.csv", "8,2,9", "8,-2,9", "line 3, column 3: the time '-2' is negative"),
        ("shop.csv", "5,12", "5,1o", "line 2, column 3: the time '1o' is not a number"),
        (
            "shop.csv",
            "5,12",
            "5,99999999999999999999",
            "line 2, column 3: the time '99999999999999999999' has too many",
        ),
        (
            "machine-rows.txt",
            " 7  6",
            " 7",
            "line 3, column 9: the row is too short: expected 4 times, found 3",
        ),
        ("job-rows.txt", " 5 12  3", " 5 12", "line 3, column 6: the row is too short"),
        ("taillard.txt", "12  2", "12 xx", "line 5, column 4: the time 'xx' is not a number"),
        (
            "naderi.txt",
            "11  6  1\n",
            "",
            "line 1, column 1: 4 jobs on 3 machines need 5 rows, but the file holds 4",
        ),
        (
            "pairs.txt",
            "0  8  1  2",
            "1  8  0  2",
            "line 3, column 2: job 2 visits the machines in another order than job 1, so this is a job shop",
        ),
        ("pairs.txt", "0  5  1 12", "0  5  0 12", "line 2, column 2: each machine must come once"),
        ("shop-v1.json", "12", "-12", "line 4, column 17: the time '-12' is negative"),
        ("shop-v1.json", ", 9]", "]", "line 4, column 25: expected 3 times"),
        ("shop-v1.json", "\": 1", "\": 3", "this release reads version 1"),
    ] {
        let found = refusal(fixture(name).replace(good, bad));
        assert!(found.starts_with(message), "{found}");
    }
    assert!(refusal(" \n").contains("empty") && refusal(b"PK\x03\x04").contains("workbook"));
    assert!(
        refusal(b"1\x00\x002 3 4 5 6 7 8").contains("not text")
            && refusal("Dear all,\nsee you.").contains("no rows")
    );
}

#[test]
fn a_file_for_another_problem_is_told_so_at_the_line_that_shows_it() {
    let (rows, pairs) = ("{a} {b} {c}", "0 {a} 1 {b} 2 {c}");
    for (text, place, cause) in [
        (by_job("4 3\n5", pairs), "line 2,", "factories"),
        (by_job("4\n3\n2", rows), "line 3,", "factories"),
        (by_job("4 3 2", pairs), "line 1, column 5", "factories"),
        (by_job("4 3 2", rows), "line 1,", "factories"),
        (by_job("4\n3\n1 3 2", rows), "line 3,", "machines per stage"),
        (by_job("4 3", rows) + &by_job("", "2 1 3"), "line 7,", "job shop"),
        ("2 2 1.5\n2 1 1 5 2 1 3 2 4\n1 1 2 7\n".into(), "line 1,", "flexible job shop"),
        ("n = 2;\np = [| 1, 2\n | 3, 4 |];\n".into(), "line 2,", "MiniZinc"),
        ("n = 2;\n\np = [\n[1, 2],\n[3, 4]];\n".into(), "line 3,", "OPL"),
        (by_job("4 3", "9 {a} {b} {c}"), "line 2,", "expected 3 times, found 4"),
        ("jobs = 4\nmachines = 2\n5 3\n8 9\n".into(), "line 1,", "4 jobs on 2 machines need 4"),
        (
            "Job,Machine 1,Time 1,Machine 2,Time 2\nA,2,5,1,3\nB,1,4,2,2\n".into(),
            "line 3,",
            "job shop",
        ),
        ("TIMES: [5 8\n 12 2]\n".into(), "line 1,", "in brackets"),
        ("{\"name\": \"äöü\" 1}".into(), "line 1, column 16", "in JSON"),
        ("{\"p\": [[1]]}".into(), "the field 'times'", "the file has 'p'"),
        ("position,job,machine,start,completion\n1,1,M1,0,5\n".into(), "this is", "--hint"),
    ] {
        let found = refusal(&text);
        assert!(found.starts_with(place) && found.contains(cause), "{text}{found}");
    }
    warned("3\n3\n1 2 2\n5 12 3\n8 2 9\n4 7 7\n", "line 3 was read as due dates");
}

#[test]
fn what_makes_no_instance_gets_the_error_that_an_instance_would_give() {
    let error = |text: &str| read(text.as_bytes(), &ReadOptions::new()).unwrap_err();
    assert_eq!(error("Job,Saw\nDoor,9000000000000000000\nFrame,8\n"), Error::Overflow);
    let with_field = |field: &str| error(&format!(r#"{{"times": [[1], [2]], {field}}}"#));
    for (field, what, expected) in [
        (r#""due_dates": [1]"#, "due dates", 2),
        (r#""job_names": ["1"]"#, "job names", 2),
        (r#""setups": [[[0, 1], [1, 0]]], "family_names": ["oak"]"#, "family names", 2),
    ] {
        assert_eq!(with_field(field), Error::WrongLength { what, expected, found: 1 });
    }
    assert!(matches!(with_field(r#""plan_start": "soon""#), Error::InvalidValue { .. }));
    assert_eq!(check_size(0, 1, 0).unwrap_err().to_string(), Error::EmptyInstance.to_string());
}

#[test]
fn a_fault_reads_the_same_as_an_error_and_within_a_warning() {
    let shop = crate::detect(with_column("Due", "30|2o|25|18"));
    let error = shop.check_objective(flowblock::Objective::Tardiness).unwrap_err().to_string();
    assert!(error.starts_with("line 3, column 5: "), "{error}");
    assert_warns(&shop, &[&format!("are left out: {error}")]);
}

#[test]
fn a_header_that_promises_too_much_is_refused_without_allocating() {
    for (text, cause) in [
        ("100000 100\n1 2 3\n", "but the file holds 1"),
        ("1000000\n20\n", "but the file holds 0"),
        ("4000000000 4000000000\n1 2\n", "past the limit"),
        ("99999999999999999999999 2\n1 2\n", "the number of jobs"),
    ] {
        let used = measure(|| assert!(refusal(text).contains(cause), "{}", refusal(text)));
        assert!(used.bytes_max < 10_000);
    }
}

#[test]
fn large_files_are_read_in_linear_memory() {
    for (jobs, machines) in [(100_000, 10), (1000, 1000)] {
        let sheet = format!("{}\n", vec!["42"; machines].join(",")).repeat(jobs);
        for text in [format!("{jobs}\n{machines}\n{}", sheet.replace(',', " ")), sheet] {
            let used = measure(|| assert_eq!(crate::detect(&text).instance().jobs(), jobs));
            assert!(used.bytes_max < 80 * (jobs * machines) as u64, "{}", used.bytes_max);
        }
    }
}

#[test]
fn a_file_past_the_limits_is_refused_before_it_is_taken_apart() {
    for (text, cause) in [
        ("1,2\n".repeat(5_000_001), "5000000 rows"),
        ("1,".repeat(17_000_000), "bytes in a line"),
        (format!("{{\"times\": [[1]], \"setups\": [[[{}0]]]}}", "0,".repeat(46_000_001)), "values"),
    ] {
        let used = measure(|| assert!(refusal(&text).contains(cause)));
        assert!(used.bytes_max < 10_000);
    }
}

#[test]
fn zeros_may_follow_a_gzip_file_but_nothing_else() {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(plain().as_bytes()).unwrap();
    let packed = encoder.finish().unwrap();
    assert_eq!(crate::detect([&packed[..], &[0; 512]].concat()), clean(&plain()));
    assert!(refusal([&packed[..], b"\0\0more"].concat()).contains("damaged"));
}
