//! Cuts a proof down to the sets and items that its end depends on.
//!
//! The proof is replayed from the end, with a switch on every item and set. Switches that are
//! already needed are assumed first, so that the solver tends to use them again.

use rustc_hash::FxHashSet;

use crate::base::budget::{Budget, Stop};
use crate::base::sat::Encoder;
use crate::base::sat::{Lit, Solver};
use crate::model::wda::Gate;
use crate::proof::induction::System;
use crate::proof::induction::{Lemma, Reason, beginning};

/// The switches of one excluded set.
struct Entry {
    set: Gate,
    hypothesis: Lit,
    conclusion: Lit,
    exceptions: Vec<Vec<Lit>>,
}

struct Trimmer {
    encoder: Encoder,
    needed: FxHashSet<Lit>,
}

/// The items and lemmas that suffice to leave no first position.
pub fn trim(
    system: &mut System,
    item_count: usize,
    lemmas: &[Lemma],
    budget: &Budget,
) -> Result<(Vec<usize>, Vec<Lemma>), Stop> {
    let mut trimmer = Trimmer {
        encoder: Encoder::new(budget),
        needed: FxHashSet::default(),
    };
    let items: Vec<_> = (0..item_count).map(|_| trimmer.switch()).collect();
    for demand in system.pair(budget)? {
        let switch = demand.item.map(|item| items[item]);
        (trimmer.encoder).require(&system.circuit, switch, demand.gate)?;
    }
    let (mut available, mut entries) = (items.clone(), Vec::new());
    for lemma in lemmas {
        let added = trimmer.add(lemma, system, budget)?;
        available.extend(added.iter().map(|entry| entry.conclusion));
        entries.push(added);
    }
    let first = beginning(lemmas, system).expect("the search keeps its lemmas in order");
    let first = trimmer.encoder.literal(&system.circuit, first)?;
    trimmer.refute(&[first], &available)?;
    let mut kept = Vec::new();
    for (lemma, entries) in lemmas.iter().zip(entries).rev() {
        available.truncate(available.len() - entries.len());
        let excluded = trimmer.needed_sets(entries, &mut available)?;
        if !excluded.is_empty() {
            let reason = lemma.reason;
            if let Reason::Misses(Some(item)) | Reason::Transient(Some(item)) = reason {
                trimmer.needed.insert(items[item]);
            }
            kept.push(Lemma { reason, excluded });
        }
    }
    kept.reverse();
    let used = (0..item_count).filter(|&item| trimmer.needed.contains(&items[item]));
    Ok((used.collect(), kept))
}

impl Trimmer {
    fn switch(&mut self) -> Lit {
        self.encoder.solver().fresh_passive()
    }

    fn add(
        &mut self,
        lemma: &Lemma,
        system: &mut System,
        budget: &Budget,
    ) -> Result<Vec<Entry>, Stop> {
        let cases = lemma.cases(system, budget)?;
        let cases = cases.expect("the search names only goals of the system");
        let mut entries = Vec::new();
        for (&set, case) in lemma.excluded.iter().zip(cases) {
            let (hypothesis, conclusion) = (self.switch(), self.switch());
            let (encoder, circuit) = (&mut self.encoder, &system.circuit);
            encoder.require(circuit, Some(hypothesis), case.hypothesis)?;
            encoder.require(circuit, Some(conclusion), case.conclusion)?;
            let exceptions = case.exceptions.iter();
            let exceptions = exceptions.map(|&gate| encoder.assumptions(circuit, gate));
            entries.push(Entry {
                set,
                hypothesis,
                conclusion,
                exceptions: exceptions.collect::<Result<_, _>>()?,
            });
        }
        Ok(entries)
    }

    /// The sets of one lemma that later ones need, and those that these need in turn.
    fn needed_sets(
        &mut self,
        mut entries: Vec<Entry>,
        available: &mut Vec<Lit>,
    ) -> Result<Vec<Gate>, Stop> {
        let earlier = available.len();
        available.extend(entries.iter().map(|entry| entry.hypothesis));
        let mut sets = Vec::new();
        while let Some(index) = entries.iter().position(|entry| {
            self.needed.contains(&entry.conclusion) || self.needed.contains(&entry.hypothesis)
        }) {
            let entry = entries.swap_remove(index);
            self.needed.insert(entry.hypothesis);
            for exception in &entry.exceptions {
                self.refute(exception, available)?;
            }
            sets.push(entry.set);
        }
        available.truncate(earlier);
        Ok(sets)
    }

    /// Marks the switches that make `exception` impossible.
    fn refute(&mut self, exception: &[Lit], available: &[Lit]) -> Result<(), Stop> {
        let (mut assumptions, unused): (Vec<_>, Vec<_>) =
            (available.iter()).partition(|switch| self.needed.contains(switch));
        assumptions.extend(exception);
        let solver = self.encoder.solver();
        if solver.solve(&assumptions)? {
            assumptions.extend(unused);
            // If it is possible even so, the checker will say that.
            if !solver.solve(&assumptions)? {
                self.needed.extend(solver.core());
            }
        }
        Ok(())
    }
}
