//! Reading and writing links.

use headroom::calculators::ALL;
use headroom::calculators::description::{Input, Kind, Range, Unit, Value, Values};
use headroom::study::quantity;
use headroom::study::{Axis, Family, Link, Request, Target, Theme, View};
use proptest::prelude::*;
use proptest::sample::{Index, select};

use crate::support::*;

#[test]
fn a_refusal_names_the_key_the_value_and_the_rule() {
    for (query, phrases) in [
        ("n=-3", ["n=-3", "whole number from 0"]),
        ("ap=abc", ["ap=abc", "must be a number"]),
        ("n=30&l=31", ["l=31", "at most n, which is 30"]),
        ("n=1e12", ["n=1e12", "10000000"]),
        ("n=501&r=1", ["n=501", "at most 500"]),
        ("n=2.5", ["n=2.5", "whole number"]),
        ("as=1,500", ["as=1,500", "ambiguous"]),
        ("n=30&ap=", ["ap=", "missing"]),
        ("n=30&hold_r", ["hold_r", "cut off"]),
        ("sweep=l:5", ["sweep=l:5", "cut off"]),
        ("sweep=ap:0:5:log", ["sweep=", "above 0"]),
        ("plot=bs,b", ["plot=bs,b", "one of bs"]),
        ("solve=n:bs:2", ["solve=n:bs:2", "from 0 to 1"]),
        ("sweep=n:1:9&solve=n:bs:0.1", ["solve=", "must differ"]),
        ("sim=1e9", ["sim=1e9", "0 to 100"]),
        ("series=n:1,2,3,4,5,6,7,8,9", ["series=", "at most 8"]),
        ("v=2", ["v=2", "version 1"]),
        ("holding=odd", ["holding=odd", "exponential"]),
    ] {
        assert_mentions(&refusal(&format!("cognitive-voip?{query}")), &phrases);
    }
    assert_mentions(&refusal("cognitive-vo"), &["cognitive-vo", "cut off from cognitive-voip"]);
    assert_mentions(&refusal("nonsense?n=3"), &["nonsense", "unknown calculator", "erlang-b"]);
}

#[test]
fn one_bad_value_leaves_the_others_as_they_were() {
    let (request, problems) = Request::read(&Link::parse("cognitive-voip?n=-3&ap=12&as=x")).unwrap();
    assert_eq!(problems.iter().map(|problem| problem.key.as_str()).collect::<Vec<_>>(), ["n", "as"]);
    assert_eq!(request.values.number("ap"), 12.0);
}

#[test]
fn what_is_ignored_or_assumed_gets_a_notice() {
    assert_mentions(&notes(&run("erlang-b?n=5&colour=red")), &["colour=red", "unknown key"]);
    assert_mentions(&notes(&run("erlang-b?n=5&n=6")), &["n=5", "again"]);
    assert_mentions(&notes(&run("cognitive-voip?v=1&n=30&ap=1")), &["ends without as, r"]);
}

#[test]
fn a_link_can_come_in_any_wrapping() {
    let bare = Request::parse("erlang-b?n=5&a=2.5").unwrap();
    for text in [
        "https://example.org/a/index.html?x=1#/erlang-b?n=5&a=2.5",
        " #/erlang-b/?n=5&amp;a=2%2C5 ",
        "/erlang-b?n=+5&a=25e-1&",
    ] {
        assert_eq!(Request::parse(text), Ok(bare.clone()), "{text}");
    }
}

/// Any double in an input's range, evenly by its bits, so that every magnitude is tried.
fn number(input: &Input, pick: u64) -> f64 {
    let least = input.least.to_bits();
    let most = input.most.to_bits();
    if input.is_whole() {
        input.least + (pick % (input.most - input.least + 1.0) as u64) as f64
    } else {
        f64::from_bits(least + pick % (most - least + 1))
    }
}

fn value(input: &Input, pick: u64, text: &str) -> Value {
    match input.kind {
        _ if pick.is_multiple_of(3) => input.default(),
        Kind::Choice(choices) => Value::Word(choices[pick as usize % choices.len()].0.into()),
        Kind::Text if input.rule().contains("between rows") => input.default(),
        Kind::Text => Value::Word(format!("<{text}>")),
        _ => Value::Number(number(input, pick)),
    }
}

fn is_valid(values: &Values) -> bool {
    Request::parse(&Request { values: values.clone(), view: View::default(), notices: Vec::new() }.link().to_string())
        .is_ok()
}

prop_compose! {
    fn requests()(
        calculator in select(ALL),
        picks in any::<[u64; 32]>(),
        indices in any::<[Index; 3]>(),
        flags in any::<[bool; 12]>(),
        text in "\\PC{1,30}|[&=#%+?:,\n ]{1,9}",
        seed in 0_u64..1 << 53,
        target in 0.0..=1.0,
        effort in 0.0..=100.0,
    ) -> Request {
        let mut values = Values::defaults(calculator);
        let mut pin = Values::defaults(calculator);
        for (input, pick) in calculator.inputs.iter().zip(picks) {
            values.set(input.name, value(input, pick, &text));
            if input.kind != Kind::Text {
                pin.set(input.name, value(input, pick / 7, &text));
            }
        }
        values.seed = seed;
        let mut numeric: Vec<&Input> = calculator.inputs.iter().filter(|input| input.is_numeric()).collect();
        let [swept, solved, varied] =
            indices.map(|index| (!numeric.is_empty()).then(|| numeric.remove(index.index(numeric.len()))));
        let output = indices[0].get(calculator.outputs).name;
        let axis = swept.map(|input| Axis {
            input: input.name,
            range: Range { from: number(input, picks[30]), to: input.most, log: flags[0] },
        });
        let view = View {
            sweep: axis.filter(|axis| flags[1] && axis.range.from > 0.0 && axis.range.from < axis.range.to),
            series: varied.filter(|_| flags[2]).map(|input| Family {
                input: input.name,
                values: vec![Value::Number(input.most), Value::Number(input.least)],
            }),
            plot: flags[3].then(|| vec![output]),
            log_scale: flags[4].then_some(flags[0]),
            solve: solved.filter(|_| flags[5]).map(|input| Target { input: input.name, output, value: target }),
            effort: if flags[6] { effort } else { 0.0 },
            pin: Some(pin).filter(|pin| flags[7] && is_valid(pin)),
            embed: flags[8],
            show: flags[9].then(|| numeric.iter().map(|input| input.name).collect()),
            title: flags[10].then_some(text),
            theme: flags[11].then_some(if flags[0] { Theme::Dark } else { Theme::Light }),
        };
        Request { values, view, notices: Vec::new() }
    }
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn any_request_survives_its_link_bit_for_bit(request in requests()) {
        let text = request.link().to_string();
        prop_assert!(text.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-._:,;/%?&=".contains(&byte)));
        // No value is NaN or a negative zero, so equal numbers have equal bits.
        prop_assert_eq!(Request::read(&Link::parse(&format!("index.html#/{text}")))?.0, request);
    }

    #[test]
    fn a_fields_text_reads_back_exactly(
        bits in 0..f64::MAX.to_bits(),
        power in -14..16,
        unit in select(&[Unit::Seconds, Unit::BitRate, Unit::Bytes, Unit::Watts, Unit::Hertz, Unit::Bits][..]),
    ) {
        for value in [f64::from_bits(bits), (bits % 100_000) as f64 * 10.0_f64.powi(power)] {
            prop_assert_eq!(quantity::parse(&quantity::field_text(value, unit), unit), Ok(value));
        }
    }
}
