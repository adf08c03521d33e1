use std::fs;
use std::path::Path;

use kitcomp_compiler::{Live, MemoryFiles, Options, compile_mapped};
use kitcomp_device::{Family, MacroKind, Model};
use kitcomp_eeprom::{Image, Names};
use kitcomp_host::Plan;
use kitcomp_sim::{Eeprom, SerialUnit, Unit};

/// Two glyphs of different widths: a block, and an L.
const SMALL_FONT: &str = "65\n###\n###\n###\n66\n#.\n#.\n##\n";

#[derive(Clone)]
pub(crate) struct Project {
    pub(crate) image: Image,
    pub(crate) names: Names,
    pub(crate) live: Live,
    pub(crate) address: Option<u8>,
}

impl Project {
    /// The source may use `<small.fxt>`.
    pub(crate) fn of(source: &str) -> Self {
        Self::with_files(source, MemoryFiles::default().with("small.fxt", SMALL_FONT))
    }

    pub(crate) fn with_files(source: &str, files: MemoryFiles) -> Self {
        let (compilation, map) = compile_mapped(Path::new("a.kmc"), &files.with("a.kmc", source), &Options::default());
        let image = compilation.image.unwrap_or_else(|| panic!("{source}\n{:#?}", compilation.diagnostics));
        Self {
            image,
            names: map.names().clone(),
            live: map.live().unwrap(),
            address: compilation.settings.unit_address,
        }
    }

    pub(crate) fn example(name: &str) -> Self {
        let read =
            |name: &str| fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join("../../examples").join(name)).unwrap();
        let files = ["panel.kmi", "flame.bmp", "logo.bmp"].into_iter();
        let files = files.fold(MemoryFiles::default(), |files, name| files.with(name, read(name)));
        Self::with_files(&String::from_utf8(read(name)).unwrap(), files)
    }

    pub(crate) fn model(&self) -> &'static Model {
        self.image.program.model
    }

    pub(crate) fn plan(&self) -> Plan {
        Plan::new(&self.image.program).unwrap()
    }

    /// An IC6963 cannot be burned, so it is sent macro 0 as it stands.
    pub(crate) fn burned(&self) -> Unit {
        if self.model().family == Family::Kit {
            return Unit::new(self.model(), Eeprom::holding(self.model(), self.image.to_bin()));
        }
        let mut unit = self.blank();
        self.call(&mut unit, 0);
        unit
    }

    /// As from the factory, and without our programming commands.
    pub(crate) fn blank(&self) -> Unit {
        let mut eeprom = Eeprom::blank(self.model());
        eeprom.programmable = false;
        Unit::new(self.model(), eeprom)
    }

    /// Runs a macro on what [`Project::burned`] gave.
    pub(crate) fn call(&self, burned: &mut Unit, number: u8) {
        match self.model().family {
            Family::Kit => burned.receive(&[27, b'M', b'N', number]),
            _ => burned.receive(self.image.program.macro_bytes(MacroKind::Normal, number).unwrap_or_default()),
        }
    }
}
