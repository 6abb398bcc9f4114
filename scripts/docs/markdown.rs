//! Markdown for the generated pages.

/// A table. Cells may hold any text.
pub fn table(header: &[&str], rows: &[Vec<String>]) -> String {
    let line = |cells: Vec<String>| format!("| {} |\n", cells.join(" | "));
    let rows = rows.iter().map(|row| line(row.iter().map(|cell| cell.replace('|', "\\|")).collect()));
    line(header.iter().map(|name| (*name).into()).collect())
        + &line(vec!["---".into(); header.len()])
        + &rows.collect::<String>()
}

/// Puts `text` between the marks `<!-- name -->` and `<!-- end -->` of a page.
#[allow(dead_code, reason = "the manual's generator writes whole pages")]
pub fn replace_block(path: &str, name: &str, text: &str) -> std::io::Result<()> {
    let page = std::fs::read_to_string(path)?;
    let mark = format!("<!-- {name} -->\n");
    let (before, rest) = page.split_once(&mark).unwrap_or_else(|| panic!("{path} has no {mark}"));
    let end = rest.find("<!-- end -->").unwrap_or_else(|| panic!("{mark} has no end in {path}"));
    std::fs::write(path, format!("{before}{mark}{text}{}", &rest[end..]))
}
