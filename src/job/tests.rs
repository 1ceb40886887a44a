use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::sync::Arc;

use super::weights::RuleOnPrices;
use super::*;
use crate::ErrorKind;
use crate::chart::XKind;
use crate::link::built_in;
use crate::series::samples::load;

/// The oil sample, whole.
pub(super) fn oil() -> Dataset {
    Dataset::new(load("wti").into(), None).unwrap()
}

/// Runs a job as a worker does: packed, by name, and packed again.
pub(super) fn ask<J: Job>(request: &J) -> Result<J::Reply> {
    answer(J::NAME, Parcel::pack(request), &Workbench::new(|_| {})).unpack()
}

#[test]
fn a_reply_shares_the_arrays_of_its_request() {
    let request = RuleOnPrices {
        rule: built_in("trend(5,45)"),
        data: oil(),
    };
    let chart = ask(&request).unwrap();
    let XKind::Times(times) = &chart.x.kind else {
        panic!("the sample has dates");
    };
    assert!(Arc::ptr_eq(times, &request.data.series.times.unwrap()));
}

#[test]
fn an_error_keeps_its_kind() {
    let request = RuleOnPrices {
        rule: built_in("trend(1,9000)"),
        data: oil(),
    };
    assert_eq!(ask(&request).unwrap_err().kind(), ErrorKind::TooShort);
}

#[test]
fn work_is_done_again_only_for_another_key() {
    let bench = Workbench::new(|_| {});
    let runs = Cell::new(0);
    let double = |key: u32| {
        let make = || {
            runs.set(runs.get() + 1);
            Ok(2 * key)
        };
        *bench.remember(key, make).unwrap()
    };
    assert_eq!([double(1), double(1), double(4), double(1)], [2, 2, 8, 2]);
    assert_eq!(runs.get(), 3);
}

#[test]
fn progress_is_passed_on_a_percent_at_a_time() {
    let heard = Rc::new(RefCell::new(Vec::new()));
    let record = heard.clone();
    let bench = Workbench::new(move |share| record.borrow_mut().push(share));
    (0..=10_000).for_each(|step| bench.progress(f64::from(step) / 1e4));
    assert!((95..=100).contains(&heard.borrow().len()));
    assert!(heard.borrow().is_sorted());
}
