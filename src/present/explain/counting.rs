//! Theorems 2 and 7: the zones with their roles, and the counting system.

use indexmap::IndexSet;

use super::Extent;
use super::conditions::Conditions;
use super::document::{Block, Column, Table, Tie, amount};
use crate::engines::counting::Stages;
use crate::model::logic::Words;
use crate::present::explain::describe::{
    Combination, Duty, RoleView, Solved, SystemView, ZonesView,
};
use crate::present::report::listed;

fn paragraph(text: &str) -> Block {
    Block::Paragraph(text.to_owned())
}

/// What can be said from the sizes alone.
pub fn summary(stages: &Stages) -> Block {
    let (nodes, edges) = (stages.zones.nodes, stages.zones.edges.len());
    let outcome = match edges {
        _ if !stages.has_run => "Here no word keeps the conditions on positions and neighbours, \
                                 so there are no zones."
            .to_owned(),
        0 => "Here every word has a zone that breaks a constraint or fits in no class, so none \
              is left."
            .to_owned(),
        _ => format!(
            "A word is a path through a graph whose edges are zones: here {} and {}{}.",
            amount(nodes, "node"),
            amount(edges, "edge"),
            match stages.finds_shortest() {
                true => ", since without constraints one shortest path is enough",
                false => "",
            }
        ),
    };
    Block::Paragraph(format!(
        "A zone is a run of neighbours that must share their value. {outcome}"
    ))
}

pub fn zones(view: ZonesView, conditions: &Conditions, extent: Extent) -> Vec<Block> {
    let mut blocks = Vec::new();
    let mut routes = Table::new(&[
        ("", Column::Label),
        ("from", Column::Code),
        ("to", Column::Code),
        ("zones", Column::Code),
    ]);
    let notation = notation(view.routes.shown.iter().map(|route| route.zones.as_str()));
    for route in view.routes.shown {
        let cells = [route.name, route.from, route.to, extent.fit(route.zones)];
        routes.push(Tie::None, cells);
    }
    if let Some(routes) = routes.out_of(view.routes.total, "route") {
        blocks.extend([routes, Block::Paragraph(notation)]);
    }

    let mut roles = Table::new(&[
        ("role", Column::Code),
        ("shortest zone", Column::Code),
        ("key", Column::Code),
        ("needs", Column::Code),
        ("offers", Column::Code),
        ("rules out", Column::Code),
    ]);
    for role in view.roles.shown {
        let (tie, cells) = role_row(role, conditions, extent);
        roles.push(tie, cells);
    }
    if let Some(roles) = roles.out_of(view.roles.total, "role") {
        let introduction = "A zone's role is what it means to its class. A legal class is a set \
                            of roles with every need met, no key twice and nothing ruled out. A \
                            role without a key may repeat.";
        blocks.extend([paragraph(introduction), roles]);
    } else if !blocks.is_empty() {
        let remark = "No zone needs anything from its class, so there are no roles.";
        blocks.push(paragraph(remark));
    }

    let mut classes = Table::new(&[("legal classes", Column::Code)]);
    for class in view.classes.shown {
        classes.push(Tie::None, [extent.fit(class)]);
    }
    blocks.extend(classes.out_of(view.classes.total, "class"));
    blocks
}

/// Explains the signs that these zones use.
fn notation<'a>(zones: impl Iterator<Item = &'a str> + Clone) -> String {
    let mut text = "A route is a chain of edges. A position is shown by the letters that the \
                    constraints allow there."
        .to_owned();
    for (sign, meaning) in [
        ("*", "`*` is any letter."),
        ("{", "`a{P}` must be in `P`."),
        ("~", "`a~b` is one zone."),
        ("^w", "`^w` repeats for ever."),
        ("≠", "After `≠` the value must change."),
        ("[", "`[a, b]` is a choice of zones."),
    ] {
        if zones.clone().any(|zone| zone.contains(sign)) {
            text = format!("{text} {meaning}");
        }
    }
    text
}

fn role_row(role: RoleView, conditions: &Conditions, extent: Extent) -> (Tie, Vec<String>) {
    let wda = conditions.wda;
    let mut columns: [IndexSet<String>; 4] = Default::default();
    for (duty, items) in &role.duties {
        let (column, side) = match duty {
            Duty::Key => (0, 0),
            Duty::Need => (1, 1),
            Duty::Offer => (2, 1),
            Duty::DeniesSecond => (3, 1),
            Duty::DeniesFirst => (3, 0),
        };
        let count = if *duty == Duty::DeniesFirst {
            extent.rows
        } else {
            1
        };
        for &item in items.iter().take(count) {
            if columns[column].len() < extent.rows {
                columns[column].insert(conditions.gate(wda.items[item].condition.gates()[side]));
            }
        }
    }
    let items = role.duties.iter().flat_map(|(_, items)| items).copied();
    let sample = role.sample.filter(|sample| *sample != role.name);
    let texts = columns.map(|texts| Vec::from_iter(texts).join(", "));
    let cells = [role.name, sample.unwrap_or_default()]
        .into_iter()
        .chain(texts);
    let cells = cells.map(|text| extent.fit(text)).collect();
    (Tie::Shared(wda.statements_of(items)), cells)
}

pub fn system(view: SystemView, words: Words, extent: Extent) -> Vec<Block> {
    let mut introduction = format!(
        "Constraints see which roles a class has, and not where they stand. So it is enough to \
         count: {} in {}, which are natural numbers.",
        amount(view.equations.total, "equation"),
        amount(view.variables.total, "unknown"),
    );
    if words == Words::Infinite {
        introduction += " The word's path may end in a loop (Theorem 7). A role on the loop needs \
                         no balance. It is yellow, in infinitely many classes, or else has no key \
                         and is in one of the other classes.";
    }
    let mut blocks = vec![Block::Paragraph(introduction)];

    let mut variables = Table::new(&[
        ("unknown", Column::Code),
        ("a solution", Column::Number),
        ("counts", Column::Prose),
    ]);
    for variable in view.variables.shown {
        let value = variable.value.map(|value| value.to_string());
        let cells = [variable.name, value.unwrap_or_default(), variable.meaning];
        variables.push(Tie::None, cells.map(|text| extent.fit(text)));
    }
    blocks.extend(variables.out_of(view.variables.total, "unknown"));

    let mut equations = Table::new(&[
        ("", Column::Label),
        ("meaning", Column::Prose),
        ("equation", Column::Code),
    ]);
    for row in view.equations.shown {
        let cells = [format!("E{}", row.number), row.meaning, row.text];
        equations.push(Tie::None, cells.map(|text| extent.fit(text)));
    }
    blocks.extend(equations.out_of(view.equations.total, "equation"));

    let mut clauses = Table::new(&[("side conditions", Column::Code)]);
    for clause in view.clauses.shown {
        clauses.push(Tie::None, [extent.fit(clause)]);
    }
    blocks.extend(clauses.out_of(view.clauses.total, "side condition"));
    blocks.extend(outcome(view.solved, extent));
    blocks
}

fn outcome(solved: Solved, extent: Extent) -> Vec<Block> {
    match solved {
        Solved::Open => {
            let gap = "A short attempt to solve this system did not finish.";
            vec![Block::Gap(gap.to_owned())]
        }
        Solved::Solution => vec![paragraph(
            "The system has a solution. That gives a word if its zones can be dealt to its classes \
             so that neighbours which must differ do. If not, the solver asks for more classes, or \
             names the few and counts again.",
        )],
        Solved::RefutedAtOnce(Combination {
            recipe,
            sum,
            modulus,
        }) => vec![
            Block::Paragraph(format!(
                "The system has no solution. `{}` gives",
                extent.fit(recipe)
            )),
            Block::Code(extent.fit(sum)),
            Block::Paragraph(match modulus {
                None => "But no unknown is negative.".to_owned(),
                Some(modulus) => format!("But the two sides differ modulo {modulus}."),
            }),
        ],
        Solved::RefutedByCases(numbers) if numbers.is_empty() => vec![paragraph(
            "The system has no solution: its side conditions cannot all hold.",
        )],
        Solved::RefutedByCases(numbers) => {
            let labels: Vec<_> = numbers.iter().map(|number| format!("E{number}")).collect();
            vec![Block::Paragraph(format!(
                "The system has no solution. The proof splits into cases, by the side conditions \
                 or by bounds on the unknowns, and refutes them with {}.",
                listed(&labels, extent.rows)
            ))]
        }
    }
}
