//! Reads a small text file whole: rules, costs, grammars.

use std::path::Path;

use crate::Error;
use crate::error::Result;

pub fn read(path: &Path) -> Result<String> {
    let text = std::fs::read_to_string(path).map_err(|error| Error::file(format!("{}: {error}", path.display())))?;
    Ok(text.trim_start_matches('\u{feff}').into())
}
