numsys::numsys!("../../../tmp/misspelt.nsys");

fn main() {}
