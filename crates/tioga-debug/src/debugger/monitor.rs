//! The orders that `monitor.sc` obeys, and its replies.

use std::fmt::Write;
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};
use std::{thread, vec};

use anyhow::{Context, Result, ensure};

use super::mailbox::{self, Mailbox};
use super::{SiteId, trail};
use crate::limits;

const ORDER_WORDS: usize = 5;
const TAG_NUMBER: u16 = 0xffff;
const TAG_UNSET: u16 = 0xfffe;
const TEXT_WORDS: usize = limits::TEXT_BYTES / 2;
const REPLY_INTERVAL: Duration = Duration::from_micros(300);

/// A little more than a tick of the game's clock.
pub(super) const TICK: Duration = Duration::from_millis(18);

pub(super) const KIND_OBJECT: u16 = 1;
pub(super) const KIND_FREED: u16 = 2;
const KIND_OTHER: u16 = 0;
/// A step that ends at any depth.
pub(super) const ANY_DEPTH: u16 = 0x7fff;

/// An address in the game. It is good until the game runs again.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Pointer {
    handle: u16,
    pub(super) offset: u16,
}

impl Pointer {
    /// False for the addresses that came after the monitor's table was full.
    pub(super) fn is_held(self) -> bool {
        usize::from(self.handle) < limits::HELD_POINTERS
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Value {
    Number(u16),
    Pointer(Pointer),
    /// A temporary that nothing has set.
    Unset,
    /// A parameter that the caller did not give.
    NotPassed,
}

impl Value {
    pub(super) fn number(self) -> Option<u16> {
        match self {
            Self::Number(number) => Some(number),
            _ => None,
        }
    }

    pub(super) fn pointer(self) -> Option<Pointer> {
        match self {
            Self::Pointer(pointer) => Some(pointer),
            _ => None,
        }
    }

    pub(super) fn is_true(self) -> bool {
        self != Self::Number(0)
    }
}

/// Indexes count words; a selector must be that of a property.
#[derive(Clone)]
pub(super) enum Order {
    Disarm,
    Arm(SiteId),
    /// Stop at `depth` or less, but not on the `skipped` sites of the call at `from`.
    Step {
        depth: u16,
        from: u16,
        skipped: Range<u16>,
    },
    /// Replies with the script and site of each call, outermost first.
    Calls,
    /// Replies with self, then the addresses of parameters, temporaries, locals, heap and globals.
    Frame {
        depth: u16,
    },
    Read {
        base: Pointer,
        index: u16,
        count: u16,
    },
    Write {
        base: Pointer,
        index: u16,
        value: Value,
    },
    /// Replies whether two addresses share a segment. That of `anchor` must allow arithmetic.
    Within {
        pointer: Pointer,
        anchor: Pointer,
    },
    Kind(Pointer),
    Text(Pointer),
    Responds {
        object: Pointer,
        selector: u16,
    },
    Get {
        object: Pointer,
        selector: u16,
    },
    Set {
        object: Pointer,
        selector: u16,
        value: Value,
    },
    /// Replies with the selector and value of each property.
    Properties(Pointer),
    Elements(Pointer),
    /// Replies with the address so many bytes on.
    Offset {
        base: Pointer,
        bytes: u16,
    },
}

/// In the order of their numbers, from 1.
const ORDER_NAMES: &str = "DISARM ARM STEP CALLS FRAME READ WRITE WITHIN KIND TEXT RESPONDS GET SET PROPERTIES ELEMENTS OFFSET";

impl Order {
    fn words(&self) -> Result<[u16; ORDER_WORDS]> {
        let held = |pointer: Pointer| {
            ensure!(
                pointer.is_held(),
                "more than {} addresses were inspected during one stop",
                limits::HELD_POINTERS
            );
            Ok(pointer.handle)
        };
        let store = |order, target, index, value| match value {
            Value::Pointer(pointer) => anyhow::Ok([order, held(target)?, index, held(pointer)?, 0]),
            Value::Number(number) => Ok([order, held(target)?, index, TAG_NUMBER, number]),
            Value::Unset | Value::NotPassed => anyhow::bail!("that has no value"),
        };
        Ok(match *self {
            Self::Disarm => [1, 0, 0, 0, 0],
            Self::Arm(SiteId { script, site }) => [2, script, site, 0, 0],
            Self::Step {
                depth,
                from,
                ref skipped,
            } => [3, depth, from, skipped.start, skipped.end],
            Self::Calls => [4, 0, 0, 0, 0],
            Self::Frame { depth } => [5, depth, 0, 0, 0],
            Self::Read { base, index, count } => [6, held(base)?, index, count, 0],
            Self::Write { base, index, value } => store(7, base, index, value)?,
            Self::Within { pointer, anchor } => [
                8,
                held(pointer)?,
                held(anchor)?,
                pointer.offset.wrapping_sub(anchor.offset),
                0,
            ],
            Self::Kind(pointer) => [9, held(pointer)?, 0, 0, 0],
            Self::Text(pointer) => [10, held(pointer)?, 0, 0, 0],
            Self::Responds { object, selector } => [11, held(object)?, selector, 0, 0],
            Self::Get { object, selector } => [12, held(object)?, selector, 0, 0],
            Self::Set {
                object,
                selector,
                value,
            } => store(13, object, selector, value)?,
            Self::Properties(object) => [14, held(object)?, 0, 0, 0],
            Self::Elements(list) => [15, held(list)?, 0, 0, 0],
            Self::Offset { base, bytes } => [16, held(base)?, bytes, 0, 0],
        })
    }
}

/// The monitor as script number `script`.
pub(super) fn source(script: u16, leave_trail: bool) -> String {
    let numbers = [
        ("LEAVE_TRAIL", leave_trail.into()),
        ("TRAIL_ENTER", trail::ENTER.into()),
        ("TRAIL_DEPTH", trail::DEPTH.into()),
        ("TRAIL_MASK", trail::MASK.into()),
        ("CALL_DEPTH", limits::CALL_DEPTH),
        ("CALL_SLOTS", limits::CALL_DEPTH + 1),
        ("ARMED_SLOTS", limits::ARMED_SITES + 1),
        ("HELD_POINTERS", limits::HELD_POINTERS),
        ("FREED_BLOCKS", limits::FREED_BLOCKS),
        ("TEXT_WORDS", TEXT_WORDS),
        ("ORDER_WORDS", ORDER_WORDS),
        ("ANY_DEPTH", ANY_DEPTH.into()),
        ("TAG_NUMBER", TAG_NUMBER.into()),
        ("TAG_UNSET", TAG_UNSET.into()),
        ("KIND_OBJECT", KIND_OBJECT.into()),
        ("KIND_FREED", KIND_FREED.into()),
        ("KIND_OTHER", KIND_OTHER.into()),
    ];
    let mut text = format!(
        "(script# {script})\n(define ORDERS_FILE {{{}}})\n(define REPLY_FILE {{{}}})\n",
        mailbox::ORDERS_FILE,
        mailbox::reply_file()
    );
    let orders = ORDER_NAMES.split(' ').map(|name| format!("ORDER_{name}"));
    let numbers = numbers.map(|(name, number)| (name.to_owned(), number));
    for (name, number) in orders.zip(1..).chain(numbers) {
        let _ = writeln!(text, "(define {name} {number})");
    }
    text + include_str!("monitor.sc")
}

/// Where and why the game has stopped.
#[derive(Clone, Copy)]
pub(crate) struct Stop {
    /// It has come because it was asked to, perhaps among other reasons.
    pub(crate) interrupted: bool,
    /// The step that was ordered may end here.
    pub(crate) stepped: bool,
    /// This is the very call in which that step began.
    pub(crate) same_call: bool,
    pub(crate) depth: u16,
    pub(crate) at: SiteId,
}

pub(super) struct Reply(vec::IntoIter<u16>);

impl Reply {
    pub(super) fn is_empty(&self) -> bool {
        self.0.as_slice().is_empty()
    }

    pub(super) fn word(&mut self) -> Result<u16> {
        self.0.next().context("the game's reply is cut short")
    }

    pub(super) fn flag(&mut self) -> Result<bool> {
        Ok(self.word()? != 0)
    }

    pub(super) fn site(&mut self) -> Result<SiteId> {
        Ok(SiteId {
            script: self.word()?,
            site: self.word()?,
        })
    }

    pub(super) fn value(&mut self) -> Result<Value> {
        Ok(match (self.word()?, self.word()?) {
            (TAG_NUMBER, number) => Value::Number(number),
            (TAG_UNSET, _) => Value::Unset,
            (handle, offset) => Value::Pointer(Pointer { handle, offset }),
        })
    }

    pub(super) fn values(&mut self) -> Result<Vec<Value>> {
        std::iter::from_fn(|| (!self.is_empty()).then(|| self.value())).collect()
    }

    pub(super) fn text(&mut self) -> Vec<u8> {
        let mut bytes: Vec<u8> = self
            .0
            .by_ref()
            .take(TEXT_WORDS)
            .flat_map(u16::to_le_bytes)
            .collect();
        bytes.truncate(
            bytes
                .iter()
                .position(|&byte| byte == 0)
                .unwrap_or(bytes.len()),
        );
        bytes
    }
}

pub(crate) struct Monitor {
    mailbox: Mailbox,
    /// Set when the engine has failed or exited, and will not answer.
    pub(crate) silenced: Arc<AtomicBool>,
}

impl Monitor {
    pub(crate) fn new(game: &Path, saves: &Path) -> Result<Self> {
        Ok(Self {
            mailbox: Mailbox::create(game, saves)?,
            silenced: Arc::default(),
        })
    }

    /// Makes the running game stop at the first statement after its clock next ticks.
    pub(crate) fn interrupt(&mut self) -> Result<()> {
        self.mailbox.ask_for_attention()
    }

    /// Whether the running game has stopped.
    pub(crate) fn poll(&mut self) -> Result<Option<Stop>> {
        let Some(words) = self.mailbox.receive() else {
            return Ok(None);
        };
        let mut reply = Reply(words.into_iter());
        Ok(Some(Stop {
            interrupted: reply.flag()?,
            stepped: reply.flag()?,
            same_call: reply.flag()?,
            depth: reply.word()?,
            at: reply.site()?,
        }))
    }

    /// Has the stopped game carry out `orders`.
    pub(super) fn ask(&mut self, orders: &[Order]) -> Result<Reply> {
        if orders.is_empty() {
            return Ok(Reply(Vec::new().into_iter()));
        }
        self.send(orders, false)?;
        let start = Instant::now();
        loop {
            if let Some(words) = self.mailbox.receive() {
                return Ok(Reply(words.into_iter()));
            }
            ensure!(!self.silenced.load(Ordering::Relaxed), "the game has ended");
            ensure!(
                start.elapsed() < limits::REPLY_TIME,
                "the game does not answer; is ScummVM's own menu open?"
            );
            thread::sleep(REPLY_INTERVAL);
        }
    }

    /// Lets the game run, after `orders` that have no reply.
    pub(super) fn resume(&mut self, orders: &[Order]) -> Result<()> {
        self.send(orders, true)
    }

    fn send(&mut self, orders: &[Order], resuming: bool) -> Result<()> {
        let mut words = orders
            .iter()
            .map(Order::words)
            .collect::<Result<Vec<_>>>()?;
        words.push([0; ORDER_WORDS]);
        self.mailbox.send(words.as_flattened(), resuming)
    }
}
