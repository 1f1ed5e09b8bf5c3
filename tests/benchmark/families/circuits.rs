//! Finite words whose values play no part.

use super::{Formula, any, names};

/// A binary counter runs through all its values.
pub fn counter(width: usize) -> Formula {
    let mut formula = Formula::default();
    formula.has_length(1 << width);
    formula.with_model(1 << width)
}

/// An event is answered exactly n steps later, and the first position is an event.
pub fn delay(n: usize) -> Formula {
    let mut formula = Formula {
        sets: names("D", 0..n + 1),
        ..Formula::default()
    };
    formula.always("first(x) -> D0(x)".to_owned());
    formula.always(format!("last(x) -> !{}", any(&names("D", 0..n), 'x')));
    for stage in 0..n {
        formula.step(format!("D{stage}(x) <-> D{}(y)", stage + 1));
    }
    formula.with_model(n + 1)
}

/// A token stays or moves on around n stations, and is claimed to be at two at once.
pub fn token_ring(n: usize) -> Formula {
    let mut formula = Formula {
        sets: names("T", 0..n),
        ..Formula::default()
    };
    formula.sets.push("Move".to_owned());
    formula.always(format!(
        "first(x) -> T0(x) & !{}",
        any(&names("T", 1..n), 'x')
    ));
    for station in 0..n {
        let before = (station + n - 1) % n;
        formula.step(format!(
            "T{station}(y) <-> (Move(x) & T{before}(x) | !Move(x) & T{station}(x))"
        ));
    }
    formula
        .statements
        .push(format!("exists x. T0(x) & T{}(x)", n / 2));
    formula
}

/// Two binary counters start together, and are claimed to differ in their top bit.
pub fn two_counters(width: usize) -> Formula {
    let mut formula = Formula::default();
    let [a, b] = ["A", "B"].map(|stem| formula.count(stem, width));
    let top = width - 1;
    formula
        .statements
        .push(format!("exists x. {}(x) & !{}(x)", a[top], b[top]));
    formula
}
