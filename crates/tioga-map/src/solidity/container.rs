//! Finds one code object, and the sources that it refers to, in the files that solc and its tools write.

use std::borrow::Cow;
use std::collections::HashMap;

use crate::error::check_limit;
use crate::json::{Json, Object};
use crate::{Error, ErrorKind, ReadOptions, Result, limits};

/// The parts of a container that make one map.
pub(super) struct Parts<'a> {
    pub contract: Option<String>,
    pub object: Json<'a>,
    pub source_map: Json<'a>,
    pub files: Vec<File<'a>>,
    /// solc's standard JSON input, if the container holds it.
    pub input: Option<Object<'a>>,
}

pub(super) struct File<'a> {
    pub index: u32,
    pub name: Cow<'a, str>,
    pub tree: Option<Json<'a>>,
    /// The text of a generated source.
    pub contents: Option<Json<'a>>,
}

pub(super) fn find<'a>(root: &Object<'a>, options: &ReadOptions<'_>) -> Result<Parts<'a>> {
    if let Some(output) = root.object("output")? {
        return Ok(Parts {
            input: root.object("input")?,
            ..standard(&output, options)?
        });
    }
    if root
        .get("bytecode")
        .or(root.get("deployedBytecode"))
        .is_some()
    {
        return artifact(root, options);
    }
    let contracts = root.object("contracts")?;
    let first = contracts
        .as_ref()
        .and_then(|contracts| contracts.members.first());
    let first = first
        .map(|(_, contract)| contract.object("a contract"))
        .transpose()?;
    let has_code = first.is_some_and(|first| {
        ["bin", "bin-runtime", "srcmap", "srcmap-runtime"]
            .iter()
            .any(|key| first.string(key).is_ok_and(|text| text.is_some()))
    });
    if has_code || root.get("sourceList").is_some() {
        combined(root, options)
    } else {
        standard(root, options)
    }
}

fn standard<'a>(output: &Object<'a>, options: &ReadOptions<'_>) -> Result<Parts<'a>> {
    let (mut contracts, mut name_bytes) = (Vec::new(), 0);
    for (file, named) in output
        .object("contracts")?
        .map(|files| files.members)
        .unwrap_or_default()
    {
        let named = named.object("a file's contracts")?.members;
        // Each name repeats its file's.
        name_bytes += (file.len() + size_of::<(String, Json<'_>)>()) * named.len();
        check_limit(
            name_bytes,
            limits::FILE_BYTES,
            "bytes in the names of contracts",
        )?;
        contracts.extend(
            named
                .into_iter()
                .map(|(name, contract)| (format!("{file}:{name}"), contract)),
        );
    }
    let (name, contract) = choose(contracts, options)?;
    let evm = contract
        .object("evm")?
        .ok_or_else(|| lacks(&contract, "evm", OUTPUT_SELECTION))?;
    let mut parts = code_object(&evm, options)?;
    parts.contract = Some(name);
    for (name, source) in output
        .object("sources")?
        .map(|sources| sources.members)
        .unwrap_or_default()
    {
        let source = source.object("a source")?;
        let tree = source.get("ast").or(source.get("legacyAST"));
        parts.files.extend(source.index("id")?.map(|index| File {
            index,
            name,
            tree,
            contents: None,
        }));
    }
    Ok(parts)
}

const OUTPUT_SELECTION: &str =
    "ask solc for `evm.bytecode` and `evm.deployedBytecode` in `outputSelection`";

/// Reads `bytecode` or `deployedBytecode`, which has its own generated sources.
fn code_object<'a>(parent: &Object<'a>, options: &ReadOptions<'_>) -> Result<Parts<'a>> {
    let key = if options.creation {
        "bytecode"
    } else {
        "deployedBytecode"
    };
    let code = parent
        .get(key)
        .ok_or_else(|| lacks(parent, key, OUTPUT_SELECTION))?;
    if code.raw_string("").is_ok() {
        return Err(code.error("this artifact has code but no source map: use the file in Hardhat's `artifacts/build-info`"));
    }
    let code = code.object(&format!("`{key}`"))?;
    let member = |key| {
        code.get(key)
            .ok_or_else(|| lacks(&code, key, OUTPUT_SELECTION))
    };
    let files = code.list("generatedSources", generated_source)?;
    Ok(Parts {
        contract: None,
        object: member("object")?,
        source_map: member("sourceMap")?,
        files,
        input: None,
    })
}

pub(super) fn generated_source(source: Json<'_>) -> Result<File<'_>> {
    let source = source.object("a generated source")?;
    Ok(File {
        index: source.require("id")?.index("`id`")?,
        name: source.require("name")?.string("`name`")?,
        tree: source.get("ast"),
        contents: Some(source.require("contents")?),
    })
}

pub(super) fn source_list<'a>(root: &Object<'a>) -> Result<Vec<File<'a>>> {
    let names = root.list("sourceList", |name| {
        name.non_null()
            .map(|name| name.string("a source"))
            .transpose()
    })?;
    Ok((0..)
        .zip(names)
        .filter_map(|(index, name)| {
            Some(File {
                index,
                name: name?,
                tree: None,
                contents: None,
            })
        })
        .collect())
}

fn combined<'a>(root: &Object<'a>, options: &ReadOptions<'_>) -> Result<Parts<'a>> {
    let contracts = root
        .object("contracts")?
        .map(|contracts| contracts.members)
        .unwrap_or_default();
    let (name, contract) = choose(
        contracts
            .into_iter()
            .map(|(name, json)| (name.into_owned(), json))
            .collect(),
        options,
    )?;
    let key = |stem: &str| format!("{stem}{}", if options.creation { "" } else { "-runtime" });
    let member = |stem| {
        contract
            .get(&key(stem))
            .ok_or_else(|| lacks(&contract, &key(stem), "add it to solc's `--combined-json`"))
    };
    let mut files = source_list(root)?;
    let trees: HashMap<_, _> = root
        .object("sources")?
        .into_iter()
        .flat_map(|sources| sources.members)
        .collect();
    for file in &mut files {
        file.tree = trees
            .get(&file.name)
            .and_then(|source| source.object("").ok()?.get("AST"));
    }
    files.extend(contract.list(&key("generated-sources"), generated_source)?);
    Ok(Parts {
        contract: Some(name),
        object: member("bin")?,
        source_map: member("srcmap")?,
        files,
        input: None,
    })
}

/// Foundry's artifact names one file of its compilation: the contract's own.
fn artifact<'a>(root: &Object<'a>, options: &ReadOptions<'_>) -> Result<Parts<'a>> {
    let mut parts = code_object(root, options)?;
    let member = |object: &Object<'a>, key| object.object(key).ok().flatten();
    let targets = member(root, "metadata")
        .and_then(|metadata| member(&member(&metadata, "settings")?, "compilationTarget"));
    let target = targets.and_then(|targets| targets.members.into_iter().next());
    if let Some((file, name)) = &target {
        parts.contract = Some(
            choose(
                vec![(
                    format!("{file}:{}", name.string("a contract's name")?),
                    root.json,
                )],
                options,
            )?
            .0,
        );
    }
    let tree = root.object("ast")?;
    let name = tree
        .as_ref()
        .map(|tree| tree.string("absolutePath"))
        .transpose()?
        .flatten()
        .or(target.map(|(file, _)| file));
    if let Some((index, name)) = root.index("id")?.zip(name) {
        parts.files.push(File {
            index,
            name,
            tree: tree.map(|tree| tree.json),
            contents: None,
        });
    }
    Ok(parts)
}

fn lacks(object: &Object<'_>, key: &str, way_out: &str) -> Error {
    object
        .json
        .error(format!("this contract has no `{key}`: {way_out}"))
}

/// The contract that `options` names as `file:Name` or `Name`, or else the only one.
fn choose<'a>(
    contracts: Vec<(String, Json<'a>)>,
    options: &ReadOptions<'_>,
) -> Result<(String, Object<'a>)> {
    let fits = |name: &str| {
        options
            .contract
            .is_none_or(|wanted| name == wanted || name.rsplit(':').next() == Some(wanted))
    };
    let fitting: Vec<_> = contracts.iter().filter(|(name, _)| fits(name)).collect();
    let (problem, listed) = match (&fitting[..], options.contract) {
        ([(name, contract)], _) => return Ok((name.clone(), contract.object("a contract")?)),
        _ if contracts.is_empty() => {
            return Err(Error::invalid(
                "there are no contracts: if the compilation failed, `errors` says why",
            ));
        }
        ([], Some(wanted)) => (
            format!("there is no contract `{wanted}`, only these"),
            contracts.iter().collect(),
        ),
        _ => (
            format!("there are {} contracts to choose from", fitting.len()),
            fitting,
        ),
    };
    let names: String = listed
        .iter()
        .map(|(name, _)| format!("\n  {}", name.replace('\n', "\\n")))
        .collect();
    Err(Error::new(
        ErrorKind::Contract,
        format!("{problem}:{names}"),
    ))
}
