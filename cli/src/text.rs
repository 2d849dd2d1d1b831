//! Tables and numbers for a terminal.

/// Rows as lines, each column as wide as its widest entry. A row's last entry widens nothing.
pub fn columns(rows: &[Vec<String>]) -> String {
    let mut widths = Vec::new();
    for row in rows {
        widths.resize(widths.len().max(row.len()), 0);
        for (width, entry) in widths.iter_mut().zip(&row[..row.len().saturating_sub(1)]) {
            *width = entry.chars().count().max(*width);
        }
    }
    let mut text = String::new();
    for row in rows {
        let entries = row.iter().zip(&widths);
        let line: String = entries
            .map(|(entry, &width)| format!("{entry:width$}  "))
            .collect();
        text += line.trim_end();
        text.push('\n');
    }
    text
}
