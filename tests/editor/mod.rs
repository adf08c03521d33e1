//! The language server, through a client that shares no code with it.

mod encodings;
mod language;
mod mending;
mod protocol;
mod templates;

use std::collections::HashMap;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Stdio};
use std::sync::mpsc::{self, Receiver};

use serde_json::{Value, json};

use crate::support::{GIVE_UP, Sandbox};

const MAIN: &str = "GE128-69\nHOME = 1\nx = 4\nINCLUDE <parts.kmi>\nMacro: 0\n  x += 1\n  #ZL x, 0, \"ü\", HOME ; 😀\n  #MN 1\n  #Bx,5\n";
const PARTS: &str = "Macro: HOME\n  #BR 5 - x, 0, 0, 9, 9, 0, 9, 1\n";
const EDIP: &str = "eDIP240-7\nCP850 = 1\nFont: 1, EDIP10\nCodeTable: Windows-1252\nCodeTable: CP850\n\
    WinFont: 9, \"No Such Family\", 0, 0, 32-127, 24\nTouchMacro 1:\n  #MT 1\n";

struct Editor {
    sandbox: Sandbox,
    server: Child,
    messages: Receiver<Value>,
    findings: HashMap<String, Value>,
}

impl Editor {
    /// A server that has been told nothing yet.
    fn unintroduced() -> Self {
        let sandbox = Sandbox::new();
        sandbox.write("my ü/main.kmc", MAIN);
        sandbox.write("my ü/parts.kmi", PARTS);
        let mut server =
            sandbox.command("kitcomp").arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (mut output, (sender, messages)) = (BufReader::new(server.stdout.take().unwrap()), mpsc::channel());
        std::thread::spawn(move || {
            std::iter::from_fn(|| read(&mut output)).try_for_each(|message| sender.send(message))
        });
        Self { sandbox, server, messages, findings: HashMap::new() }
    }

    fn start() -> Self {
        let mut editor = Self::unintroduced();
        assert_eq!(
            editor.request("initialize", json!({ "capabilities": {} }))["result"]["capabilities"]["hoverProvider"],
            true
        );
        editor.send(json!({ "method": "initialized", "params": {} }));
        editor
    }

    fn with_main() -> Self {
        let mut editor = Self::start();
        editor.open("main.kmc", MAIN);
        editor
    }

    fn uri(&self, name: &str) -> String {
        format!("file://{}/my%20%C3%BC/{name}", self.folder())
    }

    /// The sandbox as the path of a URI.
    fn folder(&self) -> String {
        self.sandbox.path("").canonicalize().unwrap().to_str().unwrap().replace(r"\\?\", "/").replace('\\', "/")
    }

    fn send(&mut self, mut message: Value) {
        message["jsonrpc"] = json!("2.0");
        self.send_bytes(&framed(message.to_string().as_bytes()));
    }

    fn send_bytes(&mut self, bytes: &[u8]) {
        self.server.stdin.as_ref().unwrap().write_all(bytes).unwrap();
    }

    fn receive(&mut self) -> Value {
        let message = self.messages.recv_timeout(GIVE_UP).expect("the server says nothing more");
        if let Some(uri) = message["params"]["uri"].as_str() {
            self.findings.insert(uri.to_owned(), message["params"]["diagnostics"].clone());
        }
        message
    }

    fn request(&mut self, method: &str, params: Value) -> Value {
        self.send(json!({ "id": 1, "method": method, "params": params }));
        std::iter::repeat_with(|| self.receive()).find(|message| message["id"] == 1).unwrap()
    }

    /// Gives the findings that follow.
    fn notify(&mut self, method: &str, name: &str, text: &str) -> Value {
        self.notify_at(method, &self.uri(name), text)
    }

    fn notify_at(&mut self, method: &str, uri: &str, text: &str) -> Value {
        let document = json!({ "uri": uri, "languageId": "kmc", "version": 1, "text": text });
        self.send(
            json!({ "method": method, "params": { "textDocument": document, "contentChanges": [{ "text": text }] } }),
        );
        self.next_findings(uri)
    }

    fn next_findings(&mut self, uri: &str) -> Value {
        while self.receive()["params"]["uri"] != uri {}
        self.findings[uri].clone()
    }

    fn open(&mut self, name: &str, text: &str) -> Value {
        self.notify("textDocument/didOpen", name, text)
    }

    fn ask(&mut self, method: &str, line: u32, character: u32, mut params: Value) -> Value {
        params["textDocument"] = json!({ "uri": self.uri("main.kmc") });
        params["position"] = json!({ "line": line, "character": character });
        let mut response = self.request(&format!("textDocument/{method}"), params);
        if response["error"].is_null() { response["result"].take() } else { response["error"]["message"].take() }
    }

    fn at(&mut self, method: &str, line: u32, character: u32) -> Value {
        self.ask(method, line, character, json!({}))
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        let _ = self.server.kill();
        let _ = self.server.wait();
    }
}

fn read(output: &mut impl BufRead) -> Option<Value> {
    let headers: Vec<_> = output.lines().map(Result::unwrap).take_while(|line| !line.is_empty()).collect();
    let mut body = vec![0; headers.first()?.trim_start_matches("Content-Length: ").parse().unwrap()];
    output.read_exact(&mut body).ok()?;
    Some(serde_json::from_slice(&body).unwrap())
}

fn framed(body: &[u8]) -> Vec<u8> {
    [format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), body].concat()
}

fn range(line: u32, from: u32, to: u32) -> Value {
    json!({ "start": { "line": line, "character": from }, "end": { "line": line, "character": to } })
}
