//! Where included files, fonts and pictures are looked for.

use std::path::Path;

use kitcomp_bitmap::Bitmap;
use kitcomp_compiler::decompile;
use kitcomp_eeprom::Image;

use crate::support::Sandbox;

fn dark(width: usize) -> Vec<u8> {
    Bitmap::new(width, 1).inverted().to_bmp()
}

#[test]
fn a_path_is_relative_to_its_file_and_ends_with_it() {
    let sandbox = Sandbox::new();
    sandbox.write("src/a.kmc", "PATH: <..\\My Art\\>\nINCLUDE <lib\\b.kmi>\nBild: 3 <p.bmp>\nMacro: 0\n#S PICTURE_W(1), PICTURE_W(2), PICTURE_W(3)\n");
    sandbox.write("src/lib/b.kmi", "PATH <one>\nPicture: 1 <P.BMP>\nPATH <two>\nPicture: 2 <P.BMP>\n");
    sandbox.write("src/lib/one/p.bmp", dark(5));
    sandbox.write("src/lib/two/p.bmp", dark(6));
    sandbox.write("my art/p.bmp", dark(7));
    sandbox.run("kitcomp inspect src/a.kmc").exits(0).prints("#S 5, 6, 7");
}

#[test]
fn a_picture_is_embedded_in_the_models_byte_order() {
    let sandbox = Sandbox::new();
    sandbox.write("a.kmc", "Macro: 0\n#UL 0, 0 <p.bmp>\n");
    sandbox.write("p.bmp", dark(3));
    for (model, pixels) in [("KIT240-7", "{E0}"), ("KIT160-6", "{07}"), ("GE128-69", "{010101}")] {
        sandbox
            .run(&format!("kitcomp inspect a.kmc --model {model}"))
            .exits(0)
            .prints(&format!("#UL 0, 0, 3, 1, {pixels}"));
    }
}

#[test]
fn faulty_files_are_named_with_the_cause() {
    let sandbox = Sandbox::new();
    sandbox.write("a.kmc", "INCLUDE <b.kmi>\nPicture: 1 <lgo.bmp>\nPicture: 2 <logo.bmp>\nFont: 6 <wide.fxt>\nFont: 7 <odd.fxt>\nINCLUDE <sub>\n");
    sandbox.write("b.kmi", "INCLUDE <sub/../A.KMC>\n");
    sandbox.write("sub/x", "");
    sandbox.write("logo.bmp", dark(256));
    sandbox.write("wide.fxt", format!("65\n{}\n", "#".repeat(17)));
    sandbox.write("odd.fxt", "65\n##\n#\n");
    let run = sandbox.run("kitcomp check a.kmc").exits(1).says("6 errors");
    run.prints("E004")
        .prints("did you mean logo.bmp?")
        .prints("256x1")
        .prints("16x16 at most")
        .prints("line 3")
        .prints("not a regular file");
}

#[test]
fn a_button_keeps_both_pictures_through_its_image_and_back() {
    let sandbox = Sandbox::new();
    sandbox.write("a.kmc", "eDIP240-7\nPicture: 8, <up.bmp>, <down.bmp>\n");
    sandbox.write("up.bmp", Bitmap::new(3, 1).to_bmp());
    sandbox.write("down.bmp", dark(3));
    sandbox.run("kitcomp check a.kmc").exits(0).prints("W011").prints("no vendor-made file");
    sandbox.run("kitcomp build a.kmc").exits(0);
    let image = Image::read(&sandbox.read("a.eep")).unwrap();
    let decompiled = decompile(&image, Path::new("b.kmc"));
    assert!(decompiled.faithful);
    assert_eq!(decompiled.files.0[Path::new("picture_8_pressed.bmp")], dark(3));

    sandbox.run("kitcomp check a.kmc --model KIT240-7").exits(1).prints("no buttons of two pictures");
    sandbox.write("down.bmp", dark(4));
    sandbox.run("kitcomp check a.kmc").exits(1).prints("second picture is 4x1 pixels, but its first is 3x1");
}

#[test]
fn a_bdf_font_is_stored_under_the_displays_codes() {
    let sandbox = Sandbox::new();
    sandbox.write("a.kmc", "Font: 6 <f.bdf>\n");
    sandbox.write("f.bdf", "STARTFONT 2.1\nFONTBOUNDINGBOX 2 2 0 0\nSTARTCHAR germandbls\nENCODING 223\nBBX 2 1 0 0\nBITMAP\nC0\nENDCHAR\nENDFONT\n");
    sandbox.run("kitcomp inspect a.kmc").exits(0).prints("2x2 pixels, codes 158 to 158");
    sandbox.run("kitcomp font f.bdf").exits(0).prints("█");
}
