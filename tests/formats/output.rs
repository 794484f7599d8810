use flowblock::{
    benchmark::{edge_cases, line_edge_cases},
    formats::{Layout, gantt, timetable, write},
};

use crate::detect;

const AWKWARD: &str = "job,@saw,\"<b>&, co\",due\n=1+1,1.5,5,9\n</text>,2,1,7\n";

#[test]
fn a_timetable_has_the_users_names_and_units_and_no_formula() {
    let expected = "position,job,machine,start,completion,departure\n\
        1,'=1+1,'@saw,0,1.5,1.5\n1,'=1+1,\"<b>&, co\",1.5,6.5,6.5\n\
        2,</text>,'@saw,1.5,3.5,6.5\n2,</text>,\"<b>&, co\",6.5,7.5,7.5\n";
    let shop = detect(AWKWARD);
    assert_eq!(timetable(&shop, &[0, 1]).unwrap(), expected);
    let sheet = write(&shop, Layout::Csv).unwrap();
    assert!(sheet.contains("\n'=1+1,"));
    assert_eq!(detect(sheet), shop);
}

#[test]
fn names_that_look_like_numbers_or_captions_survive_a_sheet() {
    let names =
        r#""job_names": ["job", "Total"], "machine_names": ["5", "due", "weight", "1;2;3;4;5"]"#;
    let shop = detect(format!(r#"{{{names}, "times": [[5, 1, 2, 3], [4, 4, 4, 4]]}}"#));
    assert_eq!(detect(write(&shop, Layout::Csv).unwrap()), shop);
}

#[test]
fn a_chart_keeps_names_as_text_and_marks_only_late_jobs() {
    let svg = gantt(&detect(AWKWARD), &[0, 1]).unwrap();
    let document = roxmltree::Document::parse(&svg).unwrap();
    let texts = |tag: &str| {
        Vec::from_iter(
            document
                .descendants()
                .filter(|node| node.has_tag_name(tag))
                .filter_map(|node| node.text()),
        )
    };
    assert_eq!(texts("title"), ["job =1+1: ends at 6.5", "job </text>: ends at 7.5, 0.5 late"]);
    assert!(["<b>&, co", "</text>", "time", "7"].iter().all(|text| texts("text").contains(text)));
}

#[test]
fn every_edge_case_can_be_drawn() {
    for (name, instance) in edge_cases(1).chain(line_edge_cases(1)) {
        let order = Vec::from_iter(0..instance.jobs());
        let svg = gantt(&instance.into(), &order).unwrap();
        assert!(roxmltree::Document::parse(&svg).is_ok() && !svg.contains("NaN"), "{name}");
    }
}
