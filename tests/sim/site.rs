//! A running `kitcomp serve`, asked without a browser.

use std::io::{Read, Write};
use std::net::TcpStream;

use serde_json::Value;

use crate::support::Background;

pub(crate) struct Site(pub(crate) Background);

impl Site {
    pub(crate) fn address(&self) -> &str {
        self.0.first_line.trim_start_matches("http://").trim_end_matches('/')
    }

    pub(crate) fn ask(&self, request: &str, headers: &str) -> (u16, String) {
        let mut stream = TcpStream::connect(self.address()).unwrap();
        write!(stream, "{request} HTTP/1.0\r\n{headers}\r\n\r\n").unwrap();
        let mut response = String::new();
        stream.read_to_string(&mut response).unwrap();
        (response[9..12].parse().unwrap(), response.split_once("\r\n\r\n").unwrap().1.to_owned())
    }

    pub(crate) fn state(&self, request: &str) -> Value {
        serde_json::from_str(&self.ask(request, &format!("Host: {}", self.address())).1).unwrap()
    }

    /// The first eight pixels of the screen, in hex.
    pub(crate) fn first_byte(&self) -> String {
        self.state("GET /state")["unit"]["pixels"].as_str().unwrap()[..2].to_owned()
    }
}
