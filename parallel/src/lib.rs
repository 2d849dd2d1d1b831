//! x
mod adder;
mod lattice;
pub mod limits;
#[derive(Debug)]
pub enum Refusal {
    AdderBudget,
}
pub fn dbg(system: &numsys_spec::System) {
    let d: Vec<_> = system.digits.iter().map(|d| d.value.clone()).collect();
    let span = lattice::Span::of_system(&system.field, &system.base.value, &d);
    match adder::derive(system, &span) {
        Ok(a) => {
            println!(
                "inner {} window {} mem {} ant {} entries {} times {} sub {}",
                a.inner.len(),
                a.window,
                a.add.memory,
                a.add.anticipation,
                a.add.entries(),
                a.times.entries(),
                a.subtract.entries()
            );
            println!(
                "   {}",
                a.add
                    .cells
                    .iter()
                    .map(|c| format!("{:?}{}/{}", c.role, c.symbols, c.table.len()))
                    .collect::<Vec<_>>()
                    .join(" ")
            );
        }
        Err(e) => println!("{e:?}"),
    }
}
