//! The deletion loop that makes a contradictory set smaller.

/// Deletes ever smaller runs of items, the last first. `core` is sorted, and a core throughout.
///
/// `refute` gives those of its items that are contradictory, in order, or `None` if they aren't.
pub fn shrink<E>(
    core: &mut Vec<usize>,
    mut refute: impl FnMut(&[usize]) -> Result<Option<Vec<usize>>, E>,
) -> Result<(), E> {
    let mut run = core.len();
    loop {
        run = (run.min(core.len()) / 4).max(1);
        let mut end = core.len();
        while end > 0 {
            let start = end.saturating_sub(run);
            let tried_from = core[start];
            if let Some(smaller) = refute(&[&core[..start], &core[end..]].concat())? {
                *core = smaller;
            }
            end = core.partition_point(|&item| item < tried_from);
        }
        if run == 1 {
            return Ok(());
        }
    }
}
