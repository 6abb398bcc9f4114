//! Markdown for the generated pages.

/// A table. Cells may hold any text.
pub fn table(header: &[&str], rows: &[Vec<String>]) -> String {
    let line = |cells: Vec<String>| format!("| {} |\n", cells.join(" | "));
    let rows = rows.iter().map(|row| line(row.iter().map(|cell| cell.replace('|', "\\|")).collect()));
    line(header.iter().map(|name| (*name).into()).collect())
        + &line(vec!["---".into(); header.len()])
        + &rows.collect::<String>()
}
