//! Errors as a person reads them.

use std::io;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

use crate::Error;

/// Of a long line, so many characters are shown before the fault, and twice as many from it on.
const CONTEXT_CHARS: usize = 30;

/// The cause, the place, and the line with a caret under the fault, or under all of it if the fault has no span.
pub fn render(error: &Error, file: &str, number: usize, line: &str, colour: bool) -> String {
    let whole = line.len() - line.trim_start().len()..line.trim_end().len();
    let span = error.span().into_iter().chain([whole]).find(|span| line.get(span.clone()).is_some()).unwrap_or(0..0);
    // A statement may have several lines.
    let start = line[..span.start].rfind('\n').map_or(0, |at| at + 1);
    let end = line[span.start..].find('\n').map_or(line.len(), |at| span.start + at);
    let number = number + line[..start].matches('\n').count();
    let (line, span) = (&line[start..end], span.start - start..span.end.min(end) - start);
    let column = line[..span.start].chars().count() + 1;
    let (shown, marked) = window(line, span);
    let snippet = Snippet::source(shown).line_start(number).annotation(AnnotationKind::Primary.span(marked));
    // The library would count the column from the start of the window, so the place goes in the title.
    let title = Level::ERROR.primary_title(format!("{file}:{number}:{column}: {error}"));
    let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
    renderer.render(&[title.element(snippet)]) + "\n"
}

/// The part of a line around a span, and where the span is in it.
fn window(line: &str, span: Range<usize>) -> (String, Range<usize>) {
    let (before, after) = line.split_at(span.start);
    let start = before.char_indices().nth_back(CONTEXT_CHARS).map_or(0, |(at, _)| at);
    let length = after.char_indices().nth(2 * CONTEXT_CHARS).map_or(after.len(), |(at, _)| at);
    let ellipsis = |cut: bool| if cut { "..." } else { "" };
    let lead = format!("{}{}", ellipsis(start > 0), &before[start..]);
    let marked = lead.len()..lead.len() + span.len().min(length);
    (format!("{lead}{}{}", &after[..length], ellipsis(length < after.len())), marked)
}

/// The system's words for a failure, without its number.
pub fn plain_cause(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or(&text).into()
}
