//! Makes a case smaller, for as long as it keeps a property.

use crate::automaton::Automaton;
use crate::case::{Case, Subject};
use crate::formula::{File, Formula, Var, members};
use crate::machine::Machine;

pub fn shrink(mut case: Case, keeps: impl Fn(&Case) -> bool) -> Case {
    // Going on from the last success spares the candidates that have just failed.
    let mut resume = 0;
    loop {
        let mut candidates = smaller_cases(&case);
        let count = candidates.len();
        let mut order = (0..count).map(|offset| (resume + offset) % count);
        match order.find(|&index| keeps(&candidates[index])) {
            Some(index) => (case, resume) = (candidates.swap_remove(index), index),
            None => return case,
        }
    }
}

fn smaller_cases(case: &Case) -> Vec<Case> {
    match &case.subject {
        Subject::Formulas(file) => {
            let files = smaller_files(file).into_iter();
            Vec::from_iter(files.map(|file| Case {
                subject: Subject::Formulas(file),
                planted: case.planted.clone(),
            }))
        }
        Subject::Automaton(automaton) => smaller_automata(case, automaton),
        Subject::Machine(machine) => {
            Vec::from_iter(smaller_machines(machine).map(|machine| Case {
                subject: Subject::Machine(machine),
                planted: case.planted.clone(),
            }))
        }
    }
}

fn without<T: Clone>(all: &[T], index: usize) -> Vec<T> {
    [&all[..index], &all[index + 1..]].concat()
}

fn smaller_files(file: &File) -> Vec<File> {
    let statements = &file.statements;
    let mut lists = Vec::new();
    if statements.len() > 1 {
        lists.extend((0..statements.len()).map(|index| without(statements, index)));
    }
    for (index, statement) in statements.iter().enumerate() {
        for smaller in smaller_formulas(statement) {
            if !smaller.is_free(Var::X) && !smaller.is_free(Var::Y) {
                let mut list = statements.clone();
                list[index] = smaller;
                lists.push(list);
            }
        }
    }
    Vec::from_iter(lists.into_iter().map(|list| file.with_statements(list)))
}

fn smaller_formulas(formula: &Formula) -> Vec<Formula> {
    let mut found: Vec<_> = formula.parts().into_iter().cloned().collect();
    match *formula {
        Formula::Const(_) => {}
        Formula::Temporal(ref rule) => {
            found.extend(rule.parts().into_iter().cloned().map(Formula::Temporal))
        }
        Formula::Letters(mask, var) if mask.count_ones() > 1 => {
            found.extend(members(mask).map(|letter| Formula::Letters(mask ^ 1 << letter, var)));
        }
        _ => found.extend([true, false].map(Formula::Const)),
    }
    for (index, part) in formula.parts().into_iter().enumerate() {
        for smaller in smaller_formulas(part) {
            found.push(formula.map_parts(|i, old| if i == index { &smaller } else { old }.clone()));
        }
    }
    found
}

fn smaller_automata(case: &Case, automaton: &Automaton) -> Vec<Case> {
    let fewer_constraints = (0..automaton.constraints.len()).map(|index| Case {
        subject: Subject::Automaton(Automaton {
            constraints: without(&automaton.constraints, index),
            ..automaton.clone()
        }),
        planted: case.planted.clone(),
    });
    let count = automaton.transitions.len();
    let fewer_transitions = (0..count).filter(|_| count > 1).map(|index| {
        let mut planted = case.planted.clone();
        for position in &mut planted.positions {
            position.letter -= usize::from(position.letter >= index.max(1));
        }
        let subject = Subject::Automaton(Automaton {
            transitions: without(&automaton.transitions, index),
            ..automaton.clone()
        });
        Case { subject, planted }
    });
    fewer_constraints.chain(fewer_transitions).collect()
}

fn smaller_machines(machine: &Machine) -> impl Iterator<Item = Machine> {
    let own = machine.moves.len();
    let of_class = machine.class.as_ref().map_or(0, |class| class.moves.len());
    (0..own + of_class).map(move |index| {
        let mut smaller = machine.clone();
        match &mut smaller.class {
            Some(class) if index >= own => class.moves = without(&class.moves, index - own),
            _ => smaller.moves = without(&machine.moves, index),
        }
        smaller
    })
}
