use std::fs::File;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::Instant;

use kitcomp_sim::{Message, MessageKind};

use crate::failure::Outcome;
use crate::{disk, output};

/// The records of what passes over the line. Each write is unbuffered, since Ctrl-C is how a run ends.
pub(super) struct Log {
    decoded: Option<Sink>,
    raw: Option<Sink>,
    started: Instant,
}

enum Sink {
    Stdout,
    File(File, PathBuf),
}

impl Log {
    pub(super) fn open(decoded: Option<&Path>, raw: Option<&Path>) -> Outcome<Self> {
        Ok(Self {
            decoded: decoded.map(Sink::open).transpose()?,
            raw: raw.map(Sink::open).transpose()?,
            started: Instant::now(),
        })
    }

    pub(super) fn wants_commands(&self) -> bool {
        self.decoded.is_some()
    }

    pub(super) fn capture(&mut self, bytes: &[u8]) -> Outcome {
        self.raw.as_mut().filter(|_| !bytes.is_empty()).map_or(Ok(()), |sink| sink.write(bytes))
    }

    /// The arrow is `>` for what goes to the unit, and `<` for what comes from it.
    pub(super) fn write(&mut self, Message { kind, text, bytes, .. }: &Message) -> Outcome {
        let Some(sink) = &mut self.decoded else { return Ok(()) };
        let (arrow, meaning) = match kind {
            MessageKind::Notice => return Ok(()),
            MessageKind::Answer | MessageKind::Refusal => ('<', format!("answer {text}")),
            _ => ('>', text.clone()),
        };
        let seconds = self.started.elapsed().as_secs_f64();
        sink.write(format!("{seconds:9.3} {arrow} {meaning:<32} ; {}\n", output::hex(bytes)).as_bytes())
    }
}

impl Sink {
    /// Appends, because a capture may be hard to come by a second time.
    fn open(path: &Path) -> Outcome<Self> {
        if disk::is_stdout(path) {
            return Ok(Self::Stdout);
        }
        let file =
            File::options().create(true).append(true).open(path).map_err(|error| disk::cannot_write(path, &error))?;
        Ok(Self::File(file, path.to_owned()))
    }

    fn write(&mut self, bytes: &[u8]) -> Outcome {
        match self {
            Self::Stdout => output::result(bytes),
            Self::File(file, path) => file.write_all(bytes).map_err(|error| disk::cannot_write(path, &error)),
        }
    }
}
