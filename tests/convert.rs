//! `bmp2blv` and `bmp2blh`.

use kitcomp_bitmap::Bitmap;

use crate::support::{Sandbox, repository};

/// 9x9, dark at the top left and bottom right.
fn with_corners() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("a.bmp", Bitmap::from_fn(9, 9, |x, y| x == y && x % 8 == 0).to_bmp());
    sandbox
}

#[test]
fn each_converter_writes_its_order_beside_the_input() {
    let sandbox = with_corners();
    sandbox.write("B.BMP", sandbox.read("a.bmp"));
    let ends = |first, last| [&[9, 9, first][..], &[0; 16], &[last]].concat();
    sandbox.run("bmp2blv a.bmp B.BMP").exits(0);
    sandbox.run("bmp2blh a.bmp").exits(0);
    assert_eq!(
        [sandbox.read("a.blv"), sandbox.read("B.BLV"), sandbox.read("a.blh")],
        [ends(1, 1), ends(1, 1), ends(0x80, 0x80)]
    );
    assert_eq!(sandbox.run("bmp2blh -m a.bmp -o -").exits(0).bytes, ends(1, 1));
    assert_eq!(sandbox.run("bmp2blh --invert a.bmp -o -").exits(0).bytes[2..6], [0x7F, 0x80, 0xFF, 0x80]);
    sandbox.run("bmp2blh --c-array a.bmp -o -").exits(0).prints("a_blh[20]").prints("0x09, 0x09, 0x80,");
}

#[test]
fn the_reverse_gives_the_picture_back_and_spares_the_original() {
    let sandbox = with_corners();
    sandbox.run("bmp2blv a.bmp").exits(0);
    sandbox.run("bmp2blv --reverse a.blv").exits(1).says("a.bmp exists");
    assert_eq!(sandbox.run("bmp2blv --reverse a.blv -o -").exits(0).bytes, sandbox.read("a.bmp"));
    sandbox.write("cut.blv", &sandbox.read("a.blv")[..10]);
    sandbox.run("bmp2blv --reverse cut.blv").exits(1).says("take 20 bytes, but it has 10");
}

#[test]
fn a_bad_file_is_refused_and_the_others_are_converted() {
    let sandbox = with_corners();
    sandbox.write("wide.bmp", Bitmap::new(256, 1).to_bmp());
    sandbox.write("cut.bmp", &sandbox.read("a.bmp")[..100]);
    sandbox.run("bmp2blh wide.bmp cut.bmp a.bmp").exits(1).says("256x1").says("cut short");
    assert_eq!(["wide.blh", "cut.blh", "a.blh"].map(|name| sandbox.path(name).exists()), [false, false, true]);
    sandbox.run("bmp2blh a.bmp wide.bmp -o one.blh").exits(2);
}

#[test]
fn shades_convert_with_a_warning_unless_a_way_is_chosen() {
    let sandbox = Sandbox::new();
    image::GrayImage::from_fn(8, 1, |x, _| image::Luma([x as u8 * 32])).save(sandbox.path("ramp.png")).unwrap();
    assert_eq!(sandbox.run("bmp2blh ramp.png -o -").exits(0).says("more than two colours").bytes, [8, 1, 0xF0]);
    let chosen = sandbox.run("bmp2blh ramp.png --threshold 64 -o -").exits(0);
    assert_eq!((chosen.bytes, chosen.stderr), (vec![8, 1, 0xC0], String::new()));
}

#[test]
fn each_odd_picture_gives_the_shape_in_a_converter_and_in_a_source() {
    const SHAPE: [u8; 6] = [5, 4, 0x80, 0x80, 0x80, 0xF8];
    let sandbox = Sandbox::copy_of("tests/fixtures/cases");
    let names = [
        "alpha-all-zero.bmp",
        "v5-plain-with-alpha.bmp",
        "bitfields-24.bmp",
        "os2-version-2.bmp",
        "white-on-nothing.png",
    ];
    for name in names {
        let converted = sandbox.run(&format!("bmp2blh {name} -o -")).exits(0);
        assert_eq!((&converted.bytes[..], &converted.stderr[..]), (&SHAPE[..], ""), "{name}");
        sandbox.write("a.kmc", format!("Macro: 0\n#UL 0, 0, <{name}>\n"));
        assert!(
            sandbox.run("kitcomp build a.kmc -o -").exits(0).bytes.windows(6).any(|bytes| bytes == SHAPE),
            "{name}"
        );
    }
}

#[test]
fn a_picture_that_comes_out_blank_is_warned_of() {
    let sandbox = with_corners();
    image::GrayImage::from_fn(8, 1, |x, _| image::Luma([200 + x as u8])).save(sandbox.path("pale.png")).unwrap();
    sandbox.run("bmp2blh pale.png").exits(0).says("pale.png has something in it, but comes out all light");
    sandbox.run("bmp2blv pale.png --invert").exits(0).says("comes out all dark");
    sandbox.run("bmp2blh a.bmp --threshold 0").exits(0).says("comes out all light");
    sandbox.write("a.kmc", "Picture: 1, <pale.png>\nMacro: 0\n#UE 0, 0, 1\n");
    sandbox.run("kitcomp check a.kmc").exits(0).prints("comes out all light");
}

#[test]
fn the_outputs_extension_picks_the_format_unless_a_flag_does() {
    let sandbox = with_corners();
    let packed = sandbox.run("bmp2blh a.bmp -o -").exits(0).bytes;
    sandbox.write("a.blh", &packed);
    let written = |arguments: &str, name: &str| {
        sandbox.run(&format!("bmp2blh {arguments} -o {name}")).exits(0);
        sandbox.read(name)
    };
    for (arguments, name) in [("-r a.blh", "x.png"), ("a.bmp", "Y.PNG")] {
        assert!(written(arguments, name).starts_with(b"\x89PNG"));
        assert_eq!(written(name, "back.dat"), packed);
    }
    assert_eq!(
        [written("-r a.blh", "x.dat"), written("x.png", "x.bmp")],
        [sandbox.read("a.bmp"), sandbox.read("a.bmp")]
    );
    assert!(written("a.bmp", "x.hex").starts_with(b":10000000090980"));
    let header = sandbox.run("bmp2blh -c a.bmp -o -").exits(0).bytes;
    for (arguments, name) in [("a.bmp", "x.h"), ("-r a.blh", "y.h"), ("-c a.bmp", "z.png")] {
        assert_eq!(written(arguments, name), header);
    }
}

#[test]
fn a_flag_chooses_the_prefix_of_one_header() {
    let sandbox = with_corners();
    sandbox.write("b.bmp", sandbox.read("a.bmp"));
    sandbox.run("bmp2blv -c a.bmp --prefix logo -o -").exits(0).prints("logo_blv[20]").prints("LOGO_PIXELS_X = 9");
    sandbox.run("bmp2blv a.bmp --prefix logo").exits(2).says("one C header");
    sandbox.run("bmp2blv -c a.bmp b.bmp --prefix logo").exits(2).says("one C header");
    sandbox.run("bmp2blv -c a.bmp --prefix 9;").exits(2).says("a prefix is a letter");
}

#[test]
fn no_two_outputs_are_one_file() {
    let sandbox = with_corners();
    sandbox.write("a.png", sandbox.read("a.bmp"));
    sandbox.run("bmp2blh a.bmp ./a.png").exits(2).says("two outputs");
    assert!(!sandbox.path("a.blh").exists());
    sandbox.run("bmp2blh a.bmp -o ./a.bmp").exits(2).says("would replace the input");
}

/// Jason Summers' BMP Suite is not ours to include. Each file must come out as its reference rendering does.
#[test]
#[ignore = "needs a copy of the BMP Suite in ../shared/bmpsuite"]
fn the_bmp_suite_is_read_as_its_references_show() {
    let suite = repository("../shared/bmpsuite");
    let entries = std::fs::read_dir(&suite).expect("a copy of the BMP Suite");
    let names: Vec<_> =
        entries.filter_map(|entry| Some(entry.ok()?.file_name().to_str()?.strip_suffix(".bmp")?.to_owned())).collect();
    assert_eq!(names.len(), 23);
    for name in names {
        let references = [&name, "pal8nonsquare-e", "pal1", "pal4", "pal8", "rgb16-565", "rgb24"]
            .map(|stem| (stem, suite.join(format!("expected/{stem}.png"))));
        let fits = |stem: &str| name.starts_with(stem.trim_end_matches("-e")) || stem == "rgb24";
        let reference = image::open(&references.iter().find(|(stem, path)| fits(stem) && path.exists()).unwrap().1)
            .unwrap()
            .into_rgb8();
        let brightness = |[r, g, b]: [u8; 3]| 0.299 * f64::from(r) + 0.587 * f64::from(g) + 0.114 * f64::from(b);
        let darkest = reference.pixels().map(|pixel| brightness(pixel.0)).fold(255.0, f64::min);
        let limit = if name.starts_with("pal1") { darkest + 1.0 } else { 127.9999 };

        let sandbox = Sandbox::new();
        sandbox.write("a.bmp", std::fs::read(suite.join(format!("{name}.bmp"))).unwrap());
        sandbox.write("a.kmc", "Macro: 0\n#UL 0, 0, <a.bmp>\n");
        let blh = sandbox.run("bmp2blh a.bmp -o -").exits(0).bytes;
        let blv = sandbox.run("bmp2blv a.bmp -o -").exits(0).bytes;
        let width = reference.width() as usize;
        assert_eq!(blh[..2], [width as u8, reference.height() as u8]);
        for (x, y, pixel) in reference.enumerate_pixels().map(|(x, y, pixel)| (x as usize, y as usize, pixel)) {
            let found =
                [blh[2 + y * width.div_ceil(8) + x / 8] >> (7 - x % 8) & 1, blv[2 + y / 8 * width + x] >> (y % 8) & 1];
            assert_eq!(found, [u8::from(brightness(pixel.0) < limit); 2], "{name} at {x},{y}");
        }
        assert!(
            sandbox.run("kitcomp build a.kmc -o -").exits(0).bytes.windows(blh.len()).any(|bytes| bytes == blh),
            "{name}"
        );
    }
}

#[test]
fn a_coloured_logo_keeps_its_disc_and_its_word() {
    let sandbox = Sandbox::copy_of("tests/fixtures/cases");
    for name in ["orange-logo.png", "two-colour-logo.png"] {
        sandbox.run(&format!("bmp2blh {name} -o seen.png")).exits(0);
        let [source, seen] = [name, "seen.png"].map(|name| image::open(sandbox.path(name)).unwrap().into_rgb8());
        for (x, y, colour) in source.enumerate_pixels() {
            // Both inks have a part that is 0, and the ground has none below 255. What lies between is an edge.
            let is_dark = seen.get_pixel(x, y)[0] == 0;
            match colour.0.into_iter().min() {
                Some(0) => assert!(is_dark, "{name} at {x}, {y}"),
                Some(200..) => assert!(!is_dark, "{name} at {x}, {y}"),
                _ => {}
            }
        }
    }
}
