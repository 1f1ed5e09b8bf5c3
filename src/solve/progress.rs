//! What a running solver has established, for another thread to read.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

use super::Verdict;
use crate::engines::Observer;
use crate::engines::order::Tried;

#[derive(Debug, Default)]
pub struct Progress {
    /// It is that of the whole job, and not of a question on the way.
    is_logged: bool,
    refuted_length: AtomicUsize,
    activity: Mutex<&'static str>,
    provisional: Mutex<Option<Verdict>>,
    statistics: Mutex<Vec<(&'static str, u64)>>,
    tried: Mutex<Option<Tried>>,
}

impl Progress {
    pub fn of_job() -> Self {
        Self {
            is_logged: true,
            ..Self::default()
        }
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

    pub fn begin(&self, activity: &'static str) {
        if self.is_logged {
            log::info!("{activity}");
        }
        *self.activity.lock().unwrap_or_else(PoisonError::into_inner) = activity;
    }

    pub fn statistics(&self) -> Vec<(&'static str, u64)> {
        let statistics = self.statistics.lock();
        statistics.unwrap_or_else(PoisonError::into_inner).clone()
    }

    pub(super) fn tried(&self) -> Option<Tried> {
        *self.tried.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn offer(&self, verdict: &Verdict) {
        let provisional = self.provisional.lock();
        *provisional.unwrap_or_else(PoisonError::into_inner) = Some(verdict.clone());
    }
}

impl Observer for Progress {
    fn refuted_length(&self) -> usize {
        self.refuted_length.load(Relaxed)
    }

    fn refute_length(&self, length: usize) {
        if self.refuted_length.fetch_max(length, Relaxed) < length && self.is_logged {
            log::info!("no model up to length {length}");
        }
    }

    fn record(&self, figures: &[(&'static str, usize)]) {
        if self.is_logged {
            log::info!("{figures:?}");
        }
        let mut statistics = self
            .statistics
            .lock()
            .unwrap_or_else(PoisonError::into_inner);
        for &(name, value) in figures {
            statistics.retain(|earlier| earlier.0 != name);
            statistics.push((name, value as u64));
        }
    }

    fn give_up(&self, tried: Tried) {
        *self.tried.lock().unwrap_or_else(PoisonError::into_inner) = Some(tried);
    }
}
