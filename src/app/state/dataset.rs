//! From the state's choices to the prices themselves.

use leptos::prelude::*;

use super::{Page, use_page};
use crate::error::{Result, error};
use crate::job::Dataset;
use crate::link::{Source, State};
use crate::series::basket::Basket;
use crate::series::simulate::Simulation;

/// The chosen prices, or why there are none; `None` while they load.
pub fn dataset(state: ReadSignal<State>) -> Memo<Option<Result<Dataset>>> {
    let page = use_page();
    let chosen = Memo::new(move |_| state.read().data);
    // In two steps, so that a new date range neither simulates nor resamples again.
    let origin = Memo::new(move |_| {
        let data = chosen.get();
        (data.source, data.simulation, data.every)
    });
    let whole = Memo::new(move |_| {
        let (source, simulation, every) = origin.get();
        Some(basket(page, source, simulation)?.and_then(|basket| Dataset::new(basket, every)))
    });
    Memo::new(move |_| {
        let data = chosen.get();
        let narrowed = |whole: Dataset| Dataset {
            from: data.from,
            to: data.to,
            scale: data.scale,
            ..whole
        };
        Some(whole.get()?.map(narrowed).and_then(Dataset::checked))
    })
}

fn basket(page: Page, source: Source, simulation: Simulation) -> Option<Result<Basket>> {
    let series = match source {
        Source::Currencies => return page.samples.currencies(),
        Source::Sample(index) => page.samples.get(index)?,
        Source::Simulated(character) => Ok(simulation.series(character)),
        Source::File => (page.prices_file.series())
            .ok_or_else(|| error!("Links do not carry files. Open yours, or choose other prices.")),
    };
    Some(series.map(Basket::from))
}
