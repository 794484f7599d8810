use anyhow::Result;
use flowblock::solver::{Entry, Parameter, catalogue};
use serde_json::json;

use crate::output::print;

#[derive(clap::Args)]
pub struct AlgorithmsArgs {
    /// Print a JSON list
    #[arg(long)]
    json: bool,
}

pub fn run(args: &AlgorithmsArgs) -> Result<()> {
    if args.json {
        let parameter =
            |it: &Parameter| json!({"name": it.name, "default": it.default, "help": it.help});
        let entry = |it: &Entry| {
            let parameters = Vec::from_iter(it.parameters().iter().map(parameter));
            json!({"name": it.name(), "source": it.source(), "summary": it.summary(), "parameters": parameters})
        };
        return print(
            &(serde_json::to_string(&Vec::from_iter(catalogue().iter().map(entry)))? + "\n"),
        );
    }
    let mut text = String::new();
    for entry in catalogue() {
        text += &format!("{:<14}{} [{}]\n", entry.name(), entry.summary(), entry.source());
        for parameter in entry.parameters() {
            text += &format!(
                "{:<16}{:<19}{}\n",
                "",
                format!("{}={}", parameter.name, parameter.default),
                parameter.help
            );
        }
    }
    print(&text)
}
