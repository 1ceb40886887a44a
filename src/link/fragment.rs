//! A state to the part of a link after `#`, and back.

use super::{State, View, settings};
use crate::Rule;
use crate::error::{Result, error};
use crate::words::{excerpt, name_of};

pub const MAX_RULES: usize = 8;
/// Each rule costs time to check, so a link cannot go on for ever.
const MAX_SETTINGS: usize = 64;

impl State {
    /// Defaults are left out.
    pub fn fragment(&self) -> String {
        let mut pairs: Vec<String> = self
            .rules
            .iter()
            .map(|rule| format!("rule={}", encode(rule.text())))
            .collect();
        let default = Self::default();
        for setting in settings::ALL {
            let value = setting.write(self);
            if let Some(file) = self.write_file(setting.name()) {
                let pair = |(name, value): (String, &str)| format!("{name}={}", encode(value));
                pairs.extend(file.into_iter().map(pair));
            } else if value != setting.write(&default) {
                pairs.push(format!("{}={}", setting.name(), encode(&value)));
            }
        }
        format!("#{}?{}", name_of(&View::NAMES, self.view), pairs.join("&"))
    }

    /// As much as can be read, and a sentence on each part that cannot.
    pub fn from_fragment(fragment: &str) -> (Self, Vec<String>) {
        let fragment = fragment.trim_start_matches(['#', '/']);
        let (view, query) = fragment
            .split_once('?')
            .unwrap_or(if fragment.contains('=') {
                ("", fragment)
            } else {
                (fragment, "")
            });
        let mut state = Self::default();
        let mut rules = Vec::new();
        let mut faults = Vec::new();
        match View::NAMES
            .iter()
            .find(|(name, _)| name.eq_ignore_ascii_case(view))
        {
            Some(&(_, view)) => state.view = view,
            None if view.is_empty() => {}
            None => faults.push(format!(
                "The link names the view “{}”, which does not exist.",
                excerpt(&decode(view))
            )),
        }
        let mut pairs = query.split('&').filter(|pair| !pair.is_empty());
        for pair in pairs.by_ref().take(MAX_SETTINGS) {
            let (name, value) = pair.split_once('=').unwrap_or((pair, ""));
            // A link copied out of HTML may keep its entities.
            let name = name.trim_start_matches("amp;");
            let value = decode(value);
            let setting = settings::ALL.iter().find(|setting| setting.name() == name);
            let read = state
                .read_file(name, &value)
                .unwrap_or_else(|| match setting {
                    Some(setting) => setting.read(&mut state, &value),
                    None if name != "rule" => Err(error!("There is no such setting.")),
                    None if rules.len() == MAX_RULES => {
                        Err(error!("A chart holds up to {MAX_RULES} rules."))
                    }
                    None => rule(&value).map(|rule| rules.push(rule)),
                });
            if let Err(error) = read {
                faults.push(format!(
                    "The link's “{}” could not be read. {error}",
                    excerpt(&decode(pair))
                ));
            }
        }
        faults.truncate(4);
        faults.extend(
            pairs
                .next()
                .map(|_| format!("Only the link's first {MAX_SETTINGS} settings were read.")),
        );
        if !rules.is_empty() {
            state.rules = rules;
        }
        state.active = state.active.min(state.rules.len() - 1);
        (state, faults)
    }
}

/// A plus is a plus, unless the formula makes sense only with spaces for them, as `URLSearchParams` writes.
pub fn rule(text: &str) -> Result<Rule> {
    let spaced = || text.replace('+', " ").parse::<Rule>().ok();
    // `a+-+b` parses either way, but nobody writes it so.
    let certain =
        ["+-+", "+++", ",+"].iter().any(|form| text.contains(form)) && !text.contains(' ');
    let restored = || {
        text.replace("+++", " \0 ")
            .replace('+', " ")
            .replace('\0', "+")
            .parse::<Rule>()
            .ok()
    };
    match certain.then(restored).flatten() {
        Some(rule) => Ok(rule),
        None => text
            .parse()
            .or_else(|error| text.contains('+').then(spaced).flatten().ok_or(error)),
    }
}

pub fn encode(text: &str) -> String {
    let keep = |byte: u8| byte.is_ascii_alphanumeric() || b"(),.-_*/+".contains(&byte);
    text.bytes()
        .map(|byte| {
            if keep(byte) {
                char::from(byte).to_string()
            } else {
                format!("%{byte:02X}")
            }
        })
        .collect()
}

/// A broken escape stays as it is, to be named in a message.
pub fn decode(text: &str) -> String {
    let mut bytes = Vec::new();
    let mut i = 0;
    while let Some(&byte) = text.as_bytes().get(i) {
        let digits = text
            .get(i + 1..i + 3)
            .filter(|digits| byte == b'%' && !digits.starts_with('+'));
        let escaped = digits.and_then(|digits| u8::from_str_radix(digits, 16).ok());
        bytes.push(escaped.unwrap_or(byte));
        i += if escaped.is_some() { 3 } else { 1 };
    }
    String::from_utf8_lossy(&bytes).into()
}
