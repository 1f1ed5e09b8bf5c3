use super::{Bdd, Bdds};
use crate::base::budget::{Budget, Stop};

/// The truth table over six variables.
fn table(bdds: &Bdds, f: Bdd) -> u64 {
    let rows = (0..64).filter(|row| bdds.value(f, |level| row >> level & 1 == 1));
    rows.map(|row| 1 << row).sum()
}

#[test]
fn operations_agree_with_truth_tables() -> Result<(), Stop> {
    let mut random = fastrand::Rng::with_seed(1);
    let mut bdds = Bdds::new(&Budget::unlimited());
    let variables: Vec<_> = (0..6).map(|v| bdds.variable(v)).collect::<Result<_, _>>()?;
    let mut pool = variables.clone();
    let mut canonical = std::collections::HashMap::new();
    for _ in 0..3000 {
        let [f, g] = [(); 2].map(|()| pool[random.usize(..pool.len())].negated_if(random.bool()));
        let (tf, tg) = (table(&bdds, f), table(&bdds, g));
        let level = random.u32(..6);
        let ones = table(&bdds, variables[level as usize]);
        let either = (tf & tg & ones) >> (1 << level) | tf & tg & !ones;
        let quantified = bdds.levels([level])?;
        for (result, expected) in [
            (bdds.and(f, g)?, tf & tg),
            (bdds.xor(f, g)?, tf ^ tg),
            (
                bdds.and_exists(f, g, quantified)?,
                either | either << (1 << level),
            ),
        ] {
            assert_eq!(table(&bdds, result), expected);
            assert_eq!(*canonical.entry(expected).or_insert(result), result);
            pool.extend(Some(result).filter(|result| !result.is_constant()));
        }
        let simplified = bdds.simplify(f, g)?;
        assert_eq!(table(&bdds, simplified) & tg, tf & tg);
        let shifted = bdds.shift(f, 3)?;
        assert_eq!(bdds.shift(shifted, -3)?, f);
        let least = bdds.least(f).expect("no constant is in the pool");
        assert!(bdds.value(f, |level| least.contains(&level)));
    }
    Ok(())
}

#[test]
fn an_operation_stops_in_the_middle() {
    let mut bdds = Bdds::new(&Budget::unlimited().with_work_limit(100_000));
    let equal_halves = (0..40).try_fold(Bdd::TRUE, |all, i| {
        let (a, b) = (bdds.variable(i)?, bdds.variable(40 + i)?);
        let differ = bdds.xor(a, b)?;
        bdds.and(all, !differ)
    });
    assert_eq!(equal_halves, Err(Stop::Work));
}
