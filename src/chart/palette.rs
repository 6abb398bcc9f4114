//! Colours and dash patterns.

use plotters::style::RGBColor;

/// The colours of a chart. The series follow Okabe and Ito, whose hues stay apart for colour-blind
/// readers, adjusted for contrast on each background.
pub struct Palette {
    pub paper: RGBColor,
    pub ink: RGBColor,
    pub faint: RGBColor,
    pub grid: RGBColor,
    series: [RGBColor; 8],
    /// From the least to the most, for maps.
    ramp: [RGBColor; 4],
}

const fn rgb(hex: u32) -> RGBColor {
    RGBColor((hex >> 16) as u8, (hex >> 8) as u8, hex as u8)
}

pub const LIGHT: Palette = Palette {
    paper: rgb(0xffffff),
    ink: rgb(0x16202b),
    faint: rgb(0x566372),
    grid: rgb(0xe6eaee),
    series: [
        rgb(0x0072b2),
        rgb(0xd55e00),
        rgb(0x008c66),
        rgb(0xb4579a),
        rgb(0xb88200),
        rgb(0x3d9bd1),
        rgb(0x333c47),
        rgb(0x7d5bd0),
    ],
    ramp: [rgb(0xf1f6fa), rgb(0xa9d3e8), rgb(0x2f8fc4), rgb(0x0a2f5c)],
};

pub const DARK: Palette = Palette {
    paper: rgb(0x171e27),
    ink: rgb(0xe8edf2),
    faint: rgb(0xa3b0be),
    grid: rgb(0x2a3441),
    series: [
        rgb(0x56b4e9),
        rgb(0xf08a3c),
        rgb(0x35c79c),
        rgb(0xe08fc2),
        rgb(0xf0d442),
        rgb(0x8f9dff),
        rgb(0xd5dce4),
        rgb(0xb79bff),
    ],
    ramp: [rgb(0x1d2733), rgb(0x1d4f78), rgb(0x3d9bd1), rgb(0xe2f4ff)],
};

impl Palette {
    pub fn series(&self, colour: u8) -> RGBColor {
        self.series[usize::from(colour) % self.series.len()]
    }

    /// The colour a `share` of the way up the ramp.
    pub fn ramp(&self, share: f64) -> RGBColor {
        let place = 3.0 * share.clamp(0.0, 1.0);
        let step = (place as usize).min(2);
        let from = self.ramp[step];
        let to = self.ramp[step + 1];
        let mix =
            |from: u8, to: u8| (f64::from(from) + (f64::from(to) - f64::from(from)) * (place - step as f64)) as u8;
        RGBColor(mix(from.0, to.0), mix(from.1, to.1), mix(from.2, to.2))
    }
}

/// A colour in CSS.
pub fn css(colour: RGBColor) -> String {
    format!("#{:02x}{:02x}{:02x}", colour.0, colour.1, colour.2)
}

/// The lengths of ink and of space, in turn; empty for a solid line.
pub fn dashes(pattern: u8) -> &'static [f64] {
    const PATTERNS: [&[f64]; 6] = [&[], &[8.0, 4.0], &[2.0, 3.0], &[9.0, 3.0, 2.0, 3.0], &[14.0, 4.0], &[4.0, 6.0]];
    PATTERNS[usize::from(pattern) % PATTERNS.len()]
}
