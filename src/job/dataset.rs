//! The prices that a request names.

use serde::{Deserialize, Serialize};

use crate::Scale;
use crate::error::Result;
use crate::figure::prices::Prices;
use crate::series::Series;

/// A whole series, and what the user chose of it. Cheap to clone, to compare and to send.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Dataset {
    pub series: Series,
    pub from: Option<f64>,
    pub to: Option<f64>,
    pub scale: Scale,
}

impl Dataset {
    /// Refuses what [`Self::prices`] would, at a fraction of its cost.
    pub fn checked(self) -> Result<Self> {
        self.series.between(self.from, self.to)?.check(self.scale)?;
        Ok(self)
    }

    pub fn prices(&self) -> Result<Prices> {
        Prices::new(self.series.between(self.from, self.to)?, self.scale)
    }
}
