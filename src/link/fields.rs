//! Each setting's name in a link, and how it is written and read.
//!
//! Links outlive releases: a name, a value's spelling or a default may be added, but never changed.

use super::{LESSON_COUNT, Lens, Norm, Source, State, Strategy};
use crate::error::{Result, error};
use crate::rule::export::Language;
use crate::series::calendar::{Date, iso};
use crate::series::simulate::Character;
use crate::study::MAX_LAGS;
use crate::study::backtest::Bet;
use crate::study::strategy::Indicator;
use crate::study::uncover::Method;
use crate::words::{exact, list, name_of};
use crate::{Rule, Scale};

const FLAG: [(&str, bool); 2] = [("0", false), ("1", true)];
const NORMS: [(&str, Norm); 3] = [
    ("raw", Norm::Raw),
    ("sum", Norm::SumToOne),
    ("risk", Norm::UnitRisk),
];
const LENSES: [(&str, Lens); 5] = [
    ("weights", Lens::Weights),
    ("cumulative", Lens::Cumulative),
    ("cycles", Lens::Cycles),
    ("reversal", Lens::Reversal),
    ("difference", Lens::Difference),
];
const SOURCES: [(&str, Source); 7] = [
    ("wti", Source::Sample(0)),
    ("eurusd", Source::Sample(1)),
    ("eurjpy", Source::Sample(2)),
    ("random", Source::Simulated(Character::RandomWalk)),
    ("trending", Source::Simulated(Character::Trending)),
    ("reverting", Source::Simulated(Character::Reverting)),
    ("file", Source::File),
];
const STRATEGIES: [(&str, Strategy); 7] = [
    ("rule", Strategy::Rule),
    ("rsi", Strategy::Indicator(Indicator::Rsi)),
    ("donchian", Strategy::Indicator(Indicator::Donchian)),
    ("bollinger", Strategy::Indicator(Indicator::Bollinger)),
    ("coin", Strategy::Coin),
    ("mystery", Strategy::Mystery),
    ("file", Strategy::File),
];

pub trait Field {
    fn write(&self) -> String;
    fn read(&mut self, text: &str) -> Result<()>;
}

type Named<'a> = (&'static str, Box<dyn Field + 'a>);

impl State {
    /// Every setting but the view and the rules.
    pub(super) fn fields(&mut self) -> Vec<Named<'_>> {
        fn number<'a>(
            name: &'static str,
            slot: &'a mut dyn Numeric,
            low: f64,
            high: f64,
        ) -> Named<'a> {
            (name, Box::new(Number { slot, low, high }))
        }
        fn choice<'a, T: Copy + PartialEq>(
            name: &'static str,
            slot: &'a mut T,
            names: &'static [(&'static str, T)],
        ) -> Named<'a> {
            (name, Box::new(Choice { slot, names }))
        }
        let (display, data, trading, experiment, design) = (
            &mut self.display,
            &mut self.data,
            &mut self.trading,
            &mut self.experiment,
            &mut self.design,
        );
        let (simulation, [across, up]) = (&mut data.simulation, &mut self.grid);
        vec![
            number(
                "active",
                &mut self.active,
                0.0,
                (super::MAX_RULES - 1) as f64,
            ),
            ("ghost", Box::new(&mut self.ghost)),
            choice("norm", &mut display.norm, &NORMS),
            choice("show", &mut display.lens, &LENSES),
            choice("split", &mut display.split, &FLAG),
            choice("log", &mut display.log_lags, &FLAG),
            choice("data", &mut data.source, &SOURCES),
            number("strength", &mut simulation.strength, 0.0, 0.9),
            number("memory", &mut simulation.half_life, 1.0, 250.0),
            number("volatility", &mut simulation.volatility, 0.1, 5.0),
            number("periods", &mut simulation.periods, 100.0, 100_000.0),
            number("seed", &mut simulation.seed, 0.0, 1e9),
            choice("scale", &mut data.scale, &Scale::NAMES),
            ("from", Box::new(Day(&mut data.from))),
            ("to", Box::new(Day(&mut data.to))),
            choice("bet", &mut trading.bet, &Bet::NAMES),
            number("z", &mut trading.z_window, 0.0, 100_000.0),
            number("dead", &mut trading.dead_zone, 0.0, 10.0),
            number("cost", &mut trading.cost_bps, 0.0, 10_000.0),
            number("across", across, 0.0, 100_000.0),
            number("up", up, 0.0, 100_000.0),
            choice("strategy", &mut experiment.strategy, &STRATEGIES),
            number("lags", &mut experiment.lags, 1.0, MAX_LAGS as f64),
            number("fit-z", &mut experiment.z_window, 0.0, 100_000.0),
            number("fit-dead", &mut experiment.dead_zone, 0.0, 10.0),
            number("noise", &mut experiment.noise_bps, 0.0, 10_000.0),
            choice("method", &mut experiment.method, &Method::NAMES),
            choice("both", &mut experiment.both, &FLAG),
            number("window", &mut experiment.window, 2.0, 100_000.0),
            number("draw", &mut experiment.seed, 0.0, 1e9),
            choice("revealed", &mut experiment.revealed, &FLAG),
            ("start", Box::new(&mut design.start)),
            choice("tune", &mut design.tuning, &FLAG),
            number("tune-lags", &mut design.lags, 1.0, MAX_LAGS as f64),
            choice("code", &mut design.language, &Language::NAMES),
            number("step", &mut self.lesson, 0.0, (LESSON_COUNT - 1) as f64),
            choice("embed", &mut self.embed, &FLAG),
            choice("present", &mut self.present, &FLAG),
        ]
    }

    /// Sets a number by its name in links, so that a control can accept only what a link can carry.
    pub fn set_number(&mut self, name: &str, value: f64) -> Result<()> {
        let mut field = self.fields().into_iter().find(|field| field.0 == name);
        field
            .as_mut()
            .map_or(Ok(()), |(_, field)| field.read(&exact(value)))
    }

    pub fn number(&self, name: &str) -> f64 {
        let mut state = self.clone();
        let field = state.fields().into_iter().find(|field| field.0 == name);
        field
            .and_then(|(_, field)| field.write().parse().ok())
            .unwrap_or(0.0)
    }
}

struct Choice<'a, T: 'static> {
    slot: &'a mut T,
    names: &'static [(&'static str, T)],
}

impl<T: Copy + PartialEq> Field for Choice<'_, T> {
    fn write(&self) -> String {
        name_of(self.names, *self.slot).into()
    }

    fn read(&mut self, text: &str) -> Result<()> {
        let names: Vec<String> = self
            .names
            .iter()
            .map(|(name, _)| name.to_string())
            .collect();
        *self.slot = self.names[position(&names, text)?].1;
        Ok(())
    }
}

fn position(names: &[String], text: &str) -> Result<usize> {
    names
        .iter()
        .position(|name| name == text)
        .ok_or_else(|| error!("It must be {}.", list(names, "or")))
}

trait Numeric {
    fn get(&self) -> f64;
    /// `None` if it must be whole and is not.
    fn set(&mut self, value: f64) -> Option<()>;
}

impl Numeric for f64 {
    fn get(&self) -> f64 {
        *self
    }

    fn set(&mut self, value: f64) -> Option<()> {
        *self = value + 0.0;
        Some(())
    }
}

impl Numeric for usize {
    fn get(&self) -> f64 {
        *self as f64
    }

    fn set(&mut self, value: f64) -> Option<()> {
        (value.fract() == 0.0).then(|| *self = value as usize)
    }
}

impl Numeric for u32 {
    fn get(&self) -> f64 {
        f64::from(*self)
    }

    fn set(&mut self, value: f64) -> Option<()> {
        (value.fract() == 0.0).then(|| *self = value as u32)
    }
}

/// A window, where 0 and 1 mean none.
impl Numeric for Option<usize> {
    fn get(&self) -> f64 {
        self.unwrap_or(0) as f64
    }

    fn set(&mut self, value: f64) -> Option<()> {
        (value.fract() == 0.0).then(|| *self = (value > 1.0).then_some(value as usize))
    }
}

struct Number<'a> {
    slot: &'a mut dyn Numeric,
    low: f64,
    high: f64,
}

impl Field for Number<'_> {
    fn write(&self) -> String {
        exact(self.slot.get())
    }

    fn read(&mut self, text: &str) -> Result<()> {
        let value = text
            .parse()
            .ok()
            .filter(|value| (self.low..=self.high).contains(value));
        let value = value.ok_or_else(|| {
            error!(
                "It must be a number from {} to {}.",
                exact(self.low),
                exact(self.high)
            )
        })?;
        self.slot
            .set(value)
            .ok_or_else(|| error!("It must be a whole number."))
    }
}

struct Day<'a>(&'a mut Option<f64>);

impl Field for Day<'_> {
    fn write(&self) -> String {
        self.0.map(iso).unwrap_or_default()
    }

    fn read(&mut self, text: &str) -> Result<()> {
        *self.0 = Some(
            Date::from_iso(text)
                .ok_or_else(|| error!("It must be a date such as 2020-01-31."))?
                .time(),
        );
        Ok(())
    }
}

impl Field for &mut Option<Rule> {
    fn write(&self) -> String {
        self.as_ref().map_or("", Rule::text).into()
    }

    fn read(&mut self, text: &str) -> Result<()> {
        **self = Some(super::fragment::rule(text)?);
        Ok(())
    }
}
