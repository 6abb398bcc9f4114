//! Clipping and dashing of lines, in pixels.

pub type Pixel = (f64, f64);

/// A rectangle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Area {
    pub left: f64,
    pub top: f64,
    pub right: f64,
    pub bottom: f64,
}

fn along(from: Pixel, to: Pixel, share: f64) -> Pixel {
    (from.0 + share * (to.0 - from.0), from.1 + share * (to.1 - from.1))
}

impl Area {
    /// How far inside each of the four sides a point lies.
    fn depths(&self, (x, y): Pixel) -> [f64; 4] {
        [x - self.left, self.right - x, y - self.top, self.bottom - y].map(|depth| depth + 1e-6)
    }

    pub fn contains(&self, point: Pixel) -> bool {
        self.depths(point).iter().all(|depth| *depth >= 0.0)
    }

    /// The pieces of a line that lie inside (Liang and Barsky).
    pub fn clip_line(&self, line: &[Pixel]) -> Vec<Vec<Pixel>> {
        let mut pieces: Vec<Vec<Pixel>> = Vec::new();
        for pair in line.windows(2) {
            let mut enter = 0.0_f64;
            let mut leave = 1.0_f64;
            for (from, to) in self.depths(pair[0]).into_iter().zip(self.depths(pair[1])) {
                match (from < 0.0, to < 0.0) {
                    (true, true) => leave = -1.0,
                    (true, false) => enter = enter.max(from / (from - to)),
                    (false, true) => leave = leave.min(from / (from - to)),
                    (false, false) => {}
                }
            }
            let end = along(pair[0], pair[1], leave);
            match pieces.last_mut() {
                _ if enter > leave => {}
                Some(piece) if enter == 0.0 => piece.push(end),
                _ => pieces.push(vec![along(pair[0], pair[1], enter), end]),
            }
        }
        pieces
    }

    /// The part of a polygon that lies inside (Sutherland and Hodgman).
    pub fn clip_polygon(&self, mut corners: Vec<Pixel>) -> Vec<Pixel> {
        for side in 0..4 {
            let mut kept = Vec::new();
            for (&from, &to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
                let before = self.depths(from)[side];
                let after = self.depths(to)[side];
                kept.extend((before >= 0.0).then_some(from));
                kept.extend(((before < 0.0) != (after < 0.0)).then(|| along(from, to, before / (before - after))));
            }
            corners = kept;
        }
        corners
    }
}

/// The inked pieces of a line, under a pattern of lengths that alternate ink and space.
pub fn dashed(line: &[Pixel], pattern: &[f64]) -> Vec<Vec<Pixel>> {
    let (Some(&start), Some(&first)) = (line.first(), pattern.first()) else {
        return vec![line.to_vec()];
    };
    let mut pieces = vec![vec![start]];
    let mut at = start;
    let mut left = first;
    for &next in &line[1..] {
        loop {
            let distance = (next.0 - at.0).hypot(next.1 - at.1);
            let count = pieces.len();
            at = if distance <= left { next } else { along(at, next, left / distance) };
            pieces[count - 1].push(at);
            if distance <= left {
                left -= distance;
                break;
            }
            left = pattern[count % pattern.len()];
            pieces.push(vec![at]);
        }
    }
    pieces.into_iter().step_by(2).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_that_leaves_and_returns_is_cut_at_the_border_not_moved_to_it() {
        let area = Area { left: 0.0, top: 0.0, right: 100.0, bottom: 10.0 };
        let pieces = area.clip_line(&[(0.0, 0.0), (20.0, 20.0), (40.0, 0.0)]);
        let rounded: Vec<Vec<_>> =
            pieces.iter().map(|piece| piece.iter().map(|(x, y)| (x.round(), y.round())).collect()).collect();
        assert_eq!(rounded, [[(0.0, 0.0), (10.0, 10.0)], [(30.0, 10.0), (40.0, 0.0)]]);
    }

    #[test]
    fn dashes_carry_on_round_corners() {
        let pieces = dashed(&[(0.0, 0.0), (4.0, 0.0), (4.0, 8.0)], &[6.0, 2.0]);
        assert_eq!(pieces, [vec![(0.0, 0.0), (4.0, 0.0), (4.0, 2.0)], vec![(4.0, 4.0), (4.0, 8.0)]]);
    }
}
