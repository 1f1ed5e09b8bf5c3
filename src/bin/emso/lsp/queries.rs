//! Answers the editor's requests. None of them waits for the solver.

use std::collections::{BTreeMap, BTreeSet};

use emso::editor::{Description, File, Heading, Kind, Mark, MarkKind, Place, Point};
use lsp_server::{ErrorCode, ResponseError};
use serde::Deserialize;
use serde_json::{Value, json};

use super::review::Reviewer;
use super::workspace::Workspace;

type Answer = Result<Value, ResponseError>;

fn refusal(code: ErrorCode, message: impl ToString) -> ResponseError {
    ResponseError {
        code: code as i32,
        message: message.to_string(),
        data: None,
    }
}

pub fn answer(method: &str, params: &Value, workspace: &Workspace, reviewer: &Reviewer) -> Answer {
    let missing = |what| refusal(ErrorCode::InvalidParams, format!("{method} needs {what}"));
    let uri = || {
        params["textDocument"]["uri"]
            .as_str()
            .ok_or_else(|| missing("a document"))
    };
    let file = || uri().map(|uri| workspace.file(uri));
    let point = || Point::deserialize(&params["position"]).map_err(|_| missing("a position"));
    Ok(match method {
        "textDocument/hover" => json!(file()?.hover(point()?).map(|(range, description)| {
            json!({"range": range, "contents": markdown(&description)})
        })),
        "textDocument/completion" => file()?
            .completions(point()?)
            .iter()
            .map(completion)
            .collect(),
        "textDocument/definition" => {
            json!(
                file()?
                    .definition(point()?)
                    .map(|place| workspace.uris().location(&place))
            )
        }
        "textDocument/references" => {
            json!(file()?.declaration(point()?).map(|(_, declaration)| {
                let mut places = references(&workspace.readers_of(&declaration.file), &declaration);
                if params["context"]["includeDeclaration"] == false {
                    places.remove(&declaration);
                }
                let uris = workspace.uris();
                Vec::from_iter(places.iter().map(|place| uris.location(place)))
            }))
        }
        "textDocument/prepareRename" => {
            json!(file()?.declaration(point()?).map(|(range, _)| range))
        }
        "textDocument/rename" => {
            let name = params["newName"]
                .as_str()
                .ok_or_else(|| missing("a new name"))?;
            rename(&file()?, point()?, name, workspace)?
        }
        "textDocument/documentSymbol" => file()?.outline().iter().map(symbol).collect(),
        "textDocument/inlayHint" => reviewer.marks(uri()?).iter().filter_map(hint).collect(),
        _ => {
            return Err(refusal(
                ErrorCode::MethodNotFound,
                format!("emso does not offer {method}"),
            ));
        }
    })
}

/// A user's comment stays text. Only its backticks keep their meaning.
fn markdown(Description { code, meaning, .. }: &Description) -> Value {
    let mut fence = String::from("```");
    while code.contains(&fence) {
        fence.push('`');
    }
    let mut text = format!("{fence}emso\n{code}\n{fence}\n");
    let (has_code, mut is_code) = (
        meaning.matches('`').count() % 2 == 0 && !meaning.contains("``"),
        false,
    );
    for character in meaning.chars() {
        match character {
            '`' if has_code => is_code = !is_code,
            '\\' | '`' | '*' | '_' | '[' | '<' | '&' | '#' | '~' if !is_code => text.push('\\'),
            _ => {}
        }
        text.push(character);
    }
    json!({"kind": "markdown", "value": text})
}

/// The protocol's `CompletionItemKind` and `SymbolKind`.
fn kind_numbers(kind: Kind) -> (u8, u8) {
    match kind {
        Kind::Letter => (20, 22),
        Kind::Set => (22, 23),
        Kind::Macro => (3, 12),
        Kind::Parameter | Kind::Variable => (6, 13),
        Kind::Rule => (10, 7),
        Kind::Question => (23, 17),
        Kind::Keyword => (14, 20),
    }
}

fn completion(description: &Description) -> Value {
    json!({
        "label": description.label,
        "kind": kind_numbers(description.kind).0,
        "filterText": description.label.trim_matches('"'),
        "documentation": markdown(description),
    })
}

fn symbol(heading: &Heading) -> Value {
    json!({
        "name": heading.name,
        "detail": heading.kind,
        "kind": kind_numbers(heading.kind).1,
        "range": heading.statement,
        "selectionRange": heading.range,
    })
}

fn hint(mark: &Mark) -> Option<Value> {
    let label = match mark.kind {
        MarkKind::Holds => "✓ holds",
        MarkKind::Fails => "✗ fails",
        MarkKind::Vacuous => "✗ vacuous",
        MarkKind::Unknown => "? unknown",
        _ => return None,
    };
    let Mark { range, message, .. } = mark;
    (range.start != range.end).then(
        || json!({"position": range.end, "label": label, "tooltip": message, "paddingLeft": true}),
    )
}

fn references(readers: &[File], declaration: &Place) -> BTreeSet<Place> {
    readers
        .iter()
        .flat_map(|reader| reader.references(declaration))
        .collect()
}

fn rename(file: &File, point: Point, name: &str, workspace: &Workspace) -> Answer {
    let failed =
        |cause: String| refusal(ErrorCode::RequestFailed, format!("cannot rename: {cause}"));
    let (_, declaration) = (file.declaration(point))
        .ok_or_else(|| failed("this is no name that the file declares".to_owned()))?;
    let readers = workspace.readers_of(&declaration.file);
    let mut spelling = String::new();
    for reader in &readers {
        spelling =
            (reader.new_spelling(&declaration, name)).map_err(|error| failed(error.to_string()))?;
    }
    let (uris, mut changes) = (workspace.uris(), BTreeMap::<_, Vec<_>>::new());
    for Place { file, range } in references(&readers, &declaration) {
        changes
            .entry(uris.of(&file))
            .or_default()
            .push(json!({"range": range, "newText": spelling}));
    }
    Ok(json!({"changes": changes}))
}
