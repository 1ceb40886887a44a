//! The one painter: shapes to a plotters back end, canvas or SVG.

use std::convert::Infallible;

use plotters_backend::text_anchor::{HPos, Pos, VPos};
use plotters_backend::{
    BackendColor, BackendCoord, BackendStyle, BackendTextStyle, DrawingBackend, FontFamily,
};

use super::Ink;
use super::scene::{Align, Form, Point, Shape};

/// plotters takes whole coordinates, which would make straight lines wobble. So it is given a grid this
/// many times finer than a CSS pixel, and its surface is scaled down to match.
pub const GRID: f64 = 16.0;

const FONT: &str = "system-ui, -apple-system, 'Segoe UI', Roboto, Inter, sans-serif";

/// The colour of each ink.
#[derive(Clone, Debug, PartialEq)]
pub struct Palette(Vec<(Ink, (u8, u8, u8))>);

impl Palette {
    /// `lookup` gives a CSS variable's value, as `#rrggbb`.
    pub fn new(lookup: impl Fn(&str) -> String) -> Self {
        let roles = [
            Ink::Positive,
            Ink::Negative,
            Ink::Text,
            Ink::Muted,
            Ink::Grid,
            Ink::Paper,
        ];
        let colour = |ink: Ink| {
            let hex =
                u32::from_str_radix(lookup(&ink.variable()).trim().trim_start_matches('#'), 16);
            let [_, red, green, blue] = hex.unwrap_or(0x80_8080).to_be_bytes();
            (ink, (red, green, blue))
        };
        Self(
            (0..Ink::SERIES)
                .map(Ink::Series)
                .chain(roles)
                .map(colour)
                .collect(),
        )
    }

    fn rgb(&self, ink: Ink) -> (u8, u8, u8) {
        let ink = if let Ink::Series(i) = ink {
            Ink::Series(i % Ink::SERIES)
        } else {
            ink
        };
        self.0
            .iter()
            .find(|(known, _)| *known == ink)
            .map_or((0, 0, 0), |(_, rgb)| *rgb)
    }
}

/// `font_factor` undoes any scaling that the back end applies to type.
pub fn paint<'a>(
    backend: &mut impl DrawingBackend,
    shapes: impl IntoIterator<Item = &'a Shape>,
    palette: &Palette,
    font_factor: f64,
) {
    let fine = |&(x, y): &Point| ((x * GRID).round() as i32, (y * GRID).round() as i32);
    for shape in shapes {
        let colour = BackendColor {
            rgb: palette.rgb(shape.ink),
            alpha: shape.opacity,
        };
        let style = |size: f64| Style {
            colour,
            size: size * GRID,
            align: Align::Start,
        };
        // Neither back end can fail on these shapes, and a missing shape would be no reason to stop.
        let _ = match &shape.form {
            Form::Stroke { points, width } => {
                backend.draw_path(points.iter().map(fine), &style(*width))
            }
            Form::Fill(points) if points.is_empty() => Ok(()),
            Form::Fill(points) => backend.fill_polygon(points.iter().map(fine), &style(0.0)),
            Form::Block([from, to]) => backend.draw_rect(fine(from), fine(to), &style(0.0), true),
            Form::Dot { centre, radius } => {
                backend.draw_circle(fine(centre), (radius * GRID) as u32, &style(0.0), true)
            }
            Form::Text(text) if text.text.is_empty() => Ok(()),
            Form::Text(text) => backend.draw_text(
                &text.text,
                &Style {
                    align: text.align,
                    ..style(text.size * font_factor)
                },
                fine(&text.at),
            ),
        };
    }
}

struct Style {
    colour: BackendColor,
    /// A line's width, or a font's size.
    size: f64,
    align: Align,
}

impl BackendStyle for Style {
    fn color(&self) -> BackendColor {
        self.colour
    }

    fn stroke_width(&self) -> u32 {
        self.size.round() as u32
    }
}

/// Both back ends draw text themselves, so the two methods for rasterising it have nothing to do.
impl BackendTextStyle for Style {
    type FontError = Infallible;

    fn color(&self) -> BackendColor {
        self.colour
    }

    fn size(&self) -> f64 {
        self.size
    }

    fn anchor(&self) -> Pos {
        let side = match self.align {
            Align::Start => HPos::Left,
            Align::Middle => HPos::Center,
            Align::End => HPos::Right,
        };
        Pos::new(side, VPos::Center)
    }

    fn family(&self) -> FontFamily<'_> {
        FontFamily::Name(FONT)
    }

    fn layout_box(&self, _: &str) -> Result<(BackendCoord, BackendCoord), Infallible> {
        Ok(((0, 0), (0, 0)))
    }

    fn draw<E, F>(&self, _: &str, _: BackendCoord, _: F) -> Result<Result<(), E>, Infallible> {
        Ok(Ok(()))
    }
}
