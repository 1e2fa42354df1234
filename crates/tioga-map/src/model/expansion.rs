use crate::Origin;

/// One use of a macro.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Expansion {
    /// The macro's name.
    pub name: String,
    /// The source that defines the macro.
    pub defined_in: u32,
    /// The call. ExplorerScript records it only on an expansion's first operation.
    pub called_in: Option<Origin>,
    /// The parameters, in order.
    pub arguments: Vec<Argument>,
    /// The expansion that holds the call. It comes earlier in the map's list.
    pub parent: Option<u32>,
    /// The offset of the first output.
    pub first_offset: Option<u32>,
    /// The first offset after the expansion.
    pub return_address: Option<u32>,
}

impl Expansion {
    /// An expansion with only its name and defining source. Set the other fields as needed.
    pub fn new(name: impl Into<String>, defined_in: u32) -> Self {
        Self {
            name: name.into(),
            defined_in,
            called_in: None,
            arguments: Vec::new(),
            parent: None,
            first_offset: None,
            return_address: None,
        }
    }
}

/// A macro's parameter, and what one call passed for it.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Argument {
    /// The parameter's name.
    pub name: String,
    /// The argument as written.
    pub value: String,
    /// Whether `value` is the JSON text of something other than a string, which ExplorerScript allows.
    pub is_json: bool,
}

impl Argument {
    /// The argument `value` for the parameter `name`.
    pub fn new(name: impl Into<String>, value: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            value: value.into(),
            is_json: false,
        }
    }
}
