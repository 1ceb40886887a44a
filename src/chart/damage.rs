//! What has to be painted again when one scene follows another. Under a drag, the axes seldom do.

use super::scene::{Form, Rect, Shape};

/// Room for antialiasing, in pixels.
const FRINGE: f64 = 1.0;

/// The area outside which two lists of shapes look the same; `None` if they do everywhere.
pub fn changed_area(before: &[Shape], after: &[Shape]) -> Option<Rect> {
    let front = before.iter().zip(after).take_while(|(a, b)| a == b).count();
    let (before, after) = (&before[front..], &after[front..]);
    let back = before
        .iter()
        .rev()
        .zip(after.iter().rev())
        .take_while(|(a, b)| a == b)
        .count();
    let (before, after) = (&before[..before.len() - back], &after[..after.len() - back]);
    // Between two panels' lines lie the second's labels, which stay as they are.
    let changed = (0..before.len().max(after.len()))
        .filter(|&i| before.get(i) != after.get(i))
        .flat_map(|i| before.get(i).into_iter().chain(after.get(i)));
    changed
        .map(Shape::reach)
        .reduce(|a, b| a.joined(&b))
        .filter(|area| area.left <= area.right)
}

impl Shape {
    /// A box that holds all of its ink.
    pub fn reach(&self) -> Rect {
        let around = |points: &[(f64, f64)], margin: f64| {
            let (far, near) = (f64::INFINITY, f64::NEG_INFINITY);
            let empty = Rect {
                left: far,
                top: far,
                right: near,
                bottom: near,
            };
            let grown = |area: Rect, &(x, y): &(f64, f64)| {
                area.joined(&Rect {
                    left: x,
                    top: y,
                    right: x,
                    bottom: y,
                })
            };
            points.iter().fold(empty, grown).widened(margin + FRINGE)
        };
        match &self.form {
            Form::Stroke { points, width } => around(points, width / 2.0),
            Form::Fill(points) => around(points, 0.0),
            Form::Block(corners) => around(corners, 0.0),
            Form::Dot { centre, radius } => around(&[*centre], *radius),
            Form::Text(text) => text.rect().widened(FRINGE),
        }
    }
}

impl Rect {
    fn joined(&self, other: &Self) -> Self {
        // Plain comparisons are far cheaper in wasm than `min` and `max`.
        let (least, most) = (
            |a: f64, b: f64| if b < a { b } else { a },
            |a: f64, b: f64| if b > a { b } else { a },
        );
        Self {
            left: least(self.left, other.left),
            top: least(self.top, other.top),
            right: most(self.right, other.right),
            bottom: most(self.bottom, other.bottom),
        }
    }

    fn widened(&self, by: f64) -> Self {
        Self {
            left: self.left - by,
            top: self.top - by,
            right: self.right + by,
            bottom: self.bottom + by,
        }
    }

    /// Grown to whole device pixels, so that clipping to it leaves no seam.
    pub fn snapped(&self, pixel_ratio: f64) -> Self {
        let (down, up) = (
            |v: f64| (v * pixel_ratio).floor() / pixel_ratio,
            |v: f64| (v * pixel_ratio).ceil() / pixel_ratio,
        );
        Self {
            left: down(self.left),
            top: down(self.top),
            right: up(self.right),
            bottom: up(self.bottom),
        }
    }
}
