//! A cursor over the tokens of one instruction.

use std::str::FromStr;

use anyhow::{Result, anyhow, ensure};

/// Commas only separate, so the cursor treats them as white space.
#[derive(Clone)]
pub struct Tokens<'a> {
    next: &'a str,
    rest: &'a str,
}

fn is_separator(byte: u8) -> bool {
    matches!(byte, b' ' | b',' | b'\n')
}

fn is_punctuation(byte: u8) -> bool {
    matches!(byte, b'(' | b')' | b'[' | b']' | b'{' | b'}' | b'=' | b'<' | b'>')
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str) -> Self {
        let mut tokens = Self { next: "", rest: text };
        tokens.advance();
        tokens
    }

    /// The next token, which is empty at the end.
    pub fn peek(&self) -> &'a str {
        self.next
    }

    pub fn advance(&mut self) -> &'a str {
        let start = self.rest.bytes().take_while(|&byte| is_separator(byte)).count();
        let text = &self.rest[start..];
        let mut quoted = false;
        let in_word = |&byte: &u8| {
            quoted ^= byte == b'"';
            quoted || !(is_separator(byte) || is_punctuation(byte))
        };
        let word = text.bytes().take_while(in_word).count();
        let (next, rest) = text.split_at(word.max(1).min(text.len()));
        self.rest = rest;
        std::mem::replace(&mut self.next, next)
    }

    /// Whether this text stands behind the next token.
    pub fn is_followed_by(&self, text: &str) -> bool {
        self.rest.trim_start().starts_with(text)
    }

    /// Takes the next token if it is `token`.
    pub fn accept(&mut self, token: &str) -> bool {
        let found = self.next == token;
        if found {
            self.advance();
        }
        found
    }

    pub fn expect(&mut self, token: &str) -> Result<()> {
        ensure!(self.accept(token), "expected `{token}`, found `{}`", self.next);
        Ok(())
    }

    pub fn number<T: FromStr>(&mut self) -> Result<T> {
        let token = self.advance();
        token.parse().map_err(|_| anyhow!("expected a number, found `{token}`"))
    }

    /// Takes a parenthesised group, if one is next.
    pub fn skip_group(&mut self) {
        let mut depth = usize::from(self.accept("("));
        while depth > 0 {
            match self.advance() {
                "(" => depth += 1,
                ")" | "" => depth -= 1,
                _ => {}
            }
        }
    }
}

impl<'a> Iterator for Tokens<'a> {
    type Item = &'a str;

    fn next(&mut self) -> Option<&'a str> {
        Some(self.advance()).filter(|token| !token.is_empty())
    }
}
