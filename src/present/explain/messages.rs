//! What order became: the messages, the conditions that read them, and the life of a class.

use super::Extent;
use super::automaton::{graph_as_text, pictured};
use super::conditions::Conditions;
use super::document::{Block, Column, Table, Tie, amount};
use super::formula::statement_label;
use crate::model::automata::Nfa;
use crate::model::logic::{PredicateId, Problem, Words};
use crate::model::wda::{Direction, Look, MessageAutomaton, Operator, Scope};
use crate::present::export::picture::Picture;

pub fn messages(problem: &Problem, automaton: &MessageAutomaton, extent: Extent) -> Vec<Block> {
    let (wda, looks) = (&automaton.wda, &automaton.looks);
    let conditions = Conditions::new(problem, wda, extent);
    let count = |scope| amount(looks.iter().filter(|l| l.scope == scope).count(), "bit");
    let mut blocks = vec![Block::Paragraph(format!(
        "The order engine translates the statements afresh. Each position passes a message of {} \
         to the next of the word, and one of {} to the next of its class. A position then needs \
         to know nothing but its own bits.",
        count(Scope::Word),
        count(Scope::Class),
    ))];

    let mut bits = Table::new(&[
        ("bit", Column::Code),
        ("along", Column::Prose),
        ("holds if", Column::Prose),
        ("condition", Column::Code),
    ]);
    for look in looks.iter().take(extent.rows) {
        bits.push(Tie::None, row(look, &conditions));
    }
    blocks.extend(bits.out_of(looks.len(), "bit"));
    if (looks.iter()).any(|look| matches!(look.operator, Operator::Owed { .. })) {
        let remark = "A debt must be paid: no word or class may end with one, or keep it for ever.";
        blocks.push(Block::Paragraph(remark.to_owned()));
    }

    let mut rules = Table::new(&[
        ("from", Column::Label),
        ("kind", Column::Prose),
        ("condition", Column::Code),
    ]);
    for item in wda.items.iter().take(extent.rows) {
        let (statement, (kind, text)) =
            (item.origin.statement, conditions.condition(&item.condition));
        let label = statement.map(statement_label).unwrap_or_default();
        rules.push(
            statement.map(Tie::From).unwrap_or_default(),
            [label, kind, text],
        );
    }
    blocks.extend(rules.out_of(wda.items.len(), "condition"));
    blocks
}

fn row(look: &Look, conditions: &Conditions) -> [String; 4] {
    use Direction::{Left, Right};
    let meaning = match look.operator {
        Operator::Neighbour(Left, _) => "the previous position has",
        Operator::Neighbour(Right, _) => "the next position has",
        Operator::Somewhere(Left, _) => "an earlier position has",
        Operator::Somewhere(Right, _) => "a later position has",
        Operator::Owed { .. } => "a debt is open",
    };
    let scope = match look.scope {
        Scope::Word => "the word",
        Scope::Class => "the class",
    };
    let gates = look.operator.conditions().into_iter();
    let texts = Vec::from_iter(gates.map(|gate| conditions.gate(gate)));
    [
        conditions.names[look.bit.index()].clone(),
        scope.to_owned(),
        meaning.to_owned(),
        texts.join(", paid by "),
    ]
}

/// `life` numbers the problem's letters from 0.
pub fn life(problem: &Problem, life: &Nfa<PredicateId>, extent: Extent) -> Vec<Block> {
    let names = Vec::from_iter(problem.letters().map(|letter| problem.name(letter)));
    let graph = life.map_labels(|letter| [names[letter.index()].to_owned()]);
    if graph.transitions.is_empty() {
        let remark = "No class can keep these conditions, so there is no life of a class to draw.";
        return vec![Block::Paragraph(remark.to_owned())];
    }
    let endless = match problem.words {
        Words::Finite => "",
        Words::Infinite => {
            " A class that never ends has an endless path, and pays its debts on it."
        }
    };
    let introduction = Block::Paragraph(format!(
        "The life of a class: in a model, this automaton with {} accepts the letters of each class \
         that ends.{endless} It leaves out what classes ask of each other.",
        amount(graph.states.len(), "state")
    ));
    let text = graph_as_text(&graph, "reads", extent);
    let picture = Picture::of_graph("finite automaton for the life of a class", graph);
    [vec![introduction], pictured(&picture, text)].concat()
}
