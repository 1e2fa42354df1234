//! Whole projects build unchanged.

use std::path::Path;

use crate::audit::audit_maps;
use crate::support::{Scratch, corpus, files_under, report, template, tioga};

const DECOMPILED: [&str; 12] = [
    "sq5-dos-1.04",
    "kq6-cd-dos-1.000.00G",
    "qfg3-dos-1.1",
    "qfg1vga-dos-2.000",
    "fpfp-cd-dos-1.0",
    "brain2-dos-1.100",
    "eco1-cd-dos-1.1",
    "sq4-cd-dos-1.0",
    "slater-dos-1.000",
    "goosevga-dos-2.000",
    "cnick-kq-dos",
    "cnick-sq-dos",
];

/// Builds a project, and gives its scripts, scripts built, warnings and script bytes.
fn figures(project: &Path) -> [usize; 4] {
    let (scratch, before) = (Scratch::new(), files_under(project));
    tioga(&[&"build", &project, &"--out", &scratch.path("out")]).ok();
    let diagnostics = tioga(&[&"check", &project, &"--json"]).ok().json_lines();
    assert!(
        files_under(project) == before,
        "the build changed {}",
        project.display()
    );

    let sources = before
        .keys()
        .filter(|name| name.to_lowercase().ends_with(".sc"))
        .count();
    let mut built = files_under(&scratch.path("out/patch"));
    built.retain(|name, _| name.ends_with(".script"));
    let warnings = diagnostics
        .iter()
        .filter(|line| line["severity"] == "warning")
        .count();
    [
        sources,
        built.len(),
        warnings,
        built.values().map(Vec::len).sum(),
    ]
}

/// Prints the table of docs/compatibility.md.
#[test]
fn every_script_of_fourteen_projects_builds() {
    let Some(decompiled) = corpus("sci-scripts") else {
        return;
    };
    let mut projects = vec![
        ("Template", template().unwrap()),
        ("Redux", corpus(crate::REDUX).unwrap()),
    ];
    projects.extend(DECOMPILED.map(|name| (name, decompiled.join(name))));

    let mut rows: Vec<_> = projects
        .iter()
        .map(|(name, project)| (*name, figures(project)))
        .collect();
    rows.push((
        "All",
        std::array::from_fn(|at| rows.iter().map(|(_, row)| row[at]).sum()),
    ));
    let mut table = "\n| Project | Scripts | Built | Warnings | Script bytes |\n| --- | ---: | ---: | ---: | ---: |\n".to_owned();
    for (name, [sources, built, warnings, bytes]) in &rows {
        table += &format!("| {name} | {sources} | {built} | {warnings} | {bytes} |\n");
    }
    report(&table);
    assert!(
        rows.iter()
            .all(|(_, [sources, built, ..])| sources == built)
    );
}

#[test]
fn every_instruction_and_statement_of_space_quest_5_is_mapped() {
    let Some(project) = corpus("sci-scripts/sq5-dos-1.04") else {
        return;
    };
    let scratch = Scratch::new();
    tioga(&[&"build", &project, &"--out", &scratch.path("out")]).ok();
    let audit = audit_maps(&scratch.path("out"));
    assert_eq!(audit.scripts, 210);
    report(&format!("{audit:?}"));
}
