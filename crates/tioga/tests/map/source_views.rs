//! `tioga ast` and `tioga expand`.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use crate::macros::{SAVINGS, project};
use crate::support::{Call, Scratch, tioga};
use crate::{items, look_up, map, place};

fn ast(scratch: &Scratch) -> Call {
    tioga(&[&"ast", &"p/src/Main.sc"]).dir(scratch.root())
}

fn expand(scratch: &Scratch, output: &str) -> Call {
    tioga(&[&"expand", &"p/src/Main.sc", &"-o", &output]).dir(scratch.root())
}

/// Every node of the output, by its id.
fn nodes(tree: &Value) -> BTreeMap<u64, &Value> {
    let mut waiting: Vec<&Value> = items(&tree["declarations"]).iter().collect();
    waiting.push(&tree["ast"]);
    let mut nodes = BTreeMap::new();
    while let Some(node) = waiting.pop() {
        assert_eq!(nodes.insert(node["id"].as_u64().unwrap(), node), None);
        waiting.extend(node["nodes"].as_array().into_iter().flatten());
    }
    nodes
}

/// The file that a node's `src` names, and its bytes there.
fn written<'t>(scratch: &Scratch, tree: &'t Value, node: &Value) -> (&'t str, Vec<u8>) {
    let fields = node["src"].as_str().unwrap().split(':');
    let fields: Vec<usize> = fields.map(|field| field.parse().unwrap()).collect();
    let [start, length, file] = fields[..].try_into().unwrap();
    let file = tree["sourceList"][file].as_str().unwrap();
    (file, scratch.bytes(file)[start..][..length].to_vec())
}

#[test]
fn the_tree_has_the_bytes_of_each_name_and_of_its_declaration_however_files_are_saved() {
    for save in SAVINGS {
        let scratch = project(save);
        let outcome = ast(&scratch).ok();
        assert_eq!(outcome.stderr, "");
        let tree = &outcome.json_lines()[0];
        let (nodes, mut declared_in) = (nodes(tree), BTreeMap::new());
        for node in nodes.values() {
            let (_, bytes) = written(&scratch, tree, node);
            if node["nodeType"] != "Name" {
                continue;
            }
            let name = node["name"].as_str().unwrap();
            let byte_order_mark = save("").len();
            assert_eq!(bytes, save(name)[byte_order_mark..], "{node}");
            if let Some(id) = node["referencedDeclaration"].as_u64() {
                let (file, declared) = written(&scratch, tree, nodes[&id]);
                assert_eq!(declared, bytes, "{node}");
                declared_in.insert(name, file);
            }
        }
        assert_eq!(
            ["Note", "low", "t", "Order", "Swap"].map(|name| declared_in[name]),
            ["Main.sc", "Main.sc", "Main.sc", "outer.sch", "inner.sch"]
                .map(|file| format!("p/src/{file}"))
        );
    }
}

#[test]
fn both_ends_of_an_expanded_token_map_to_where_it_was_written() {
    let scratch = project(SAVINGS[0]);
    let outcome = expand(&scratch, "plain.sc").ok();
    assert_eq!(outcome.stdout, "");
    let text = scratch.text("plain.sc");
    assert!(text.contains("(include plain.sh)"), "{text}");
    for gone in ["(macro", ".sch", "Order", "Swap", "Twice"] {
        assert!(!text.contains(gone), "{gone} in:\n{text}");
    }
    let (line, column) = (1..)
        .zip(text.lines())
        .find_map(|(number, line)| Some((number, line.find("(> p q)")? + 1)))
        .unwrap();
    // The start and end of `>`, which is the macro's, and of `p`, which is the caller's.
    let positions = (1..=4).map(|step| format!("{line}:{}", column + step));
    let answers = look_up(scratch.root(), "plain.sc.map", positions);
    assert_eq!(
        json!(answers.iter().map(place).collect::<Vec<_>>()),
        json!([
            ["p/src/outer.sch", 4, 7],
            ["p/src/outer.sch", 4, 8],
            ["p/src/Main.sc", 8, 25],
            ["p/src/Main.sc", 8, 26]
        ])
    );
}

#[test]
fn the_expanded_script_builds_to_the_same_bytes_and_its_maps_compose_to_the_direct_ones() {
    for save in SAVINGS {
        let scratch = project(save);
        scratch.write("q/tioga.toml", "sources = [\"src\"]\n");
        scratch.write("q/src/plain.sh", scratch.bytes("p/src/plain.sh"));
        expand(&scratch, "q/src/Main.sc").ok();
        for project in ["p", "q"] {
            tioga(&[&"build", &scratch.path(project)]).ok();
        }
        for resource in ["0.script", "0.heap"] {
            let bytes = scratch.bytes(&format!("p/build/patch/{resource}"));
            assert_eq!(scratch.bytes(&format!("q/build/patch/{resource}")), bytes);

            // Beside the direct map, the composed one names its sources alike.
            let (direct, composed) = (format!("p/build/debug/{resource}.map"), "p/build/debug/c");
            let maps = format!("q/build/debug/{resource}.map q/src/Main.sc.map");
            map(scratch.root(), &format!("compose {maps} -o {composed}")).ok();
            let [direct, composed] =
                [&direct, composed].map(|file| look_up(scratch.root(), file, 0..bytes.len()));
            assert!(direct.iter().any(Value::is_object));
            for (offset, (mut direct, composed)) in direct.into_iter().zip(composed).enumerate() {
                // The expanded source has no macros to record.
                if let Some(answer) = direct.as_object_mut() {
                    answer.remove("macros");
                    answer["depth"] = json!(0);
                }
                assert_eq!(composed, direct, "{resource} at {offset}");
            }
        }
    }
}

#[test]
fn a_faulty_script_gets_its_diagnostics_and_no_result() {
    let scratch = project(SAVINGS[0]);
    scratch.write("p/src/Main.sc", "(script# 0)\n(procedure (F)");
    for call in [ast(&scratch), expand(&scratch, "plain.sc")] {
        assert_eq!(call.fails().says("Main.sc:2:1").stdout, "");
    }
    scratch.write(
        "p/src/Main.sc",
        "(script# 0)\n(macro (A) (B))\n(macro (B) (A))\n(procedure (F) (A))",
    );
    expand(&scratch, "plain.sc")
        .fails()
        .says("error[cycle]")
        .says("Main.sc:4:16");
    assert!(!scratch.path("plain.sc").exists());
    tioga(&[&"expand", &scratch.path("p/src/Main.sc")]).exits_with(2);
}

#[test]
fn expanding_never_replaces_a_source() {
    let scratch = project(SAVINGS[0]);
    scratch.write("p/src/Other.sc", "(script# 7) (include plain.sh)");
    scratch.write("p/src/plain.sh", "(define PLAIN 1)");
    let other = tioga(&[&"expand", &"p/src/Other.sc", &"-o", &"p/src/plain.sh"]);
    other.dir(scratch.root()).fails().says("would be lost");
    assert_eq!(scratch.text("p/src/plain.sh"), "(define PLAIN 1)");
    for source in ["p/src/Main.sc", "p/src/inner.sch", "p/src/Other.sc"] {
        let before = scratch.bytes(source);
        expand(&scratch, source).fails().says("would be lost");
        assert_eq!(scratch.bytes(source), before);
    }
}
