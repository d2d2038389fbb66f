//! A sheet to print: the problems with room to work, and the key on a page of its own.

use std::path::PathBuf;

use super::Exercise;
use crate::error::Result;
use crate::generate::Grammar;
use crate::syntax::{self, Part};
use crate::{Answer, Expr, Outcome};

/// What goes before and after something.
type Around = [&'static str; 2];

pub struct Style {
    /// The whole file, with a `«name»` for each part that is filled in.
    frame: &'static str,
    item: Around,
    working: Around,
    /// Before a step's formula, between it and its words, and after them.
    step: [&'static str; 3],
    formula: fn(&Expr) -> Result<String>,
    escape: fn(char) -> Option<&'static str>,
}

static HTML: Style = Style {
    frame: include_str!("worksheet.html"),
    item: ["<li>", "</li>\n"],
    working: ["\n<table>\n", "</table>"],
    step: ["<tr><td>", "</td><td>", "</td></tr>\n"],
    formula: syntax::display_mathml,
    escape: |character| match character {
        '&' => Some("&amp;"),
        '<' => Some("&lt;"),
        '>' => Some("&gt;"),
        _ => None,
    },
};

static LATEX: Style = Style {
    frame: include_str!("worksheet.tex"),
    item: [r"\item ", "\n"],
    working: ["\n", ""],
    step: [r"\step{", "}{", "}\n"],
    formula: |formula| Ok(format!(r"$\displaystyle {}$", syntax::display_latex(formula)?)),
    escape: |character| {
        Some(match character {
            '\\' => r"\textbackslash{}",
            '{' => r"\{",
            '}' => r"\}",
            '$' => r"\$",
            '&' => r"\&",
            '#' => r"\#",
            '%' => r"\%",
            '_' => r"\_",
            '^' => r"\^{}",
            '~' => r"\~{}",
            '<' => "$<$",
            '>' => "$>$",
            '|' => "$|$",
            '≈' => r"$\approx$",
            '±' => r"$\pm$",
            _ => return None,
        })
    },
};

/// The file, and the style that its extension asks for.
pub fn target(text: &str) -> Result<(PathBuf, &'static Style), &'static str> {
    let path = PathBuf::from(text);
    match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
        Some("html" | "htm") => Ok((path, &HTML)),
        Some("tex") => Ok((path, &LATEX)),
        _ => Err("expected a name that ends in .html or .tex"),
    }
}

pub struct Worksheet<'a> {
    pub grammar: &'a Grammar,
    pub seed: u64,
    pub style: &'static Style,
}

impl Worksheet<'_> {
    pub fn page(&self, exercises: &[Exercise]) -> Result<String> {
        let (mut problems, mut answers) = (String::new(), String::new());
        let [open, close] = self.style.item;
        for Exercise { problem, answer } in exercises {
            let answer = answer.as_ref().expect("answers are worked out for a worksheet");
            problems.extend([open, &(self.style.formula)(problem)?, close]);
            answers.extend([open, &self.answer(answer)?, &self.working(answer)?, close]);
        }
        let Grammar { name, description, instruction, .. } = self.grammar;
        let parts = [
            ("title", self.words(if description.is_empty() { name } else { description })),
            ("instruction", self.words(instruction)),
            ("source", self.words(&format!("{name}, seed {}", self.seed))),
            ("problems", problems),
            ("answers", answers),
        ];
        let filled = |piece| parts.iter().find(|(name, _)| *name == piece).map_or(piece, |(_, part)| part.as_str());
        Ok(self.style.frame.split(['«', '»']).map(filled).collect())
    }

    fn answer(&self, answer: &Answer) -> Result<String> {
        let part = |part: &Part| match part {
            Part::Formula(formula) => (self.style.formula)(formula),
            Part::Words(words) => Ok(self.words(words)),
        };
        let conditions = answer.conditions.iter().filter(|_| !matches!(answer.result, Outcome::Solution(_)));
        answer.result.sentence().listing(" if ", conditions.cloned(), " and ").0.iter().map(part).collect()
    }

    fn working(&self, answer: &Answer) -> Result<String> {
        if answer.steps.is_empty() {
            return Ok(String::new());
        }
        let (mut text, [before, between, after]) = (self.style.working[0].to_owned(), self.style.step);
        for step in &answer.steps {
            let reason = if step.description.is_empty() { &step.rule } else { &step.description };
            text.extend([before, &(self.style.formula)(&step.expr)?, between, &self.words(reason), after]);
        }
        Ok(text + self.style.working[1])
    }

    fn words(&self, words: &str) -> String {
        words.chars().map(|character| (self.style.escape)(character).map_or(character.into(), String::from)).collect()
    }
}
