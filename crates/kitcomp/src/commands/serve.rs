use std::net::{Ipv4Addr, TcpListener};
use std::path::PathBuf;
use std::time::{Duration, Instant};

use clap::Args;
use kitcomp_compiler::{Compilation, Location};
use kitcomp_screen::live::{self, Bench, Build, Statement};
use serde_json::{Value, json};
use tiny_http::{Header, Request, Response, ResponseBox};

use crate::failure::{Failure, Outcome};
use crate::report::Finding;
use crate::source::{self, Loaded, SourceArgs};
use crate::watch::WatchedFiles;
use crate::{disk, output};

/// The same from run to run, so that an open page finds the next one.
const USUAL_PORT: u16 = 8240;

#[derive(Args)]
pub(crate) struct Serve {
    /// A .kmc source or an image
    file: PathBuf,
    /// The TCP port on 127.0.0.1; 0 is any [default: 8240, or any if that is taken]
    #[arg(long, value_name = "NUMBER", alias = "port")]
    listen: Option<u16>,
    #[command(flatten)]
    source: SourceArgs,
}

impl Serve {
    pub(crate) fn run(self) -> Outcome {
        let bind = |port| TcpListener::bind((Ipv4Addr::LOCALHOST, port));
        let cannot_listen = |error: &dyn std::fmt::Display| {
            Failure::usage(format_args!("cannot listen: {error}"), "choose another port with --listen")
        };
        // A source with errors is served all the same; one that is missing is not.
        disk::read(&self.file)?;
        let mut bench = Bench::new(self.file.to_string_lossy().into_owned());
        let mut files = WatchedFiles::watching(&self.file);
        self.load(&files, &mut bench)?;
        let listener = self
            .listen
            .map_or_else(|| bind(USUAL_PORT).or_else(|_| bind(0)), bind)
            .map_err(|error| cannot_listen(&error))?;
        let address = listener.local_addr().map_err(|error| cannot_listen(&error))?;
        let server = tiny_http::Server::from_listener(listener, None).map_err(|error| cannot_listen(&error))?;
        output::result(format!("http://{address}/\n"))?;
        output::status("open that in a browser; Ctrl-C ends it");
        let (mut clock, mut changed) = (Instant::now(), None);
        loop {
            let request = server.recv_timeout(WatchedFiles::INTERVAL).map_err(|error| cannot_listen(&error))?;
            // An editor may be halfway through saving when a change is first seen.
            changed = changed.or_else(|| files.have_changed().then(Instant::now));
            if changed.take_if(|seen| seen.elapsed() >= WatchedFiles::INTERVAL).is_some() {
                files = WatchedFiles::watching(&self.file);
                self.load(&files, &mut bench).unwrap_or_else(|failure| failure.print());
            }
            // After the computer has slept, there is no need to live through it.
            bench.advance(std::mem::replace(&mut clock, Instant::now()).elapsed().min(Duration::from_secs(1)));
            if let Some(request) = request {
                let response = answer(&request, address.port(), &mut bench);
                // A client that is slow to read must not stop the unit's clock.
                std::thread::spawn(move || request.respond(response));
            }
        }
    }

    fn load(&self, files: &WatchedFiles, bench: &mut Bench) -> Outcome {
        if source::is_named_as_image(&self.file) {
            bench.update(json!([]), None);
            let Loaded { image, names, .. } = self.source.load(&self.file, files)?;
            bench.update(json!([]), Some(Build { image, names, statement_at: Box::new(|_, _| None) }));
            return Ok(());
        }
        let (compilation, map) = kitcomp_compiler::compile_mapped(&self.file, files, &self.source.options());
        let findings = Finding::all_of(&compilation).iter().map(for_the_page).collect();
        let (Compilation { image, sources, .. }, names) = (compilation, map.names().clone());
        let statement_at = Box::new(move |slot, offset| {
            let Location { file, span } = map.locate(slot, offset)?;
            let (file, line) = (&sources[file], sources[file].position(span.start()).line);
            let text = output::printable(file.line(line - 1).of(&file.text).trim());
            Some(Statement { file: disk::tidy(&file.path).to_string_lossy().into_owned(), line, text })
        });
        bench.update(findings, image.map(|image| Build { image, names, statement_at }));
        Ok(())
    }
}

fn for_the_page(finding: &Finding) -> Value {
    json!({
        "severity": finding.code.severity().to_string(), "code": finding.code.id(), "place": finding.place.to_string(),
        "message": finding.message, "help": finding.help, "excerpt": finding.excerpt, "marked": [finding.marked.start, finding.marked.end],
    })
}

fn answer(request: &Request, port: u16, bench: &mut Bench) -> ResponseBox {
    let values = |name: &'static str| {
        request.headers().iter().filter(|header| header.field.equiv(name)).map(|header| header.value.as_str()).collect()
    };
    let asked = live::Request {
        method: request.method().as_str(),
        url: request.url(),
        hosts: values("Host"),
        origins: values("Origin"),
    };
    let reply = live::answer(&asked, port, bench);
    let headers = live::HEADERS.into_iter().chain([("Content-Type", reply.content_type)]);
    let headers = headers.filter_map(|(name, value)| Header::from_bytes(name, value).ok());
    headers.fold(Response::from_data(reply.body).with_status_code(reply.status), Response::with_header).boxed()
}
