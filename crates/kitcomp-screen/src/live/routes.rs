//! The routes. Nothing is served from the disk, and no request's body is read.

use super::bench::{Action, Bench};

const TEXT: &str = "text/plain; charset=utf-8";

/// What every reply carries, beside its type.
pub const HEADERS: [(&str, &str); 3] = [
    (
        "Content-Security-Policy",
        "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src data:; frame-ancestors 'none'",
    ),
    ("X-Content-Type-Options", "nosniff"),
    ("Cache-Control", "no-store"),
];

pub struct Request<'a> {
    pub method: &'a str,
    pub url: &'a str,
    /// The values of all `Host` and all `Origin` headers.
    pub hosts: Vec<&'a str>,
    pub origins: Vec<&'a str>,
}

#[non_exhaustive]
pub struct Reply {
    pub status: u16,
    pub content_type: &'static str,
    pub body: String,
}

/// `port` is the one that is listened on.
pub fn answer(request: &Request, port: u16, bench: &mut Bench) -> Reply {
    let (path, query) = request.url.split_once('?').unwrap_or((request.url, ""));
    let state = |bench: &Bench| (200, "application/json", bench.state(pointer(query)).to_string());
    let (status, content_type, body) = match (request.method, path) {
        _ if !is_from_our_page(request, port) => {
            (403, TEXT, "only kitcomp's own page on this machine may ask\n".to_owned())
        }
        ("GET", "/") => (200, "text/html; charset=utf-8", include_str!("page.html").to_owned()),
        ("GET", "/page.css") => (200, "text/css", include_str!("page.css").to_owned()),
        ("GET", "/page.js") => (200, "text/javascript", include_str!("page.js").to_owned()),
        ("GET", "/state") => state(bench),
        (method, path) => match Action::parse(path).filter(|_| method == "POST") {
            Some(action) => {
                bench.act(action);
                state(bench)
            }
            None => (404, TEXT, "not found\n".to_owned()),
        },
    };
    Reply { status, content_type, body }
}

/// The pixel under the mouse, from `at=X,Y`.
fn pointer(query: &str) -> Option<(u8, u8)> {
    let (x, y) = query.strip_prefix("at=")?.split_once(',')?;
    x.parse().ok().zip(y.parse().ok())
}

/// The Host stops a foreign name that resolves to this machine; the Origin stops a foreign page.
fn is_from_our_page(request: &Request, port: u16) -> bool {
    let is_ours = |host: &str| {
        ["127.0.0.1", "localhost"]
            .iter()
            .any(|name| host.eq_ignore_ascii_case(&format!("{name}:{port}")) || (port == 80 && host == *name))
    };
    matches!(request.hosts[..], [host] if is_ours(host))
        && request.origins.iter().all(|origin| origin.strip_prefix("http://").is_some_and(is_ours))
}
