//! The web server's socket. What it answers is decided in `kitcomp_screen::live`.

use std::fmt::Display;
use std::io::{self, Write};
use std::net::{Ipv4Addr, SocketAddr, TcpListener};

use kitcomp_screen::live::{self, Bench, Reply};
use tiny_http::{Header, Method, Request, Response};

use crate::failure::{Failure, Outcome};

/// The same from run to run, so that an open page finds the next one.
const USUAL_PORT: u16 = 8240;
/// More requests than this wait for the next turn, so that they cannot stop the unit's clock.
const REQUESTS_A_TURN: usize = 8;

pub(super) struct WebServer {
    server: tiny_http::Server,
    address: SocketAddr,
}

impl WebServer {
    pub(super) fn listen(port: Option<u16>) -> Outcome<Self> {
        let bind = |port| TcpListener::bind((Ipv4Addr::LOCALHOST, port));
        let listener = port.map_or_else(|| bind(USUAL_PORT).or_else(|_| bind(0)), bind).map_err(cannot_listen)?;
        let address = listener.local_addr().map_err(cannot_listen)?;
        Ok(Self { server: tiny_http::Server::from_listener(listener, None).map_err(cannot_listen)?, address })
    }

    pub(super) fn url(&self) -> String {
        format!("http://{}/", self.address)
    }

    /// Answers the requests that have come, and waits for none.
    pub(super) fn answer_requests(&self, bench: &mut Bench) -> Outcome {
        for _ in 0..REQUESTS_A_TURN {
            let Some(request) = self.server.try_recv().map_err(cannot_listen)? else { break };
            let asked = live::Request {
                method: request.method().as_str(),
                url: request.url(),
                hosts: header_values(&request, "Host"),
                origins: header_values(&request, "Origin"),
            };
            let reply = live::answer(&asked, self.address.port(), bench);
            // A client that is slow to read must not stop the unit's clock.
            std::thread::spawn(move || send(request, reply));
        }
        Ok(())
    }
}

fn cannot_listen(error: impl Display) -> Failure {
    Failure::usage(format_args!("cannot listen: {error}"), "choose another port with --listen")
}

fn header_values<'a>(request: &'a Request, name: &'static str) -> Vec<&'a str> {
    request.headers().iter().filter(|header| header.field.equiv(name)).map(|header| header.value.as_str()).collect()
}

/// The reply goes in one piece. In several, TCP would hold the last back for 40 ms, and the screen would lag.
fn send(request: Request, reply: Reply) -> io::Result<()> {
    let headers = live::HEADERS.into_iter().chain([("Content-Type", reply.content_type)]);
    let headers = headers.filter_map(|(name, value)| Header::from_bytes(name, value).ok());
    let response = headers.fold(Response::from_data(reply.body).with_status_code(reply.status), Response::with_header);
    let (mut bytes, wants_no_body) = (Vec::new(), *request.method() == Method::Head);
    response.raw_print(&mut bytes, request.http_version().clone(), request.headers(), wants_no_body, None)?;
    let mut writer = request.into_writer();
    writer.write_all(&bytes)?;
    writer.flush()
}
