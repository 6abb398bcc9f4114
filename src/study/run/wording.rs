//! The numbers of an exercise in words. Unlike a result, a given number keeps all its digits.

use crate::description::{Goal, Input, Kind, Requirement, Unit, Value, Values, format, quantity};
use crate::study::link::view::View;
use crate::study::report::Report;

fn digits(number: f64) -> String {
    format::to_digits(format::rounded(number, 8), 8)
}

/// In the unit in which it is roundest.
fn amount(number: f64, unit: Unit, is_hourly: bool) -> String {
    let is_round = |number: f64| format::rounded(number, 5) == format::rounded(number, 11);
    match unit {
        Unit::Probability if number >= 1e-5 => format!("{}\u{a0}%", digits(100.0 * number)),
        Unit::PerSecond => {
            let periods = [(1.0, "a second"), (60.0, "a minute"), (3600.0, "an hour")];
            let periods = &periods[if is_hourly { 2 } else { 0 }..];
            let (length, name) = periods.iter().find(|period| is_round(number * period.0)).unwrap_or(&periods[0]);
            format!("{} {name}", digits(number * length))
        }
        Unit::Seconds if number >= 7200.0 && number % 1800.0 == 0.0 => format!("{} hours", digits(number / 3600.0)),
        Unit::Seconds if number >= 120.0 && number % 30.0 == 0.0 => format!("{} minutes", digits(number / 60.0)),
        _ if unit.symbol().is_empty() => digits(number),
        _ => {
            let (prefix, power) = format::prefix(number, unit);
            format!("{}\u{a0}{prefix}{}", digits(number / 10.0_f64.powi(power)), unit.symbol())
        }
    }
}

pub fn value(input: &Input, value: &Value) -> String {
    match (input.kind, value) {
        (Kind::Flag, Value::Number(flag)) => if *flag == 0.0 { "no" } else { "yes" }.into(),
        (Kind::Choice(choices), Value::Word(word)) => {
            choices.iter().find(|choice| choice.0 == word).map_or("", |choice| choice.1).into()
        }
        (_, Value::Number(number)) => amount(*number, input.unit, input.is_hourly()),
        (_, Value::Word(word)) if input.is_matrix() => format!("[{}]", word.replace(',', ", ").replace(';', "; ")),
        _ => input.display(value),
    }
}

/// How many base units make one of the unit that `text` begins with, if it begins with one.
fn unit_at_start(text: &str, unit: Unit) -> Option<f64> {
    let clause = text.split([',', '.', ';', ':', '?', '!', ')', '{', '\n']).next()?;
    let words: Vec<_> = clause.trim_start_matches('-').split_whitespace().take(5).collect();
    let scale = |count: usize| {
        let phrase = words[..count].join(" ");
        let read = |number: &str, unit| quantity::parse(&format!("{number} {phrase}"), unit).ok();
        // What a bare number also takes is no unit, and decibels do not scale.
        let is_unit = read("1", Unit::None).is_none() && !phrase.contains(|c: char| c.is_ascii_digit());
        read("1", unit).filter(|one| is_unit && read("2", unit) == Some(2.0 * one))
    };
    (1..=words.len()).rev().find_map(scale)
}

/// `text` with each `{INPUT}` filled in: with its unit, or in the unit that the text goes on with.
pub fn filled(text: &str, values: &Values) -> String {
    let mut pieces = text.split('{');
    let mut filled = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let named = piece.split_once('}').and_then(|(name, rest)| Some((values.calculator.input(name)?, rest)));
        let Some((input, rest)) = named else {
            filled += &format!("{{{piece}");
            continue;
        };
        filled += &match (values.optional(input.name), unit_at_start(rest, input.unit)) {
            (Some(number), Some(scale)) => digits(number / scale),
            _ => value(input, values.get(input.name)),
        };
        filled += rest;
    }
    filled
}

/// What the search finds: "the smallest value of “Channels” at which ...".
pub fn search(values: &Values, view: &View, report: &Report) -> Option<String> {
    let aim = view.aim(&values.later)?;
    let input = values.calculator.input(aim.input)?;
    let found = values.optional(aim.input)?;
    let condition = |target: &Requirement| {
        let output = values.calculator.output(target.output)?;
        let side = if output.goal == Goal::AtMost { "at most" } else { "at least" };
        Some(format!(
            "“{}” is {side} {}",
            values.label(output.label, output.cell()),
            amount(target.value, output.unit, false)
        ))
    };
    let conditions = format::list(&aim.targets.iter().filter_map(condition).collect::<Vec<_>>());
    let label = values.label(input.label, input.cell());
    let stretches = &report.ranges.as_ref()?.met;
    let is_at = |end: f64| (end - found).abs() <= 1e-6 * found.abs();
    let own = stretches.iter().position(|stretch| is_at(stretch.from) || is_at(stretch.to));
    Some(match own {
        Some(0) if is_at(stretches[0].from) => format!("the smallest value of “{label}” at which {conditions}"),
        Some(last) if last + 1 == stretches.len() && is_at(stretches[last].to) => {
            format!("the largest value of “{label}” at which {conditions}")
        }
        Some(own) if is_at(stretches[own].from) => {
            let floor = amount(format::rounded(stretches[own - 1].to, 6), input.unit, input.is_hourly());
            format!("the smallest value of “{label}”, clear above {floor}, at which {conditions}")
        }
        Some(own) => {
            let ceiling = amount(format::rounded(stretches[own + 1].from, 6), input.unit, input.is_hourly());
            format!("the largest value of “{label}”, clear below {ceiling}, at which {conditions}")
        }
        None => format!("the value of “{label}” at which it just holds that {conditions}"),
    })
}
