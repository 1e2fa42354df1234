//! The tree: one flat array in the order of the text, and a cursor into it.

use std::sync::Arc;

use crate::spelling::ShortName;
use crate::{Interner, SourceFile, Span, Symbol};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// `( ... )`
    List,
    /// `[ ... ]`
    Array,
    /// `@` and its operand, which is the one child.
    Address,
    /// `&sizeof` without brackets, and the name after it, which is the one child.
    SizeOf,
    /// Any other word, operators and keywords included.
    Name,
    /// `name:`
    Selector,
    /// `name?`
    Query,
    /// `#name`, which is also how directives such as `#ifdef` are written.
    SelectorNumber,
    /// Decimal, `$hex`, `%binary` or a backtick character.
    Number,
    /// `{text}`
    BraceString,
    /// `"text"`
    QuotedString,
    /// `'text'`, a parser pattern of SCI0.
    Said,
}

impl Kind {
    pub fn has_children(self) -> bool {
        matches!(
            self,
            Kind::List | Kind::Array | Kind::Address | Kind::SizeOf
        )
    }

    /// Whether it ends with its one child, and not with a bracket.
    pub fn is_prefix(self) -> bool {
        matches!(self, Kind::Address | Kind::SizeOf)
    }

    fn has_name(self) -> bool {
        matches!(
            self,
            Kind::Name | Kind::Selector | Kind::Query | Kind::SelectorNumber
        )
    }
}

/// A file's place among those of a project.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FileId(u32);

impl FileId {
    pub fn new(index: usize) -> FileId {
        FileId(index as u32)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A node among all those of a project. Ids rise from file to file, and in the order of the text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct NodeId(u32);

#[derive(Clone, Copy)]
pub(crate) struct RawNode {
    pub(crate) span: Span,
    /// From the lowest bit: the kind, whether a comma follows, and the [data](Self::data).
    word: u32,
}

impl RawNode {
    const COMMA: u32 = 0x10;
    const DATA_SHIFT: u32 = 8;

    #[inline]
    pub(crate) fn new(kind: Kind, span: Span, data: u32) -> RawNode {
        let word = kind as u32 | data << Self::DATA_SHIFT;
        RawNode { span, word }
    }

    #[inline]
    pub(crate) fn kind(&self) -> Kind {
        match self.word % Self::COMMA {
            0 => Kind::List,
            1 => Kind::Array,
            2 => Kind::Address,
            3 => Kind::SizeOf,
            4 => Kind::Name,
            5 => Kind::Selector,
            6 => Kind::Query,
            7 => Kind::SelectorNumber,
            8 => Kind::Number,
            9 => Kind::BraceString,
            10 => Kind::QuotedString,
            _ => Kind::Said,
        }
    }

    /// By kind: the number of descendants, an index into the tree's names, or the number's value.
    #[inline]
    pub(crate) fn data(&self) -> u32 {
        self.word >> Self::DATA_SHIFT
    }

    pub(crate) fn note_comma(&mut self) {
        self.word |= Self::COMMA;
    }
}

pub struct Tree {
    pub(crate) source: Arc<SourceFile>,
    pub(crate) nodes: Vec<RawNode>,
    /// Each distinct name, by its first place, until the tree joins a project. Files are read in
    /// parallel, so each numbers its own.
    pub(crate) names: Vec<(Span, Option<ShortName>)>,
    pub(crate) symbols: Vec<Symbol>,
    pub(crate) damaged: Vec<Span>,
    pub(crate) comments: Vec<Span>,
    pub(crate) has_errors: bool,
    pub(crate) has_directives: bool,
    pub(crate) file: FileId,
    pub(crate) first_node: NodeId,
}

impl Tree {
    pub fn source(&self) -> &Arc<SourceFile> {
        &self.source
    }

    /// The top-level forms.
    pub fn forms(&self) -> Children<'_> {
        Children {
            tree: self,
            nodes: &self.nodes,
        }
    }

    /// Makes this the file after `previous` in a project whose names are in `interner`.
    /// It may join again at another place, if the interner is the same.
    pub fn join(&mut self, previous: Option<&Tree>, interner: &mut Interner) {
        (self.file, self.first_node) = previous.map_or_else(Default::default, |previous| {
            (
                FileId(previous.file.0 + 1),
                NodeId(previous.first_node.0 + previous.nodes.len() as u32),
            )
        });
        if self.names.is_empty() {
            return;
        }
        let (text, names) = (&self.source.text, std::mem::take(&mut self.names));
        self.symbols = names
            .iter()
            .map(|&(span, short)| interner.intern_at(text, span, short))
            .collect();
    }

    /// The node with this id, among the files of a project in their order.
    pub fn find(trees: &[Tree], id: NodeId) -> Node<'_> {
        let tree = &trees[trees.partition_point(|tree| tree.first_node <= id) - 1];
        Node {
            tree,
            raw: &tree.nodes[(id.0 - tree.first_node.0) as usize],
        }
    }

    /// Every node, in the order of the text.
    pub fn nodes(&self) -> impl DoubleEndedIterator<Item = Node<'_>> {
        self.nodes.iter().map(|raw| Node { tree: self, raw })
    }

    /// The comments that lie within `span`, with their `;`, `//` or `/* */`.
    pub fn comments(&self, span: Span) -> &[Span] {
        let from = self
            .comments
            .partition_point(|comment| comment.start < span.start);
        let count = self.comments[from..].partition_point(|comment| comment.end <= span.end);
        &self.comments[from..][..count]
    }

    /// Whether it has an `#if` or one of its kin. Most files have none, and need not be searched for them.
    pub fn has_directives(&self) -> bool {
        self.has_directives
    }

    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    pub fn file(&self) -> FileId {
        self.file
    }

    /// The names in the file, once it has joined a project.
    pub fn symbols(&self) -> &[Symbol] {
        &self.symbols
    }

    /// Whether `span` lies where brackets do not balance, so that the tree is a guess.
    pub fn is_damaged(&self, span: Span) -> bool {
        let after = self
            .damaged
            .partition_point(|damaged| damaged.start <= span.start);
        self.damaged[..after]
            .last()
            .is_some_and(|damaged| damaged.contains(span))
    }
}

#[derive(Clone, Copy)]
pub struct Node<'a> {
    tree: &'a Tree,
    raw: &'a RawNode,
}

impl<'a> Node<'a> {
    pub fn tree(self) -> &'a Tree {
        self.tree
    }

    /// Unique within the tree, and rising in the order of the text.
    #[inline]
    pub fn index(self) -> u32 {
        // Worked out, so that a node fits in two registers.
        let offset = std::ptr::from_ref(self.raw).addr() - self.tree.nodes.as_ptr().addr();
        (offset / size_of::<RawNode>()) as u32
    }

    /// Unique within the project, once the tree has joined one.
    #[inline]
    pub fn id(self) -> NodeId {
        NodeId(self.tree.first_node.0 + self.index())
    }

    #[inline]
    pub fn kind(self) -> Kind {
        self.raw.kind()
    }

    #[inline]
    pub fn span(self) -> Span {
        self.raw.span
    }

    /// The node as it is written.
    pub fn text(self) -> &'a str {
        &self.tree.source.text[self.raw.span.range()]
    }

    pub fn comma_follows(self) -> bool {
        self.raw.word & RawNode::COMMA != 0
    }

    /// The name in a word or selector, without `#`, `:` or `?`.
    pub fn name(self) -> Option<&'a str> {
        let text = self.kind().has_name().then(|| self.text())?;
        let text = text.strip_suffix([':', '?']).unwrap_or(text);
        Some(&text[usize::from(self.kind() == Kind::SelectorNumber)..])
    }

    /// The same as [`Node::name`], once the tree has joined a project.
    #[inline]
    pub fn symbol(self) -> Option<Symbol> {
        if self.kind().has_name() {
            self.tree.symbols.get(self.raw.data() as usize).copied()
        } else {
            None
        }
    }

    /// The symbol of a plain word.
    #[inline]
    pub fn word(self) -> Option<Symbol> {
        if self.kind() == Kind::Name {
            self.symbol()
        } else {
            None
        }
    }

    /// The word that a list starts with.
    #[inline(always)]
    pub fn head(self) -> Option<Symbol> {
        if self.kind() == Kind::List {
            self.children().peek()?.word()
        } else {
            None
        }
    }

    /// The text of that word, or an empty one. The tree need not have joined a project.
    pub fn head_text(self) -> &'a str {
        match self.children().peek() {
            Some(head) if self.kind() == Kind::List && head.kind() == Kind::Name => head.text(),
            _ => "",
        }
    }

    #[inline]
    pub fn number(self) -> Option<u16> {
        (self.kind() == Kind::Number).then_some(self.raw.data() as u16)
    }

    /// The text between a string's delimiters, with its escapes as written.
    pub fn string_body(self) -> Option<&'a str> {
        let text = self.text();
        let closer = match self.kind() {
            Kind::BraceString => '}',
            Kind::QuotedString => '"',
            _ => return None,
        };
        Some(text[1..].strip_suffix(closer).unwrap_or(&text[1..]))
    }

    #[inline]
    pub fn children(self) -> Children<'a> {
        Children {
            tree: self.tree,
            nodes: &self.tree.nodes[self.index() as usize + 1..][..self.descendant_count()],
        }
    }

    /// A list's children after the first.
    #[inline]
    pub fn tail(self) -> Children<'a> {
        let mut children = self.children();
        children.next();
        children
    }

    /// The node and all below it, in the order of the text.
    pub fn descendants(self) -> impl Iterator<Item = Node<'a>> {
        let tree = self.tree;
        tree.nodes[self.index() as usize..][..=self.descendant_count()]
            .iter()
            .map(move |raw| Node { tree, raw })
    }

    #[inline]
    fn descendant_count(self) -> usize {
        if self.kind().has_children() {
            self.raw.data() as usize
        } else {
            0
        }
    }
}

/// A run of sibling nodes.
#[derive(Clone)]
pub struct Children<'a> {
    tree: &'a Tree,
    /// With their descendants.
    nodes: &'a [RawNode],
}

impl<'a> Children<'a> {
    pub fn tree(&self) -> &'a Tree {
        self.tree
    }

    #[inline]
    pub fn peek(&self) -> Option<Node<'a>> {
        let tree = self.tree;
        self.nodes.first().map(|raw| Node { tree, raw })
    }

    #[inline]
    pub fn next_if(&mut self, wanted: impl FnOnce(Node<'a>) -> bool) -> Option<Node<'a>> {
        if wanted(self.peek()?) {
            self.next()
        } else {
            None
        }
    }

    /// At least as many as there are siblings left. Unlike counting them, it takes no time.
    #[inline]
    pub fn most(&self) -> usize {
        self.nodes.len()
    }

    /// Takes the siblings before the first that `stop` accepts.
    pub fn take_until(&mut self, stop: impl Fn(Node<'a>) -> bool) -> Children<'a> {
        let nodes = self.nodes;
        while self.next_if(|node| !stop(node)).is_some() {}
        Children {
            tree: self.tree,
            nodes: &nodes[..nodes.len() - self.nodes.len()],
        }
    }
}

impl<'a> Iterator for Children<'a> {
    type Item = Node<'a>;

    #[inline]
    fn next(&mut self) -> Option<Node<'a>> {
        let node = self.peek()?;
        self.nodes = &self.nodes[1 + node.descendant_count()..];
        Some(node)
    }
}
