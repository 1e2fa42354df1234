//! Lets cargo build for Windows on Linux, even where rustup cannot add the target.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use crate::process::{cargo, output, require, run};

pub(crate) const TARGET: &str = "x86_64-pc-windows-gnu";
pub(super) const LINKER: &str = "x86_64-w64-mingw32-gcc";

/// Wine maps a program whose sections start on pages of the file, and reads any other whole at each start.
const TEST_FLAGS: [&str; 3] = [
    "-Dwarnings",
    "-Cstrip=symbols",
    "-Clink-arg=-Wl,--file-alignment=4096",
];

/// A package without code, for whose sake cargo builds the standard library.
const EMPTY_PACKAGE: &str = r#"
[package]
name = "empty"
edition = "2024"

[lib]
path = "empty.rs"

[workspace]
"#;

pub(crate) struct Toolchain {
    /// Ours, if the compiler has no standard library for Windows.
    sysroot: Option<PathBuf>,
}

impl Toolchain {
    pub(crate) fn prepare() -> Result<Self> {
        require(LINKER, "install Debian's gcc-mingw-w64-x86-64-win32")?;
        let own = output(rustc().args(["--print", "target-libdir"]))?;
        if Path::new(own.trim()).is_dir() {
            return Ok(Self { sysroot: None });
        }
        let version = output(rustc().arg("--version"))?;
        let version = version.split(' ').nth(1).context("rustc has no version")?;
        let sysroot = super::folder()?.join(format!("sysroot-{version}"));
        if !sysroot.is_dir() {
            build_standard_library(version, &sysroot)?;
        }
        Ok(Self {
            sysroot: Some(sysroot),
        })
    }

    /// A subcommand of cargo, for Windows.
    pub(crate) fn cargo(&self, subcommand: &str) -> Command {
        let mut cargo = cargo(subcommand);
        cargo.args(["--target", TARGET]);
        if let Some(sysroot) = &self.sysroot {
            cargo.env("CARGO_ENCODED_RUSTFLAGS", sysroot_flag(sysroot));
        }
        cargo
    }

    /// The same, with Clippy as the workspace's compiler. A run of its own would check every dependency once more.
    pub(super) fn linting_cargo(&self, subcommand: &str) -> Command {
        let mut flags = Vec::from_iter(self.sysroot.as_deref().map(sysroot_flag));
        flags.extend(TEST_FLAGS.map(String::from));
        let mut cargo = self.cargo(subcommand);
        cargo.env("RUSTC_WORKSPACE_WRAPPER", "clippy-driver");
        cargo.env("CARGO_ENCODED_RUSTFLAGS", flags.join("\x1f"));
        cargo
    }

    pub(super) fn rustc(&self) -> Command {
        let mut rustc = rustc();
        rustc.args(self.sysroot.as_deref().map(sysroot_flag));
        rustc
    }
}

fn rustc() -> Command {
    let mut rustc = Command::new("rustc");
    rustc.args(["--target", TARGET]);
    rustc
}

fn sysroot_flag(sysroot: &Path) -> String {
    format!("--sysroot={}", sysroot.display())
}

/// Only this uses unstable features. Tioga itself is then built as with any standard library.
fn build_standard_library(version: &str, sysroot: &Path) -> Result<()> {
    require(
        "micromamba",
        &format!(
            "run `rustup target add {TARGET}`, or install micromamba, with which the standard \
             library for Windows is built from conda-forge's `rust-src`"
        ),
    )?;
    eprintln!("Building the standard library for {TARGET}, once");
    let scratch = tempfile::tempdir_in(super::folder()?)?;
    let path = |path: &str| scratch.path().join(path);
    run(Command::new("micromamba")
        .args(["create", "--yes", "--quiet", "--channel", "conda-forge"])
        .arg("--prefix")
        .arg(path("source"))
        .arg(format!("rust-src={version}")))?;
    let library = path("source/lib/rustlib/src/rust/library");

    fs::write(path("Cargo.toml"), EMPTY_PACKAGE)?;
    fs::write(path("empty.rs"), "")?;
    run(cargo("build")
        .args(["--release", "-Zbuild-std=std,panic_unwind,test"])
        .args(["--target", TARGET, "--target-dir", "target"])
        .env("RUSTC_BOOTSTRAP", "1")
        .env("__CARGO_TESTS_ONLY_SRC_ROOT", &library)
        // A release build optimises across the standard library too.
        .env("CARGO_ENCODED_RUSTFLAGS", "-Cembed-bitcode=yes")
        .current_dir(scratch.path()))?;

    let libraries = path(&format!("sysroot/lib/rustlib/{TARGET}/lib"));
    fs::create_dir_all(&libraries)?;
    fs::rename(path(&format!("target/{TARGET}/release/deps")), &libraries)?;
    // Cargo does not make these two, which start and end every program.
    for object in ["rsbegin", "rsend"] {
        run(rustc()
            .arg(library.join(format!("rtstartup/{object}.rs")))
            .args(["--emit=obj", "-O", "--out-dir"])
            .arg(&libraries)
            .env("RUSTC_BOOTSTRAP", "1"))?;
    }
    // Last, so that an interrupted build leaves no sysroot.
    Ok(fs::rename(path("sysroot"), sysroot)?)
}
