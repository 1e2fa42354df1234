//! Games for SCI0 and SCI1, wholly rebuilt from their own sources, and played with real keys.

use std::path::Path;

use tioga_resource::font::Font;
use tioga_resource::{Game, ResourceType};

use crate::play::ego_x;
use crate::sierra::Dosbox;
use crate::support::{Corpus, Engine, Picture, Scratch, Screen, apply, tioga};

struct Player {
    screen: Screen,
    fonts: Vec<Font>,
    scratch: Scratch,
}

impl Player {
    fn new(game: &Path, screen: Screen) -> Player {
        let game = Game::open(game).unwrap();
        let fonts = game
            .ids()
            .into_iter()
            .filter(|id| id.kind == ResourceType::FONT);
        let fonts = fonts.filter_map(|id| Font::read(&game.read(id).ok()??).ok());
        let has_letters = |font: &Font| {
            font.glyphs
                .get(usize::from(b'z'))
                .is_some_and(|glyph| glyph.ink().next().is_some())
        };
        Player {
            screen,
            fonts: fonts.filter(has_letters).collect(),
            scratch: Scratch::new(),
        }
    }

    /// ScummVM knows none of these games by name, so only `tioga run` can start them.
    fn in_scummvm(game: &Path, screen: Screen) -> Player {
        let mut player = Player::new(game, screen);
        let copy = player.scratch.copy(game, "p");
        player.screen.start(
            &mut tioga(&[&"run", &copy])
                .temporary(player.scratch.root())
                .into_command(),
        );
        player
    }

    fn in_dosbox(game: &Path, form: &str, dosbox: &Dosbox, screen: Screen) -> Player {
        let mut player = Player::new(game, screen);
        tioga(&[&"build", &game, &"--out", &player.scratch.path("out")]).ok();
        let patched = apply(&player.scratch, Some(game), form);
        player
            .screen
            .start(&mut dosbox.command(&player.scratch, &patched));
        player
    }

    #[track_caller]
    fn read(&self, text: &str) -> Picture {
        let name = text.replace(['/', ' '], "-");
        self.screen
            .wait_for(&name, |picture| self.sees(picture, text))
    }

    fn sees(&self, picture: &Picture, text: &str) -> bool {
        (self.fonts.iter()).any(|font| picture.shows(font, text.as_bytes()))
    }

    /// Presses a key once a text shows.
    #[track_caller]
    fn answer(&self, text: &str, key: &str) {
        self.read(text);
        self.screen.press(key);
    }

    #[track_caller]
    fn walk(&self, key: &str) {
        let room = self
            .screen
            .wait_for("room", |picture| ego_x(picture).is_some());
        self.screen.press(key);
        let start = ego_x(&room).unwrap();
        self.screen.wait_for("walked", |picture| {
            ego_x(picture).is_some_and(|x| x.abs_diff(start) > 80)
        });
    }

    fn sci0_template(&self) {
        self.read("Intro/Opening");
        // A key is lost if it comes before the title has finished starting.
        self.screen.wait_for("title-gone", |picture| {
            let is_there = self.sees(picture, "Intro/Opening");
            if is_there {
                self.screen.press("Return");
            }
            !is_there
        });
        self.walk("Right");
        self.screen.type_line("look");
        self.read("You are in");
    }

    fn sci1_template(&self) {
        self.answer("Where to", "Return");
        self.answer("Restore", "Return");
        // Return is a click at the pointer, which is near an edge.
        self.walk("Return");
    }
}

#[test]
fn the_sci0_template_in_scummvm(corpus: Corpus, _: Engine, screen: Screen) {
    Player::in_scummvm(&corpus.sci0_template(), screen).sci0_template();
}

#[test]
fn the_sci0_template_in_sierras_interpreter(
    corpus: Corpus,
    dosbox: Dosbox,
    first: Screen,
    second: Screen,
) {
    for (form, screen) in [("game", first), ("repacked", second)] {
        Player::in_dosbox(&corpus.sci0_template(), form, &dosbox, screen).sci0_template();
    }
}

#[test]
fn the_sci1_templates_in_scummvm(corpus: Corpus, _: Engine, first: Screen, second: Screen) {
    for (kind, screen) in [("ega", first), ("vga", second)] {
        Player::in_scummvm(&corpus.path("SCI10-Template").join(kind), screen).sci1_template();
    }
}

#[test]
fn the_sci1_templates_in_sierras_interpreter(
    corpus: Corpus,
    dosbox: Dosbox,
    first: Screen,
    second: Screen,
) {
    for (kind, form, screen) in [("ega", "game", first), ("vga", "repacked", second)] {
        Player::in_dosbox(
            &corpus.path("SCI10-Template").join(kind),
            form,
            &dosbox,
            screen,
        )
        .sci1_template();
    }
}

#[test]
fn betrayed_alliance_in_scummvm(corpus: Corpus, _: Engine, screen: Screen) {
    let player = Player::in_scummvm(&corpus.path("BetrayedAllianceBook1"), screen);
    player.answer("Copyright", "Return");
    player.answer("forgotten", "Escape");
    player.read("Welcome");
    player.screen.type_line("alf");
    for text in ["Excellent", "awaken", "figure out", "Veteran"] {
        player.answer(text, "Return");
    }
    // The hero wears a blue cape, and starts to the left of the middle.
    let cape = |picture: &Picture| {
        let blue = picture.columns_of(|[red, green, blue]| red < 20 && green < 20 && blue > 150);
        blue.into_iter().filter(|&x| x > 280).count()
    };
    let is_dialogue = |picture: &Picture| {
        picture.count(|[red, green, blue]| red > 240 && green > 240 && blue < 100) > 20_000
    };
    let before = cape(
        &player
            .screen
            .wait_for("hall", |picture| !is_dialogue(picture)),
    );
    player.screen.press("Right");
    player
        .screen
        .wait_for("hero-walked", |picture| cape(picture) > before + 100);
    player.screen.press("Right");
    player.screen.type_line("look");
    player.read("never been");
}
