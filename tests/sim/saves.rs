//! A save keeps the page.

use serde_json::json;

use super::Site;
use super::tcp::Host;
use crate::support::{Sandbox, eventually};

/// After a splash, three pages that each mark themselves with a pixel of the top row. The first key is at `field`.
fn three_pages(field: u8, last_pixel: u8) -> String {
    format!(
        "Macro: 0\n#QC 0\n#X 3\n#P 0, 0\n#TH {field}, {field}, 101, 2, 'A'\n\
         TouchMacro: 101\n#DL\n#TR\n#P 1, 0\n#S 'a'\n#TH 60, 60, 102, 2, 'B'\n\
         TouchMacro: 102\n#DL\n#TR\n#P {last_pixel}, 0\n#S 'b'\n"
    )
}

fn go_to_the_last_page(site: &Site) {
    for (page, pixel) in [("80", "10/120"), ("40", "230/120")] {
        eventually(|| site.first_byte() == page);
        site.state(&format!("POST /down/{pixel}"));
        site.state("POST /release");
    }
    assert_eq!(site.first_byte(), "20");
}

#[test]
fn the_same_keys_are_pressed_again_even_if_they_have_moved() {
    let sandbox = Sandbox::new();
    sandbox.write("a.kmc", three_pages(51, 2));
    let site = Site(sandbox.start("kitcomp serve a.kmc --listen 0"));
    go_to_the_last_page(&site);
    sandbox.write("a.kmc", three_pages(55, 7) + "\n");
    eventually(|| site.first_byte() == "01");
    assert_eq!(site.state("GET /state")["sent"], json!([]));

    sandbox.write("a.kmc", "#P\n");
    eventually(|| site.state("GET /state")["stale"] == true);
    sandbox.write("a.kmc", three_pages(51, 6));
    eventually(|| site.first_byte() == "02");

    sandbox.write("a.kmc", three_pages(51, 6).replace("#TH 60, 60, 102, 2, 'B'", ""));
    eventually(|| site.first_byte() == "40");
    assert!(site.state("GET /state")["notices"].to_string().contains("no longer there"));

    site.state("POST /restart");
    sandbox.write("a.kmc", three_pages(51, 2).replace("#P 0, 0", "#P 3, 0"));
    eventually(|| site.first_byte() == "10");
}

#[test]
fn no_key_is_pressed_again_while_a_host_is_connected() {
    let sandbox = Sandbox::new();
    sandbox.write("a.kmc", three_pages(51, 2));
    let site = Site(sandbox.start("kitcomp serve a.kmc --line tcp:0 --listen 0"));
    let mut host = Host::at(&site.0.awaits("tcp://"));
    assert_eq!(host.ask(b"\x1bS\x01!", 1), b"!");
    go_to_the_last_page(&site);
    assert_eq!(host.ask(b"", 2), b"ab");
    sandbox.write("a.kmc", three_pages(51, 7) + "\n");
    eventually(|| site.first_byte() == "80");
    assert_eq!(host.ask(b"\x1bS\x01!", 1), b"!");
}

#[test]
fn an_error_in_a_file_that_is_included_twice_shows_once() {
    let sandbox = Sandbox::new();
    sandbox.write("a.kmc", "Macro: 0\nINCLUDE <b.kmi>\nMacro: 1\nINCLUDE <b.kmi>\n");
    sandbox.write("b.kmi", "#P 1\n");
    let site = Site(sandbox.start("kitcomp serve a.kmc --listen 0"));
    assert_eq!(site.state("GET /state")["findings"].as_array().unwrap().len(), 1);
}
