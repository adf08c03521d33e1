//! The protocol: what the server can do, and which request goes where.

use std::error::Error;

use kitcomp_compiler::{Files, Options};
use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{self as notice, Notification as _};
use lsp_types::{TextDocumentPositionParams, request};
use serde_json::{Value, json};

use crate::diagnostics::Published;
use crate::workspace::{Cursor, Workspace};
use crate::{completion, document, hover, navigation, positions, rename, signature, words};

/// Serves one editor on standard input and output. Files that it has not opened come from `disk`.
pub fn serve(disk: &dyn Files, options: Options) -> Result<(), Box<dyn Error>> {
    let (connection, threads) = Connection::stdio();
    let hello = connection.initialize(capabilities())?;
    let folders = hello["workspaceFolders"].as_array().into_iter().flatten().map(|folder| &folder["uri"]);
    let roots =
        folders.chain([&hello["rootUri"]]).filter_map(|uri| Some(positions::path_of(&uri.as_str()?.parse().ok()?)));
    let mut workspace = Workspace::new(disk, options, roots.collect());
    let mut published = Published::default();

    for message in &connection.receiver {
        match message {
            Message::Request(request) if connection.handle_shutdown(&request)? => break,
            Message::Request(request) => {
                workspace.refresh();
                connection.sender.send(answer(&workspace, request).into())?;
            }
            Message::Notification(note) if note.method == notice::Exit::METHOD => {
                return Err("it was told to exit before being shut down".into());
            }
            Message::Notification(note) => drop(take_note(&mut workspace, note)),
            Message::Response(_) => {}
        }
        // While keystrokes queue up, findings about the ones before are of no use.
        if connection.receiver.is_empty() {
            workspace.refresh();
            for params in published.update(&mut workspace) {
                connection
                    .sender
                    .send(Notification::new(notice::PublishDiagnostics::METHOD.to_owned(), params).into())?;
            }
        }
    }
    drop(connection);
    Ok(threads.join()?)
}

fn capabilities() -> Value {
    json!({
        "textDocumentSync": { "openClose": true, "change": 1, "save": true },
        "hoverProvider": true,
        "completionProvider": { "triggerCharacters": ["#"] },
        "signatureHelpProvider": { "triggerCharacters": [" ", ",", "("] },
        "definitionProvider": true,
        "referencesProvider": true,
        "renameProvider": true,
        "documentSymbolProvider": true,
        "documentFormattingProvider": true,
        "semanticTokensProvider": { "legend": { "tokenTypes": words::LEGEND, "tokenModifiers": [] }, "full": true },
    })
}

/// A notification that cannot be read has nobody to complain to.
fn take_note(workspace: &mut Workspace, Notification { method, params }: Notification) -> Option<()> {
    let uri = params["textDocument"]["uri"].as_str().and_then(|uri| uri.parse().ok());
    match method.as_str() {
        notice::DidOpenTextDocument::METHOD => workspace.edit(uri?, params["textDocument"]["text"].as_str()?),
        notice::DidChangeTextDocument::METHOD => {
            workspace.edit(uri?, params["contentChanges"].as_array()?.last()?["text"].as_str()?)
        }
        notice::DidCloseTextDocument::METHOD => workspace.close(&uri?),
        notice::DidSaveTextDocument::METHOD | notice::DidChangeWatchedFiles::METHOD => workspace.forget_disk(),
        _ => {}
    }
    Some(())
}

fn answer(workspace: &Workspace, request: Request) -> Response {
    let at = |place: &TextDocumentPositionParams| -> Option<Cursor> {
        workspace.cursor(&place.text_document.uri, place.position)
    };
    let start =
        |document: &lsp_types::TextDocumentIdentifier| workspace.cursor(&document.uri, lsp_types::Position::default());
    let routed = Router(Err(request))
        .on::<request::HoverRequest>(|params| {
            Ok(at(&params.text_document_position_params).and_then(|cursor| hover::hover(&cursor)))
        })
        .on::<request::Completion>(|params| {
            Ok(at(&params.text_document_position).map(|cursor| completion::complete(&cursor).into()))
        })
        .on::<request::SignatureHelpRequest>(|params| {
            Ok(at(&params.text_document_position_params).and_then(|cursor| signature::help(&cursor)))
        })
        .on::<request::GotoDefinition>(|params| {
            Ok(at(&params.text_document_position_params).map(|cursor| navigation::definitions(&cursor).into()))
        })
        .on::<request::References>(|params| {
            Ok(at(&params.text_document_position)
                .map(|cursor| navigation::references(&cursor, params.context.include_declaration)))
        })
        .on::<request::Rename>(|params| {
            at(&params.text_document_position).map(|cursor| rename::rename(&cursor, &params.new_name)).transpose()
        })
        .on::<request::DocumentSymbolRequest>(|params| {
            Ok(start(&params.text_document).map(|cursor| document::symbols(&cursor).into()))
        })
        .on::<request::Formatting>(|params| {
            Ok(start(&params.text_document).and_then(|cursor| document::format(&cursor)))
        })
        .on::<request::SemanticTokensFullRequest>(|params| {
            Ok(start(&params.text_document).map(|cursor| document::semantic_tokens(&cursor).into()))
        });
    routed.0.unwrap_or_else(|request| {
        Response::new_err(request.id, ErrorCode::MethodNotFound as i32, format!("{} is not supported", request.method))
    })
}

/// A request's response, or the request while no handler has taken it.
struct Router(Result<Response, Request>);

impl Router {
    fn on<R: request::Request>(self, handler: impl FnOnce(R::Params) -> Result<R::Result, String>) -> Self {
        let Request { id, params, .. } = match self.0 {
            Err(request) if request.method == R::METHOD => request,
            other => return Self(other),
        };
        Self(Ok(match serde_json::from_value(params).map(handler) {
            Ok(Ok(result)) => Response::new_ok(id, result),
            Ok(Err(reason)) => Response::new_err(id, ErrorCode::RequestFailed as i32, reason),
            Err(error) => Response::new_err(id, ErrorCode::InvalidParams as i32, error.to_string()),
        }))
    }
}
