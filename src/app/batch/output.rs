//! Where results go. A file is written whole or not at all.

use std::fs::{self, File};
use std::io::{self, IsTerminal, Seek, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

const MOST_LINKS: usize = 40;

pub enum Output {
    Stdout,
    /// A device or a pipe, which cannot be replaced.
    Stream(File),
    /// The draft has no name until it is whole, so that however the process ends, nothing is left behind.
    Replacement {
        draft: File,
        target: PathBuf,
    },
}

impl Output {
    pub fn open(path: Option<&Path>) -> io::Result<Self> {
        let Some(path) = path.filter(|&path| path != Path::new("-") && path != Path::new("/dev/stdout")) else {
            return Ok(Self::Stdout);
        };
        // Opening what is there tells at once if it may not be written.
        let existing = match File::options().append(true).open(path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => None,
            opened => Some(opened?),
        };
        let target = follow_links(path)?;
        match existing {
            Some(file) if !file.metadata()?.is_file() || is_descriptor(&target) => Ok(Self::Stream(file)),
            _ => Ok(Self::Replacement { draft: tempfile::tempfile_in(folder(&target))?, target }),
        }
    }

    pub fn is_terminal(&self) -> bool {
        match self {
            Self::Stdout => io::stdout().is_terminal(),
            Self::Stream(file) => file.is_terminal(),
            Self::Replacement { .. } => false,
        }
    }

    pub fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        match self {
            Self::Stdout => io::stdout().write_all(bytes),
            Self::Stream(file) | Self::Replacement { draft: file, .. } => file.write_all(bytes),
        }
    }

    /// Puts the draft in its target's place. An output that is dropped instead leaves the target as it was.
    pub fn commit(self) -> io::Result<()> {
        let Self::Replacement { draft, target } = self else { return Ok(()) };
        let permissions = fs::metadata(&target).ok().map(|old| old.permissions());
        let settle = |file: &File| {
            permissions.clone().map_or(Ok(()), |permissions| file.set_permissions(permissions))?;
            file.sync_all()
        };
        // The slow part comes before the draft has a name.
        settle(&draft)?;
        let mut names = tempfile::Builder::new();
        names.prefix(".whittle-");
        let named = match names.make_in(folder(&target), |name| link(&draft, name)) {
            Ok(linked) => linked.into_temp_path(),
            Err(_) => {
                let mut copy: NamedTempFile = names.make_in(folder(&target), |name| File::create_new(name))?;
                (&draft).rewind()?;
                io::copy(&mut &draft, copy.as_file_mut())?;
                settle(copy.as_file())?;
                copy.into_temp_path()
            }
        };
        Ok(named.persist(&target)?)
    }
}

/// Writes a text that is complete, to a file or else to standard output. A closed pipe ends quietly.
pub fn write_whole(path: Option<&Path>, text: &str) -> crate::error::Result<()> {
    match Output::open(path).and_then(|mut output| output.write(text.as_bytes()).and_then(|()| output.commit())) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            let name = path.map_or("the results".into(), |path| path.display().to_string());
            Err(crate::Error::file(format!("cannot write {name}: {}", super::diagnostic::plain_cause(&error))))
        }
        _ => Ok(()),
    }
}

#[cfg(target_os = "linux")]
fn link(draft: &File, name: &Path) -> io::Result<()> {
    use std::os::fd::AsRawFd;

    use rustix::fs::{AtFlags, CWD, linkat};

    Ok(linkat(CWD, format!("/proc/self/fd/{}", draft.as_raw_fd()), CWD, name, AtFlags::SYMLINK_FOLLOW)?)
}

#[cfg(not(target_os = "linux"))]
fn link(_draft: &File, _name: &Path) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}

fn folder(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// The file that a symbolic link leads to, whether or not it exists yet, so that the link itself survives.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        match fs::read_link(&path) {
            Ok(next) if !is_descriptor(&path) => path = folder(&path).join(next),
            _ => return Ok(path),
        }
    }
    Err(io::Error::other("too many symbolic links"))
}

/// Whether the path stands for something already open, as `/dev/fd/3` does.
fn is_descriptor(path: &Path) -> bool {
    folder(path).canonicalize().is_ok_and(|folder| folder.starts_with("/proc") || folder == Path::new("/dev/fd"))
}
