//! Markdown tables on standard output.

pub fn heading(title: &str, columns: impl IntoIterator<Item = String>) {
    let columns: Vec<String> = columns.into_iter().collect();
    println!("\n| {title} | {} |\n|---|{}", columns.join(" | "), "---:|".repeat(columns.len()));
}

pub fn row(name: &str, values: impl IntoIterator<Item = f64>) {
    let digits = |value: f64| {
        usize::from(value < 100.0) + usize::from(value < 1.0) + usize::from(value < 0.1)
    };
    let cells: Vec<String> =
        values.into_iter().map(|value| format!("{value:.0$}", digits(value))).collect();
    println!("| {name} | {} |", cells.join(" | "));
}

pub fn size_heading(title: &str, sizes: &[(usize, usize)]) {
    heading(title, sizes.iter().map(|(jobs, machines)| format!("{jobs}×{machines}")));
}
