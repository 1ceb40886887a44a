//! Places labels beside the points that they name, clear of the edges, each other and the lines.

use super::axis::Axis;
use super::scene::{Align, Form, Point, Rect, Shape, Text};
use super::{Ink, Mark};

/// Dots and labels for the marks in view. Earlier marks choose first; a label with no room is left out.
pub fn place(
    marks: &[Mark],
    x: &Axis,
    y: &Axis,
    room: Rect,
    drawn: &[Shape],
    magnify: f64,
) -> Vec<Shape> {
    let (size, radius) = (13.0 * magnify, 4.0 * magnify);
    let in_view = |mark: &&Mark| {
        (x.low..=x.high).contains(&mark.at.0) && (y.low..=y.high).contains(&mark.at.1)
    };
    let placed: Vec<(&Mark, Point)> = marks
        .iter()
        .filter(in_view)
        .map(|mark| (mark, (x.pixel(mark.at.0), y.pixel(mark.at.1))))
        .collect();

    let mut shapes = Vec::new();
    let mut taken = Vec::new();
    for &(mark, (x, y)) in placed.iter().filter(|(mark, _)| mark.dot) {
        shapes.push(Shape::dot((x, y), radius + 1.5, Ink::Paper));
        shapes.push(Shape::dot((x, y), radius, mark.ink));
        taken.push(Rect {
            left: x - radius,
            right: x + radius,
            top: y - radius,
            bottom: y + radius,
        });
    }
    for (mark, (x, y)) in placed {
        // Labels prefer the side away from zero, where nothing is shaded.
        let away = if mark.at.1 < 0.0 { 1.0 } else { -1.0 };
        let spots = [
            (0.0, 1.2, Align::Middle),
            (0.5, 1.0, Align::Start),
            (-0.5, 1.0, Align::End),
            (0.8, 0.0, Align::Start),
            (-0.8, 0.0, Align::End),
            (0.5, -1.1, Align::Start),
            (-0.5, -1.1, Align::End),
            (0.5, 2.3, Align::Start),
            (0.5, -2.3, Align::Start),
        ];
        let candidates = spots.into_iter().map(|(right, out, align)| Text {
            text: mark.label.clone(),
            at: (x + right * size, y + out * away * size),
            size,
            align,
        });
        let free = |text: &Text| {
            room.contains(&text.rect()) && !taken.iter().any(|rect| rect.overlaps(&text.rect()))
        };
        if let Some(text) = candidates
            .filter(free)
            .min_by_key(|text| crossings(&text.rect(), drawn))
        {
            if crossings(&text.rect(), drawn) > 0 {
                shapes.push(Shape::block(text.rect(), Ink::Paper, 0.8));
            }
            if mark.dot && (text.at.1 - y).abs() > 2.0 * size {
                let side = (text.at.1 - y).signum();
                let leader = vec![
                    (x, y + side * (radius + 2.0)),
                    (text.at.0, text.at.1 - side * 0.6 * size),
                ];
                shapes.push(Shape::stroke(leader, 1.0, Ink::Muted, 1.0));
            }
            taken.push(text.rect());
            shapes.push(Shape::text(
                text,
                if mark.dot { Ink::Text } else { mark.ink },
            ));
        }
    }
    shapes
}

/// How much drawn line passes through a rectangle; bolder lines count for more.
fn crossings(rect: &Rect, drawn: &[Shape]) -> usize {
    let crosses = |pair: &[Point]| {
        let ((x0, y0), (x1, y1)) = (pair[0], pair[1]);
        if x0.max(x1) < rect.left || x0.min(x1) > rect.right {
            return false;
        }
        let height = |x: f64| {
            if x0 == x1 {
                y0
            } else {
                y0 + (y1 - y0) * ((x - x0) / (x1 - x0)).clamp(0.0, 1.0)
            }
        };
        let (a, b) = (height(rect.left), height(rect.right));
        a.min(b) <= rect.bottom && a.max(b) >= rect.top
    };
    let weight = |shape: &Shape| match &shape.form {
        Form::Stroke { points, width } if points.windows(2).any(crosses) => {
            (width * width) as usize
        }
        _ => 0,
    };
    drawn.iter().map(weight).sum()
}

/// `text`, cut short with an ellipsis if it is wider than `width`.
pub fn fitted(text: &str, size: f64, width: f64) -> String {
    if Text::width(text, size) <= width {
        return text.into();
    }
    let mut left = width - size;
    let fits = |c: &char| {
        left -= Text::width(c.encode_utf8(&mut [0; 4]), size);
        left >= 0.0
    };
    text.chars().take_while(fits).chain(['…']).collect()
}
