//! Numbers as tables write them.

/// Whether a cell stands for a missing value.
pub fn is_missing(cell: &str) -> bool {
    const WORDS: [&str; 11] = ["", "-", "–", "—", "?", "na", "n/a", "#n/a", "nan", "null", "none"];
    WORDS.iter().chain(&["undefined", "\\n", "--"]).any(|word| cell.eq_ignore_ascii_case(word))
}

/// The value of a cell whose decimal mark is `decimal`. Other marks may group the digits in
/// threes, and a unit such as kB or MiB/s may follow.
pub fn parse(cell: &str, decimal: char) -> Option<f64> {
    let plain = (decimal == '.').then(|| cell.parse::<f64>().ok()).flatten();
    plain.or_else(|| parse_dressed(cell, decimal)).filter(|value| value.abs() < 1e150)
}

/// Whether a cell is a number under either decimal mark.
pub fn is_number(cell: &str) -> bool {
    parse(cell, '.').or_else(|| parse(cell, ',')).is_some()
}

fn parse_dressed(cell: &str, decimal: char) -> Option<f64> {
    // Spreadsheets keep a number as text with a leading apostrophe, or as ="123".
    let cell = cell.trim_start_matches(['\'', '=']).trim_matches('"').chars().map(narrow).collect::<String>();
    let (digits, unit) = cell.split_at(cell.rfind(|c: char| c.is_ascii_digit())? + 1);
    let (whole, fraction) = digits.split_once(decimal).unwrap_or((digits, "0"));
    let (sign, whole) = whole.strip_prefix('-').map_or(("", whole.trim_start_matches('+')), |rest| ("-", rest));
    let groups: Vec<&str> = whole.split(['.', ',', ' ', '\'', '’', '_', '\u{a0}', '\u{202f}', '\u{2009}']).collect();
    if let [first, middle @ .., last] = &groups[..] {
        // Two digits in the middle groups is the Indian style.
        let grouped = (1..=3).contains(&first.len())
            && middle.iter().all(|group| matches!(group.len(), 2 | 3))
            && last.len() == 3;
        if !grouped || first.starts_with('0') || (middle.iter().any(|group| group.len() == 2) && !whole.contains(',')) {
            return None;
        }
    }
    let whole = groups.concat();
    let text = if digits.contains(decimal) { format!("{sign}{whole}.{fraction}") } else { format!("{sign}{whole}") };
    Some(text.parse::<f64>().ok()? * multiplier(unit.trim())?)
}

/// The ASCII form of a full-width character or a true minus sign.
fn narrow(c: char) -> char {
    match c {
        '−' => '-',
        '！'..='～' => char::from_u32(c as u32 - 0xfee0).unwrap_or(c),
        _ => c,
    }
}

fn multiplier(unit: &str) -> Option<f64> {
    const UNITS: [&str; 12] = ["", "b", "bit", "bits", "byte", "bytes", "bps", "p", "pps", "pkts", "packets", "%"];
    let unit = unit.to_ascii_lowercase();
    let unit = unit.trim_end_matches("/s");
    let Some(power) = unit.chars().next().and_then(|prefix| "kmgt".find(prefix)) else {
        return UNITS.contains(&unit).then_some(1.0);
    };
    let (base, rest) = unit[1..].strip_prefix('i').map_or((1000.0_f64, &unit[1..]), |rest| (1024.0, rest));
    UNITS.contains(&rest).then(|| base.powi(power as i32 + 1))
}

/// The decimal mark that these cells prove, by being readable with it and not with the other.
pub fn proven_mark<'a>(cells: impl Iterator<Item = &'a str>) -> Option<char> {
    let lead: i64 =
        cells.map(|cell| i64::from(parse(cell, '.').is_some()) - i64::from(parse(cell, ',').is_some())).sum();
    (lead != 0).then_some(if lead > 0 { '.' } else { ',' })
}
