numsys::numsys!();
numsys::numsys!(42);
numsys::numsys!("no/such/file.nsys");
numsys::numsys!("a.nsys", quickly);
numsys::numsys!(concat!("a", ".nsys"));

fn main() {}
