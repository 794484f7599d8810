//! Every kernel under criterion. A plain `cargo bench` reaches the same benchmarks with a filter.

mod common;

fn main() -> anyhow::Result<()> {
    common::by_name::run()
}
