//! `preview`, and `serve` as far as it can be tested without a browser.

use serde_json::json;

use crate::sim::Site;
use crate::support::{Sandbox, eventually};

const POINTS: &str = "Macro: 0\n#QC 0\n#X 20\n#P 1, 0\nMacro: 1\n#MA 2, 3, 5\nMacro: 2\n#P 2, 0\nMacro: 3\n#P 3, 0\n\
                      TouchMacro: 13\n#P 4, 0\n#S 'K'\nPortMacro: 5\n#P 5, 0\n#J 1\n";

fn with_points() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("a.kmc", POINTS);
    sandbox
}

#[test]
fn steps_run_in_order_and_scale_1_is_black_on_white() {
    let sandbox = with_points();
    for (steps, dark) in [
        ("", &[1][..]),
        ("-s macro:1 -s wait:4", &[1, 2]),
        ("-s macro:1,wait:5", &[1, 2, 3]),
        ("-s touch:13 -s port:5", &[1, 4, 5]),
    ] {
        sandbox.run(&format!("kitcomp preview a.kmc {steps} --scale 1 -o a.bmp")).exits(0);
        let picture = image::open(sandbox.path("a.bmp")).unwrap().into_luma8();
        assert_eq!(
            picture,
            image::GrayImage::from_fn(240, 128, |x, y| image::Luma([if y == 0 && dark.contains(&x) {
                0
            } else {
                255
            }])),
            "{steps}"
        );
    }
    sandbox
        .run("kitcomp preview a.kmc -s touch:13,port:5")
        .exits(0)
        .prints("│ ▀  ▀▀ ")
        .says("buzzer on")
        .says("the unit sent 4B");
}

#[test]
fn what_cannot_be_previewed_is_said() {
    let sandbox = with_points().with_copy_of("tests/fixtures/edip", "");
    sandbox.run("kitcomp preview a.kmc -s macro:9").exits(1).says("macro 9 is not defined");
    sandbox.run("kitcomp preview a.kmc -s touch:61").exits(1).says("1 to 60");
    sandbox.run("kitcomp preview a.kmc -s jump:1").exits(2);
    sandbox.run("kitcomp preview a.kmc -o a.jpg").exits(2).says(".png");
    sandbox.run("kitcomp preview oven.EEP -s port:1").exits(1).says("has no inputs");
    sandbox.run("kitcomp preview oven.EEP -s item:1").exits(1).says("menu");
    sandbox.run("kitcomp preview a.kmc -o ./b.diff.png --expect b.png").exits(2).says("two outputs");
    sandbox.write("a.kmc", "Macro: 0\n#X 1\n#MN 0\n");
    sandbox.run("kitcomp preview a.kmc").exits(0).says("macro 0 was stopped");
}

#[test]
fn a_screen_test_takes_any_scale_and_draws_the_difference() {
    let sandbox = with_points();
    for scale in [1, 2, 4] {
        sandbox.run(&format!("kitcomp preview a.kmc --scale {scale} -o want.png")).exits(0);
        sandbox.run("kitcomp preview a.kmc --expect want.png").exits(0).prints("matches");
    }
    sandbox
        .run("kitcomp preview a.kmc -s touch:13 --expect want.png")
        .exits(1)
        .says("in 1 pixel")
        .says("want.diff.png");
    let difference = image::open(sandbox.path("want.diff.png")).unwrap().into_rgb8();
    assert_eq!(
        difference.enumerate_pixels().find(|(.., pixel)| pixel[0] != pixel[2]).map(|(x, y, _)| (x, y)),
        Some((16, 0))
    );
}

#[test]
fn an_animation_has_a_frame_for_each_change_and_keeps_time() {
    let gif = with_points();
    gif.run("kitcomp preview a.kmc -s macro:1,wait:10 --scale 2 -o a.gif").exits(0);
    let file = gif.read("a.gif");
    let frames = gif::DecodeOptions::new()
        .read_info(&file[..])
        .unwrap()
        .into_iter()
        .map(|frame| frame.map(|frame| (frame.left, frame.width, frame.delay)));
    // The wait in macro 0; a second's look at each result; and the cycle's pause.
    assert_eq!(frames.collect::<Result<Vec<_>, _>>().unwrap(), [(0, 480, 200), (2, 2, 100), (4, 2, 150), (6, 2, 60)]);
}

#[test]
fn the_examples_are_tidy_and_free_of_warnings() {
    let sandbox = Sandbox::copy_of("examples");
    sandbox.run("kitcomp check . --deny-warnings").exits(0);
    sandbox.run("kitcomp fmt --check .").exits(0);
}

#[test]
fn the_server_follows_saves_and_keeps_the_last_good_screen() {
    let sandbox = Sandbox::new();
    sandbox.write("a.kmc", "Macro: 0\n#QC 0\nINCLUDE <b.kmi>\n");
    let site = Site(sandbox.start("kitcomp serve a.kmc --listen 0"));
    assert_eq!(site.state("GET /state")["findings"][0]["code"], "E003");
    sandbox.write("B.KMI", "#P 0, 0\n");
    eventually(|| site.state("GET /state")["stale"] == false);
    assert_eq!((site.first_byte(), site.state("POST /press/7")["sent"].take()), ("80".into(), json!([7])));

    sandbox.write("B.KMI", "#P 1\n");
    eventually(|| site.state("GET /state")["findings"][0]["code"] == "E010");
    assert_eq!(site.first_byte(), "80");
    sandbox.write("B.KMI", "#P 7, 0 ; mended\n");
    eventually(|| site.first_byte() == "01");
}

#[test]
fn the_server_answers_only_its_own_page() {
    let sandbox = with_points();
    let site = Site(sandbox.start("kitcomp serve a.kmc --listen 0"));
    let ours = format!("Host: {}", site.address());
    assert!(site.address().starts_with("127.0.0.1:"));
    for (request, headers, status) in [
        ("GET /", ours.clone(), 200),
        ("POST /restart", format!("{ours}\r\nOrigin: http://{}", site.address()), 200),
        ("GET /", ours.replace("127.0.0.1", "127.0.0.1.example"), 403),
        ("GET /state", "Accept: */*".to_owned(), 403),
        ("POST /restart", format!("{ours}\r\nOrigin: http://localhost.example"), 403),
        ("POST /restart", format!("{ours}\r\nOrigin: null"), 403),
        ("GET /restart", ours.clone(), 404),
        ("GET /a.kmc", ours.clone(), 404),
        ("GET /../a.kmc", ours.clone(), 404),
    ] {
        assert_eq!(site.ask(request, &headers).0, status, "{request} {headers}");
    }
}
