numsys::numsys! {
    system TooFew { base = 2; alphabet = 0..=1; multiply { delay = 3; } }
    system Unknown { base = w - 1; alphabet = -2..2; }
    system Hurried {
        base = 4;
        alphabet = -2..=2;
        divide { delay = 2; }
    }
}

fn main() {}
