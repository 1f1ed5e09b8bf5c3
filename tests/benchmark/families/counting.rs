//! Keys and references, where the answer takes counting or a long model.

use super::{Formula, any, names};

/// Every kind of request occurs, and has its own reply with the same id.
pub fn protocol(kinds: usize) -> Formula {
    let (requests, replies) = (names("request", 0..kinds), names("reply", 0..kinds));
    let mut formula = Formula::over([&requests[..], &replies].concat());
    formula.key(&requests);
    for (request, reply) in requests.into_iter().zip(replies) {
        formula.statements.push(format!("exists x. {request}(x)"));
        formula.refers(&[request], &[reply]);
    }
    formula.with_model(2 * kinds)
}

/// Rounds of n books and n + 1 loans, and each loan needs a book of its own.
pub fn shortfall(n: usize) -> Formula {
    let (books, loans) = (names("book", 0..n), names("loan", 0..n + 1));
    let mut formula = Formula::over([&books[..], &loans].concat());
    formula.repeats(&formula.letters.clone());
    formula.key(&loans);
    formula.refers(&loans, &books);
    formula
}

pub fn shortfall_for_ever(n: usize) -> Formula {
    Formula {
        is_infinite: true,
        has_model: true,
        ..shortfall(n)
    }
}

/// A chain of n injections that ends in a proper part of its start.
pub fn injections(n: usize) -> Formula {
    let letters = names("a", 0..n);
    let mut formula = Formula::over(letters.clone());
    for pair in letters.windows(2) {
        formula.key(&pair[..1]);
        formula.refers(&pair[..1], &pair[1..]);
    }
    formula.always("first(x) -> a0(x)".to_owned());
    formula.always(format!("a{}(x) -> exists y. y = x+1 & a0(y)", n - 1));
    formula
}

/// Classes of n positions, n even, in a word of odd length.
pub fn remainder(n: usize) -> Formula {
    let mut formula = Formula::over(names("a", 0..n));
    formula.classes_are(&names("a", 0..n));
    formula.count("B", 1);
    formula.always("last(x) -> !B0(x)".to_owned());
    formula
}

/// Classes are pairs, never side by side, in a word of exactly this length.
pub fn pairs(length: usize) -> Formula {
    let mut formula = Formula::over(names("a", 0..2));
    formula.classes_are(&names("a", 0..2));
    formula.step("x !~ y".to_owned());
    formula.has_length(length);
    Formula {
        has_model: length.is_multiple_of(2),
        ..formula
    }
}

/// Blocks of rounds `head item…`. Each item needs its own head in the next block.
fn growing(blocks: usize, items: usize) -> Formula {
    let round = |block: usize| names(&format!("a{block}_"), 0..items + 1);
    let mut formula = Formula::over((0..blocks).flat_map(round).collect());
    formula.always("first(x) -> a0_0(x)".to_owned());
    formula.always(format!("last(x) -> a{}_{items}(x)", blocks - 1));
    for block in 0..blocks {
        let letters = round(block);
        for pair in letters.windows(2) {
            formula.step(format!("{}(x) -> {}(y)", pair[0], pair[1]));
        }
        let heads: Vec<_> = (block..blocks).take(2).map(|b| format!("a{b}_0")).collect();
        formula.step(format!("{}(x) -> {}", letters[items], any(&heads, 'y')));
        if block + 1 < blocks {
            formula.key(&letters[1..]);
            formula.refers(&letters[1..], &heads[1..]);
        }
    }
    let rounds: usize = (0..blocks as u32).map(|block| items.pow(block)).sum();
    formula.with_model(rounds * (items + 1))
}

pub fn doubling(blocks: usize) -> Formula {
    growing(blocks, 2)
}

pub fn tenfold(blocks: usize) -> Formula {
    growing(blocks, 10)
}

/// n positions with different values, and only n − 1 values.
pub fn pigeons(n: usize) -> Formula {
    let holes = names("H", 1..n);
    let mut formula = Formula::default();
    formula.has_length(n);
    formula
        .statements
        .push("forall x, y. x ~ y -> x = y".to_owned());
    formula.always(any(&holes, 'x'));
    for hole in holes {
        formula
            .statements
            .push(format!("forall x, y. {hole}(x) & {hole}(y) -> x ~ y"));
        formula.sets.push(hole);
    }
    formula
}

/// A small counting contradiction among many harmless statements.
pub fn haystack(statements: usize) -> Formula {
    let mut formula = shortfall(1);
    formula.add_independent(statements);
    formula
}

pub fn independent(statements: usize) -> Formula {
    let mut formula = protocol(1);
    formula.add_independent(statements);
    formula
}
