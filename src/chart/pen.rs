//! plotters' drawing primitives, in fractional CSS pixels.

use plotters::prelude::{DrawingBackend, FontDesc, FontFamily, FontStyle, FontTransform};
use plotters::style::text_anchor::{HPos, Pos, VPos};
use plotters::style::{Color, RGBColor, ShapeStyle};

use super::clip::{self, Pixel};
use super::layout::FONT;

/// plotters has only whole coordinates, so charts are drawn this many times too large, and the
/// canvas or the SVG scales them back.
pub const OVERSAMPLING: f64 = 8.0;

/// Draws on a plotters back end.
///
/// Errors are dropped: a canvas or a string refuses a shape only if the page is going away.
pub struct Pen<B> {
    pub backend: B,
    /// The back end's font size for text of one pixel.
    pub font_factor: f64,
}

/// How text is set.
#[derive(Clone, Copy)]
pub enum Setting {
    Left,
    Centre,
    Right,
    Upwards,
    Heading,
}

impl<B: DrawingBackend> Pen<B> {
    fn at(&self, (x, y): Pixel) -> (i32, i32) {
        ((x * OVERSAMPLING).round() as i32, (y * OVERSAMPLING).round() as i32)
    }

    fn path(&self, points: &[Pixel]) -> Vec<(i32, i32)> {
        points.iter().map(|point| self.at(*point)).collect()
    }

    pub fn line(&mut self, points: &[Pixel], colour: RGBColor, width: f64, pattern: &[f64]) {
        let style =
            ShapeStyle { color: colour.to_rgba(), filled: false, stroke_width: (width * OVERSAMPLING).round() as u32 };
        for piece in clip::dashed(points, pattern) {
            let _ = self.backend.draw_path(self.path(&piece), &style);
        }
    }

    pub fn fill(&mut self, corners: &[Pixel], colour: RGBColor, opacity: f64) {
        if corners.len() > 2 {
            let _ = self.backend.fill_polygon(self.path(corners), &colour.mix(opacity));
        }
    }

    pub fn rectangle(&mut self, (left, top): Pixel, (right, bottom): Pixel, colour: RGBColor, opacity: f64) {
        self.fill(&[(left, top), (right, top), (right, bottom), (left, bottom)], colour, opacity);
    }

    pub fn disc(&mut self, centre: Pixel, radius: f64, colour: RGBColor) {
        let _ = self.backend.draw_circle(self.at(centre), (radius * OVERSAMPLING).round() as u32, &colour, true);
    }

    pub fn text(&mut self, text: &str, at: Pixel, colour: RGBColor, setting: Setting) {
        let (side, size, weight) = match setting {
            Setting::Left => (HPos::Left, FONT, FontStyle::Normal),
            Setting::Centre | Setting::Upwards => (HPos::Center, FONT, FontStyle::Normal),
            Setting::Right => (HPos::Right, FONT, FontStyle::Normal),
            Setting::Heading => (HPos::Left, 1.25 * FONT, FontStyle::Bold),
        };
        let font =
            FontDesc::new(FontFamily::Name("system-ui, sans-serif"), size * OVERSAMPLING * self.font_factor, weight);
        let font = if matches!(setting, Setting::Upwards) { font.transform(FontTransform::Rotate270) } else { font };
        let _ = self.backend.draw_text(
            &super::printable(text),
            &font.color(&colour).pos(Pos::new(side, VPos::Center)),
            self.at(at),
        );
    }
}
