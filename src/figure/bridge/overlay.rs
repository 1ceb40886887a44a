//! Where the marks over the bridge's prices go, in the pixels of a chart that has been laid out.

use super::Bridge;
use crate::chart::Frame;

pub type Point = (f64, f64);

/// The move at a lag: its stretch of the price line, and its bar beneath.
pub fn lit_move(bridge: &Bridge, frame: &Frame, lag: usize) -> Option<[[Point; 2]; 2]> {
    let end = bridge.position_of(lag)?;
    let x = |at: usize| frame.x.pixel(at as f64);
    let stretch = [end - 1, end].map(|at| (x(at), frame.ys[0].pixel(bridge.price(at))));
    let product = bridge.chart.panels[1].lines[0].at(end);
    let bar = [0.0, product].map(|value| (x(end), frame.ys[1].pixel(value)));
    Some([stretch, bar])
}

/// The prices after today, which the rule has not seen.
pub fn future(bridge: &Bridge, frame: &Frame) -> Option<Vec<Point>> {
    let (left, right) = (frame.x.pixel(bridge.today as f64), frame.x.pixels.1 + 2.0);
    let (bottom, top) = frame.ys[0].pixels;
    let corners = vec![(left, top), (right, top), (right, bottom), (left, bottom)];
    (bridge.today < *bridge.days.end()).then_some(corners)
}

pub fn outline(bridge: &Bridge, frame: &Frame) -> Option<Vec<Point>> {
    let up = &frame.ys[1];
    let point = |(at, share): (usize, f64)| (frame.x.pixel(at as f64), up.pixel(share * up.high));
    let closed = [(0, 0.0)]
        .into_iter()
        .chain(bridge.outline())
        .chain([(bridge.today, 0.0)]);
    Some(closed.map(point).collect())
}

pub fn now(bridge: &Bridge, frame: &Frame) -> Option<Vec<Point>> {
    let x = frame.x.pixel(bridge.today as f64);
    Some(vec![
        (x, frame.ys[0].pixels.1 - 6.0),
        (x, frame.ys[1].pixels.0),
    ])
}

pub fn gap(bridge: &Bridge, frame: &Frame) -> Option<Vec<Point>> {
    let x = frame.x.pixel(bridge.today as f64);
    let ends = bridge
        .gap
        .filter(|ends| ends.iter().all(|end| end.is_finite()))?;
    Some(ends.map(|end| (x, frame.ys[0].pixel(end))).into())
}

/// Beside the gap, if that is tall enough to hold a word.
pub fn gap_name(bridge: &Bridge, frame: &Frame) -> Option<Point> {
    match gap(bridge, frame)?[..] {
        [(x, one), (_, other)] if (one - other).abs() > 18.0 => {
            Some((x - 6.0, one.midpoint(other)))
        }
        _ => None,
    }
}

/// Where the outline, coming from the past, first reaches half its height.
pub fn outline_name(bridge: &Bridge, frame: &Frame) -> Option<Point> {
    let (at, _) = bridge.outline().find(|&(_, share)| share >= 0.5)?;
    let (x, up) = (frame.x.pixel(at as f64), &frame.ys[1]);
    (x > frame.x.pixels.0 + 60.0).then(|| (x - 6.0, up.pixel(0.7 * up.high)))
}
