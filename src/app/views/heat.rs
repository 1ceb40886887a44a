//! Heat maps of Sharpe ratios, filled in a few cells at a time between frames.

use leptos::prelude::*;

use super::parts::pair;
use crate::app::controls::{Refusal, group, hint, section, select};
use crate::app::plot::Plot;
use crate::app::reactive::{Timer, effect, when};
use crate::app::signal::{Outcome, Var, held, memo};
use crate::app::store::Store;
use crate::figure::backtest;
use crate::figure::prices::Prices;
use crate::study::backtest::Trading;
use crate::study::grid::Grid;

/// How long one batch of cells may hold the page.
const BATCH_MS: f64 = 8.0;
/// A table of weights has too many numbers to offer them all.
const MOST_AXES: usize = 24;

type Job = (Grid, Trading, Prices);
type Done = Var<Option<(Job, Vec<[f64; 2]>)>>;

pub fn heat_maps(store: Store) -> AnyView {
    let (rule, trading, knobs) = (
        store.at_rest(|state| state.rule().clone()),
        store.at_rest(|state| state.trading),
        store.select(|state| state.grid),
    );
    let prices = held(move || store.sliding.get(), move || store.good_prices());
    let job = memo(move || {
        let grid =
            Grid::new(&rule.read(), knobs.get()).or_else(|| Grid::new(&rule.read(), [0, 1]))?;
        Some((grid, trading.get(), prices.get()?))
    });
    let (done, share, timer): (Done, _, _) = (Var::new(None), Var::new(None), Timer::new());
    effect(move || match job.get() {
        Some(job) => timer.start(0, move || fill(store, job, Vec::new(), done, share, timer)),
        None => timer.stop(),
    });
    let maps = Outcome::new(move || {
        let ((grid, trading, prices), sharpes) = done.get()?;
        Some(Ok(backtest::heat_maps(
            &grid,
            &sharpes,
            grid.place_of(&rule.read()),
            grid.halves(&prices.market, &trading),
            &prices,
        )))
    });
    let content = move || {
        let refusal = Refusal::new(store);
        let pick = Callback::new(move |(column, row): (usize, usize)| {
            let Some(((grid, ..), _)) = done.peek().filter(|_| share.peek().is_none()) else {
                return;
            };
            let settings = [
                (grid.knobs[0], grid.values[0][column]),
                (grid.knobs[1], grid.values[1][row]),
            ];
            refusal.note(store.set_rule(rule.peek().with_knobs(&settings)));
        });
        let map = |half: usize| {
            Plot::new(store, move || Some(maps.get()?.0[half].clone()))
                .on_pick(pick)
                .view("square")
        };
        let labels = move || {
            rule.read()
                .knobs()
                .into_iter()
                .take(MOST_AXES)
                .map(|knob| knob.label)
                .collect::<Vec<_>>()
        };
        let axis = move |label, side: usize| {
            let current = move || job.get().map_or([0, 1], |(grid, ..)| grid.knobs);
            select(
                label,
                labels,
                move || current()[side],
                move |knob| {
                    let mut knobs = current();
                    if knobs[1 - side] == knob {
                        knobs[1 - side] = knobs[side];
                    }
                    knobs[side] = knob;
                    store.edit(|state| state.grid = knobs);
                },
            )
        };
        let sentence = move || match share.get() {
            Some(share) => format!("Working: {} done.", crate::words::percent(share, 0)),
            None => maps
                .get()
                .map(|maps| format!("{} Click a cell to try it.", maps.1))
                .unwrap_or_default(),
        };
        section(
            "Would the best numbers have stayed best?",
            vec![
                when(
                    move || labels().len() > 2,
                    move || group("row", "Axes", vec![axis("Across", 0), axis("Up", 1)]),
                ),
                view! { <div class:busy=move || share.read().is_some()>{pair(map(0), map(1))}</div> }
                    .into_any(),
                hint(sentence),
                refusal.view(),
            ],
        )
    };
    when(move || job.read().is_some(), content)
}

fn fill(
    store: Store,
    job: Job,
    mut sharpes: Vec<[f64; 2]>,
    done: Done,
    share: Var<Option<f64>>,
    timer: Timer,
) {
    let ((grid, trading, prices), until) = (&job, js_sys::Date::now() + BATCH_MS);
    let is_waiting = store.sliding.peek();
    while !is_waiting && sharpes.len() < grid.len() && js_sys::Date::now() < until {
        sharpes.push(grid.sharpes(
            sharpes.len(),
            &prices.market,
            trading,
            prices.series.periods_per_year(),
        ));
    }
    if sharpes.len() == grid.len() {
        share.set(None);
        done.set(Some((job, sharpes)));
    } else {
        share.set(Some(sharpes.len() as f64 / grid.len() as f64));
        timer.start(if is_waiting { 100 } else { 0 }, move || {
            fill(store, job, sharpes, done, share, timer)
        });
    }
}
