//! `whittle repl`: the prompt, its history, and Ctrl-C.

mod completion;
mod entry;
mod plot;
mod settings;
mod workspace;

use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use clap::Args;
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{CompletionType, Config, Editor};

use crate::app::batch::{self, Status};
use crate::error::Result;
use crate::{Cancel, Error};
use completion::Completion;
use settings::Settings;
use workspace::{Flow, Workspace};

const HISTORY_LINES: usize = 1000;

#[derive(Args)]
pub struct ReplOptions {
    #[command(flatten)]
    settings: Settings,
}

impl ReplOptions {
    pub fn run(self) -> Result<Status> {
        let mut workspace = Workspace::new(self.settings)?;
        if io::stdin().is_terminal() {
            return prompt(&mut workspace).map_err(|error| Error::file(format!("cannot use the terminal: {error}")));
        }
        for line in io::stdin().lines() {
            let line = line.map_err(|error| Error::file(format!("cannot read standard input: {error}")))?;
            if workspace.enter(&line, &Cancel::default()) == Flow::Quit {
                break;
            }
        }
        Ok(workspace.status)
    }
}

fn prompt(workspace: &mut Workspace) -> rustyline::Result<Status> {
    // At the prompt the editor reads Ctrl-C as a key. It is a signal only while a line is being worked on.
    let current = Arc::new(Mutex::new(Cancel::default()));
    let interrupted = current.clone();
    ctrlc::set_handler(move || interrupted.lock().iter().for_each(|cancel| cancel.cancel()))
        .map_err(io::Error::other)?;
    let config = Config::builder().max_history_size(HISTORY_LINES)?.completion_type(CompletionType::List).build();
    let mut editor: Editor<Completion, FileHistory> = Editor::with_config(config)?;
    let mut history = history_file();
    if let Some(path) = &history {
        // On the first run there is none.
        editor.load_history(path).ok();
    }
    batch::tell(concat!("whittle ", env!("CARGO_PKG_VERSION"), ". Type a formula, or :help. Ctrl-D leaves.\n"));
    loop {
        editor.set_helper(Some(Completion::new(workspace.names())));
        let entry = match editor.readline("> ") {
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Eof) => return Ok(Status::Success),
            entry => entry?,
        };
        editor.add_history_entry(entry.trim())?;
        // Saved line by line, so that closing the terminal loses nothing.
        if let Some(Err(error)) = history.as_ref().map(|path| editor.append_history(path)) {
            batch::tell(&format!("note: the history cannot be saved: {error}\n"));
            history = None;
        }
        let cancel = Cancel::default();
        current.lock().iter_mut().for_each(|current| **current = cancel.clone());
        // A paste may hold several lines.
        for line in entry.lines().take_while(|_| !cancel.is_cancelled()) {
            if workspace.enter(line, &cancel) == Flow::Quit {
                return Ok(Status::Success);
            }
        }
    }
}

/// `WHITTLE_HISTORY` if it is set, and otherwise a file in the user's folder for programs' state.
fn history_file() -> Option<PathBuf> {
    let variable = |name| std::env::var_os(name).map(PathBuf::from);
    let is_given = |path: &PathBuf| !path.as_os_str().is_empty();
    if let Some(chosen) = variable("WHITTLE_HISTORY") {
        return Some(chosen).filter(is_given);
    }
    let state = ["XDG_STATE_HOME", "LOCALAPPDATA"].into_iter().filter_map(variable).find(is_given);
    let folder = state.or_else(|| Some(std::env::home_dir()?.join(".local/state")))?.join("whittle");
    // If this fails, so does saving, which says why.
    std::fs::create_dir_all(&folder).ok();
    Some(folder.join("history"))
}
