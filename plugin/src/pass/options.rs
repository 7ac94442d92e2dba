//! Options in LLVM's syntax: `pass<a;no-b;n=3>`.

use std::fmt;

/// The declaration of one option.
pub struct PassOption {
    pub name: &'static str,
    pub kind: Kind,
    pub about: &'static str,
    /// The words beside which it could not have its effect.
    excludes: &'static [&'static str],
}

pub enum Kind {
    /// `name` or `no-name`.
    Switch { default: bool },
    /// `name=N`.
    Number,
    /// `name=word`; the first word is the default.
    Choice(&'static [&'static str]),
    /// `name=a:b:c`.
    Names,
}

impl PassOption {
    const fn new(name: &'static str, kind: Kind, about: &'static str) -> Self {
        Self { name, kind, about, excludes: &[] }
    }

    pub const fn on(name: &'static str, about: &'static str) -> Self {
        Self::new(name, Kind::Switch { default: true }, about)
    }

    pub const fn off(name: &'static str, about: &'static str) -> Self {
        Self::new(name, Kind::Switch { default: false }, about)
    }

    pub const fn number(name: &'static str, about: &'static str) -> Self {
        Self::new(name, Kind::Number, about)
    }

    pub const fn choice(
        name: &'static str,
        words: &'static [&'static str],
        about: &'static str,
    ) -> Self {
        Self::new(name, Kind::Choice(words), about)
    }

    /// Makes it an error to ask for this option together with one of these words.
    pub const fn excluding(self, excludes: &'static [&'static str]) -> Self {
        Self { excludes, ..self }
    }

    /// Whether `word` is a use of this option, right or wrong.
    fn is_meant_by(&self, word: &str) -> bool {
        let name = word.split_once('=').map_or(word, |(name, _)| name.trim_end());
        name == self.name || name.strip_prefix("no-") == Some(self.name)
    }

    fn right_use(&self) -> String {
        let name = self.name;
        match self.kind {
            Kind::Switch { .. } => format!("{name} or no-{name}, with no value"),
            Kind::Number => format!("{self}, with a whole number from 0 to {}", u64::MAX),
            Kind::Choice(_) => self.to_string(),
            Kind::Names => format!("{self}, with one name or more"),
        }
    }

    /// The setting that `word` makes, if it is a right use of this option.
    fn read(&self, word: &str) -> Option<Setting> {
        let argument = word.strip_prefix(self.name).and_then(|rest| rest.strip_prefix('='));
        match self.kind {
            Kind::Switch { .. } if word == self.name => Some(Setting::Switch(true)),
            Kind::Switch { .. } => {
                (word.strip_prefix("no-")? == self.name).then_some(Setting::Switch(false))
            }
            Kind::Number => argument?.parse().ok().map(Setting::Number),
            Kind::Choice(words) => {
                words.iter().find(|&&known| Some(known) == argument).map(|w| Setting::Choice(w))
            }
            Kind::Names => {
                let names = argument.filter(|names| !names.is_empty())?.split(':');
                Some(Setting::Names(names.map(str::to_owned).collect()))
            }
        }
    }
}

/// How a user departs from the default.
impl fmt::Display for PassOption {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let name = self.name;
        f.pad(&match self.kind {
            Kind::Switch { default: true } => format!("no-{name}"),
            Kind::Switch { default: false } => name.to_owned(),
            Kind::Number => format!("{name}=N"),
            Kind::Choice(words) => format!("{name}={}", words.join("|")),
            Kind::Names => format!("{name}=F:G"),
        })
    }
}

pub const TEXTBOOK: PassOption =
    PassOption::off("textbook", "place code exactly as the paper does");
pub const LATE: PassOption =
    PassOption::off("late", "the vectoriser has run: change even the loops that it could take");
pub const OPTSIZE: PassOption =
    PassOption::on("optsize", "skip the functions built for -Os or -Oz");
pub const LIMIT: PassOption =
    PassOption::number("limit", "make only the first N changes to the file");
pub const ONLY: PassOption = PassOption::new("only", Kind::Names, "work on these functions alone");
pub const BUDGET: PassOption =
    PassOption::number("budget", "allow N steps of work for each instruction");

/// The options that every pass takes.
pub const COMMON: [&PassOption; 4] = [&LIMIT, &ONLY, &BUDGET, &OPTSIZE];

#[derive(Clone)]
enum Setting {
    Switch(bool),
    Number(u64),
    Choice(&'static str),
    Names(Vec<String>),
}

/// The options given to one pass. The last word on each one wins.
#[derive(Default)]
pub struct Options(Vec<(&'static str, Setting)>);

/// Splits `name<options>`, or a bare name.
pub fn split_name(text: &str) -> (&str, &str) {
    let parts = text.strip_suffix('>').and_then(|text| text.split_once('<'));
    parts.unwrap_or((text, ""))
}

fn words(options: &str) -> impl Iterator<Item = &str> {
    options.split(';').map(str::trim).filter(|word| !word.is_empty())
}

impl Options {
    pub fn parse(pass: &str, text: &str, own: &[PassOption]) -> Result<Self, String> {
        let valid = || own.iter().chain(COMMON);
        let setting = |word: &str| {
            let Some(option) = valid().find(|option| option.is_meant_by(word)) else {
                let valid = Vec::from_iter(valid().map(PassOption::to_string)).join(", ");
                return Err(format!("`{word}` is not an option of {pass}; it takes {valid}"));
            };
            let misuse = || format!("{pass} cannot take `{word}`; write {}", option.right_use());
            Ok((option.name, option.read(word).ok_or_else(misuse)?))
        };
        let options = Self(words(text).map(setting).collect::<Result<_, _>>()?);
        for option in valid().filter(|option| options.asks_for(option)) {
            if let Some(rival) = option.excludes.iter().find(|word| options.has_word(word)) {
                return Err(format!("{pass} cannot take both `{}` and `{rival}`", option.name));
            }
        }
        Ok(options)
    }

    /// Those that a pass with these options of its own takes too.
    pub fn known_to(&self, own: &[PassOption]) -> Self {
        let is_known = |name: &str| own.iter().chain(COMMON).any(|option| option.name == name);
        Self(self.0.iter().filter(|(name, _)| is_known(name)).cloned().collect())
    }

    pub fn switch(&mut self, option: &PassOption, is_on: bool) {
        self.0.push((option.name, Setting::Switch(is_on)));
    }

    pub fn switch_unless_given(&mut self, option: &PassOption, is_on: bool) {
        if self.get(option.name).is_none() {
            self.switch(option, is_on);
        }
    }

    /// Whether the user names the option, and does not switch it off.
    pub fn asks_for(&self, option: &PassOption) -> bool {
        !matches!(self.get(option.name), None | Some(Setting::Switch(false)))
    }

    /// Whether this is the last word on a switch.
    fn has_word(&self, word: &str) -> bool {
        let (name, on) = word.strip_prefix("no-").map_or((word, true), |name| (name, false));
        matches!(self.get(name), Some(Setting::Switch(set)) if *set == on)
    }

    fn get(&self, option: &str) -> Option<&Setting> {
        self.0.iter().rev().find(|(name, _)| *name == option).map(|(_, setting)| setting)
    }

    pub fn is_on(&self, option: &PassOption) -> bool {
        match self.get(option.name) {
            Some(Setting::Switch(on)) => *on,
            _ => matches!(option.kind, Kind::Switch { default: true }),
        }
    }

    pub fn number(&self, option: &PassOption) -> Option<u64> {
        match self.get(option.name) {
            Some(Setting::Number(number)) => Some(*number),
            _ => None,
        }
    }

    pub fn choice(&self, option: &PassOption) -> &'static str {
        match (self.get(option.name), &option.kind) {
            (Some(Setting::Choice(word)), _) | (_, Kind::Choice([word, ..])) => word,
            _ => panic!("{} is not a choice", option.name),
        }
    }

    pub fn names(&self, option: &PassOption) -> Option<&[String]> {
        match self.get(option.name) {
            Some(Setting::Names(names)) => Some(names),
            _ => None,
        }
    }
}

/// As they follow the name of a pass.
impl fmt::Display for Options {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let word = |(name, setting): &(&str, Setting)| match setting {
            Setting::Switch(true) => name.to_string(),
            Setting::Switch(false) => format!("no-{name}"),
            Setting::Number(number) => format!("{name}={number}"),
            Setting::Choice(word) => format!("{name}={word}"),
            Setting::Names(names) => format!("{name}={}", names.join(":")),
        };
        match Vec::from_iter(self.0.iter().map(word)).join(";") {
            words if words.is_empty() => Ok(()),
            words => write!(f, "<{words}>"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const CACHE: PassOption = PassOption::on("cache", "").excluding(&["textbook"]);
    const ORDER: PassOption = PassOption::choice("order", &["up", "down"], "");

    fn parse(text: &str) -> Result<Options, String> {
        Options::parse("pass", text, &[CACHE, ORDER, TEXTBOOK])
    }

    #[test]
    fn nothing_gives_the_defaults() {
        let options = parse(" ; ").unwrap();
        assert!(options.is_on(&CACHE) && !options.is_on(&TEXTBOOK));
        assert_eq!((options.choice(&ORDER), options.number(&LIMIT)), ("up", None));
    }

    #[test]
    fn the_last_word_wins() {
        let options =
            parse("limit=1;no-cache;order=down;limit=7;textbook;no-textbook;only=f:g").unwrap();
        assert!(!options.is_on(&CACHE) && !options.is_on(&TEXTBOOK));
        assert_eq!((options.choice(&ORDER), options.number(&LIMIT)), ("down", Some(7)));
        assert_eq!(options.names(&ONLY).unwrap(), ["f", "g"]);
    }

    #[test]
    fn a_wrong_word_is_named_with_the_right_ones() {
        let complaint = parse("cache;fast").err().unwrap();
        assert!(complaint.contains("`fast`") && complaint.contains("no-cache, order=up|down"));
    }

    #[test]
    fn a_wrong_value_is_not_called_an_unknown_option() {
        for wrong in ["order=left", "limit=-1", "limit = 1", "only=", "cache=1", "no-limit"] {
            assert!(parse(wrong).err().unwrap().contains("; write "), "{wrong}");
        }
    }

    #[test]
    fn only_options_that_are_asked_for_conflict() {
        assert!(parse("cache;textbook").is_err() && parse("textbook;cache").is_err());
        for right in ["textbook", "no-cache;textbook", "textbook;cache;no-textbook"] {
            assert!(parse(right).is_ok(), "{right}");
        }
    }

    #[test]
    fn a_name_is_split_from_its_options() {
        assert_eq!(split_name("lcm<late;limit=2>"), ("lcm", "late;limit=2"));
        assert_eq!(split_name("lcm<late"), ("lcm<late", ""));
    }
}
