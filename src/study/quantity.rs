//! Values as people type them: `1e-6`, `1.5%`, `0,015`, `1 500`, `22 Mb/s`, `20 dBm`.

use crate::calculators::description::{Input, Kind, Problem, Unit, Value, format};

/// Why text is not a quantity.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Unreadable {
    NotANumber,
    /// A comma before exactly three digits; holds the two readings.
    Ambiguous(String, String),
    WrongUnit(String),
}

impl Unreadable {
    /// What to tell the user, after `expected` has said what the value must be.
    pub fn explain(&self, expected: &str) -> String {
        match self {
            Self::NotANumber => expected.into(),
            Self::Ambiguous(thousands, decimal) => {
                format!("the comma is ambiguous; write {thousands} or {decimal}")
            }
            Self::WrongUnit(unit) => format!(
                "{expected}; “{}” is not one of its units",
                unit.chars().take(20).collect::<String>()
            ),
        }
    }
}

/// The value of `text` in the base `unit`.
pub fn parse(text: &str, unit: Unit) -> Result<f64, Unreadable> {
    let text: String = text
        .chars()
        .filter(|c| !c.is_whitespace() && !"_'’".contains(*c))
        .map(|c| if "−–".contains(c) { '-' } else { c })
        .collect();
    let digits_end = |text: &str, also: &str| {
        text.find(|c: char| !c.is_ascii_digit() && !also.contains(c))
            .unwrap_or(text.len())
    };
    let (mantissa, mut suffix) = text.split_at(digits_end(&text, ".,+-"));
    let mut exponent: i32 = 0;
    if let Some(rest) = suffix
        .strip_prefix(['e', 'E'])
        .filter(|rest| !rest.starts_with(|c: char| c.is_ascii_alphabetic()))
    {
        let (power, after) = rest.split_at(digits_end(rest, "+-"));
        (exponent, suffix) = (
            power
                .parse::<i16>()
                .map_err(|_| Unreadable::NotANumber)?
                .into(),
            after,
        );
    }
    let mantissa = with_decimal_point(mantissa)?;
    // A prefix goes into the exponent, so that 352 ms is the same double as 0.352.
    let scaled = |power: i32| {
        format!("{mantissa}e{}", exponent + power)
            .parse::<f64>()
            .map_err(|_| Unreadable::NotANumber)
    };
    let plain = scaled(0)?;
    let value = match (unit, suffix.to_ascii_lowercase().as_str()) {
        (_, "") => plain,
        (Unit::Probability, "%") => scaled(-2)?,
        (Unit::Watts, "dbm") | (Unit::Named("W/Hz"), "dbm/hz") => {
            10.0_f64.powf((plain - 30.0) / 10.0)
        }
        (Unit::Watts, "dbw") => 10.0_f64.powf(plain / 10.0),
        (Unit::Seconds, "min") => 60.0 * plain,
        (Unit::Seconds, "h") => 3600.0 * plain,
        (Unit::PerSecond, "/min") => plain / 60.0,
        (Unit::PerSecond, "/h") => plain / 3600.0,
        _ => {
            let (power, factor) =
                prefixed_unit(suffix, unit).ok_or_else(|| Unreadable::WrongUnit(suffix.into()))?;
            scaled(power)? * factor
        }
    };
    let vanished = value == 0.0 && mantissa.contains(|c| ('1'..='9').contains(&c));
    if value.is_finite() && !vanished {
        Ok(value + 0.0)
    } else {
        Err(Unreadable::NotANumber)
    }
}

/// Removes grouping marks, and makes the decimal mark a point.
fn with_decimal_point(mantissa: &str) -> Result<String, Unreadable> {
    let Some(last) = mantissa.rfind(['.', ',']) else {
        return Ok(mantissa.into());
    };
    let mark = &mantissa[last..=last];
    let (whole, fraction) = if mantissa.matches(mark).count() > 1 {
        (mantissa, "0")
    } else {
        (&mantissa[..last], &mantissa[last + 1..])
    };
    let groups: Vec<&str> = whole.split(['.', ',']).collect();
    let lead = groups[0].trim_start_matches(['+', '-']);
    let could_group = (1..=3).contains(&lead.len()) && !lead.starts_with('0');
    if groups.len() == 1 && mark == "," && fraction.len() == 3 && could_group {
        return Err(Unreadable::Ambiguous(
            format!("{whole}{fraction}"),
            format!("{whole}.{fraction}"),
        ));
    }
    if groups.len() > 1
        && (!could_group
            || groups[1..].iter().any(|group| group.len() != 3)
            || (whole.contains('.') && whole.contains(',')))
    {
        return Err(Unreadable::NotANumber);
    }
    Ok(format!("{}.{fraction}", groups.concat()))
}

/// The power of ten, and any other factor, that a suffix stands for.
fn prefixed_unit(suffix: &str, unit: Unit) -> Option<(i32, f64)> {
    let factor = |name: &str| {
        let lower = name.to_ascii_lowercase();
        let names: &[&str] = match (unit, name) {
            (Unit::Bits, "B") | (Unit::BitRate, "B/s" | "Bps") => return Some(8.0),
            (Unit::Seconds, _) => &["sec", "seconds"],
            (Unit::Erlangs, _) => &["erlang", "erlangs"],
            (Unit::PerSecond, _) => &["/s", "hz"],
            (Unit::Bits, _) => &["b", "bits"],
            (Unit::Bytes, _) => &["byte", "bytes"],
            (Unit::BitRate, _) => &["b/s", "bps", "bits/s", "bit"],
            (Unit::Named("packets/s"), _) => &["/s", "p/s", "pps"],
            _ => &[],
        };
        (names.contains(&lower.as_str()) || lower == unit.symbol().to_ascii_lowercase())
            .then_some(1.0)
    };
    if let Some(factor) = factor(suffix) {
        return Some((0, factor));
    }
    let mut letters = suffix.chars();
    // There are no millibits, so "mbps" is what its writer meant.
    let counts_data = matches!(unit, Unit::Bits | Unit::Bytes | Unit::BitRate);
    let power = match letters.next()? {
        'p' => -12,
        'n' => -9,
        'u' | 'µ' | 'μ' => -6,
        'm' if !counts_data && letters.as_str() != "hz" => -3,
        'k' | 'K' => 3,
        'M' | 'm' => 6,
        'G' | 'g' => 9,
        'T' => 12,
        _ => return None,
    };
    match letters.as_str() {
        "" => {
            (power > 0 && !suffix.starts_with('m') && unit != Unit::Seconds).then_some((power, 1.0))
        }
        rest if counts_data && power > 0 && rest.starts_with('i') => {
            Some((0, 1024.0_f64.powi(power / 3) * factor(&rest[1..])?))
        }
        rest => Some((power, factor(rest)?)),
    }
}

/// The value that `text` gives an input, or the rule that it breaks.
pub fn read(input: &Input, text: &str) -> Result<Value, String> {
    let expected = || format!("{} must be {}", input.label, input.rule());
    let word = text.trim();
    if input
        .absent
        .is_some_and(|absent| ["", "none", absent].contains(&word))
    {
        return Ok(Value::Absent);
    }
    match input.kind {
        Kind::Text if word.chars().count() <= 200 => Ok(Value::Word(word.into())),
        Kind::Text => Err(expected()),
        Kind::Choice(choices) => choices
            .iter()
            .find(|choice| choice.0.eq_ignore_ascii_case(word))
            .map(|choice| Value::Word(choice.0.into()))
            .ok_or_else(expected),
        _ if word.is_empty() => Err(format!("the value is missing; {}", expected())),
        _ => {
            let value = parse(text, input.unit).map_err(|error| error.explain(&expected()))?;
            let fits = (input.least..=input.most).contains(&value)
                && (!input.is_whole() || value.fract() == 0.0);
            if fits {
                Ok(Value::Number(value))
            } else {
                Err(expected())
            }
        }
    }
}

/// As [`read`], with the error as a problem of that input.
pub fn read_input(input: &Input, text: &str) -> Result<Value, Problem> {
    read(input, text).map_err(|rule| Problem::new(input.name, text, &rule))
}

/// A number for a field: with a prefixed unit where that is shorter to read. It reads back exactly.
pub fn field_text(value: f64, unit: Unit) -> String {
    let (prefix, power) = format::prefix(value, unit);
    if power == 0 || (0.01..1e4).contains(&value) {
        return format::exact(value);
    }
    let (digits, exponent) = format::scientific(value);
    let mut digits = format!("{:0<3}", digits.replace('.', ""));
    digits.insert((exponent - power + 1) as usize, '.');
    format!(
        "{} {prefix}{}",
        digits.trim_end_matches('0').trim_end_matches('.'),
        unit.symbol()
    )
}
