//! Integrals of smooth functions.

/// The positive nodes of the ten-point Gauss-Legendre rule on [−1, 1], and their weights.
const RULE: [(f64, f64); 5] = [
    (0.148_874_338_981_631_2, 0.295_524_224_714_752_9),
    (0.433_395_394_129_247_2, 0.269_266_719_309_996_3),
    (0.679_409_568_299_024_4, 0.219_086_362_515_982),
    (0.865_063_366_688_984_5, 0.149_451_349_150_580_6),
    (0.973_906_528_517_171_7, 0.066_671_344_308_688_1),
];

/// (point, weight) for the stretch between `a` and `b`, in either order.
pub fn nodes(a: f64, b: f64) -> impl Iterator<Item = (f64, f64)> {
    let middle = 0.5 * (a + b);
    let half = 0.5 * (b - a).abs();
    RULE.into_iter().flat_map(move |(node, weight)| [-node, node].map(|node| (middle + half * node, half * weight)))
}

#[cfg(test)]
mod tests {
    #[test]
    fn powers_up_to_the_nineteenth_are_exact() {
        for power in 0..20 {
            let integral: f64 = super::nodes(1.0, 0.0).map(|(x, weight)| weight * x.powi(power)).sum();
            assert!((integral * f64::from(power + 1) - 1.0).abs() < 1e-14);
        }
    }
}
