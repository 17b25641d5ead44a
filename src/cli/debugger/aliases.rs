//! `alias`, and the file `~/.dbxinit`.

use std::collections::BTreeMap;

use super::first_word;
use crate::runtime::{Error, Result};

/// For each name, the command that it stands for, perhaps with arguments.
#[derive(Default)]
pub(super) struct Aliases(BTreeMap<String, String>);

impl Aliases {
    /// The file is shared with dbx, so its other lines are passed over.
    pub fn from_startup_file() -> Aliases {
        let bytes = std::env::home_dir().and_then(|home| std::fs::read(home.join(".dbxinit")).ok());
        let mut aliases = Aliases::default();
        for line in String::from_utf8_lossy(&bytes.unwrap_or_default()).lines() {
            if let ("alias", rest) = first_word(line) {
                let _ = aliases.command(rest);
            }
        }
        aliases
    }

    /// The line with its first word replaced, if that is an alias.
    pub fn expand(&self, line: &str) -> String {
        let (word, rest) = first_word(line);
        format!("{} {rest}", self.0.get(word).map_or(word, String::as_str)).trim_end().into()
    }

    /// `alias`, `alias NAME` or `alias NAME COMMAND`.
    pub fn command(&mut self, arguments: &str) -> Result<String> {
        match first_word(arguments) {
            ("", _) => Ok(self.0.iter().map(|(name, command)| format!("{command}\t{name}\n")).collect()),
            (name, "") => match self.0.get(name) {
                Some(command) => Ok(format!("{name}->{command}\n")),
                None => Err(Error::new(format!("there is no alias `{name}`"))),
            },
            (name, command) => {
                self.0.insert(name.into(), self.expand(command));
                Ok(String::new())
            }
        }
    }
}
