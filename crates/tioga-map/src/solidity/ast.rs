//! Syntax trees whose nodes have `"src": "s:l:f"`.

use std::cmp::Reverse;
use std::fmt;
use std::str::FromStr;

use crate::error::check_limit;
use crate::json::{Event, Json, Object};
use crate::{ByteRange, Error, Result, limits};

/// An `s:l:f`. -1 stands for "none".
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct SourceRange {
    /// The offset in bytes.
    pub start: i32,
    /// The length in bytes.
    pub length: i32,
    /// The file index.
    pub file: i32,
}

impl SourceRange {
    /// The bytes, unless the start or length is -1.
    pub fn bytes(self) -> Option<ByteRange> {
        Some(ByteRange {
            start: self.start.try_into().ok()?,
            length: self.length.try_into().ok()?,
        })
    }
}

impl FromStr for SourceRange {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let mut fields = text
            .split(':')
            .map(|field| field.parse().ok().filter(|&number: &i32| number >= -1));
        match std::array::from_fn(|_| fields.next()) {
            [
                Some(Some(start)),
                Some(Some(length)),
                Some(Some(file)),
                None,
            ] => Ok(Self {
                start,
                length,
                file,
            }),
            _ => Err(Error::invalid(
                "a range must be `start:length:file`, each a number from -1 up",
            )),
        }
    }
}

impl fmt::Display for SourceRange {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.start, self.length, self.file)
    }
}

/// A node of a syntax tree.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Node {
    /// Its `id`. Yul nodes have none.
    pub id: Option<i32>,
    /// Its `nodeType`, such as `FunctionCall`.
    pub node_type: Option<String>,
    /// Its `name`.
    pub name: Option<String>,
    /// Its file index.
    pub file: u32,
    /// Its bytes.
    pub bytes: ByteRange,
    depth: usize,
    /// The nearest earlier node whose range holds this one's.
    enclosing: Option<usize>,
}

/// The nodes of a syntax tree, ordered for finding them by range.
#[derive(Debug, Clone, Default)]
pub struct Ast {
    nodes: Vec<Node>,
}

/// The members of an object that has not closed yet.
#[derive(Default)]
struct Open<'a> {
    id: Option<Json<'a>>,
    node_type: Option<Json<'a>>,
    name: Option<Json<'a>>,
    src: Option<Json<'a>>,
}

impl Open<'_> {
    fn into_node(self, depth: usize) -> Result<Option<Node>> {
        // References from inline assembly have a `src` too, but are no nodes.
        let Some(src) = self
            .src
            .filter(|_| self.node_type.or(self.name).or(self.id).is_some())
        else {
            return Ok(None);
        };
        let range: SourceRange = src.parse_string("`src`", str::parse)?;
        let text = |value: Option<Json<'_>>| Some(value?.string("").ok()?.into_owned());
        Ok(range
            .bytes()
            .zip(range.file.try_into().ok())
            .map(|(bytes, file)| Node {
                id: self.id.and_then(|id| id.integer("").ok()),
                node_type: text(self.node_type),
                name: text(self.name),
                file,
                bytes,
                depth,
                enclosing: None,
            }))
    }
}

impl Ast {
    /// Reads the nodes of a JSON object, wherever in it they are.
    ///
    /// # Errors
    /// If the text is not JSON, or a node's `src` is malformed.
    pub fn parse(json: &str) -> Result<Self> {
        check_limit(json.len(), limits::FILE_BYTES, "bytes")?;
        Object::parse(json, 0)
            .and_then(|object| Self::read(object.json))
            .map_err(|error| error.placed_in(json))
    }

    pub(super) fn read(tree: Json<'_>) -> Result<Self> {
        let (mut nodes, mut open) = (Vec::new(), Vec::<Open<'_>>::new());
        tree.walk(|event| {
            match (event, open.last_mut()) {
                (Event::Open, _) => open.push(Open::default()),
                (Event::Close, _) => {
                    nodes.extend(open.pop().unwrap_or_default().into_node(open.len())?)
                }
                (Event::Member("id", value), Some(object)) => object.id = Some(value),
                (Event::Member("nodeType", value), Some(object)) => object.node_type = Some(value),
                (Event::Member("name", value), Some(object)) => object.name = Some(value),
                (Event::Member("src", value), Some(object)) => object.src = Some(value),
                (Event::Member(..), _) => {}
            }
            check_limit(nodes.len(), limits::ENTRIES, "nodes in a syntax tree")
        })?;
        nodes.sort_by_key(|node| {
            (
                node.file,
                node.bytes.start,
                Reverse(node.bytes.length),
                node.depth,
            )
        });
        let mut ast = Self { nodes };
        for index in 1..ast.nodes.len() {
            let Node { file, bytes, .. } = ast.nodes[index];
            let enclosing = ast.outward(index - 1, file, bytes).next();
            ast.nodes[index].enclosing = enclosing;
        }
        Ok(ast)
    }

    /// The nodes that hold a range, among the one at `index` and those around it.
    fn outward(&self, index: usize, file: u32, bytes: ByteRange) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(index), |&index| self.nodes[index].enclosing).filter(
            move |&index| self.nodes[index].file == file && self.nodes[index].bytes.contains(bytes),
        )
    }

    /// Every node that has a range, by file and start, outer ones first.
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    /// The nodes that hold all of a range, innermost first.
    pub fn enclosing(&self, file: u32, bytes: ByteRange) -> impl Iterator<Item = &Node> {
        let after = self
            .nodes
            .partition_point(|node| (node.file, node.bytes.start) <= (file, bytes.start));
        let indexes = after
            .checked_sub(1)
            .into_iter()
            .flat_map(move |last| self.outward(last, file, bytes));
        indexes.map(|index| &self.nodes[index])
    }

    /// The smallest node that holds all of a range. Of several with one range, the deepest.
    pub fn innermost(&self, file: u32, bytes: ByteRange) -> Option<&Node> {
        self.enclosing(file, bytes).next()
    }
}
