//! A small partial Boolean function as a sum of products. The search tries all 3ⁿ products.

/// The inputs that agree with `value` on the bits of `mask`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Product {
    pub mask: u32,
    pub value: u32,
}

impl Product {
    fn holds(self, input: u32) -> bool {
        input & self.mask == self.value
    }
}

/// Products of `bits` variables that hold all of `on` and none of `off`, the widest first.
pub(crate) fn cover(bits: usize, on: &[u32], off: &[u32]) -> Vec<Product> {
    let all = (0..1 << bits).flat_map(|mask| (0..=mask).map(move |value| Product { mask, value }));
    let allowed = |p: &Product| p.value & !p.mask == 0 && !off.iter().any(|&input| p.holds(input));
    let allowed: Vec<_> = all.filter(allowed).collect();
    let (mut left, mut chosen) = (on.to_vec(), Vec::new());
    while !left.is_empty() {
        let missed = |p: &Product| left.iter().filter(|&&input| !p.holds(input)).count();
        let best = allowed
            .iter()
            .min_by_key(|p| (missed(p), p.mask.count_ones()));
        let best = *best.expect("an input's own product is allowed");
        left.retain(|&input| !best.holds(input));
        chosen.push(best);
    }
    chosen
}

/// The number of variables in all the products.
pub(crate) fn literals(products: &[Product]) -> u32 {
    products.iter().map(|p| p.mask.count_ones()).sum()
}
