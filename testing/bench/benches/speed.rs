//! Time per digit for every contender, as Markdown on standard output and as an SVG plot.

use std::path::Path;
use std::process::ExitCode;

use numsys_bench::{Contender, Options, plot, run, speed_tables, time};

fn main() -> ExitCode {
    run(speed)
}

fn speed(options: &Options) -> Result<(), String> {
    let mut timings = time(options)?;
    print!("{}", speed_tables(&timings));
    // The plot has a panel for each system and operation that the textbook loop ran in.
    let textbook = timings
        .keys()
        .filter(|case| case.contender == Contender::Textbook);
    let panels: Vec<_> = textbook.map(|case| (case.system, case.operation)).collect();
    timings.retain(|case, _| panels.contains(&(case.system, case.operation)));
    if timings.is_empty() && options.plot.is_none() {
        return Ok(());
    }
    let default = Path::new(env!("CARGO_TARGET_TMPDIR")).join("speed.svg");
    let path = options.plot.as_ref().unwrap_or(&default);
    let failure = |error: &dyn std::error::Error| format!("{}: {error}", path.display());
    let svg = plot(&timings).map_err(|error| failure(&*error))?;
    std::fs::write(path, svg).map_err(|error| failure(&error))?;
    eprintln!("the plot is in {}", path.display());
    Ok(())
}
