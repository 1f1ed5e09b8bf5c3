//! The statements, and their Scott normal form.

use super::Extent;
use super::document::{Block, Column, Table, Tie, amount};
use crate::model::automata::Machine;
use crate::model::logic::{FormulaId, PredicateKind, Problem, ScottForm, Words};
use crate::present::report::{StatementJson, listed};
use crate::solve::input::Loaded;
use crate::syntax::print;

const MOST_NAMES: usize = 12;

pub fn statement_label(index: usize) -> String {
    format!("S{}", index + 1)
}

pub fn conjunct_label(index: usize) -> String {
    format!("C{}", index + 1)
}

pub fn formula(loaded: &Loaded, extent: Extent) -> Vec<Block> {
    let problem = &loaded.problem;
    let mut blocks = Vec::new();
    if let Some(machine) = loaded.machine() {
        let (means, sets) = match (machine, problem.words) {
            (Machine::Weak(_), Words::Finite) => ("Theorem 3", ""),
            (Machine::Weak(_), Words::Infinite) => ("Theorem 6", ""),
            (Machine::Data(_), _) => (
                "With `class_next`, Theorem 3",
                " Each position also carries the state of its class.",
            ),
            (Machine::Register(_), _) => (
                "The same idea as in Theorem 3",
                " Others keep which registers are equal, which alone decides the verdict. The \
                 statements with `class_next` tie each register to the values of the word.",
            ),
        };
        blocks.push(Block::Paragraph(format!(
            "{means} turns the automaton into a formula, whose sets spell out a run.{sets} \
             The route goes on from there."
        )));
    }
    blocks.push(Block::Paragraph(declarations(problem, extent)));
    let all: Vec<_> = (0..problem.statements.len()).collect();
    blocks.extend(statements(loaded, &all, extent));
    blocks
}

fn declarations(problem: &Problem, extent: Extent) -> String {
    let words = match problem.words {
        Words::Finite => "finite",
        Words::Infinite => "infinite",
    };
    let mut text = format!(
        "{} about {words} words.",
        amount(problem.statements.len(), "statement")
    );
    for (heading, kind) in [
        ("Letters", PredicateKind::Letter),
        ("Sets", PredicateKind::Set),
        ("Infinite sets", PredicateKind::InfiniteSet),
    ] {
        let declared = problem.predicates.iter().filter(|p| p.kind == kind);
        let names: Vec<_> = declared.map(|p| code(&p.name, extent)).collect();
        if !names.is_empty() {
            text += &format!(" {heading}: {}.", listed(&names, MOST_NAMES));
        }
    }
    text
}

fn code(name: &str, extent: Extent) -> String {
    format!("`{}`", extent.fit(name.to_owned()))
}

/// The statements at these indices, as they were written.
pub fn statements(loaded: &Loaded, indices: &[usize], extent: Extent) -> Option<Block> {
    let problem = &loaded.problem;
    let shown = &indices[..indices.len().min(extent.rows)];
    let mut places = StatementJson::all(problem, shown).into_iter();
    let mut table = Table::new(&[
        ("", Column::Label),
        ("line", Column::Number),
        ("statement", Column::Code),
    ]);
    for &index in shown {
        let statement = problem.statements[index];
        let place = statement.span.and_then(|_| places.next());
        let line = place.as_ref().map(|place| match place.file {
            file if file == problem.sources[0].name => place.line.to_string(),
            file => format!("{file}:{}", place.line),
        });
        let text = match place.filter(|_| loaded.automaton.is_none()) {
            Some(place) => on_one_line(place.text, extent),
            None => printed(problem, statement.formula, extent),
        };
        let cells = [statement_label(index), line.unwrap_or_default(), text];
        table.push(Tie::From(index), cells);
    }
    table.out_of(indices.len(), "statement")
}

fn on_one_line(source: &str, extent: Extent) -> String {
    let lines = source.split(['\n', '\r']);
    let uncommented = lines.filter_map(|line| line.split('#').next());
    let words = uncommented.flat_map(str::split_whitespace);
    extent.fit(Vec::from_iter(words.take(extent.characters)).join(" "))
}

fn printed(problem: &Problem, formula: FormulaId, extent: Extent) -> String {
    extent.fit(print::beginning(problem, formula, extent.bytes()))
}

pub fn normal_form(problem: &Problem, form: &ScottForm, extent: Extent) -> Vec<Block> {
    let mut text = format!(
        "{}, each with the prefix `forall x`, `forall x, y` or `forall x. exists y`.",
        amount(form.conjuncts.len(), "conjunct")
    );
    let added = &form.problem.predicates[problem.predicates.len()..];
    let added: Vec<_> = added.iter().map(|set| code(&set.name, extent)).collect();
    if !added.is_empty() {
        text += &format!(
            " New sets stand for nested quantifiers: {}.",
            listed(&added, MOST_NAMES)
        );
    }
    let mut table = Table::new(&[
        ("", Column::Label),
        ("from", Column::Label),
        ("conjunct", Column::Code),
    ]);
    let conjuncts = form.conjuncts.iter().zip(&form.problem.statements);
    for (index, (conjunct, prenex)) in conjuncts.enumerate().take(extent.rows) {
        let cells = [
            conjunct_label(index),
            statement_label(conjunct.statement),
            printed(&form.problem, prenex.formula, extent),
        ];
        table.push(Tie::From(conjunct.statement), cells);
    }
    let table = table.out_of(form.conjuncts.len(), "conjunct");
    [Block::Paragraph(text)].into_iter().chain(table).collect()
}
