use ihex::Record;

const RECORD_LEN: usize = 16;

pub(crate) fn encode(bytes: &[u8]) -> String {
    let mut records = Vec::new();
    for (segment, bytes) in (0..).zip(bytes.chunks(0x1_0000)) {
        records.extend((segment > 0).then_some(Record::ExtendedLinearAddress(segment)));
        let offsets = (0..=u16::MAX).step_by(RECORD_LEN);
        records.extend(
            offsets.zip(bytes.chunks(RECORD_LEN)).map(|(offset, data)| Record::Data { offset, value: data.to_vec() }),
        );
    }
    records.push(Record::EndOfFile);
    ihex::create_object_file_representation(&records).expect("the records are short, and end once")
}
