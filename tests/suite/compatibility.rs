//! Links of format version 1 keep opening, and keep their meaning.
//!
//! `tests/links-v1.json` records what each link gave when the format was released. It guards
//! against change, and is no evidence of correctness. Rows may be added; one may be altered only
//! to correct a wrong result.

use headroom::study::export::json;
use serde_json::Value;

use crate::support::*;

/// Whether everything in `recorded` is still in `found`. New keys are fine.
fn assert_kept(found: &Value, recorded: &Value, path: &str) {
    match (found, recorded) {
        (Value::Object(found), Value::Object(recorded)) => {
            recorded.iter().for_each(|(key, value)| {
                assert_kept(
                    found.get(key).unwrap_or_else(|| panic!("{path}.{key} is gone")),
                    value,
                    &format!("{path}.{key}"),
                )
            });
        }
        (Value::Array(found), Value::Array(recorded)) => {
            assert_eq!(found.len(), recorded.len(), "{path}");
            found.iter().zip(recorded).for_each(|(found, recorded)| assert_kept(found, recorded, path));
        }
        (Value::Number(found), Value::Number(recorded)) => {
            let found = found.as_f64().unwrap();
            let recorded = recorded.as_f64().unwrap();
            assert!((found - recorded).abs() <= 1e-6 * recorded.abs(), "{path} was {recorded}, and is {found}");
        }
        _ => assert_eq!(found, recorded, "{path}"),
    }
}

#[test]
fn version_one_links_give_their_recorded_reports() {
    let rows: Vec<Value> = serde_json::from_str(include_str!("../links-v1.json")).unwrap();
    for row in &rows {
        let link = row["link"].as_str().unwrap();
        let report = run(link);
        assert!(!notes(&report).contains("ignored"), "{link}");
        assert_kept(&json::report(&report), &row["report"], link);
    }
    // A bare id records the defaults, which are part of the format.
    assert!(headroom::calculators::ALL.iter().all(|calculator| rows.iter().any(|row| row["link"] == calculator.id)));
}
