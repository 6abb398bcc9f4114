//! Moodle's plain-text format.

use super::{Quiz, decimal};

fn escaped(text: &str) -> String {
    let mut escaped = String::new();
    for character in text.chars() {
        if "\\~=#{}:".contains(character) {
            escaped.push('\\');
        }
        escaped.push(character);
    }
    escaped
}

impl Quiz {
    /// In the GIFT format.
    pub fn gift(&self, site: Option<&str>) -> String {
        let mut text = String::new();
        for item in self.items(site) {
            let [name, question, feedback] = [&item.name, &item.question, &item.feedback].map(|own| escaped(own));
            let [answer, margin] = [item.answer, item.margin].map(decimal);
            text += &format!("::{name}::[html]{question}{{#\n  ={answer}:{margin}\n  ####{feedback}\n}}\n\n");
        }
        text
    }
}
