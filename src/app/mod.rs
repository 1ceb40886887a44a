//! The Leptos app: views, controls and the link in the address bar. It computes nothing itself.

mod controls;
mod history;
mod host;
mod page;
mod plot;
mod present;
mod reactive;
mod share;
mod shell;
mod signal;
mod store;
mod upload;
mod views;
mod watch;

/// Mounts the app. Only the `explorer` binary calls this; it is no part of the crate's interface.
pub fn start() {
    std::panic::set_hook(Box::new(|panic| host::report_panic(&panic.to_string())));
    leptos::mount::mount_to_body(shell::shell);
}
