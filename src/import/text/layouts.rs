//! Names for the columns of well-known files that have no header.

use super::grid::Content::{self, Numbers, Other, Times};
use crate::import::{ReadError, fail};

pub struct Layout {
    pub what: &'static str,
    /// Separated by commas.
    pub names: &'static str,
    /// Rows at the top that are not like the rest.
    pub skipped: usize,
}

/// The layout that these rows have, if it is a known one.
pub fn recognise(rows: &[Vec<String>], contents: &[Content]) -> Result<Option<Layout>, ReadError> {
    let cell = |row: usize, column: usize| rows.get(row).and_then(|row| row.get(column)).map_or("", String::as_str);
    let layout = |what, names, skipped| Ok(Some(Layout { what, names, skipped }));
    match contents {
        // Its first line holds the counters at the time of the second.
        [Numbers, Numbers, Numbers, Numbers, Numbers] if rows[0].len() == 3 && cell(0, 0) == cell(1, 0) => {
            layout("an MRTG log", "time,in (B/s),out (B/s),max in (B/s),max out (B/s)", 1)
        }
        [Times, Other, Numbers, Other, Numbers, Numbers, Times, Numbers, Numbers, ..] => {
            layout("iperf’s CSV", "written,source,source port,destination,destination port,id,interval,bytes,bit/s", 0)
        }
        [Other, Other, _, Times, Other, Numbers, Numbers, ..] if cell(0, 3).starts_with('[') => {
            layout("a web server’s log", "client,identity,user,time,request,status,bytes", 0)
        }
        _ if rows.iter().take(20).any(|row| row.iter().any(|cell| cell == ">") && row.contains(&"length".into())) => {
            fail(
                "The file is tcpdump’s text, whose lengths leave out the headers. Save a capture with tcpdump -w \
                 FILE, and give that.",
            )
        }
        _ => Ok(None),
    }
}
