//! Recognises the parts of ScummVM's output that tell a place in a script.

/// The start of a backtrace frame, as in `4: script 100 - rm100::init(`.
pub(super) fn frame_script(line: &str) -> Option<u16> {
    let (index, rest) = line.split_once(": script ")?;
    let (script, rest) = rest.split_once(' ')?;
    let is_frame = index.ends_with(|last: char| last.is_ascii_hexdigit()) && rest.starts_with('-');
    script.parse().ok().filter(|_| is_frame)
}

/// The start of a frame of any kind. That of a kernel call or a property is like `5:[4]  kAnimate(`.
pub(super) fn starts_frame(line: &str) -> bool {
    let is_index = |text: &str| u32::from_str_radix(text, 16).is_ok();
    let other = line.split_once(":[").and_then(|(before, rest)| {
        let index = before.rsplit([' ', '\t', '>']).next()?;
        Some(is_index(index) && is_index(rest.split_once(']')?.0))
    });
    other == Some(true) || frame_script(line).is_some()
}

/// The offset in `pc=0025:0017`.
pub(super) fn program_counter(line: &str) -> Option<usize> {
    let (_, offset) = line.split_once("pc=")?.1.split_once(':')?;
    hexadecimal(offset)
}

/// Whether this is one of the fields that follow `pc=`, on a line of its own.
pub(super) fn is_late_field(line: &str) -> bool {
    ["sp=ST:", "fp=ST:", "sp,fp:carry", "argp:"]
        .iter()
        .any(|field| line.contains(field))
}

/// What ScummVM calls a function.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Callee {
    /// The object is the one that was sent to, which may inherit the method.
    Method {
        object: String,
        selector: String,
    },
    Export(u16),
    Local(usize),
}

/// From `rm100::init(`, `export 2 (` or `call 10 (`.
pub(super) fn frame_callee(line: &str) -> Option<Callee> {
    let after_script = line
        .split_once(": script ")
        .and_then(|(_, rest)| rest.split_once('-'));
    callee(
        after_script
            .map_or(line, |(_, name)| name)
            .split_once('(')?
            .0
            .trim(),
    )
}

fn callee(name: &str) -> Option<Callee> {
    let (object, selector) = name.rsplit_once("::").unwrap_or(("", name));
    if let Some(slot) = selector.strip_prefix("export ") {
        return slot.parse().ok().map(Callee::Export);
    }
    if let Some(offset) = selector.strip_prefix("call ") {
        return hexadecimal(offset).map(Callee::Local);
    }
    name.contains("::").then(|| Callee::Method {
        object: object.to_owned(),
        selector: selector.to_owned(),
    })
}

/// What an error or warning says of its place.
#[derive(Debug, PartialEq)]
pub(super) enum Clue {
    /// Releases after 2.7 start each error with `[game room/script function @ pc]:`.
    Exact { script: u16, pc: usize },
    /// `method rm100::init (room 100, script 100, localCall ffffffff)`
    Function { script: u16, callee: Callee },
    /// `Send to invalid selector 0xf7 (canInput) of object at 0025:002f`
    Selector(u16),
}

pub(super) fn clue(line: &str) -> Option<Clue> {
    let selector = || {
        u16::try_from(hexadecimal(
            line.split_once("Send to invalid selector 0x")?.1,
        )?)
        .ok()
    };
    exact(line)
        .or_else(|| function(line))
        .or_else(|| selector().map(Clue::Selector))
}

fn exact(line: &str) -> Option<Clue> {
    let (context, pc) = line
        .split_once("]:")?
        .0
        .split_once('[')?
        .1
        .rsplit_once(" @ ")?;
    // The game's version comes before the script and may hold spaces, so search from the end.
    let mut words = context.rsplit(' ').skip(1);
    let script = words.find_map(|word| word.rsplit('/').next()?.parse().ok())?;
    Some(Clue::Exact {
        script,
        pc: hexadecimal(pc)?,
    })
}

fn function(line: &str) -> Option<Clue> {
    let (before, rest) = line.rsplit_once(" (room ")?;
    let (script, local) = rest.split_once(", script ")?.1.split_once(", localCall ")?;
    let local = hexadecimal(local.trim_start_matches("0x")).filter(|&offset| offset <= 0xffff);
    let callee = local
        .map(Callee::Local)
        .or_else(|| callee(before.rsplit_once("method ")?.1))?;
    Some(Clue::Function {
        script: script.parse().ok()?,
        callee,
    })
}

/// The number that `text` starts with.
pub(super) fn hexadecimal(text: &str) -> Option<usize> {
    let digits = text
        .split(|character: char| !character.is_ascii_hexdigit())
        .next()?;
    usize::from_str_radix(digits, 16).ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn method(object: &str, selector: &str) -> Callee {
        Callee::Method {
            object: object.into(),
            selector: selector.into(),
        }
    }

    #[test]
    fn frames() {
        let line = "> a: script 110 - old-man::do-it(0000:0001, 0025:002f)";
        assert_eq!(frame_script(line), Some(110));
        assert_eq!(frame_callee(line), Some(method("old-man", "do-it")));
        assert_eq!(frame_callee("call 1a ("), Some(Callee::Local(0x1a)));
        assert_eq!(frame_callee("export 12 ("), Some(Callee::Export(12)));
        assert_eq!(frame_script("note: script 110 is replaced"), None);
        assert!(starts_frame(" 5:[4]  kAnimate(0009:0001)"));
        assert_eq!(
            program_counter("by 3 obj@0025:002f pc=0025:0a17 sp=ST:0018"),
            Some(0xa17)
        );
    }

    #[test]
    fn clues() {
        let function = |script, callee| Some(Clue::Function { script, callee });
        let exact = |script, pc| Some(Clue::Exact { script, pc });
        let cases = [
            (
                "from method a::b (room 1, script 20, localCall ffffffff)!",
                function(20, method("a", "b")),
            ),
            (
                "in method a::b (room 1, script 20, localCall 1c)!",
                function(20, Callee::Local(0x1c)),
            ),
            (
                "in method ::export 3 (room 1, script 0, localCall ffffffff)!",
                function(0, Callee::Export(3)),
            ),
            (
                "ERROR: [sq5-1.04 119/994 Rm::init @ 0a11]: Bad!",
                exact(994, 0xa11),
            ),
            ("[sq5-x 7 119 export 2 @ 0010]: Bad!", exact(119, 0x10)),
            ("[sq5 119/0 call 12 @ 0020]: Bad!", exact(0, 0x20)),
            ("[sq5 119 Old Man::doit @ 0020]: Bad!", exact(119, 0x20)),
            (
                "Send to invalid selector 0xf7 (canInput) of object at 0025:002f!",
                Some(Clue::Selector(0xf7)),
            ),
            ("[VM]: Invalid superclass in object!", None),
        ];
        for (line, expected) in cases {
            assert_eq!(clue(line), expected, "{line}");
        }
    }
}
