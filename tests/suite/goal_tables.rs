//! A search for each of several goals, as a printed table.

use headroom::study::export::{json, table::Table, text};

use crate::support::*;

#[test]
fn the_erlang_b_table_has_the_printed_values_and_a_row_for_every_line() {
    let report = run("erlang-b?series=goal:0.5%25,0.01,0.02&sweep=n:1:200&solve=a:blocking:0.01");
    let table = Table::of_report(&report);
    assert_eq!(table.header[..2], ["n", "a (Erl) at blocking 0.005"]);
    assert_eq!(table.rows.len(), 200);
    for (lines, printed) in [(10, [3.96, 4.46, 5.08]), (30, [19.0, 20.3, 21.9]), (100, [80.9, 84.1, 88.0])] {
        for (cell, printed) in table.rows[lines - 1][1..].iter().zip(printed) {
            assert_close(cell.number().unwrap(), printed, 2.5e-3);
        }
    }
    assert_eq!(json::report(&report)["sweep"]["series"], "goal");
    assert_mentions(&text::report(&report), &["0.5 %", "4.4612"]);
    assert_eq!(run(&report.link).sweep, report.sweep);
}

#[test]
fn one_server_waits_with_a_chance_equal_to_its_traffic() {
    let table = Table::of_report(&run("erlang-c?sweep=n:1:2&solve=a:wait_prob:0.1&series=goal:0.05,0.5"));
    assert_close(table.rows[0][1].number().unwrap(), 0.05, 1e-9);
    assert_close(table.rows[0][2].number().unwrap(), 0.5, 1e-9);
}

#[test]
fn goals_find_their_own_axis_and_need_a_search() {
    let axis = |query: &str| run(&format!("erlang-b?series=goal:0.01,0.02&{query}")).sweep.unwrap().input;
    assert_eq!([axis("solve=a:blocking:0.01"), axis("solve=n:blocking:0.01")], ["n", "a"]);
    assert_eq!(axis("calls=1/min&solve=n:blocking:0.01"), "calls");
    assert_mentions(&refusal("erlang-b?series=goal:0.01"), &["series=goal:0.01", "needs a search"]);
    assert_mentions(&refusal("erlang-b?solve=a:blocking:0.1&series=goal:2"), &["series=goal:2", "from 0 to 1"]);
}
