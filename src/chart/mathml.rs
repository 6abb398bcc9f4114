//! The small part of TeX that the calculators' formulas use, as MathML.
//!
//! A general converter would add more to the download than all the formulas do.

use super::escape;

const SYMBOLS: [(&str, &str); 22] = [
    ("alpha", "α"),
    ("beta", "β"),
    ("epsilon", "ε"),
    ("eta", "η"),
    ("theta", "θ"),
    ("kappa", "κ"),
    ("lambda", "λ"),
    ("mu", "μ"),
    ("pi", "π"),
    ("sigma", "σ"),
    ("tau", "τ"),
    ("phi", "φ"),
    ("psi", "ψ"),
    ("Delta", "Δ"),
    ("Phi", "Φ"),
    ("cdot", "⋅"),
    ("le", "≤"),
    ("ge", "≥"),
    ("approx", "≈"),
    ("propto", "∝"),
    ("lfloor", "⌊"),
    ("rfloor", "⌋"),
];

/// `tex` as a `<math>` element: in a line of text, or set apart with `display`.
///
/// A command that is not known becomes an `<merror>`.
pub fn markup(tex: &str, display: bool) -> String {
    format!("<math{}>{}</math>", if display { r#" displaystyle="true""# } else { "" }, Parser(tex).row())
}

struct Parser<'a>(&'a str);

fn tagged(tag: &str, inner: &str) -> String {
    format!("<{tag}>{inner}</{tag}>")
}

fn symbol(text: &str) -> String {
    match text {
        _ if text.starts_with(char::is_alphabetic) => tagged("mi", text),
        "(" | ")" | "{" | "}" | "⌊" | "⌋" => format!(r#"<mo stretchy="false">{text}</mo>"#),
        "/" => r#"<mo lspace="0" rspace="0">/</mo>"#.into(),
        _ => tagged("mo", &escape(&text.replace('-', "−").replace('*', "∗"))),
    }
}

impl<'a> Parser<'a> {
    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.0.split_at(length);
        self.0 = rest;
        taken
    }

    fn take_while(&mut self, keep: fn(char) -> bool) -> &'a str {
        self.take(self.0.find(|c| !keep(c)).unwrap_or(self.0.len()))
    }

    fn character(&mut self) -> &'a str {
        self.take(self.0.chars().next().map_or(0, char::len_utf8))
    }

    fn skip(&mut self, prefix: &str) -> bool {
        self.0 = self.0.trim_start();
        self.0.strip_prefix(prefix).map(|rest| self.0 = rest).is_some()
    }

    /// Everything up to the end of the current group.
    fn row(&mut self) -> String {
        let mut items = String::new();
        while !(self.skip("}") || self.skip(r"\right)") || self.0.is_empty()) {
            let has_limits = [r"\sum", r"\min", r"\max"].iter().any(|name| self.0.starts_with(name));
            let base = self.atom();
            let below = self.skip("_").then(|| self.atom());
            let above = self.skip("^").then(|| self.atom());
            let tags = if has_limits { ["munder", "mover", "munderover"] } else { ["msub", "msup", "msubsup"] };
            items += &match (below, above) {
                (None, None) => base,
                (Some(below), None) => tagged(tags[0], &(base + &below)),
                (None, Some(above)) => tagged(tags[1], &(base + &above)),
                (Some(below), Some(above)) => tagged(tags[2], &(base + &below + &above)),
            };
        }
        tagged("mrow", &items)
    }

    fn atom(&mut self) -> String {
        if self.skip("{") {
            self.row()
        } else if self.skip(r"\left(") {
            tagged("mrow", &format!("<mo>(</mo>{}<mo>)</mo>", self.row()))
        } else if self.skip("\\") {
            self.command()
        } else if self.0.starts_with(|c: char| c.is_ascii_digit()) {
            tagged("mn", self.take_while(|c| c.is_ascii_digit() || c == '.'))
        } else {
            symbol(self.character())
        }
    }

    fn command(&mut self) -> String {
        match self.take_while(|c| c.is_ascii_alphabetic()) {
            "" if self.skip(",") => r#"<mspace width="0.17em"></mspace>"#.into(),
            "" => symbol(self.character()),
            "quad" => r#"<mspace width="1em"></mspace>"#.into(),
            "frac" => tagged("mfrac", &(self.atom() + &self.atom())),
            "binom" => format!(
                r#"<mrow><mo>(</mo><mfrac linethickness="0">{}{}</mfrac><mo>)</mo></mrow>"#,
                self.atom(),
                self.atom()
            ),
            "sqrt" => tagged("msqrt", &self.atom()),
            "bar" => format!(r#"<mover accent="true">{}<mo>¯</mo></mover>"#, self.atom()),
            "sum" => tagged("mo", "∑"),
            name @ ("min" | "max" | "ln" | "exp") => {
                format!(r#"<mo lspace="0.1em" rspace="0.17em" movablelimits="false">{name}</mo>"#)
            }
            "text" => {
                self.skip("{");
                let words = self.take_while(|c| c != '}');
                self.skip("}");
                tagged("mtext", &escape(words))
            }
            name => SYMBOLS
                .iter()
                .find(|known| known.0 == name)
                .map_or_else(|| tagged("merror", name), |known| symbol(known.1)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn scripts_and_fractions_nest() {
        let expected = "<math><mrow><mfrac><mrow><msubsup><mi>a</mi><mn>1</mn><mi>β</mi></msubsup></mrow><mrow><mi>x</\
                        mi><mo>&lt;</mo><mn>2.5</mn></mrow></mfrac></mrow></math>";
        assert_eq!(markup(r"\frac{a_1^\beta}{x < 2.5}", false), expected);
    }
}
