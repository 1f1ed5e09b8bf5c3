//! Theorem 4, conjunct by conjunct: the rules, the conditions that they gave, and the bits.

use indexmap::IndexSet;

use super::Extent;
use super::conditions::Conditions;
use super::document::{Block, Column, Table, Tie, amount};
use super::formula::{conjunct_label, statement_label};
use crate::base::budget::Budget;
use crate::model::logic::{FormulaId, Node, Problem, ScottForm};
use crate::model::wda::{Bit, BitId, Condition, Logic, Scope, Wda};
use crate::present::report::listed;

const MOST_READERS: usize = 6;
/// A conjunct gives several conditions, so their table may be longer than others.
const CONDITIONS_PER_ROW: usize = 2;

/// By bit, the statements that read it. If the budget ends, later ones are missing.
///
/// Letters are taken from the statement, since a condition may say `a` by ruling out the others.
pub fn readers(problem: &Problem, wda: &Wda, budget: &Budget) -> Vec<Vec<usize>> {
    let mut readers = vec![Vec::new(); wda.bits.len()];
    let is_letter = |bit: &BitId| matches!(wda.bits[bit.index()], Bit::Letter(_));
    for items in (wda.items).chunk_by(|a, b| a.origin.statement == b.origin.statement) {
        let Some(statement) = items[0].origin.statement else {
            continue;
        };
        let cone = (wda.circuit).cone(items.iter().flat_map(|item| item.condition.gates()));
        let parts = subformulas(problem, problem.statements[statement].formula);
        if budget.spend(10 * (cone.len() + parts.len())).is_err() {
            break;
        }
        let in_conditions = cone
            .iter()
            .filter_map(|&gate| match *wda.circuit.logic(gate) {
                Logic::Input(bit, _) => Some(bit).filter(|bit| !is_letter(bit)),
                _ => None,
            });
        let in_statement = parts
            .iter()
            .filter_map(|&part| match problem.formulas[part] {
                Node::Predicate(predicate, _) => Some(BitId::of(predicate)).filter(is_letter),
                _ => None,
            });
        for bit in in_conditions.chain(in_statement) {
            let known: &mut Vec<usize> = &mut readers[bit.index()];
            if known.last() != Some(&statement) {
                known.push(statement);
            }
        }
    }
    readers
}

fn subformulas(problem: &Problem, root: FormulaId) -> IndexSet<FormulaId> {
    let (mut found, mut done) = (IndexSet::from([root]), 0);
    while let Some(&formula) = found.get_index(done) {
        found.extend(problem.formulas[formula].parts());
        done += 1;
    }
    found
}

pub fn rules(conditions: &Conditions, extent: Extent) -> Vec<Block> {
    let wda = conditions.wda;
    let mut table = Table::new(&[
        ("from", Column::Label),
        ("rule", Column::Prose),
        ("kind", Column::Prose),
        ("condition", Column::Code),
    ]);
    let mut previous = None;
    for item in wda.items.iter().take(CONDITIONS_PER_ROW * extent.rows) {
        let origin = item.origin;
        let (mut conjunct, mut rule) = (String::new(), String::new());
        if previous.replace(origin) != Some(origin) {
            conjunct = origin.conjunct.map(conjunct_label).unwrap_or_default();
            rule = origin.rule.description().replace('`', "");
        }
        let (kind, text) = conditions.condition(&item.condition);
        let tie = origin.statement.map(Tie::From).unwrap_or_default();
        table.push(tie, [conjunct, rule, kind, text]);
    }
    let introduction = format!(
        "Theorem 4 asks where `y` can lie: at `x`, next to it, or far from it. The near cases \
         become conditions of the transducer, and the far ones constraints. That gives {}.",
        amount(wda.items.len(), "condition")
    );
    let mut blocks = vec![Block::Paragraph(introduction)];
    blocks.extend(table.out_of(wda.items.len(), "condition"));
    blocks.extend(legend(wda).map(Block::Paragraph));
    blocks
}

/// How to read the kinds of condition that occur.
fn legend(wda: &Wda) -> Option<String> {
    let sentence = |condition: &Condition| match condition {
        Condition::Always(_) | Condition::Fair(_) => None,
        Condition::Link(..) | Condition::ClassFair(_) => {
            Some((5, "A link passes one bit between neighbours in a class."))
        }
        Condition::Step(_) => Some((0, "In a step, `'` marks a bit of the next position.")),
        Condition::Key(..) => Some((1, "A key holds at most once in a class.")),
        Condition::Inclusion(..) => Some((
            2,
            "A class with the left side of an inclusion also has the right side.",
        )),
        Condition::Denial(..) => Some((3, "No class has both sides of a denial.")),
    };
    let mut sentences: std::collections::BTreeSet<_> =
        wda.conditions().filter_map(sentence).collect();
    if wda.conditions().any(|c| c.scope() == Some(Scope::Word)) {
        sentences.insert((4, "A word constraint treats the whole word as one class."));
    }
    let sentences: Vec<_> = sentences.into_iter().map(|(_, text)| text).collect();
    (!sentences.is_empty()).then(|| sentences.join(" "))
}

pub fn bits(
    conditions: &Conditions,
    form: &ScottForm,
    readers: &[Vec<usize>],
    extent: Extent,
) -> Vec<Block> {
    let wda = conditions.wda;
    let mut table = Table::new(&[
        ("bit", Column::Code),
        ("meaning", Column::Prose),
        ("read by", Column::Prose),
    ]);
    let is_shown = |&(index, bit): &(usize, &Bit)| {
        !matches!(bit, Bit::First | Bit::Last | Bit::Same) || !readers[index].is_empty()
    };
    let shown: Vec<_> = wda.bits.iter().enumerate().filter(is_shown).collect();
    let of_normal_form = wda.bits.len().min(3 + form.problem.predicates.len());
    for &(index, bit) in shown.iter().take(extent.rows) {
        let meaning = match bit {
            Bit::First => "the first position",
            Bit::Last => "the last position",
            Bit::Same => "the profile: the next position has this value",
            Bit::Letter(_) => "a letter",
            Bit::Set(_) => "a set",
            Bit::Helper(_) if index < of_normal_form => "a set of the normal form",
            Bit::Helper(name) => helper_meaning(name),
        };
        let labels: Vec<_> = readers[index].iter().map(|&s| statement_label(s)).collect();
        let cells = [
            conditions.names[index].clone(),
            meaning.to_owned(),
            listed(&labels, MOST_READERS),
        ];
        table.push(Tie::Shared(readers[index].clone()), cells);
    }
    let introduction = "The transducer reads each position's letter and profile, and guesses its \
                        other bits.";
    let table = table.out_of(shown.len(), "bit");
    let introduction = Block::Paragraph(introduction.to_owned());
    [introduction].into_iter().chain(table).collect()
}

fn helper_meaning(name: &str) -> &'static str {
    match name.trim_end_matches(|c: char| c.is_ascii_digit()) {
        "Start" => "a zone starts here",
        "Later" | "Right" => "a certain position comes later in this zone",
        "FarRight" => "it comes two or more steps later",
        "Left" => "a certain position comes earlier in this zone",
        "FarLeft" => "it comes two or more steps earlier",
        "Both" => "both kinds of position may occur",
        "Anchor" => "the one position whose class the others share",
        "Exception" => "a position that may have a neighbour from another class",
        "Used" => "the word has this exception",
        "Before" => "the exception is next",
        "After" => "the exception came just before",
        "Mark" => "a mark that tells a position from its witness",
        "Colour" => "one of four colours on witnesses",
        "Pick" => "the colour that this position picks",
        "Pass" => "this position takes a later kind of witness",
        "Previous" => "the previous position, of the word or the class, is of a certain kind",
        "Next" => "the next position, of the word or the class, is of a certain kind",
        "Earlier" => "a certain position comes earlier in the word or the class",
        "Ahead" => "a certain position comes later in the word or the class",
        "Owed" => "an earlier position still waits for its witness",
        "New" => "a certain position, at most once in its class",
        _ => "a helper",
    }
}
