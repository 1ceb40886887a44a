//! `Lagged` on RustFFT's wasm SIMD transforms, with two real stretches in each complex one.

use std::sync::Arc;

use rustfft::num_complex::Complex64;
use rustfft::{Fft, FftPlannerWasmSimd};

pub struct Lagged {
    forward: Arc<dyn Fft<f64>>,
    inverse: Arc<dyn Fft<f64>>,
    scratch: Vec<Complex64>,
    lags: usize,
    rows: usize,
    stride: usize,
    spectra: Vec<Vec<Complex64>>,
}

impl Lagged {
    pub fn new(series: &[f64], lags: usize, size: usize) -> Self {
        let mut planner = FftPlannerWasmSimd::new().expect("wasm with SIMD");
        let forward = planner.plan_fft_forward(size);
        let mut scratch = vec![Complex64::ZERO; forward.get_inplace_scratch_len()];
        let rows = series.len() + 1 - lags;
        let stride = size + 1 - lags;
        let spectra = (0..rows).step_by(2 * stride).map(|start| {
            let mut spectrum = vec![Complex64::ZERO; size];
            pack(&mut spectrum, &series[start..], stride);
            forward.process_with_scratch(&mut spectrum, &mut scratch);
            spectrum
        });
        Self {
            spectra: spectra.collect(),
            inverse: planner.plan_fft_inverse(size),
            forward,
            scratch,
            lags,
            rows,
            stride,
        }
    }

    pub fn apply(&mut self, weights: &[f64]) -> Vec<f64> {
        let size = self.forward.len();
        let mut filter = vec![Complex64::ZERO; size];
        for (slot, weight) in filter.iter_mut().zip(weights) {
            slot.re = weight / size as f64;
        }
        self.forward
            .process_with_scratch(&mut filter, &mut self.scratch);
        let mut work = filter.clone();
        let mut out = Vec::with_capacity(2 * self.stride * self.spectra.len());
        for spectrum in &self.spectra {
            for ((slot, a), b) in work.iter_mut().zip(spectrum).zip(&filter) {
                *slot = a * b;
            }
            self.inverse
                .process_with_scratch(&mut work, &mut self.scratch);
            out.extend(work[self.lags - 1..].iter().map(|value| value.re));
            out.extend(work[self.lags - 1..].iter().map(|value| value.im));
        }
        out.truncate(self.rows);
        out
    }

    pub fn correlate(&mut self, values: &[f64]) -> Vec<f64> {
        let size = self.forward.len();
        let mut total = vec![Complex64::ZERO; size];
        let mut work = total.clone();
        for (spectrum, values) in self.spectra.iter().zip(values.chunks(2 * self.stride)) {
            work[..self.lags - 1].fill(Complex64::ZERO);
            pack(&mut work[self.lags - 1..], values, self.stride);
            self.forward
                .process_with_scratch(&mut work, &mut self.scratch);
            for ((sum, a), b) in total.iter_mut().zip(&work).zip(spectrum) {
                *sum += a * b.conj();
            }
        }
        self.inverse
            .process_with_scratch(&mut total, &mut self.scratch);
        total[..self.lags]
            .iter()
            .map(|sum| sum.re / size as f64)
            .collect()
    }
}

fn pack(slots: &mut [Complex64], values: &[f64], stride: usize) {
    let at = |i: usize| values.get(i).copied().unwrap_or(0.0);
    for (k, slot) in slots.iter_mut().enumerate() {
        *slot = Complex64::new(at(k), at(stride + k));
    }
}
