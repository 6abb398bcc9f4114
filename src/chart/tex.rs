//! TeX to MathML. `build.rs` shares this file, so it uses nothing else of the crate.

use math_core::{LatexToMathML, MathCoreConfig, MathDisplay};

/// What goes inside the `<math>` element, or why `tex` cannot be read.
pub fn convert(tex: &str) -> Result<String, String> {
    let converter = LatexToMathML::new(MathCoreConfig::default()).map_err(|(error, ..)| error.to_string())?;
    // The slots of a step in the working become text, which is easy to find again.
    let tex = (1..=9).fold(tex.to_owned(), |tex, slot| tex.replace(&format!("#{slot}"), &format!(r"\text{{@{slot}}}")));
    let markup = converter.convert_with_local_counter(&tex, MathDisplay::Inline).map_err(|error| error.to_string())?;
    let inner = markup.trim_start_matches("<math>").trim_end_matches("</math>");
    // A strict content security policy refuses style attributes, and these only fine-tune the spacing.
    let mut pieces = inner.split(" style=\"");
    let first = pieces.next().unwrap_or_default();
    let rest: String = pieces.map(|piece| piece.split_once('"').map_or(piece, |(_, after)| after)).collect();
    Ok(format!("{first}{rest}"))
}
