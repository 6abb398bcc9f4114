//! Works out the arithmetic in a piece of TeX, as a student with a pocket calculator would.

struct Reader<'a> {
    rest: &'a str,
    /// The index of the sum that is being read.
    index: Option<(char, f64)>,
}

fn factorial(number: f64) -> f64 {
    (1..=number as u32).map(f64::from).product()
}

impl Reader<'_> {
    fn take(&mut self, token: &str) -> bool {
        self.rest = self.rest.trim_start();
        self.rest.strip_prefix(token).map(|rest| self.rest = rest).is_some()
    }

    fn closed_by(&mut self, token: &str) -> f64 {
        let value = self.sum();
        assert!(self.take(token), "no {token} at {}", self.rest);
        value
    }

    fn sum(&mut self) -> f64 {
        let mut value = if self.take("-") { -self.product() } else { self.product() };
        loop {
            match () {
                () if self.take("+") => value += self.product(),
                () if self.take("-") => value -= self.product(),
                () => return value,
            }
        }
    }

    fn product(&mut self) -> f64 {
        let mut value = self.power();
        loop {
            match () {
                () if self.take(r"\cdot") => value *= self.power(),
                () if self.take("/") => value /= self.power(),
                () => return value,
            }
        }
    }

    fn power(&mut self) -> f64 {
        let base = self.atom();
        match () {
            () if self.take("^") => base.powf(self.atom()),
            () if self.take("!") => factorial(base),
            () => base,
        }
    }

    fn series(&mut self) -> f64 {
        let name = self.rest.chars().next().unwrap();
        self.rest = &self.rest[2..];
        let from = self.closed_by("}");
        assert!(self.take("^"));
        let to = self.atom();
        let body = self.rest;
        let mut total = 0.0;
        // An empty sum is read once too, to get past it.
        for index in from as u32..=to.max(from) as u32 {
            *self = Self { rest: body, index: Some((name, index.into())) };
            let term = self.product();
            total += if to >= from { term } else { 0.0 };
        }
        total
    }

    fn atom(&mut self) -> f64 {
        let index = self.index;
        match index {
            _ if self.take("{") => self.closed_by("}"),
            _ if self.take("(") => self.closed_by(")"),
            _ if self.take(r"\left(") => self.closed_by(r"\right)"),
            _ if self.take(r"\left\lceil") => (self.closed_by(r"\right\rceil") - 1e-9).ceil(),
            _ if self.take(r"\frac") => self.atom() / self.atom(),
            _ if self.take(r"\sum_{") => self.series(),
            _ if self.take(r"\binom") => {
                let [all, chosen] = [self.atom(), self.atom()];
                (0..chosen as u32).map(|taken| (all - f64::from(taken)).max(0.0) / f64::from(taken + 1)).product()
            }
            _ if self.take("e") => std::f64::consts::E,
            Some((name, value)) if self.take(&name.to_string()) => value,
            _ => {
                let end = self.rest.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(self.rest.len());
                let (number, rest) = self.rest.split_at(end);
                self.rest = rest;
                number.parse().unwrap_or_else(|_| panic!("no number at {rest}"))
            }
        }
    }
}

/// The value of what follows the last " = ".
pub fn value(tex: &str) -> f64 {
    let mut reader = Reader { rest: tex.rsplit(" = ").next().unwrap(), index: None };
    let value = reader.sum();
    assert_eq!(reader.rest, "", "in {tex}");
    value
}

#[test]
fn it_knows_its_arithmetic() {
    assert_eq!(value(r"x = \frac{2^{2} / 2!}{\sum_{k=0}^{2} 2^k / k!} + \binom{5}{2} \cdot (1 - 3)"), 0.4 - 20.0);
}
