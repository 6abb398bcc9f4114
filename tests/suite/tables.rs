//! Tables and matrices as inputs.

use headroom::calculators::find;
use headroom::description::{Calculator, Nature, Output, Results, Values, Wanted};
use headroom::study::export::json;
use headroom::study::{Link, Request};

use crate::support::*;

#[test]
fn a_table_has_as_many_rows_as_the_link_gives() {
    // Twenty equal classes of one unit are one class.
    let classes: String = (1..=20).map(|row| format!("&a{row}=0.05")).collect();
    let report = run(&format!("multirate?n=2{classes}&name12=<b>Video"));
    assert_close(output(&report, "blocking20"), 0.2, 1e-12);
    assert_eq!(report.outputs.len(), 21);
    assert_eq!(run(&report.link), report);
    assert_mentions(&refusal("multirate?a51=1"), &["a51=1", "at most 50 classes"]);
    assert_mentions(&refusal("multirate?a12=1&d12=0.5"), &["d12=0.5", "Class 12 call size"]);
}

#[test]
fn any_cell_can_be_swept_solved_for_varied_and_pinned() {
    let solved = run("multirate?n=1&a1=0.1&a10=5&solve=a10:blocking10:0.5");
    assert_close(solved.solved.unwrap().value.unwrap(), 0.9, 1e-9);
    let swept = run("multirate?n=1&a1=0&a9=1&name9=Fax&sweep=a9:1:3&series=a1:0,1&plot=blocking9&pin=n:1,a1:0,a9:4");
    assert_eq!(swept.sweep.as_ref().unwrap().curves[1].rows[0].1, [Some(2.0 / 3.0)]);
    assert_eq!(swept.pinned.as_ref().unwrap().outputs[1].value, Ok(0.8));
    assert_eq!(swept.main_charts()[0].title, "Fax blocking against Fax traffic");
}

#[test]
fn any_entry_can_be_swept_solved_for_varied_and_pinned() {
    // Two states with rates a and b spend b / (a + b) of the time in the first.
    for matrix in ["0,2;5,0", "-2,2;5,-5"] {
        let link = format!("markov-chain?matrix={matrix}");
        assert_close(output(&run(&format!("{link}&matrix1_2=15")), "p1"), 0.25, 1e-14);
        assert_close(run(&format!("{link}&solve=matrix2_1:p2:0.1")).solved.unwrap().value.unwrap(), 18.0, 1e-9);
        let report = run(&format!("{link}&sweep=matrix1_2:5:15&series=matrix2_1:5,15&plot=p1&pin=matrix1_2:20"));
        assert_close(report.sweep.as_ref().unwrap().curves[1].rows[0].1[0].unwrap(), 0.75, 1e-14);
        assert_close(report.pinned.as_ref().unwrap().outputs[0].value.clone().unwrap(), 0.2, 1e-14);
        assert_eq!(run(&report.link), report);
    }
    let sweep = run("markov-chain?time=discrete&matrix=0.5,0.25,0.25;1,0,0;1,0,0&sweep=matrix1_2:0:1&plot=pt2").sweep;
    for (entry, row) in &sweep.unwrap().curves[0].rows {
        assert_close(row[0].unwrap(), *entry, 1e-14);
    }
}

#[test]
fn a_fault_in_a_matrix_is_laid_at_its_entry() {
    for (query, key, phrase) in [
        ("matrix=0,x;5,0", "matrix1_2", "row 1, column 2 must be a number"),
        ("matrix=0,2;-5,0", "matrix2_1", "negative rate"),
        ("matrix=0,2;5,", "matrix2_2", "must be a number"),
        ("matrix=0,0,5;5,0", "matrix", "2 cells in row 2, but 3 in row 1"),
        ("matrix=0,1,5;5,0,1", "matrix", "must be 2 by 2"),
        ("matrix=0.5,0.5;0.1,0.9", "matrix1_1", "set time to discrete"),
        ("matrix=0.5,0.5;0.1,0.8&time=discrete", "matrix2_2", "row 2 sums to 0.9"),
        ("matrix=", "matrix", "empty"),
        ("matrix3_1=1", "matrix3_1", "is 2 by 2"),
        ("sweep=matrix1_3:0:1", "sweep", "is 2 by 2"),
        ("start=3", "start", "from 1 to 2"),
        ("name3=Spare", "name3", "no state 3"),
    ] {
        let (_, problems) = Request::read(&Link::parse(&format!("markov-chain?{query}"))).unwrap();
        assert_eq!(problems[0].key, key, "{query}");
        assert_mentions(&problems[0].message, &[phrase]);
    }
    let too_large = vec![vec!["0"; 101].join(","); 101].join(";");
    assert_mentions(&refusal(&format!("markov-chain?matrix={too_large}")), &["101 by 101", "up to 100 by 100"]);
}

#[test]
fn the_list_describes_tables_and_keeps_the_eight_released_classes() {
    let list = json::list();
    let multirate = list.as_array().unwrap().iter().find(|calculator| calculator["id"] == "multirate").unwrap();
    let eighth = multirate["inputs"].as_array().unwrap().iter().find(|input| input["name"] == "a8").unwrap();
    assert_eq!((&eighth["optional"], &eighth["table"]["max_rows"]), (&true.into(), &50.into()));
}

#[test]
#[should_panic(expected = "no output blockign")]
fn a_misspelt_output_fails_when_it_is_written() {
    static MISSPELT: Calculator = Calculator {
        outputs: &[Output::probability("blocking", "Blocking", Nature::Exact)],
        compute: |_, out| {
            out.set("blockign", 0.5);
            Ok(())
        },
        ..Calculator::BASE
    };
    Results::of(&Values::defaults(&MISSPELT), Wanted::Words);
}

#[test]
#[should_panic(expected = "l has no number")]
fn an_absent_number_never_reads_as_zero() {
    Values::defaults(find("cognitive-voip").unwrap()).number("l");
}

#[test]
fn a_cell_whose_digits_are_grouped_by_a_tab_survives_its_link() {
    let report = run("markov-chain?matrix=[0,72%09000;1,0]");
    assert_eq!(run(&report.link).outputs, report.outputs);
    assert_close(output(&report, "p1"), 1.0 / 72_001.0, 1e-12);
}
