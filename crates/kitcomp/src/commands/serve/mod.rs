mod bench;
mod http;

use std::net::{Ipv4Addr, TcpListener};
use std::path::PathBuf;

use clap::Args;

use self::bench::Bench;
use crate::failure::{Failure, Outcome};
use crate::output;
use crate::source::SourceArgs;
use crate::watch::WatchedFiles;

/// The same from run to run, so that an open page finds the next one.
const USUAL_PORT: u16 = 8240;

#[derive(Args)]
pub(crate) struct Serve {
    /// The .kmc source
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
        let mut bench = Bench::open(self.file, self.source)?;
        let listener = self
            .listen
            .map_or_else(|| bind(USUAL_PORT).or_else(|_| bind(0)), bind)
            .map_err(|error| cannot_listen(&error))?;
        let address = listener.local_addr().map_err(|error| cannot_listen(&error))?;
        let server = tiny_http::Server::from_listener(listener, None).map_err(|error| cannot_listen(&error))?;
        output::result(format!("http://{address}/\n"))?;
        output::status("open that in a browser; Ctrl-C ends it");
        loop {
            let request = server.recv_timeout(WatchedFiles::INTERVAL).map_err(|error| cannot_listen(&error))?;
            bench.catch_up();
            if let Some(request) = request {
                let response = http::answer(&request, address.port(), &mut bench);
                // A client that is slow to read must not stop the unit's clock.
                std::thread::spawn(move || request.respond(response));
            }
        }
    }
}
