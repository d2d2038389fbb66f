//! Puts a formula, or formulas among words, into the three notations that the page shows and copies.

use serde::Serialize;

use crate::Error;
use crate::error::Result;
use crate::session::Sentence;
use crate::syntax::{self, Notation};

/// About how much text the formulas of one response may have.
const RESPONSE_BYTES: u64 = 500_000;
/// A longer formula is shown as text. A browser would be slow to set it, and cannot break it into lines.
const LONGEST_TYPESET: u64 = 1_500;

#[derive(Default, Serialize)]
pub struct Typeset {
    text: String,
    latex: String,
    parts: Vec<Part>,
}

#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
enum Part {
    Words(String),
    Mathml(String),
}

#[derive(Default)]
pub struct Typesetter {
    bytes: u64,
}

impl Typesetter {
    pub fn set(&mut self, sentence: impl Into<Sentence>) -> Result<Typeset> {
        let mut typeset = Typeset::default();
        sentence.into().0.into_iter().try_for_each(|part| self.append(part, &mut typeset)).map(|()| typeset)
    }

    fn append(&mut self, part: syntax::Part, typeset: &mut Typeset) -> Result<()> {
        match part {
            syntax::Part::Words(words) => {
                typeset.text += &syntax::plain_words(&words);
                typeset.latex += &syntax::latex_words(&words);
                typeset.parts.push(Part::Words(words));
            }
            syntax::Part::Formula(formula) => {
                let length = syntax::rough_length(&formula);
                self.bytes = self.bytes.saturating_add(length);
                if self.bytes > RESPONSE_BYTES {
                    return Err(Error::limit("the answer is too long for the page; the command line can print it"));
                }
                let text = syntax::print(&formula, Notation::Text)?;
                typeset.text += &text;
                typeset.latex += &syntax::print(&formula, Notation::Latex)?;
                typeset.parts.push(match length {
                    ..=LONGEST_TYPESET => Part::Mathml(syntax::display_mathml(&formula)?),
                    _ => Part::Words(text),
                });
            }
        }
        Ok(())
    }
}
