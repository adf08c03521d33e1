//! Commands survive encoding and decoding, and no bytes trip the decoder.

use kitcomp_device::{Command, Decoded, Model, Tail};
use proptest::prelude::*;

proptest! {
    #![proptest_config(kitcomp_testing::seeded(64))]

    #[test]
    fn every_command_of_every_model_survives(noise in prop::collection::vec(32u8.., 16..40)) {
        for (model, spec) in Model::all().iter().flat_map(|model| model.commands().map(move |spec| (model, spec))) {
            let args: Vec<u8> = spec.params.iter().zip(&noise).map(|(param, &start)| {
                (0..=255).map(|step| start.wrapping_add(step)).find(|&value| param.values(model).accepts(value)).unwrap()
            }).collect();
            let tail = match spec.tail {
                Tail::None => Vec::new(),
                Tail::Picture => [&[8, 16], &noise[..16]].concat(),
                _ => noise.clone(),
            };
            let command = Command { model, spec, args: &args, tail: &tail };
            let mut bytes = Vec::new();
            command.encode(&mut bytes);
            prop_assert_eq!(model.decode(&bytes, noise.len()), Some((Decoded::Command(command), bytes.len())));
            prop_assert_eq!(Command::from_encoded(model, spec, &bytes), Some(command));
            if spec.tail != Tail::OpenText {
                prop_assert_eq!(model.decode(&bytes[..bytes.len() - 1], noise.len()), None);
            }
        }
    }

    #[test]
    fn a_disassembly_keeps_every_byte(bytes in prop::collection::vec(prop_oneof![Just(27u8), b'A'..=b'Z', any::<u8>()], 0..200)) {
        for model in Model::all() {
            let pieces: Vec<u8> = model.disassemble(&bytes).flat_map(|(_, piece)| piece).copied().collect();
            prop_assert_eq!(&pieces, &bytes);
        }
    }
}

#[test]
fn a_count_of_zero_means_256() {
    let bytes = [&b"\x1bS\0"[..], &[7; 256], b"rest"].concat();
    assert_eq!(Model::DEFAULT.decode(&bytes, 0).map(|(_, len)| len), Some(259));
}

#[test]
fn an_own_character_ends_where_the_next_command_starts() {
    let bytes = b"\x1bE\x01\x01\x02\x03\x04\x05\x06\x1bDL\x1bQ\x1bDI";
    let model = Model::DEFAULT;
    let lines: Vec<_> = model.disassemble(bytes).map(|(piece, _)| piece.to_source(model.family)).collect();
    assert_eq!(lines, ["#E 1, {010203040506}", "#DL", "Bytes: 27, \"Q\"", "#DI"]);
}
