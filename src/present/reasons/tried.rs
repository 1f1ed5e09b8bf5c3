//! How far the engine for order got, in words.

use std::fmt;

use crate::engines::order::Tried;

impl fmt::Display for Tried {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.views {
            None => {
                return writeln!(
                    f,
                    "The automaton for the order inside ids is too large to analyse."
                );
            }
            Some(..=1) => write!(f, "No invariant about one id at a time rules out a model")?,
            Some(ids) => write!(
                f,
                "No invariant about up to {ids} ids at a time rules out a model"
            )?,
        }
        match self.moves {
            None => write!(f, ", and the automaton has too many moves to count them")?,
            Some(moves) if self.equation_is_solvable => {
                write!(f, ", and nor does counting the automaton's {moves} moves")?
            }
            Some(_) => {}
        }
        if let Some(nodes) = self.unfolded {
            write!(f, ", or unfolding it to {nodes} states")?;
        }
        writeln!(f, ".")?;
        if self.lacks_lasso {
            writeln!(
                f,
                "A model may exist that no lasso can describe, such as one in which an id waits ever longer."
            )?;
        }
        Ok(())
    }
}
