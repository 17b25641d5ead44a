//! Units and places as plain data, for another process. What comes back is checked.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::ast::Pos;
use super::source::{Origin, SourceFile};
use super::{Location, Unit};

/// The fields of a [`SourceFile`].
pub struct FileParts {
    pub name: String,
    pub text: Rc<String>,
    pub lines_before: usize,
    pub joins: Vec<usize>,
}

/// What is needed of a [`Unit`] to compile its functions again.
pub struct UnitParts {
    pub text: Rc<String>,
    pub files: Vec<FileParts>,
    /// The fields of each [`Origin`], with the number of its file.
    pub origins: Vec<(usize, usize, usize, bool)>,
    pub fallen: Vec<(Pos, i64)>,
}

impl FileParts {
    fn of(file: &SourceFile) -> FileParts {
        let SourceFile { name, text, lines_before, joins } = file;
        FileParts { name: name.clone(), text: text.clone(), lines_before: *lines_before, joins: joins.clone() }
    }

    fn into_file(self) -> Option<Rc<SourceFile>> {
        let FileParts { name, text, lines_before, joins } = self;
        let is_sound = joins.is_sorted() && joins.iter().all(|&join| text.is_char_boundary(join));
        (is_sound && Pos::try_from(lines_before).is_ok())
            .then(|| Rc::new(SourceFile { name, text, lines_before, joins }))
    }
}

impl Unit {
    pub fn to_parts(&self) -> UnitParts {
        let (mut files, mut numbers) = (Vec::new(), FxHashMap::default());
        let origin = |origin: &Origin| {
            let file = *numbers.entry(Rc::as_ptr(&origin.file)).or_insert_with(|| {
                files.push(FileParts::of(&origin.file));
                files.len() - 1
            });
            (origin.start, file, origin.offset, origin.copied)
        };
        let origins = self.origins.iter().map(origin).collect();
        UnitParts {
            text: self.text.clone(),
            files,
            origins,
            fallen: self.fallen.borrow().clone().into_iter().collect(),
        }
    }

    pub fn from_parts(parts: UnitParts) -> Option<Unit> {
        let files = parts.files.into_iter().map(FileParts::into_file).collect::<Option<Vec<_>>>()?;
        let origin = |(start, file, offset, copied): (usize, usize, usize, bool)| {
            let file = files.get(file).filter(|file| offset <= file.text.len())?.clone();
            Some(Origin { start, file, offset, copied })
        };
        let origins = parts.origins.into_iter().map(origin).collect::<Option<Vec<_>>>()?;
        let fallen = RefCell::new(parts.fallen.into_iter().collect());
        let unit = Unit { text: parts.text, origins, fallbacks: Vec::new(), fallen, claimed: RefCell::default() };
        (!unit.origins.is_empty()).then_some(unit)
    }
}

impl Location {
    /// The name of the file, the number of the line, and its text before and after this place.
    pub fn to_line(&self) -> (String, usize, String, String) {
        let (before, after) = self.split_line();
        (self.file().into(), self.line(), before.into(), after.into())
    }

    /// A place that shows as the one that [`Location::to_line`] described.
    pub fn from_line((name, line, before, after): (String, usize, String, String)) -> Option<Location> {
        let (offset, lines_before) = (before.len(), line.checked_sub(1)?);
        let file = FileParts { name, text: Rc::new(before + &after), lines_before, joins: Vec::new() }.into_file()?;
        Some(Location { file, offset })
    }
}
