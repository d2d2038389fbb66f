//! Writes an answer as LaTeX, MathML or text. All but MathML read back.

use super::{Item, Joint, Unit};
use crate::error::{Error, Result};
use crate::expr::{Expr, Relation};
use crate::syntax::{Notation, Printer, typeset};

impl Printer<'_> {
    pub fn writes_answers(&self) -> bool {
        matches!(self.notation(), Notation::Text | Notation::Unicode | Notation::Latex | Notation::Mathml)
    }

    pub fn answer(&self, item: &Item) -> Result<String> {
        match self.notation() {
            _ if !self.writes_answers() => Err(Error::unsupported(
                "tuples, sets, matrices, units and words can be written only as text, unicode, latex or mathml",
            )),
            Notation::Mathml => self.item(item).map(typeset::mathml_element),
            _ => self.item(item),
        }
    }

    fn sign(&self, text: &str, latex: &str) -> String {
        match self.notation() {
            Notation::Latex => latex.into(),
            Notation::Mathml => format!("<mo>{}</mo>", text.trim().replace('<', "&lt;").replace('>', "&gt;")),
            _ => text.into(),
        }
    }

    fn words(&self, words: &str) -> String {
        match self.notation() {
            Notation::Latex => format!(r"\text{{{words}}}"),
            Notation::Mathml => typeset::mathml_words(words),
            _ => format!("\"{}\"", words.trim()),
        }
    }

    fn value(&self, formula: &Expr) -> Result<String> {
        if self.notation() == Notation::Mathml { typeset::mathml_content(formula) } else { self.formula(formula) }
    }

    fn listed(&self, items: &[Item], joint: &str) -> Result<String> {
        Ok(items.iter().map(|item| self.item(item)).collect::<Result<Vec<_>>>()?.join(joint))
    }

    fn in_brackets(&self, inside: &str, [left, right]: [bool; 2]) -> String {
        let open = if left { self.sign("[", r"\left[") } else { self.sign("(", r"\left(") };
        open + inside + &if right { self.sign("]", r"\right]") } else { self.sign(")", r"\right)") }
    }

    fn item(&self, item: &Item) -> Result<String> {
        let comma = self.sign(", ", ", ");
        let in_braces = |inside: String| self.sign("{", r"\left\{") + &inside + &self.sign("}", r"\right\}");
        Ok(match item {
            Item::Formula(formula) | Item::Word(_, Some(formula)) => self.value(formula)?,
            Item::Word(words, None) => self.words(words),
            Item::Quantity(value, unit) => self.quantity(value, unit)?,
            Item::Numeral { digits, base, .. } => match self.notation() {
                Notation::Latex => format!("{digits}_{{{base}}}"),
                Notation::Mathml => format!("<msub><mn>{digits}</mn><mn>{base}</mn></msub>"),
                _ => format!("{digits}_{base}"),
            },
            Item::Tuple(members, square) => self.in_brackets(&self.listed(members, &comma)?, *square),
            Item::Matrix(rows) => self.matrix(rows)?,
            Item::Set(members) => in_braces(self.listed(members, &comma)?),
            Item::SuchThat(name, condition) => {
                in_braces(self.value(name)? + &self.sign(" | ", r" \mid ") + &self.item(condition)?)
            }
            Item::Member(name, set) => self.value(name)? + &self.sign(" ∈ ", r" \in ") + &self.item(set)?,
            Item::Chain(sides, relations) => {
                let link = |(relation, side): (&Relation, &Item)| Ok(self.relation(*relation) + &self.operand(side)?);
                self.operand(&sides[0])? + &relations.iter().zip(&sides[1..]).map(link).collect::<Result<String>>()?
            }
            Item::Joined(joint, members) => self.joined(*joint, members)?,
        })
    }

    fn relation(&self, relation: Relation) -> String {
        let symbol = match relation {
            _ if self.notation() == Notation::Text => relation.symbol(),
            Relation::NotEqual => "≠",
            Relation::LessOrEqual => "≤",
            Relation::GreaterOrEqual => "≥",
            _ => relation.symbol(),
        };
        self.sign(&format!(" {symbol} "), (typeset::LATEX.relation)(relation))
    }

    /// A side of a relation, in brackets if it binds more loosely.
    fn operand(&self, item: &Item) -> Result<String> {
        let is_loose = matches!(item, Item::Chain(..) | Item::Joined(Joint::Comma | Joint::Or | Joint::And, _));
        self.item(item).map(|text| if is_loose { self.in_brackets(&text, [false; 2]) } else { text })
    }

    fn joined(&self, joint: Joint, members: &[Item]) -> Result<String> {
        let binding = |joint: Joint| (joint as u8).min(Joint::Union as u8);
        let member = |member: &Item| match member {
            Item::Joined(inner, _) if *inner != Joint::Signs && binding(*inner) <= binding(joint) => {
                Ok(self.in_brackets(&self.item(member)?, [false; 2]))
            }
            _ => self.item(member),
        };
        let members = members.iter().map(member).collect::<Result<Vec<_>>>()?;
        if let (Joint::Signs, [upper, lower]) = (joint, &members[..])
            && self.notation() != Notation::Mathml
            && let Some(both) = self.with_double_signs(upper, lower)
        {
            return Ok(both);
        }
        Ok(members.join(&match joint {
            Joint::Comma | Joint::Signs => self.sign(", ", ", "),
            Joint::Or => self.sign(" or ", r" \text{ or } "),
            Joint::And => self.sign(" and ", r" \text{ and } "),
            Joint::Union => self.sign(" ∪ ", r" \cup "),
            Joint::Intersection => self.sign(" ∩ ", r" \cap "),
            Joint::Without => self.sign(" ∖ ", r" \setminus "),
        }))
    }

    /// Two texts as one, if they differ in one sign.
    fn with_double_signs(&self, upper: &str, lower: &str) -> Option<String> {
        let (place, _) = upper.char_indices().zip(lower.chars()).find(|((_, a), b)| a != b)?.0;
        let after = lower[place..].strip_prefix(['-', '−'])?;
        let is_rest_same = upper[place..].strip_prefix('+').unwrap_or(&upper[place..]) == after;
        let sign = self.sign("±", if after.starts_with(' ') { r"\pm" } else { r"\pm " });
        is_rest_same.then(|| [&upper[..place], &sign, after].concat())
    }

    fn quantity(&self, value: &Expr, Unit(unit): &Unit) -> Result<String> {
        let (first, rest) = unit.split_once(' ').unwrap_or((unit, ""));
        let size = self.value(value)?;
        let size = if value.terms().len() > 1 { self.in_brackets(&size, [false; 2]) } else { size };
        let (text, words) = match first {
            "$" | "€" | "£" => (self.sign(first, &first.replace('$', r"\$")) + &size, rest),
            "°" => (size + &self.sign("°", r"^\circ"), rest),
            "%" => (size + &self.sign("%", r"\%"), rest),
            _ => (size, &**unit),
        };
        Ok(match (self.notation(), words.rsplit_once('^')) {
            _ if words.is_empty() => text,
            (Notation::Latex, Some((base, power))) if power.parse::<i32>().is_ok() => {
                format!(r"{text}\text{{ {base}}}^{{{power}}}")
            }
            (Notation::Latex | Notation::Mathml, _) => text + &self.words(&format!(" {words}")),
            _ => format!("{text} {}", self.words(words)),
        })
    }

    fn matrix(&self, rows: &[Vec<Expr>]) -> Result<String> {
        let [open, between_entries, between_rows, close] = match self.notation() {
            Notation::Latex => [r"\begin{pmatrix} ", " & ", r" \\ ", r" \end{pmatrix}"],
            Notation::Mathml => [
                "<mrow><mo>[</mo><mtable><mtr><mtd>",
                "</mtd><mtd>",
                "</mtd></mtr><mtr><mtd>",
                "</mtd></mtr></mtable><mo>]</mo></mrow>",
            ],
            _ => ["[[", ", ", "], [", "]]"],
        };
        let row = |row: &Vec<Expr>| {
            Ok(row.iter().map(|entry| self.value(entry)).collect::<Result<Vec<_>>>()?.join(between_entries))
        };
        Ok([open, &rows.iter().map(row).collect::<Result<Vec<_>>>()?.join(between_rows), close].concat())
    }
}
