//! How far the ladder got, for an honest `unknown`.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tried {
    /// Views of so many classes are complete.
    pub views: Option<usize>,
    /// The number of moves, if they could be listed.
    pub moves: Option<usize>,
    pub equation_is_solvable: bool,
    /// The nodes of the largest Karp–Miller graph that was completed.
    pub unfolded: Option<usize>,
    /// There is a run that goes on for ever, but no values were found that make it a lasso.
    pub lacks_lasso: bool,
}
