//! Several models of one file.

use std::fmt;
use std::ops::ControlFlow;
use std::sync::{Arc, Mutex, PoisonError};

use serde::{Serialize, Serializer};

use super::{Check, Error};
use crate::base::budget::Budget;
use crate::model::word::Word;
use crate::present::report::{Detail, WordJson, models, style};
use crate::solve;
use crate::solve::input::Loaded;
use crate::solve::questions::{Remainder, more_models};

impl Check {
    /// Hands `each` the verdict's model, and then others that differ in their letters or in which
    /// values are equal, up to `count` in all. A passed limit ends the list. `None` without a model.
    pub fn models(
        &self,
        count: usize,
        each: impl FnMut(&ListedModel) -> ControlFlow<()> + Send + 'static,
    ) -> Result<Option<ListEnd>, Error> {
        let (Some(loaded), solve::Verdict::Sat { model, .. }) =
            (self.loaded.clone(), &self.verdict)
        else {
            return Ok(None);
        };
        let options = self.supervisor.options.clone();
        let mut listed = ListedModel {
            loaded: loaded.clone(),
            word: model.clone(),
            number: 1,
            detail: options.detail(),
        };
        // A job that is left behind must hand over no more.
        let receiver = Arc::new(Mutex::new(Some(each)));
        let hand_over = {
            let receiver = receiver.clone();
            move |listed: &ListedModel| {
                let mut receiver = receiver.lock().unwrap_or_else(PoisonError::into_inner);
                receiver
                    .as_mut()
                    .is_some_and(|each| each(listed).is_continue())
            }
        };
        let others = count.saturating_sub(1) * usize::from(hand_over(&listed));
        let result = self.supervisor.run(move |budget, progress| {
            progress.begin("listing models");
            let (first, mut checked) = (listed.word.clone(), Ok(()));
            let found = |word| {
                if let (Some(automaton), Ok(())) = (&loaded.automaton, &checked) {
                    checked = automaton.run_of(&word, &Budget::unlimited()).map(drop);
                }
                (listed.word, listed.number) = (word, listed.number + 1);
                if checked.is_err() || !hand_over(&listed) {
                    budget.cancel();
                }
            };
            let remainder = more_models(
                &loaded.problem,
                &first,
                others,
                &options.solver,
                budget,
                found,
            );
            Ok(checked.and(remainder)?)
        });
        receiver
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .take();
        let cut_off = |error: Error| {
            error
                .stop
                .map(|stop| Remainder::Unknown(stop.into()))
                .ok_or(error)
        };
        Ok(Some(ListEnd(result.or_else(cut_off)?)))
    }
}

/// One of several models. It displays and serialises as in `check --models`.
pub struct ListedModel {
    loaded: Arc<Loaded>,
    word: Word,
    number: usize,
    detail: Detail,
}

impl ListedModel {
    /// Its place in the list, from 1.
    pub fn number(&self) -> usize {
        self.number
    }
}

impl fmt::Display for ListedModel {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        style::write(
            out,
            models::numbered(
                self.loaded.vocabulary(),
                &self.word,
                self.number,
                self.detail,
            ),
        )
    }
}

impl Serialize for ListedModel {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        WordJson::new(self.loaded.vocabulary(), &self.word).serialize(serializer)
    }
}

/// Why a list of models ended. It displays as the lines that say so.
pub struct ListEnd(Remainder);

impl ListEnd {
    /// Whether it is proved that there are no others.
    pub fn is_complete(&self) -> bool {
        matches!(self.0, Remainder::Empty)
    }
}

impl fmt::Display for ListEnd {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&models::closing(self.0))
    }
}
