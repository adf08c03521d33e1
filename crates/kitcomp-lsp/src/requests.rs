//! What the server can be asked, and which request goes where.

use lsp_types::{CodeActionKind, Position, Range};
use serde_json::{Value, json};

use crate::uri::Uri;
use crate::workspace::{Cursor, Workspace};
use crate::{completion, document, hover, navigation, quick_fixes, rename, signature, words};

/// Why a message gets no result.
pub(crate) struct Refusal(pub(crate) ErrorCode, pub(crate) String);

#[derive(Clone, Copy)]
pub(crate) enum ErrorCode {
    Parse = -32700,
    InvalidRequest = -32600,
    MethodNotFound = -32601,
    InvalidParams = -32602,
    NotInitialized = -32002,
    Failed = -32803,
}

pub(crate) fn capabilities() -> Value {
    json!({
        "textDocumentSync": { "openClose": true, "change": 1, "save": true },
        "hoverProvider": true,
        "completionProvider": { "triggerCharacters": ["#"] },
        "signatureHelpProvider": { "triggerCharacters": [" ", ",", "("] },
        "definitionProvider": true,
        "referencesProvider": true,
        "renameProvider": true,
        "codeActionProvider": { "codeActionKinds": [CodeActionKind::QUICKFIX] },
        "documentSymbolProvider": true,
        "documentFormattingProvider": true,
        "semanticTokensProvider": { "legend": { "tokenTypes": words::LEGEND, "tokenModifiers": [] }, "full": true },
    })
}

/// A file that is not open has `null` for every answer.
pub(crate) fn answer(workspace: &Workspace, method: &str, params: &Value) -> Result<Value, Refusal> {
    let lacks = |what: &str| Refusal(ErrorCode::InvalidParams, format!("{method} needs {what}"));
    let uri = || Uri::from_json(&params["textDocument"]["uri"]).ok_or_else(|| lacks("a document's URI"));
    let at = |position, handler: &dyn Fn(&Cursor) -> Result<Value, String>| {
        let answer = workspace.cursor(&uri()?, position).map_or(Ok(Value::Null), |cursor| handler(&cursor));
        answer.map_err(|reason| Refusal(ErrorCode::Failed, reason))
    };
    let position = || serde_json::from_value(params["position"].clone()).map_err(|_| lacks("a position"));
    let start = Position::default();
    match method {
        "textDocument/hover" => at(position()?, &|cursor| Ok(json!(hover::hover(cursor)))),
        "textDocument/completion" => at(position()?, &|cursor| Ok(json!(completion::complete(cursor)))),
        "textDocument/signatureHelp" => at(position()?, &|cursor| Ok(json!(signature::help(cursor)))),
        "textDocument/definition" => at(position()?, &|cursor| Ok(navigation::definitions(cursor).into())),
        "textDocument/references" => {
            let with_definitions = params["context"]["includeDeclaration"] == true;
            at(position()?, &|cursor| Ok(navigation::references(cursor, with_definitions).into()))
        }
        "textDocument/rename" => {
            let name = params["newName"].as_str().ok_or_else(|| lacks("a new name"))?;
            at(position()?, &|cursor| rename::rename(cursor, name))
        }
        "textDocument/documentSymbol" => at(start, &|cursor| Ok(json!(document::symbols(cursor)))),
        "textDocument/formatting" => {
            let uri = uri()?;
            at(start, &|cursor| workspace.allow_edit(&uri).map(|()| json!(document::format(cursor))))
        }
        "textDocument/codeAction" => {
            let range: Range = serde_json::from_value(params["range"].clone()).map_err(|_| lacks("a range"))?;
            at(range.start, &|cursor| Ok(quick_fixes::within(cursor, range).into()))
        }
        "textDocument/semanticTokens/full" => at(start, &|cursor| Ok(json!(document::semantic_tokens(cursor)))),
        // These two are our own, for the VS Code extension.
        "kitcomp/includers" => {
            let includers = workspace.find_includers(&workspace.key(&uri()?));
            Ok(includers.iter().filter_map(|path| Some(json!(workspace.uri(path)?.as_str()))).collect())
        }
        "kitcomp/misreading" => {
            let (uri, text) = (uri()?, params["textDocument"]["text"].as_str().ok_or_else(|| lacks("a text"))?);
            Ok(json!(workspace.misreading(&uri, text).map(|misreading| misreading.explain(&workspace.key(&uri)))))
        }
        _ => Err(Refusal(ErrorCode::MethodNotFound, format!("{method} is not supported"))),
    }
}
