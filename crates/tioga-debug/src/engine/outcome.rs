//! Tells from ScummVM's output that a game has failed, or never started.

use crate::limits::LOG_ENTRY_LINES;

/// Is shown each line that ScummVM prints.
#[derive(Default)]
pub(crate) struct Watcher {
    /// The lines so far of an error message.
    error: Option<Vec<String>>,
    refusal: Option<String>,
}

impl Watcher {
    /// Returns an error's message once `line` completes it. ScummVM then waits in its console for ever.
    pub(crate) fn watch(&mut self, line: &str) -> Option<String> {
        let line = line.trim();
        if let Some(refusal) = refusal(line) {
            self.refusal = Some(refusal);
        }
        let (lines, text) = match (&mut self.error, line.strip_prefix("ERROR:")) {
            (Some(lines), _) => (lines, line),
            (error, Some(text)) => (error.insert(Vec::new()), text.trim_start()),
            (None, None) => return None,
        };
        lines.extend((!text.is_empty()).then(|| text.to_owned()));
        // The engine ends every message with a mark of its own.
        if !text.ends_with('!') && lines.len() < LOG_ENTRY_LINES {
            return None;
        }
        self.settle()
    }

    /// Says that the log has paused. Returns the message of an error that lacks its closing mark.
    pub(crate) fn settle(&mut self) -> Option<String> {
        let message = self.error.take()?.join("\n");
        Some(message.strip_suffix('!').unwrap_or(&message).to_owned())
    }

    /// Why ScummVM would not start the game, and what to change.
    pub(crate) fn refusal(&self) -> Option<&str> {
        self.refusal.as_deref()
    }
}

fn refusal(line: &str) -> Option<String> {
    if let Some((_, rest)) = line.split_once("Unrecognized game 'sci:") {
        let name = rest.split('\'').next()?.escape_debug();
        return Some(format!(
            "ScummVM does not recognise the game: it goes by the name of the game object (export 0 of \
             script 0), and knows no game called `{name}`\n\
             help: in the project's source of script 0, give that object the property `name {{sci-fanmade}}`, \
             or the name that it has in a Sierra game, such as `SQ5`"
        ));
    }
    line.contains("ScummVM could not find any game").then(|| {
        "ScummVM does not recognise the game: it needs resource.map and resource.000, and a script 0 \
         whose export 0 is the game object, with a name\n\
         help: export an instance with the property `name {sci-fanmade}` from script 0, \
         or set `game` in tioga.toml to the folder of the original game"
            .to_owned()
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn errors(log: &str) -> Vec<String> {
        let mut watcher = Watcher::default();
        log.lines().filter_map(|line| watcher.watch(line)).collect()
    }

    #[test]
    fn a_message_may_span_lines() {
        let log = "WARNING: no speech!\nERROR: \nparameter 0: 0000:0001 (integer)\n[VM] kStrLen[46]: signature mismatch!\n\nmore!";
        assert_eq!(
            errors(log),
            ["parameter 0: 0000:0001 (integer)\n[VM] kStrLen[46]: signature mismatch"]
        );
        assert_eq!(errors("ERROR: Bad!\r\n"), ["Bad"]);
    }
}
