//! `emso lsp`: a language server.

mod queries;
mod review;
mod uri;
mod workspace;

use std::sync::Arc;
use std::time::Duration;

use clap::Args;
use emso::{Error, ErrorKind, Options, Status};
use lsp_server::{Connection, Message, Notification, Response};
use serde_json::{Value, json};

use self::review::Reviewer;
use self::workspace::Workspace;
use crate::ending::Ending;
use crate::flags;

const AFTER_HELP: &str = "\
An editor starts it. There is an extension for VS Code, and Neovim and Helix need a few lines of set-up.

Example:
  emso lsp --timeout 30";

#[derive(Args, Debug)]
#[command(after_help = AFTER_HELP)]
pub struct Arguments {
    /// Give up on a verdict after so many seconds
    #[arg(long, value_name = "SECONDS", value_parser = flags::seconds, default_value = "10")]
    timeout: Duration,
    /// Give up on needing more memory than this, such as 500MiB
    #[arg(long, value_name = "SIZE", value_parser = flags::bytes, default_value = "2GiB")]
    memory: u64,
    /// Some editors pass this. There is no other transport.
    #[arg(long, hide = true)]
    stdio: bool,
}

pub fn run(arguments: Arguments) -> Ending {
    let (connection, threads) = Connection::stdio();
    let broken = |cause: &dyn std::fmt::Display| {
        Error::new(ErrorKind::Io, format!("cannot talk to the editor: {cause}"))
    };
    let status = serve(connection, &arguments).map_err(|cause| broken(&cause))?;
    threads.join().map_err(|cause| broken(&cause))?;
    Ok(status)
}

fn serve(
    connection: Connection,
    arguments: &Arguments,
) -> Result<Status, Box<dyn std::error::Error>> {
    let (id, client) = connection.initialize_start()?;
    let server = json!({"name": "emso", "version": env!("CARGO_PKG_VERSION")});
    connection.initialize_finish(
        id,
        json!({"capabilities": capabilities(), "serverInfo": server}),
    )?;

    let connection = Arc::new(connection);
    let mut workspace = Workspace::new(&client);
    let options = Options::new().memory(arguments.memory);
    let mut reviewer = Reviewer::new(&connection, &client, options, arguments.timeout);
    for message in &connection.receiver {
        match message {
            Message::Request(request) if connection.handle_shutdown(&request)? => {
                return Ok(Status::Success);
            }
            Message::Request(request) => {
                let response_result =
                    queries::answer(&request.method, &request.params, &workspace, &reviewer);
                connection.sender.send(
                    Response {
                        id: request.id,
                        response_result,
                    }
                    .into(),
                )?;
            }
            Message::Notification(notification) => {
                follow(&notification, &mut workspace, &mut reviewer)
            }
            Message::Response(_) => {}
        }
    }
    // The protocol asks for the exit code 1 if no `shutdown` came first.
    Ok(Status::Negative)
}

fn capabilities() -> Value {
    const WHOLE_TEXT: u8 = 1;
    json!({
        "positionEncoding": "utf-16",
        "textDocumentSync": {"openClose": true, "change": WHOLE_TEXT},
        "hoverProvider": true,
        "definitionProvider": true,
        "referencesProvider": true,
        "completionProvider": {},
        "renameProvider": {"prepareProvider": true},
        "documentSymbolProvider": true,
        "inlayHintProvider": true,
    })
}

/// Takes in an edit, and reviews each open file that it bears on.
fn follow(notification: &Notification, workspace: &mut Workspace, reviewer: &mut Reviewer) {
    let Notification { method, params } = notification;
    let document = &params["textDocument"];
    let (uri, version) = (document["uri"].as_str(), document["version"].as_i64());
    let last_change = params["contentChanges"]
        .as_array()
        .and_then(|changes| changes.last());
    let text = last_change.unwrap_or(document)["text"].as_str();
    let changed: Vec<&str> = match (method.as_str(), uri, text) {
        ("textDocument/didOpen" | "textDocument/didChange", Some(uri), Some(text)) => {
            workspace.edit(uri, version, text);
            vec![uri]
        }
        ("textDocument/didClose", Some(uri), _) => {
            workspace.close(uri);
            reviewer.forget(uri);
            vec![uri]
        }
        ("workspace/didChangeWatchedFiles", ..) => {
            let changes = params["changes"].as_array().into_iter().flatten();
            let uris = changes.filter_map(|change| change["uri"].as_str());
            uris.filter(|uri| !workspace.is_open(uri)).collect()
        }
        _ => return,
    };
    let changed = Vec::from_iter(changed.into_iter().map(uri::identity));
    for (uri, version) in workspace.open() {
        let file = workspace.file(uri);
        // A file with errors may lack an include that exists now.
        if changed
            .iter()
            .any(|path| file.reads(path) || reviewer.has_errors(uri))
        {
            reviewer.start(uri, version, file, workspace.uris());
        }
    }
}
