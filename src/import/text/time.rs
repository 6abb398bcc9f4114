//! Dates and clock times as tables write them.

use chrono::NaiveDate;

use crate::import::MAX_TIME;

pub const SECOND: i64 = 1_000_000_000;
pub const DAY: i64 = 86_400 * SECOND;

/// A date, a time of day, or both.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stamp {
    /// Since 1970 in UTC, or since midnight if there is no date.
    pub nanoseconds: i64,
    pub has_date: bool,
    pub has_clock: bool,
}

/// Reads a cell. `day_first` settles dates such as 01/02/2024.
pub fn parse(cell: &str, day_first: bool) -> Option<Stamp> {
    let cell = cell.trim_start_matches(['\'', '=']).trim_matches('"');
    let Some(colon) = cell.find(':') else {
        return parse_compact(cell).or_else(|| stamp(Some(days(cell, day_first)?), None));
    };
    let (date, rest) = cell.split_at(cell[..colon].trim_end_matches(|c: char| c.is_ascii_digit()).len());
    let (clock, suffix) =
        rest.split_at(rest.find(|c: char| !c.is_ascii_digit() && !":.,".contains(c)).unwrap_or(rest.len()));
    let mut clock = clock_time(clock)?;
    let mut date = date.trim_end_matches('T').to_owned();
    let words = suffix.to_ascii_lowercase().replace('.', "").replace('+', " +").replace('-', " -");
    for word in words.split_whitespace() {
        let digits = word.get(1..).unwrap_or_default().replace(':', "");
        match word.as_bytes() {
            b"am" | b"pm" => clock = clock % (DAY / 2) + if word == "pm" { DAY / 2 } else { 0 },
            [sign @ (b'+' | b'-'), ..] => {
                let offset: i64 = digits.parse::<u16>().ok()?.into();
                let minutes = if digits.len() > 2 { offset / 100 * 60 + offset % 100 } else { offset * 60 };
                clock -= minutes * 60 * SECOND * if *sign == b'+' { 1 } else { -1 };
            }
            // The year comes last in the C library's format.
            [b'1' | b'2', _, _, _] => date = format!("{date} {word}"),
            zone if zone.len() <= 5 && zone.iter().all(u8::is_ascii_alphabetic) => {}
            _ => return None,
        }
    }
    stamp(if date.trim().is_empty() { None } else { Some(days(&date, day_first)?) }, Some(clock))
}

fn stamp(days: Option<i64>, clock: Option<i64>) -> Option<Stamp> {
    let nanoseconds = days.unwrap_or(0).checked_mul(DAY)?.checked_add(clock.unwrap_or(0))?;
    (nanoseconds.abs() < MAX_TIME).then_some(Stamp {
        nanoseconds,
        has_date: days.is_some(),
        has_clock: clock.is_some(),
    })
}

/// ISO 8601's basic form, 20240102T030405.
fn parse_compact(cell: &str) -> Option<Stamp> {
    let (date, clock) =
        cell.split_once('T').filter(|(date, clock)| date.len() == 8 && clock.len() >= 6 && cell.is_ascii())?;
    parse(
        &format!("{}-{}-{} {}:{}:{}", &date[..4], &date[4..6], &date[6..], &clock[..2], &clock[2..4], &clock[4..]),
        false,
    )
}

fn clock_time(text: &str) -> Option<i64> {
    let parts: Vec<&str> = text.split(':').collect();
    let (hours, minutes, seconds) = match parts[..] {
        [hours, minutes, seconds] => (hours, minutes, seconds),
        [minutes, seconds] if seconds.contains(['.', ',']) => ("0", minutes, seconds),
        [hours, minutes] => (hours, minutes, "0"),
        _ => return None,
    };
    let hours = i64::from(hours.parse::<u16>().ok()?);
    let minutes = i64::from(minutes.parse::<u8>().ok()?);
    let seconds: f64 = seconds.replace(',', ".").parse().ok()?;
    (minutes < 60 && seconds < 61.0).then(|| (hours * 60 + minutes) * 60 * SECOND + (seconds * 1e9).round() as i64)
}

/// Days since 1970.
fn days(text: &str, day_first: bool) -> Option<i64> {
    const MONTHS: [&str; 12] = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];
    const WEEKDAYS: [&str; 7] = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];
    let mut numbers = Vec::with_capacity(3);
    let mut named = None;
    for token in
        text.split([' ', '-', '/', '.', ',', '\u{a0}', '\u{202f}', '年', '月', '日']).filter(|token| !token.is_empty())
    {
        let among = |names: &[&str]| {
            names.iter().position(|name| token.get(..3).is_some_and(|start| start.eq_ignore_ascii_case(name)))
        };
        if let Ok(number) = token.parse::<u16>() {
            numbers.push((i64::from(number), token.len()));
        } else if let Some(month) = among(&MONTHS) {
            named = Some(month as i64 + 1);
        } else {
            among(&WEEKDAYS)?;
        }
    }
    let (year, month, day) = match (named, &numbers[..]) {
        (Some(month), &[(year, 4), (day, _)] | &[(day, _), (year, 2 | 4)]) => (year, month, day),
        (None, _) if !text.contains(['-', '/', '.', '年']) => return None,
        (None, &[(year, 4), (month, _), (day, _)]) => (year, month, day),
        (None, &[(first, _), (second, _), (year, 2 | 4)]) => {
            if day_first {
                (year, second, first)
            } else {
                (year, first, second)
            }
        }
        _ => return None,
    };
    let year = year
        + if year < 70 {
            2000
        } else if year < 100 {
            1900
        } else {
            0
        };
    let date = NaiveDate::from_ymd_opt(year as i32, month as u32, day as u32)?;
    Some(date.to_epoch_days().into())
}

/// Whether a cell is a date or a time under either order of day and month.
pub fn is_time(cell: &str) -> bool {
    parse(cell, true).or_else(|| parse(cell, false)).is_some()
}
