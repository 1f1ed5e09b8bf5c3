//! What a running solver has established, for another thread to read.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

use super::Verdict;
use crate::order::Tried;

#[derive(Debug, Default)]
pub struct Progress {
    refuted_length: AtomicUsize,
    activity: Mutex<&'static str>,
    provisional: Mutex<Option<Verdict>>,
    statistics: Mutex<Vec<(&'static str, u64)>>,
    tried: Mutex<Option<Tried>>,
}

impl Progress {
    /// No finite model has this many positions or fewer. On infinite words: the bounded search has
    /// tried its lassos of up to this many slots.
    pub fn refuted_length(&self) -> usize {
        self.refuted_length.load(Relaxed)
    }

    /// A few words on the current phase, such as "counting".
    pub fn activity(&self) -> &'static str {
        *self.activity.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// A checked verdict whose model or core the solver is still making smaller.
    pub fn provisional(&self) -> Option<Verdict> {
        let provisional = self.provisional.lock();
        provisional.unwrap_or_else(PoisonError::into_inner).clone()
    }

    pub fn refute_length(&self, length: usize) {
        self.refuted_length.fetch_max(length, Relaxed);
    }

    pub fn begin(&self, activity: &'static str) {
        *self.activity.lock().unwrap_or_else(PoisonError::into_inner) = activity;
    }

    pub fn statistics(&self) -> Vec<(&'static str, u64)> {
        let statistics = self.statistics.lock();
        statistics.unwrap_or_else(PoisonError::into_inner).clone()
    }

    /// Notes sizes and counts. Each replaces an earlier one of its name.
    pub fn record(&self, figures: impl IntoIterator<Item = (&'static str, usize)>) {
        let statistics = self.statistics.lock();
        let mut statistics = statistics.unwrap_or_else(PoisonError::into_inner);
        for (name, value) in figures {
            statistics.retain(|earlier| earlier.0 != name);
            statistics.push((name, value as u64));
        }
    }

    /// Notes that the engine for order has given up.
    pub(super) fn note(&self, tried: Tried) {
        *self.tried.lock().unwrap_or_else(PoisonError::into_inner) = Some(tried);
    }

    pub(super) fn tried(&self) -> Option<Tried> {
        *self.tried.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn offer(&self, verdict: &Verdict) {
        let provisional = self.provisional.lock();
        *provisional.unwrap_or_else(PoisonError::into_inner) = Some(verdict.clone());
    }
}
