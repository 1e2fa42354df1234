//! `build --watch` on a whole game, as its scripts are changed at random.

use std::fs;

use crate::support::{Corpus, Scratch, Watching, files_under, mutated};

#[test]
fn each_edit_gives_the_outputs_of_a_fresh_build(corpus: Corpus) {
    for original in [corpus.path("sci-scripts/sq5-dos-1.04"), corpus.template()] {
        let (scratch, mut rng) = (Scratch::new(), fastrand::Rng::with_seed(1));
        let project = scratch.copy(&original, "p");
        let mut scripts = Vec::from_iter(files_under(&project.join("src")));
        scripts.retain(|(name, text)| name.ends_with(".sc") && text.is_ascii());
        let watching = Watching::start(&project);
        let mut compared = 0;
        while compared < 15 {
            let (name, bytes) = rng.choice(&scripts).unwrap();
            let (path, text) = (
                project.join("src").join(name),
                str::from_utf8(bytes).unwrap(),
            );
            let edited = mutated(text, 2, &mut rng);
            // A save that changes nothing starts no build if it comes right after one.
            if fs::read(&path).unwrap() == edited.as_bytes() {
                continue;
            }
            fs::write(&path, edited).unwrap();
            if watching.catches_up(&project.join("fresh")) {
                compared += 1;
            } else {
                fs::write(&path, text).unwrap();
            }
        }
    }
}
