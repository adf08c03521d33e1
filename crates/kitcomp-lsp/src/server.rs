//! The conversation with an editor, from `initialize` to `exit`.

use std::error::Error;
use std::io::{self, Write};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use kitcomp_compiler::{Files, Options};
use serde_json::{Value, json};

use crate::diagnostics::Published;
use crate::frames::{self, Frames};
use crate::positions;
use crate::requests::{self, ErrorCode, Refusal};
use crate::uri::Uri;
use crate::workspace::Workspace;

/// How long the editor is quiet before the server looks at the disk by itself.
const QUIET: Duration = Duration::from_millis(500);

/// The kinds of file whose changes the editor is asked to report.
const WATCHED: [&str; 9] = ["kmc", "kmi", "bmp", "png", "fxt", "bdf", "ttf", "otf", "ttc"];

/// Serves one editor on standard input and output. Files that it has not opened come from `disk`.
pub fn serve(disk: &dyn Files, options: Options) -> Result<(), Box<dyn Error>> {
    serve_watching(disk, options, || false)
}

/// Like [`serve`], and does not rely on the editor to report changes on disk: some cannot, and others
/// watch only their workspace. `has_changed` tells whether a file that was read from `disk` since it last
/// said so is different now.
pub fn serve_watching(
    disk: &dyn Files,
    options: Options,
    mut has_changed: impl FnMut() -> bool,
) -> Result<(), Box<dyn Error>> {
    let (sender, messages) = mpsc::channel();
    std::thread::spawn(move || Frames::new(io::stdin().lock()).try_for_each(|message| sender.send(message)));
    let mut server = Server {
        output: io::stdout().lock(),
        workspace: Workspace::new(disk, options),
        published: Published::default(),
        phase: Phase::Unintroduced,
        offers_watching: false,
    };
    loop {
        match messages.recv_timeout(QUIET) {
            // While keystrokes queue up, findings about the ones before are of no use.
            Ok(first) => {
                for message in [first].into_iter().chain(messages.try_iter()) {
                    match message {
                        Ok(message) if message["method"] == "exit" && server.phase == Phase::ShutDown => return Ok(()),
                        Ok(message) if message["method"] == "exit" => {
                            return Err("it was told to exit before being shut down".into());
                        }
                        Ok(message) => server.take(&message)?,
                        Err(error) => server.reply(&Value::Null, Err(Refusal(ErrorCode::Parse, error.to_string())))?,
                    }
                }
            }
            Err(RecvTimeoutError::Timeout) if has_changed() => server.workspace.forget_disk(),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) if server.phase == Phase::Unintroduced => {
                return Err("its input ended before an editor spoke".into());
            }
            Err(RecvTimeoutError::Disconnected) => return Ok(()),
        }
        server.publish()?;
    }
}

struct Server<'a, W> {
    output: W,
    workspace: Workspace<'a>,
    published: Published,
    phase: Phase,
    /// Whether the editor can report changes on disk, and has yet to be asked to.
    offers_watching: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Unintroduced,
    Serving,
    ShutDown,
}

impl<W: Write> Server<'_, W> {
    fn take(&mut self, message: &Value) -> io::Result<()> {
        let (id, params) = (&message["id"], &message["params"]);
        match message["method"].as_str() {
            Some("initialized") if id.is_null() && std::mem::take(&mut self.offers_watching) => {
                frames::write(&mut self.output, request_to_watch())
            }
            Some(method) if id.is_null() => {
                take_note(&mut self.workspace, method, params);
                Ok(())
            }
            Some(method) => {
                let answer = self.answer(method, params);
                self.reply(id, answer)
            }
            // The editor's answer to a request of ours.
            None if message.get("result").or(message.get("error")).is_some() => Ok(()),
            None => self.reply(id, Err(Refusal(ErrorCode::InvalidRequest, "it names no method".to_owned()))),
        }
    }

    fn answer(&mut self, method: &str, params: &Value) -> Result<Value, Refusal> {
        let refuse = |code, reason: &str| Err(Refusal(code, reason.to_owned()));
        match (self.phase, method) {
            (Phase::Unintroduced, "initialize") => Ok(self.introduce(params)),
            (Phase::Unintroduced, _) => refuse(ErrorCode::NotInitialized, "initialize must come first"),
            (Phase::Serving, "initialize") => refuse(ErrorCode::InvalidRequest, "initialize has come already"),
            (Phase::Serving, "shutdown") => {
                self.phase = Phase::ShutDown;
                Ok(Value::Null)
            }
            (Phase::Serving, _) => {
                self.workspace.refresh();
                requests::answer(&self.workspace, method, params)
            }
            (Phase::ShutDown, _) => refuse(ErrorCode::InvalidRequest, "only exit may follow shutdown"),
        }
    }

    fn introduce(&mut self, hello: &Value) -> Value {
        let folders = hello["workspaceFolders"].as_array().into_iter().flatten().map(|folder| &folder["uri"]);
        self.workspace.set_roots(folders.chain([&hello["rootUri"]]).filter_map(Uri::from_json));
        self.offers_watching =
            hello["capabilities"]["workspace"]["didChangeWatchedFiles"]["dynamicRegistration"] == true;
        self.phase = Phase::Serving;
        json!({
            "capabilities": requests::capabilities(),
            "serverInfo": { "name": "kitcomp", "version": env!("CARGO_PKG_VERSION") },
        })
    }

    fn reply(&mut self, id: &Value, answer: Result<Value, Refusal>) -> io::Result<()> {
        let message = match answer {
            Ok(result) => json!({ "id": id, "result": result }),
            Err(Refusal(code, reason)) => json!({ "id": id, "error": { "code": code as i32, "message": reason } }),
        };
        frames::write(&mut self.output, message)
    }

    fn publish(&mut self) -> io::Result<()> {
        if self.phase != Phase::Serving {
            return Ok(());
        }
        self.workspace.refresh();
        self.published.update(&mut self.workspace).into_iter().try_for_each(|params| {
            frames::write(&mut self.output, json!({ "method": "textDocument/publishDiagnostics", "params": params }))
        })
    }
}

fn request_to_watch() -> Value {
    // Patterns mind the letter case, and DOS names are in upper case.
    let extensions = WATCHED.into_iter().flat_map(|extension| [extension.to_owned(), extension.to_uppercase()]);
    let watchers: Vec<_> = extensions.map(|extension| json!({ "globPattern": format!("**/*.{extension}") })).collect();
    let registration = json!({ "id": "files", "method": "workspace/didChangeWatchedFiles", "registerOptions": { "watchers": watchers } });
    json!({ "id": "watch", "method": "client/registerCapability", "params": { "registrations": [registration] } })
}

/// A notification that cannot be read has nobody to complain to.
fn take_note(workspace: &mut Workspace, method: &str, params: &Value) -> Option<()> {
    let uri = Uri::from_json(&params["textDocument"]["uri"]);
    match method {
        "textDocument/didOpen" => workspace.edit(uri?, params["textDocument"]["text"].as_str()?.to_owned()),
        "textDocument/didChange" => {
            let (uri, changes) = (uri?, params["contentChanges"].as_array()?);
            let text = changes.iter().try_fold(workspace.text(&uri).unwrap_or_default().to_owned(), changed)?;
            workspace.edit(uri, text);
        }
        "textDocument/didClose" => workspace.close(&uri?),
        "textDocument/didSave" | "workspace/didChangeWatchedFiles" => workspace.forget_disk(),
        _ => {}
    }
    Some(())
}

/// We ask for whole texts, but an editor that sends a range must not have it taken for one.
fn changed(mut text: String, change: &Value) -> Option<String> {
    let range: Option<lsp_types::Range> = serde_json::from_value(change["range"].clone()).ok()?;
    let old = range.map_or(0..text.len(), |range| positions::offsets(&text, range));
    text.replace_range(old, change["text"].as_str()?);
    Some(text)
}
