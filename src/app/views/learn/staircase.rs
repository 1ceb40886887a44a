//! The first lesson's figure, in which `trend(1,N)` grows a term at a time.

use leptos::prelude::*;

use crate::app::controls::{Entry, Slider};
use crate::app::parts::{Controls, Layout};
use crate::app::plot::{Plot, Size};
use crate::app::state::use_store;
use crate::figure::lessons::staircase;
use crate::figure::track::Track;
use crate::rule::param::Domain;

const LONGEST: f64 = 30.0;

#[component]
pub fn Staircase() -> impl IntoView {
    let store = use_store();
    let terms = RwSignal::new(1.0_f64);
    let window = store.select(|state| state.rule().weights().values().len() as f64 + 1.0);
    let most_terms = move || window.get() - 1.0;
    let chart = move || staircase(window.get() as usize, terms.get() as usize);
    let set_terms = move |Entry { value, .. }: Entry| {
        let checked = Domain::Between(1.0, most_terms()).check("Terms", value);
        checked.map(|()| terms.set(value.round()))
    };
    let set_window = move |Entry { value, .. }: Entry| {
        Domain::Between(2.0, LONGEST).check("N", value)?;
        store.set_rule(format!("trend(1,{})", value.round()).parse())
    };
    view! {
        <Layout sentence=move || chart().description bare=true>
            <Plot chart=move || Some(chart()) size=Size::Main />
            <Controls slot>
                <Slider
                    label="Terms"
                    track=move || Track::Whole(1.0, most_terms())
                    value=move || terms.get().min(most_terms())
                    set=set_terms
                />
                <Slider label="N" track=Track::Whole(2.0, LONGEST) value=window set=set_window />
            </Controls>
        </Layout>
    }
}
