//! What a statement tells of the names in those after it: which are integers, and which hide a built-in name.

use std::borrow::Cow;

use super::Dialect;
use crate::syntax::Reader;
use crate::syntax::build::name_length;

/// Each name in the code, with how many brackets it is in and the character before it.
fn names(code: &str) -> impl Iterator<Item = (&str, usize, char)> {
    let (mut rest, mut depth, mut before) = (code, 0_usize, ' ');
    std::iter::from_fn(move || {
        loop {
            rest = rest.trim_start();
            let first = rest.chars().next()?;
            let length = if first == '?' { 0 } else { name_length(rest) };
            let (piece, after) = rest.split_at(length.max(first.len_utf8()));
            rest = after;
            depth =
                depth.saturating_add_signed(isize::from("([{".contains(first)) - isize::from(")]}".contains(first)));
            let before = std::mem::replace(&mut before, if length > 0 { 'a' } else { first });
            if length > 0 {
                return Some((piece, depth, before));
            }
        }
    })
}

impl Dialect {
    /// The reader for the statements after this one. It is borrowed if they are read as before.
    pub fn after<'r>(&self, code: &str, reader: &'r Reader) -> Cow<'r, Reader> {
        let mut reader = Cow::Borrowed(reader);
        for (letter, is_integer) in self.implicit_types(code) {
            reader.to_mut().initials.insert(letter, is_integer);
        }
        for (name, is_integer) in self.declared(code) {
            let name = self.spelled(name, &reader);
            let is_built_in = self.library.constant(&name).is_some() || self.library.listed(&name).is_some();
            if (is_built_in || self.library.doubtful.has(&name)) && !reader.symbols.contains(&*name) {
                reader.to_mut().symbols.insert((*name).into());
            }
            // A real needs no entry unless it could be taken for an integer.
            let usual = (!self.is_implicit_integer(&name) && reader.initials.is_empty()).then_some(false);
            if let Some(is_integer) = is_integer
                && reader.integers.get(&*name).copied().or(usual) != Some(is_integer)
            {
                reader.to_mut().integers.insert((*name).into(), is_integer);
            }
        }
        reader
    }

    /// The first letters that a statement such as `implicit integer (a-c, n)` gives a type.
    fn implicit_types(&self, code: &str) -> Vec<(char, bool)> {
        let (mut letters, mut is_integer, mut last) = (Vec::new(), None, 'a');
        let is_implicit = !self.layout.implicit_integers.is_empty() && self.first_word(code).0 == "implicit";
        for (name, _, before) in names(code).take_while(|_| is_implicit) {
            is_integer = self.type_of(name).or(is_integer);
            if let (&[letter], Some(is_integer)) = (name.as_bytes(), is_integer) {
                let letter = char::from(letter.to_ascii_lowercase());
                letters.extend((if before == '-' { last } else { letter }..=letter).map(|letter| (letter, is_integer)));
                last = letter;
            }
        }
        letters
    }

    /// The names that the code declares or assigns to, each with whether it is an integer if the code says.
    fn declared<'c>(&self, code: &'c str) -> Vec<(&'c str, Option<bool>)> {
        let (first, is_keyword) = (self.first_word(code).0, self.is_keyword_statement(code));
        if self.layout.headers.has(&first) {
            return names(code).skip(1).map(|(name, ..)| (name, None)).collect();
        }
        let mut found = self.typed(code);
        if let Some(at) = self.assignment(code).filter(|_| !is_keyword || first == "for") {
            let is_target = |(_, depth, before): &(&str, usize, char)| (*depth == 0 || first == "[") && *before != '.';
            let targets = names(&code[..at]).filter(is_target).filter(|(name, ..)| self.type_of(name).is_none());
            let is_deduced = names(&code[..at]).any(|(word, ..)| word == "auto");
            let is_integer = (self.has_casts() && is_deduced).then(|| is_whole_number(&code[at + 1..]));
            found.extend(targets.map(|(name, ..)| (name, is_integer)));
        }
        let definition = code.trim_start().strip_prefix("#define").map(str::trim_start);
        if let Some((name, value)) = definition.map(|text| text.split_at(name_length(text))) {
            found.extend(is_whole_number(value).then_some((name, Some(true))));
        }
        found
    }

    fn type_of(&self, word: &str) -> Option<bool> {
        if self.ignores_case { self.is_integer_type(&word.to_ascii_lowercase()) } else { self.is_integer_type(word) }
    }

    /// The names that follow a type, as in `int n, m = 2` and `real(8), intent(in) :: x(3), y`.
    fn typed<'c>(&self, code: &'c str) -> Vec<(&'c str, Option<bool>)> {
        if !self.has_casts() {
            let is_integer = self.type_of(&self.first_word(code).0);
            let list = code.split_once("::").map(|(_, list)| list).or(self.assignment(code).is_none().then_some(code));
            let listed = names(list.filter(|_| is_integer.is_some()).unwrap_or_default());
            let is_declared = |(name, depth, before): &(&str, usize, char)| {
                *depth == 0 && (" ,a)".contains(*before) || before.is_ascii_digit()) && self.type_of(name).is_none()
            };
            return listed.filter(is_declared).map(|(name, ..)| (name, is_integer)).collect();
        }
        let (mut found, mut current, mut follows_type) = (Vec::new(), None, false);
        for (name, depth, before) in names(code).filter(|(word, ..)| *word != "const") {
            let is_integer = self.type_of(name);
            match (is_integer, current) {
                (Some(is_integer), _) => current = Some((is_integer, depth)),
                (None, Some((is_integer, level))) if level == depth && (follows_type || before == ',') => {
                    found.extend((follows_type || depth == 0).then_some((name, Some(is_integer))));
                }
                (None, Some((_, level))) if depth < level || before == ';' => current = None,
                _ => {}
            }
            // After a cast the bracket has closed, so the depth differs.
            follows_type = is_integer.is_some();
        }
        found
    }
}

fn is_whole_number(text: &str) -> bool {
    let digits = text.trim_matches(|c: char| c.is_whitespace() || "();-".contains(c));
    !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())
}
