//! Both ends of the line to a worker that runs jobs.
//!
//! A worker keeps each array that it is sent for as long as the page does, so prices cross once. An
//! array's id is its address in the page's memory.

use std::cell::RefCell;
use std::sync::{Arc, Weak};

use js_sys::{Array, Float64Array, Uint8Array, Uint32Array};
use wasm_bindgen::prelude::*;

use crate::app::browser::{Copier, Failure, JsObject, Thread, copy_in};
use crate::job::{self, Workbench};
use crate::wire::Parcel;

/// The page's end.
pub struct Channel {
    thread: Thread,
    /// The arrays that the worker has. While one is listed here, no other can get its address.
    sent: Vec<Weak<[f64]>>,
}

impl Channel {
    /// The channel in `slot`, which is opened anew if there is none or its worker has failed.
    pub fn open(slot: &mut Option<Self>) -> &mut Self {
        slot.take_if(|channel| channel.thread.has_failed());
        slot.get_or_insert_with(|| Self {
            thread: Thread::new("studies.js"),
            sent: Vec::new(),
        })
    }

    /// Runs the job of this name on a packed request.
    pub fn ask(
        &mut self,
        name: &str,
        request: &Parcel,
        on_progress: Box<dyn Fn(f64)>,
    ) -> impl Future<Output = Result<Parcel, Failure>> + use<> {
        self.sent.retain(|array| array.strong_count() > 0);
        let kept: Vec<u32> = self.sent.iter().map(|array| id(array.as_ptr())).collect();
        let ids: Vec<u32> = request.arrays.iter().map(|array| id(&**array)).collect();
        let mut unsent = Vec::new();
        for array in &request.arrays {
            let is_new = !kept.contains(&id(&**array));
            if is_new {
                self.sent.push(Arc::downgrade(array));
            }
            unsent.push(is_new.then(|| array.clone()));
        }
        let message = JsObject::new(&[
            ("name", name.into()),
            ("bytes", Uint8Array::from(&request.bytes[..]).into()),
            ("ids", Uint32Array::from(&ids[..]).into()),
            ("kept", Uint32Array::from(&kept[..]).into()),
        ]);
        let reply = self
            .thread
            .ask(Box::pin(load(message, unsent)), on_progress);
        let asked = request.arrays.clone();
        async move { Ok(unload(&reply.await?, &asked).await) }
    }
}

/// Gives a message its `arrays`: a copy of each that the worker lacks, and null for each that it has.
async fn load(message: JsObject, unsent: Vec<Option<Arc<[f64]>>>) -> JsObject {
    let (arrays, moved) = (Array::new(), Array::new());
    let mut copier = Copier::default();
    for array in unsent {
        if let Some(array) = array {
            let copy = copier.copy_out(&array).await;
            arrays.push(&copy);
            moved.push(&copy.buffer());
        } else {
            arrays.push(&JsValue::NULL);
        }
    }
    message.set("arrays", &arrays);
    message.set("moved", &moved);
    message
}

/// In a reply, an array that came with the request is only its index in `asked`.
async fn unload(reply: &JsObject, asked: &[Arc<[f64]>]) -> Parcel {
    let mut arrays = Vec::new();
    let mut copier = Copier::default();
    for array in reply.items("arrays") {
        arrays.push(match array.as_f64() {
            Some(index) => asked[index as usize].clone(),
            None => copier.copy_in(array.unchecked_ref()).await,
        });
    }
    Parcel {
        bytes: Uint8Array::from(reply.get("bytes")).to_vec(),
        arrays,
    }
}

fn id(array: *const [f64]) -> u32 {
    array.addr() as u32
}

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_name = postMessage)]
    fn post_to_page(message: &JsValue);
}

thread_local! {
    /// In a worker: the arrays that it has been sent, by id.
    static RECEIVED: RefCell<Vec<(u32, Arc<[f64]>)>> = const { RefCell::new(Vec::new()) };
    static BENCH: Workbench =
        Workbench::new(|share| post_to_page(&JsObject::new(&[("progress", share.into())]).0));
}

/// The worker's end, which only the `jobs` binary calls.
pub fn answer(message: JsValue) -> JsValue {
    let message = JsObject(message);
    let asked = RECEIVED.with_borrow_mut(|received| arrays_of(&message, received));
    let request = Parcel {
        bytes: Uint8Array::from(message.get("bytes")).to_vec(),
        arrays: asked.clone(),
    };
    let reply = BENCH.with(|bench| job::answer(&message.text("name"), request, bench));
    let send = |array: &Arc<[f64]>| match asked.iter().position(|own| Arc::ptr_eq(own, array)) {
        Some(index) => JsValue::from(index),
        None => Float64Array::from(&array[..]).into(),
    };
    let arrays: Array = reply.arrays.iter().map(send).collect();
    let bytes = Uint8Array::from(&reply.bytes[..]);
    JsObject::new(&[("bytes", bytes.into()), ("arrays", arrays.into())]).0
}

/// A request's arrays, new and old. Those that the page has let go of are dropped.
fn arrays_of(message: &JsObject, received: &mut Vec<(u32, Arc<[f64]>)>) -> Vec<Arc<[f64]>> {
    let kept = Uint32Array::from(message.get("kept")).to_vec();
    received.retain(|(id, _)| kept.contains(id));
    let ids = Uint32Array::from(message.get("ids")).to_vec();
    let mut arrays = Vec::new();
    for (id, array) in ids.into_iter().zip(message.items("arrays")) {
        if !array.is_null() {
            received.push((id, copy_in(array.unchecked_ref())));
        }
        let found = received.iter().find(|(known, _)| *known == id);
        arrays.extend(found.map(|(_, array)| array.clone()));
    }
    arrays
}
