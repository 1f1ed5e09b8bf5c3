//! Two problems over one alphabet, and the formulas of one among those of the other.

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::writer::Writer;
use crate::model::logic::{FormulaId, Node, PredicateId, PredicateKind, Problem, Var};

/// The one letter of a file that declares no alphabet.
const ANY_LETTER: &str = "_";

/// The problems with the letters of both as their first predicates, numbered alike.
///
/// A problem without an alphabet allows every letter. One that lacks some of the letters gets one
/// more statement, at the end, that forbids them.
pub fn over_one_alphabet(problems: [&Problem; 2]) -> [Problem; 2] {
    let declaring = problems.into_iter().filter(|problem| has_alphabet(problem));
    let mut letters: IndexSet<&str> = declaring
        .flat_map(|problem| problem.letters().map(|letter| problem.name(letter)))
        .collect();
    if letters.is_empty() {
        letters.insert(ANY_LETTER);
    }
    problems.map(|problem| over(problem, &letters))
}

/// For each letter of `aligned`, the letter of `problem` that it is read as.
pub fn own_letters(problem: &Problem, aligned: &Problem) -> Vec<Option<PredicateId>> {
    let letters = problem
        .letters()
        .map(|letter| (problem.name(letter), letter));
    let by_name: FxHashMap<_, _> = letters.collect();
    let any = problem.letters().next().filter(|_| !has_alphabet(problem));
    let own = |letter| any.or(by_name.get(aligned.name(letter)).copied());
    aligned.letters().map(own).collect()
}

fn has_alphabet(problem: &Problem) -> bool {
    (problem.letters()).any(|letter| problem.name(letter) != ANY_LETTER)
}

fn over(problem: &Problem, letters: &IndexSet<&str>) -> Problem {
    let mut writer = Writer(Problem {
        words: problem.words,
        sources: problem.sources.clone(),
        ..Problem::default()
    });
    for &letter in letters {
        writer.0.declare(letter, PredicateKind::Letter);
    }
    let has_alphabet = has_alphabet(problem);
    let images: Vec<_> = (problem.predicates.iter())
        .map(|predicate| match predicate.kind {
            PredicateKind::Letter if !has_alphabet => None,
            PredicateKind::Letter => (letters.get_index_of(predicate.name.as_str()))
                .map(|index| PredicateId(index as u32)),
            kind => Some(writer.0.declare(&predicate.name, kind)),
        })
        .collect();
    let formulas = import(&mut writer.0, problem, |predicate, var| {
        images[predicate.index()].map_or(Node::Const(true), |image| Node::Predicate(image, var))
    });
    writer.0.statements.clone_from(&problem.statements);
    for (statement, formula) in writer.0.statements.iter_mut().zip(formulas) {
        statement.formula = formula;
    }
    if has_alphabet && problem.letters().count() < letters.len() {
        let own = writer.holds_any(
            problem
                .letters()
                .filter_map(|letter| images[letter.index()]),
        );
        writer.state_rule(&[], own);
    }
    writer.0
}

/// The statements of `other` as formulas of `host`, which has the same letters.
///
/// Each set is read as a set of the host: the one with its name, or else the next that is left, or
/// else a new one. Any reading is a choice of sets, so a word that satisfies the formulas is a model.
pub fn statements_within(host: &mut Problem, other: &Problem) -> Vec<FormulaId> {
    let suits = |host: &Problem, mine, theirs| {
        other.kind(theirs) == PredicateKind::Set || host.kind(mine) == PredicateKind::InfiniteSet
    };
    let mut unmatched: FxHashMap<_, _> = host.sets().map(|set| (host.name(set), set)).collect();
    let mut images: Vec<_> = (other.predicate_ids())
        .map(|theirs| match other.kind(theirs) {
            PredicateKind::Letter => Some(theirs),
            _ => (unmatched.remove(other.name(theirs))).filter(|&mine| suits(host, mine, theirs)),
        })
        .collect();
    let mut spare: Vec<_> = unmatched.into_values().collect();
    spare.sort_unstable_by(|a, b| b.cmp(a));
    for theirs in other.sets() {
        images[theirs.index()].get_or_insert_with(|| {
            let suitable = spare.pop().filter(|&mine| suits(host, mine, theirs));
            suitable.unwrap_or_else(|| host.declare(other.name(theirs), other.kind(theirs)))
        });
    }
    import(host, other, |predicate, var| {
        Node::Predicate(images[predicate.index()].expect("each has an image"), var)
    })
}

/// Copies the formulas of `source`, with its predicates replaced. Returns those of its statements.
fn import(
    target: &mut Problem,
    source: &Problem,
    replace: impl Fn(PredicateId, Var) -> Node,
) -> Vec<FormulaId> {
    let mut copies: Vec<FormulaId> = Vec::with_capacity(source.formulas.len());
    for formula in source.formulas.ids() {
        copies.push(target.formulas.add(match &source.formulas[formula] {
            &Node::Predicate(predicate, var) => replace(predicate, var),
            node => node.map_parts(|part| copies[part.index()]),
        }));
    }
    let statements = source.statements.iter();
    statements.map(|s| copies[s.formula.index()]).collect()
}
