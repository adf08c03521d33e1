//! What the page and the log show of a host's bytes.

use serde_json::{Value, json};

use super::Site;
use super::tcp::Host;
use crate::support::{Sandbox, eventually};

const ACK: u8 = 6;
const NAK: u8 = 0x15;

fn serve(sandbox: &Sandbox, options: &str) -> (Site, Host) {
    let site = Site(sandbox.start(&format!("kitcomp serve {options} --line tcp:0 --listen 0")));
    let host = Host::at(&site.0.awaits("tcp://"));
    (site, host)
}

/// Each row as its message, the answer and the count.
fn rows(site: &Site) -> Vec<Value> {
    let rows = site.state("GET /conversation")["rows"].take();
    let summary = |row: &Value| json!([row["message"]["text"], row["answer"]["text"], row["count"]]);
    rows.as_array().unwrap().iter().map(summary).collect()
}

#[test]
fn commands_are_decoded_and_repeated_polls_are_counted() {
    let (site, mut host) = serve(&Sandbox::new(), "--model KIT240-7");
    assert_eq!(host.ask(b"\x1bP\x05\x06\x1bS\x04<b>\r", 4), b"<b>\r");
    for number in 200..203 {
        assert_eq!(host.ask(&[&b"\x1bTW\x1bS\x02\xa0"[..], &[number]].concat(), 3), [0, 160, number]);
    }
    let expected = [
        json!(["#P 5, 6", null, 1]),
        json!([r#"#S "<b>", 13"#, r#""<b>", 13"#, 1]),
        json!(["#TW", "0", 3]),
        json!(["#S 160, 200", "160, 200", 3]),
    ];
    assert_eq!(rows(&site), expected);
}

#[test]
fn a_refused_packet_has_its_reason() {
    let sandbox = Sandbox::new();
    let (site, mut host) = serve(&sandbox, "--model eDIP240-7 --log log.txt");
    // The datasheet's example, whose checksum is $DA.
    let example = b"\x11\x0a\x1bDL\x1bGD\x00\x00\xef\x7f";
    assert_eq!(host.ask(&[example, &b"\xda"[..]].concat(), 1), [ACK]);
    assert_eq!(host.ask(&[example, &b"\xdb"[..]].concat(), 1), [NAK]);
    assert_eq!(host.ask(&[&b"#DL\x11\x41"[..], &[0; 65], b"\x52"].concat(), 1), [NAK]);
    assert_eq!(host.ask(b"\x12\x01Z\x6d", 1), [NAK]);

    let (page, log) = (json!(rows(&site)).to_string(), String::from_utf8(sandbox.read("log.txt")).unwrap());
    for text in
        ["#GD 0, 0, 239, 127", "is $DB", "add up to $DA", "not in a packet", "64 bytes at most", "no such request"]
    {
        assert!(page.contains(text) && log.contains(text), "{text}\n{page}\n{log}");
    }
    assert_eq!(site.state("GET /conversation")["refusals"], 3);
}

#[test]
fn a_pixel_names_the_hosts_command_long_after_that_has_scrolled_away() {
    let sandbox = Sandbox::new();
    sandbox.write("a.kmc", "Macro: 0\n#QC 0\nMacro: 1\n#P 9, 9\n");
    let (site, mut host) = serve(&sandbox, "a.kmc");
    host.ask(&[&b"\x1bG\x00\x03\x14\x03\x1bMN\x01"[..], &b"\x1bP\x32\x32".repeat(2000), b"\x1bS\x01!"].concat(), 1);
    assert_eq!(rows(&site).len(), 300);
    let origin = |pixel| site.state(&format!("GET /state?at={pixel}"))["origin"].take();
    assert_eq!(origin("7,3"), json!({ "text": "#G 0, 3, 20, 3", "macro": null, "file": null, "line": null }));
    assert_eq!(origin("9,9"), json!({ "text": "#P 9, 9", "macro": "macro 1", "file": "a.kmc", "line": 4 }));
}

#[test]
fn the_page_follows_what_a_host_burns_and_a_restart_keeps_it() {
    let sandbox = Sandbox::new();
    sandbox.write("a.kmc", "Macro: 0\n#QC 0\n#P 0, 0\n");
    sandbox.write("b.kmc", "Macro: 0\n#QC 0\n#P 7, 0\nMacro: 9\n#DL\n");
    let site = Site(sandbox.start("kitcomp serve a.kmc --line tcp:0 --listen 0"));
    sandbox.run(&format!("kitcomp upload b.kmc --port {}", site.0.awaits("tcp://"))).exits(0);
    eventually(|| site.first_byte() == "01");
    let mut state = site.state("POST /restart?at=7,0");
    assert_eq!((site.first_byte(), state["unit"]["macros"][1]["number"].take()), ("01".into(), json!(9)));
    assert_eq!(state["origin"], json!({ "text": "#P 7, 0", "macro": "macro 0", "file": null, "line": null }));
}

#[test]
fn a_typed_line_waits_for_no_half_sent_command_and_spoils_none() {
    let sandbox = Sandbox::new();
    sandbox.write("a.kmc", "LEFT = 7\nMacro: 0\n#QC 0\n");
    let (site, mut host) = serve(&sandbox, "a.kmc");
    assert_eq!(host.ask(b"\x1bS\x01!\x1bP\x00", 1), b"!");
    assert!(site.state("POST /line/%23P%20RIGHT,0")["problem"].as_str().unwrap().contains("RIGHT"));
    assert!(site.state("POST /line/9")["problem"].as_str().unwrap().contains("no macro"));
    assert_eq!(
        (site.state("POST /line/%23P%20LEFT,0")["problem"].take(), site.first_byte()),
        (json!(null), "01".into())
    );
    assert_eq!((host.ask(b"\x00\x1bS\x01!", 1), site.first_byte()), (b"!".into(), "81".into()));
}
