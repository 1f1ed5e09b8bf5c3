//! What a text is, as far as its statements show without their meaning.

use super::ast::{Expr, Item, Tree};
use super::diagnostics::Errors;
use super::operators::Hidden;
use super::{decode, print, statements};
use crate::model::logic::{PredicateKind, Problem, SourceId, Words};

/// The statements that parse.
fn items(text: &str, tree: &mut Tree) -> Vec<Item> {
    let (source, mut hidden) = (SourceId::default(), Hidden::default());
    statements::outline(text, source, &mut hidden);
    statements::parse(text, source, &hidden, tree, &mut Errors::default())
}

/// Whether these bytes are a formula file, even one with mistakes.
pub fn is_formula(bytes: &[u8]) -> bool {
    let (text, mut tree) = (decode(bytes).unwrap_or_default(), Tree::default());
    // A page or a report may quote statements.
    !text.trim_start().starts_with(['<', '{'])
        && items(&text, &mut tree).iter().any(|item| match *item {
            Item::Rule(None, formula) => {
                !matches!(&tree[formula], Expr::Apply(_, terms) if terms.is_empty())
            }
            _ => true,
        })
}

/// The text with the letters and the kind of words of another file, unless it has letters itself.
pub fn in_context(text: &str, other: &Problem) -> Option<String> {
    let items = items(text, &mut Tree::default());
    let has_letters = |item: &Item| {
        matches!(
            item,
            Item::Declare(PredicateKind::Letter, _) | Item::Include(..)
        )
    };
    if items.iter().any(has_letters) {
        return None;
    }
    let has_words = items.iter().any(|item| matches!(item, Item::Words(_)));
    let mut declarations = Problem {
        words: if has_words {
            Words::Finite
        } else {
            other.words
        },
        ..Problem::default()
    };
    for letter in other.letters() {
        declarations.declare(other.name(letter), PredicateKind::Letter);
    }
    // At the end, they move none of the places that messages name.
    Some(format!("{text}\n;\n{}", print::problem(&declarations)))
}
