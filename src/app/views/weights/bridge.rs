//! The weights beside the prices that they weigh, with a "today" that can be dragged.

use leptos::ev;
use leptos::prelude::*;

use crate::app::browser::fresh_id;
use crate::app::controls::{Alert, PricesTrouble};
use crate::app::plot::{Cell, Plot, Size, use_plot};
use crate::app::state::{Store, use_store};
use crate::chart::{Chart, Frame};
use crate::error::Result;
use crate::figure::bridge::overlay::{self, Point};
use crate::figure::bridge::{Bridge, Total};
use crate::figure::weights::factor;
use crate::link::{Norm, State};
use crate::series::{Series, samples};

/// The chosen prices. The end of the opening sample is built in, and stands in while the rest loads.
pub fn shown_prices(store: Store) -> Memo<Option<Result<Series>>> {
    let opening = State::default().data;
    let is_opening = Memo::new(move |_| store.state.read().data == opening);
    Memo::new(move |_| match store.data.get() {
        Some(Ok(data)) => Some(data.series.between(data.from, data.to)),
        Some(Err(_)) => None,
        None => is_opening.get().then(|| Ok(samples::recent_oil())),
    })
}

#[component]
pub fn BridgeFigure(
    /// The main chart.
    #[prop(into)]
    weights: Signal<Chart>,
    /// From [`shown_prices`].
    prices: Memo<Option<Result<Series>>>,
    /// What one of their periods is called.
    unit: Memo<&'static str>,
    /// Whether the prices may give way where room is short.
    bare: bool,
) -> impl IntoView {
    let store = use_store();
    let back = store.select(|state| state.display.back);
    let is_joined = store.select(|state| state.display.has_prices());
    let outcome = Memo::new(move |_| {
        if !is_joined.get() {
            return None;
        }
        let prices = prices.get()?;
        let rule = store.rule.read();
        Some(prices.and_then(|prices| Bridge::new(&rule, &prices, unit.get(), back.get())))
    });
    let bridge = Memo::new(move |_| outcome.get()?.ok());
    // The built-in stretch may be too short for a rule that the whole sample can carry.
    let refusal = move || match &*outcome.read() {
        Some(Err(error)) if store.dataset().is_some() => Some(error.to_string()),
        _ => None,
    };

    let on_weights = RwSignal::new(None::<Cell>);
    let on_prices = RwSignal::new(None::<Cell>);
    // A finger leaves its cursor behind, so the newer one takes over.
    for (moved, other) in [(on_weights, on_prices), (on_prices, on_weights)] {
        Effect::new(move || {
            if moved.read().is_some() && other.read_untracked().is_some() {
                other.set(None);
            }
        });
    }
    let pointed = Memo::new(move |_| match on_prices.get() {
        Some(cell) => bridge.read().as_ref()?.lag_at(cell.column),
        None => Some(on_weights.get()?.column),
    });
    view! {
        <div class="bridge" class:joined=is_joined class:bare=bare>
            <div class="spans">
                <Plot chart=move || Some(weights.get()) size=Size::Main cursor=on_weights>
                    <Show when=move || is_joined.get()>
                        <PointedWeight pointed />
                    </Show>
                </Plot>
                <Show when=move || is_joined.get()>
                    <div class="prices" class:lacking=move || bridge.read().is_none()>
                        <Plot
                            chart=move || Some(bridge.read().as_ref()?.chart.clone())
                            cursor=on_prices
                        >
                            <Weighing bridge pointed />
                            <Today bridge />
                        </Plot>
                        <div class="why">
                            <PricesTrouble />
                            <Alert message=refusal />
                        </div>
                    </div>
                    <Totals bridge pointed />
                </Show>
            </div>
        </div>
    }
}

#[component]
fn Totals(bridge: Memo<Option<Bridge>>, pointed: Memo<Option<usize>>) -> impl IntoView {
    let store = use_store();
    let total = move |pick: fn(&Bridge) -> &Total| {
        let total = Memo::new(move |_| {
            bridge
                .read()
                .as_ref()
                .map(pick)
                .cloned()
                .unwrap_or_default()
        });
        view! {
            <p class="total">
                <span>{move || total.get().name}</span>
                <b>{move || total.get().value}</b>
            </p>
        }
    };
    let is_rescaled = store.select(|state| state.display.norm != Norm::Raw);
    let remark = move || {
        let bridge = bridge.read();
        let bridge = bridge.as_ref()?;
        let remark = (pointed.get().and_then(|lag| bridge.term(lag)))
            .unwrap_or_else(|| format!("Always equal. {}", bridge.stance));
        Some(if is_rescaled.get() {
            format!("{remark} (Raw weights.)")
        } else {
            remark
        })
    };
    view! {
        <div class="totals" class:lacking=move || bridge.read().is_none()>
            {total(|bridge| &bridge.from_prices)}
            <span class="equals">"="</span>
            {total(|bridge| &bridge.from_weights)}
            <p class="remark" class:pointed=move || pointed.read().is_some()>
                {remark}
            </p>
        </div>
    }
}

/// A dot on the weights, at the lag that is being pointed at.
#[component]
fn PointedWeight(pointed: Memo<Option<usize>>) -> impl IntoView {
    let store = use_store();
    let plot = use_plot();
    let stem = move || {
        let lag = pointed.get()?;
        let frame = plot
            .frame
            .get()
            .filter(|frame| frame.x.positions().contains(&lag))?;
        let rule = store.rule.get();
        let scale = factor(rule.weights(), store.state.read().display.norm);
        let [foot, top] = [0.0, scale * rule.weights().at(lag)].map(|y| frame.ys[0].pixel(y));
        let x = frame.x.pixel(lag as f64);
        Some(path(&[(x, foot), (x, top)]))
    };
    view! {
        <svg class="overlay" aria-hidden="true">
            <path class="lit" d=stem />
        </svg>
    }
}

/// Over the prices: the weights under the days that they weigh, the gap, and the move pointed at.
#[component]
fn Weighing(bridge: Memo<Option<Bridge>>, pointed: Memo<Option<usize>>) -> impl IntoView {
    let plot = use_plot();
    let lit = move || {
        let (bridge, frame) = (bridge.read(), plot.frame.get()?);
        let [stretch, bar] = overlay::lit_move(bridge.as_ref()?, &frame, pointed.get()?)?;
        Some(path(&stretch) + &path(&bar))
    };
    view! {
        <svg class="overlay" aria-hidden="true">
            <Trace class="future" bridge points=overlay::future />
            <Trace class="outline" bridge points=overlay::outline />
            <Trace class="now" bridge points=overlay::now />
            <Trace class="gap" bridge points=overlay::gap />
            <path class="lit" d=lit />
            <Name class="gap-name" text="gap" bridge spot=overlay::gap_name />
            <Name class="outline-name" text="weights" bridge spot=overlay::outline_name />
        </svg>
    }
}

#[component]
fn Trace(
    class: &'static str,
    bridge: Memo<Option<Bridge>>,
    points: fn(&Bridge, &Frame) -> Option<Vec<Point>>,
) -> impl IntoView {
    let frame = use_plot().frame;
    let found = move || points(bridge.read().as_ref()?, frame.read().as_ref()?);
    view! { <path class=class d=move || found().as_deref().map(path) /> }
}

#[component]
fn Name(
    class: &'static str,
    text: &'static str,
    bridge: Memo<Option<Bridge>>,
    spot: fn(&Bridge, &Frame) -> Option<Point>,
) -> impl IntoView {
    let frame = use_plot().frame;
    let found = move || spot(bridge.read().as_ref()?, frame.read().as_ref()?);
    let transform = move || {
        // A name with no spot goes off the chart.
        let (x, y) = found().unwrap_or((-99.0, 0.0));
        format!("translate({x:.1} {y:.1})")
    };
    view! {
        <text class=class transform=transform>
            {text}
        </text>
    }
}

#[component]
fn Today(bridge: Memo<Option<Bridge>>) -> impl IntoView {
    let store = use_store();
    let plot = use_plot();
    let control = fresh_id();
    let part = move |pick: fn(&Bridge) -> usize| bridge.read().as_ref().map_or(0, pick);
    let today = move || part(|bridge| bridge.today);
    let first = move || part(|bridge| *bridge.days.start());
    let last = move || part(|bridge| *bridge.days.end());
    let go_to = move |position: usize| {
        let back = last() - position.clamp(first(), last());
        store.slide(control, || store.edit(|state| state.display.back = back));
    };
    let pixel = move || (plot.frame.get()).map_or(0.0, |frame| frame.x.pixel(today() as f64));

    // How far from the line the handle was taken hold of.
    let grip = StoredValue::new(None);
    let press = move |event: ev::PointerEvent| {
        _ = event_target::<web_sys::Element>(&event).set_pointer_capture(event.pointer_id());
        grip.set_value(plot.place_of(&event).map(|(x, _)| x - pixel()));
        store.press();
    };
    let drag = move |event: ev::PointerEvent| {
        if let Some(grip) = grip.get_value()
            && let Some((x, _)) = plot.place_of(&event)
            && let Some(frame) = plot.frame.get()
        {
            go_to(frame.position(x - grip));
        }
    };
    let key = move |event: ev::KeyboardEvent| {
        let step = if event.shift_key() { 10 } else { 1 };
        go_to(match event.key().as_str() {
            "ArrowLeft" | "ArrowDown" => today().saturating_sub(step),
            "ArrowRight" | "ArrowUp" => today() + step,
            "Home" => first(),
            "End" => last(),
            _ => return,
        });
        event.prevent_default();
    };
    view! {
        <div
            class="today overlay"
            class:placed=move || plot.frame.read().is_some()
            tabindex="0"
            role="slider"
            aria-label="Today"
            aria-valuemin=first
            aria-valuemax=last
            aria-valuenow=today
            aria-valuetext=move || Some(bridge.read().as_ref()?.chart.description.clone())
            style:left=move || format!("{}px", pixel())
            on:pointerdown=press
            on:pointermove=drag
            on:lostpointercapture=move |_| _ = grip.try_set_value(None)
            on:keydown=key
        >
            <span>"‹ today ›"</span>
        </div>
    }
}

/// An SVG path through points.
fn path(points: &[Point]) -> String {
    let pairs: Vec<String> = points
        .iter()
        .map(|(x, y)| format!("{x:.1} {y:.1}"))
        .collect();
    format!("M{}", pairs.join("L"))
}
