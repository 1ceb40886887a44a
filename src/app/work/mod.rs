//! Work off the page's thread: the app's own studies, and calls to the JavaScript package.

mod channel;
mod package;
mod study;

pub use self::channel::answer;
pub use self::package::{Outcome, Package};
pub use self::study::{Study, use_study};
