//! Finds a grammar, built in or on disk, and puts it together with those that it uses.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::grammar::{Grammar, MOST_DEPTH, MOST_NODES, Parameter, Place, Production, whole_range};
use super::statement::{Form, Statement, statements};
use super::template::{Names, Parsed};
use crate::error::Result;
use crate::expr::Name;
use crate::session::{Operation, Takes};
use crate::{Error, syntax::text_file};

macro_rules! embed {
    ($($name:literal),*) => { &[$(($name, include_str!(concat!("../../grammars/", $name, ".grammar")))),*] };
}

/// The built-in kinds, each with its text.
pub const KINDS: &[(&str, &str)] = embed![
    "arithmetic",
    "polynomial",
    "linear",
    "quadratic",
    "cubic",
    "fraction",
    "composition",
    "derivative",
    "limit",
    "expression"
];
/// Grammars that are only there to be used by others.
const LIBRARIES: &[(&str, &str)] = embed!["common"];

const MOST_FILE_BYTES: usize = 256 << 10;
const MOST_FILES: usize = 100;
const DEFAULT_NODES: u32 = 100;
const DEFAULT_DEPTH: u32 = 30;

pub struct Source {
    /// What its symbols are prefixed with in a grammar that uses it.
    name: String,
    file: Name,
    /// There is none for a built-in grammar.
    path: Option<PathBuf>,
    pub text: String,
}

impl Source {
    /// A built-in grammar by its name, or else a file.
    pub fn find(name: &str, folder: &Path) -> Result<Self> {
        if let Some((_, text)) = KINDS.iter().chain(LIBRARIES).find(|(known, _)| *known == name) {
            return Ok(Self::of_text(name, text));
        }
        let path = folder.join(name);
        if !name.contains(['.', '/', '\\']) && !path.is_file() {
            let kinds = Vec::from_iter(KINDS.iter().map(|(kind, _)| *kind)).join(", ");
            return Err(Error::file(format!("`{name}` is neither a file nor a built-in kind: {kinds}")));
        }
        let file = path.display().to_string();
        if path.metadata().is_ok_and(|found| found.len() > MOST_FILE_BYTES as u64) {
            return Err(Error::file(format!("{file}: a grammar is larger than the limit of 256 KiB")));
        }
        Ok(Self {
            name: path.file_stem().unwrap_or_default().to_string_lossy().into(),
            file: file.into(),
            text: text_file::read(&path)?,
            path: Some(path),
        })
    }

    pub fn of_text(name: &str, text: &str) -> Self {
        Self { name: name.into(), file: format!("{name}.grammar").into(), path: None, text: text.into() }
    }

    /// The same however the file was reached.
    fn identity(&self) -> PathBuf {
        self.path.as_ref().and_then(|path| path.canonicalize().ok()).unwrap_or_else(|| PathBuf::from(&*self.file))
    }

    pub fn load(&self) -> Result<Grammar> {
        let mut loader = Loader::default();
        let (statements, scope) = loader.read(self)?;
        let top = Place { file: self.file.clone(), line: 1 };
        let first = statements.iter().find(|statement| statement.form == Form::Production);
        let first = first.ok_or_else(|| top.fault("there is no production, such as `Problem -> x + {1..9}`"))?;
        let description = self.text.lines().next().and_then(|line| line.strip_prefix('#')).unwrap_or_default();
        let mut grammar = Grammar {
            name: self.name.clone(),
            description: description.trim().into(),
            instruction: String::new(),
            task: Operation::Simplify,
            parameters: loader.parameters,
            productions: loader.productions,
            start: scope.symbols[&first.head],
            checks: Vec::new(),
            steps: Vec::new(),
            most_nodes: DEFAULT_NODES,
            most_depth: DEFAULT_DEPTH,
        };
        for statement in statements.iter().filter(|statement| statement.form == Form::Setting) {
            apply(statement, &scope, &mut grammar).map_err(|cause| statement.place.fault(cause))?;
        }
        grammar.check_parts()?;
        grammar.measure_heights()?;
        Ok(grammar)
    }
}

fn apply(setting: &Statement, scope: &Scope, grammar: &mut Grammar) -> Parsed<()> {
    let limit = |most: u32| {
        let value = setting.body.parse().ok().filter(|value| (1..=most).contains(value));
        value.ok_or(format!("the limit on {} is a whole number from 1 to {most}", setting.head))
    };
    match setting.head.as_str() {
        "task" => {
            let tasks = || Operation::ALL.iter().copied().filter(|task| task.takes(Takes::Exercises));
            let task = tasks().find(|task| task.name().eq_ignore_ascii_case(&setting.body));
            grammar.task =
                task.ok_or(format!("the task is one of {}", Vec::from_iter(tasks().map(Operation::name)).join(", ")))?;
        }
        "instruction" => grammar.instruction.clone_from(&setting.body),
        "nodes" => grammar.most_nodes = limit(MOST_NODES)?,
        "depth" => grammar.most_depth = limit(MOST_DEPTH)?,
        "check" => grammar.checks.push(setting.check(scope)?),
        "step" => grammar.steps.push(setting.step(scope)?),
        "use" => {}
        other => {
            return Err(format!("`{other}` is not a setting: task, instruction, use, check, step, nodes or depth"));
        }
    }
    Ok(())
}

#[derive(Default)]
struct Loader {
    productions: Vec<Production>,
    parameters: BTreeMap<Name, Parameter>,
    /// A file that is still being read has no scope yet.
    files: BTreeMap<PathBuf, Option<Scope>>,
}

/// The names that one file can use.
#[derive(Clone, Default)]
struct Scope {
    symbols: BTreeMap<String, usize>,
    parameters: Vec<Name>,
}

impl Loader {
    fn read(&mut self, source: &Source) -> Result<(Vec<Statement>, Scope)> {
        self.files.insert(source.identity(), None);
        let statements = statements(&source.file, &source.text)?;
        let of_form = |form| statements.iter().filter(move |statement| statement.form == form);
        let mut scope = Scope::default();
        for statement in of_form(Form::Setting).filter(|setting| setting.head == "use") {
            self.import(statement, source, &mut scope)?;
        }
        for Statement { head, body, remark, place, .. } in of_form(Form::Parameter) {
            let range = whole_range(body).map_err(|cause| place.fault(cause))?;
            self.parameters.insert(head.as_str().into(), Parameter { range, description: remark.clone() });
            scope.parameters.push(head.as_str().into());
        }
        for (index, Statement { head, place, .. }) in of_form(Form::Production).enumerate() {
            if scope.symbols.insert(head.clone(), self.productions.len() + index).is_some() {
                return Err(place.fault(format!("{head} is defined twice; join its alternatives with |")));
            }
        }
        for statement in of_form(Form::Production) {
            self.productions.push(statement.production(&scope).map_err(|cause| statement.place.fault(cause))?);
        }
        self.files.insert(source.identity(), Some(scope.clone()));
        Ok((statements, scope))
    }

    fn import(&mut self, statement: &Statement, user: &Source, scope: &mut Scope) -> Result<()> {
        let folder = user.path.as_deref().and_then(Path::parent).unwrap_or(Path::new(""));
        let source = Source::find(&statement.body, folder).map_err(|error| statement.place.fault(error))?;
        let used = match self.files.get(&source.identity()) {
            Some(Some(used)) => used.clone(),
            Some(None) => return Err(statement.place.fault(format!("{} uses itself in the end", source.file))),
            None if self.files.len() >= MOST_FILES => {
                return Err(statement.place.fault(format!("more than {MOST_FILES} grammars are used")));
            }
            None => self.read(&source)?.1,
        };
        let own = used.symbols.into_iter().filter(|(name, _)| !name.contains('.'));
        scope.symbols.extend(own.map(|(name, index)| (format!("{}.{name}", source.name), index)));
        scope.parameters.extend(used.parameters);
        scope.parameters.sort();
        scope.parameters.dedup();
        Ok(())
    }
}

impl Names for Scope {
    fn symbol(&self, name: &str) -> Parsed<usize> {
        self.symbols.get(name).copied().ok_or_else(|| format!("{name} has no production"))
    }

    fn parameter(&self, name: &str) -> Parsed<Name> {
        let known = self.parameters.iter().find(|known| &***known == name).cloned();
        known.ok_or_else(|| format!("@{name} is not declared; add a line such as `@{name} = 1..9`"))
    }
}
