//! The routes. Nothing is served from the disk, and no request's body is read.

use super::bench::Bench;
use super::user_action::UserAction;

const TEXT: &str = "text/plain; charset=utf-8";
const HTML: &str = "text/html; charset=utf-8";
const CSS: &str = "text/css";
const SCRIPT: &str = "text/javascript";
const JSON: &str = "application/json";

/// Each file's path, type and content.
const FILES: [(&str, &str, &str); 12] = [
    ("/", HTML, include_str!("pages/page.html")),
    ("/page.css", CSS, include_str!("pages/page.css")),
    ("/page.js", SCRIPT, include_str!("pages/page.js")),
    ("/display", HTML, include_str!("pages/display.html")),
    ("/display.css", CSS, include_str!("pages/display.css")),
    ("/display.js", SCRIPT, include_str!("pages/display.js")),
    ("/screen.css", CSS, include_str!("pages/screen.css")),
    ("/screen.js", SCRIPT, include_str!("pages/screen.js")),
    ("/conversation.js", SCRIPT, include_str!("pages/conversation.js")),
    ("/dom.js", SCRIPT, include_str!("pages/dom.js")),
    ("/finger.js", SCRIPT, include_str!("pages/finger.js")),
    ("/server.js", SCRIPT, include_str!("pages/server.js")),
];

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
    let file = FILES.iter().find(|file| file.0 == path);
    let (status, content_type, body) = match (request.method, path, file, UserAction::parse(path)) {
        _ if !is_from_our_page(request, port) => {
            (403, TEXT, "only kitcomp's own page on this machine may ask\n".to_owned())
        }
        ("GET", _, Some(&(_, content_type, content)), _) => (200, content_type, content.to_owned()),
        ("GET", "/state", ..) => (200, JSON, bench.state(pointer(query)).to_string()),
        ("GET", "/conversation", ..) => (200, JSON, bench.transcript().to_string()),
        ("POST", _, _, Some(action)) => {
            let problem = bench.act(&action).err();
            let mut state = bench.state(pointer(query));
            state["problem"] = problem.into();
            (200, JSON, state.to_string())
        }
        _ => (404, TEXT, "not found\n".to_owned()),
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
