//! What a run was made on.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::{env, fs, path::Path, process::Command};

use serde::{Deserialize, Serialize};

const UNKNOWN: &str = "unknown";

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Machine {
    pub processor: String,
    pub backend: String,
    pub rust_compiler: String,
    pub cpp_compiler: String,
    pub commit: String,
    /// See [`code_hash`].
    pub code_hash: String,
}

impl Machine {
    /// Whether the two ran the same code on the same processor. The commit may differ by a document.
    pub fn runs_the_same_as(&self, other: &Self) -> bool {
        !self.code_hash.is_empty() && *self == Self { commit: self.commit.clone(), ..other.clone() }
    }

    pub fn describe(&self) -> String {
        let Self { processor, backend, rust_compiler, cpp_compiler, commit, .. } = self;
        format!(
            "- Processor: {processor}, with the {backend} backend\n\
             - Rust: {rust_compiler}\n\
             - C++: {cpp_compiler}\n\
             - Commit: {commit}\n"
        )
    }
}

/// The first line that `command` prints, if it succeeds.
pub fn first_line(command: &mut Command) -> Option<String> {
    let output = command.output().ok().filter(|output| output.status.success())?;
    String::from_utf8_lossy(&output.stdout).lines().next().map(|line| line.trim().to_owned())
}

/// With the family and model, since a virtual machine often hides the rest of the name.
pub fn processor() -> String {
    let listing = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let field = |wanted: &str| {
        let mut fields = listing.lines().filter_map(|line| line.split_once(':'));
        fields.find(|(name, _)| name.trim() == wanted).map(|(_, value)| value.trim())
    };
    match (field("model name"), field("cpu family").zip(field("model")), field("CPU part")) {
        (Some(name), Some((family, model)), _) => {
            format!("{name} (family {family}, model {model})")
        }
        (Some(name), ..) => name.to_owned(),
        (.., Some(part)) => format!("{} (part {part})", env::consts::ARCH),
        _ => first_line(Command::new("sysctl").args(["-n", "machdep.cpu.brand_string"]))
            .or_else(|| env::var("PROCESSOR_IDENTIFIER").ok())
            .unwrap_or_else(|| env::consts::ARCH.to_owned()),
    }
}

/// Cargo has just built the benchmark, so the compiler that it names is the one that did.
pub fn rust_compiler() -> String {
    let rustc = env::var_os("RUSTC").unwrap_or_else(|| "rustc".into());
    let version = first_line(Command::new(rustc).arg("--version"));
    let flags = option_env!("RUSTFLAGS").filter(|flags| !flags.trim().is_empty());
    let checks = cfg!(debug_assertions).then_some("and debug assertions, which slow every figure");
    let parts = [Some(version.as_deref().unwrap_or(UNKNOWN)), flags, checks];
    Vec::from_iter(parts.into_iter().flatten()).join(" ")
}

pub fn commit() -> String {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let mut git = Command::new("git");
    git.current_dir(root).args(["describe", "--always", "--exclude=*", "--dirty= with changes"]);
    // A copy of the source inside another repository must not report that one's commit.
    let commit = root.join(".git").exists().then(|| first_line(&mut git)).flatten();
    commit.unwrap_or_else(|| format!("{UNKNOWN}, version {}", env!("CARGO_PKG_VERSION")))
}

/// Of this program and of the files in `folder`. It is empty if one cannot be read.
pub fn code_hash(folder: &str) -> String {
    let hash = || {
        let entries = fs::read_dir(folder)?.map(|entry| entry.map(|it| it.path()));
        let mut files = entries.collect::<std::io::Result<Vec<_>>>()?;
        files.retain(|path| path.is_file());
        files.sort();
        let mut hasher = DefaultHasher::new();
        for file in files.into_iter().chain([env::current_exe()?]) {
            fs::read(file)?.hash(&mut hasher);
        }
        std::io::Result::Ok(format!("{:#018x}", hasher.finish()))
    };
    hash().unwrap_or_default()
}
