//! The links in the manual.

use std::fs;

use headroom::study::Request;

#[test]
fn every_link_to_a_calculator_is_whole_and_valid() {
    let mut count = 0;
    for folder in ["docs", "docs/calculators"] {
        let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
        for path in paths.filter(|path| path.extension().is_some_and(|ending| ending == "md")) {
            for rest in fs::read_to_string(&path).unwrap().split("](http://127.0.0.1:8080/#/").skip(1) {
                let link = rest.split(')').next().unwrap();
                assert!(!link.contains([' ', '(']), "{link} is cut short in {path:?}");
                let request = Request::parse(link).unwrap_or_else(|refusal| panic!("{link}: {refusal}"));
                assert!(request.notices.is_empty(), "{link}");
                count += 1;
            }
        }
    }
    assert!(count > 100);
}
