//! The routes. Nothing is served from the disk, and no request's body is read.

use std::io::Cursor;

use tiny_http::{Header, Method, Request, Response};

use super::bench::{Action, Bench};

const TEXT: &str = "text/plain; charset=utf-8";
const POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src data:; frame-ancestors 'none'";

pub(super) fn answer(request: &Request, port: u16, bench: &mut Bench) -> Response<Cursor<Vec<u8>>> {
    let (status, kind, body) = match (request.method(), request.url().split('?').next().unwrap_or_default()) {
        _ if !is_from_our_page(request, port) => {
            (403, TEXT, "only kitcomp's own page on this machine may ask\n".to_owned())
        }
        (Method::Get, "/") => (200, "text/html; charset=utf-8", include_str!("page.html").to_owned()),
        (Method::Get, "/page.css") => (200, "text/css", include_str!("page.css").to_owned()),
        (Method::Get, "/page.js") => (200, "text/javascript", include_str!("page.js").to_owned()),
        (Method::Get, "/state") => (200, "application/json", bench.state().to_string()),
        (method, path) => match Action::parse(path).filter(|_| *method == Method::Post) {
            Some(action) => {
                bench.act(action);
                (200, "application/json", bench.state().to_string())
            }
            None => (404, TEXT, "not found\n".to_owned()),
        },
    };
    let headers = [
        ("Content-Type", kind),
        ("Content-Security-Policy", POLICY),
        ("X-Content-Type-Options", "nosniff"),
        ("Cache-Control", "no-store"),
    ];
    let headers = headers.into_iter().filter_map(|(name, value)| Header::from_bytes(name, value).ok());
    headers.fold(Response::from_data(body).with_status_code(status), Response::with_header)
}

/// The Host stops a foreign name that resolves to this machine; the Origin stops a foreign page.
fn is_from_our_page(request: &Request, port: u16) -> bool {
    let values = |name: &'static str| {
        request.headers().iter().filter(move |header| header.field.equiv(name)).map(|header| header.value.as_str())
    };
    let is_ours = |host: &str| {
        ["127.0.0.1", "localhost"]
            .iter()
            .any(|name| host.eq_ignore_ascii_case(&format!("{name}:{port}")) || (port == 80 && host == *name))
    };
    values("Host").count() == 1
        && values("Host").all(is_ours)
        && values("Origin").all(|origin| origin.strip_prefix("http://").is_some_and(is_ours))
}
