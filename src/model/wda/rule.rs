//! The cases of Theorem 4, by which an item can be traced to its reason.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Rule {
    InfiniteSet,
    OnePosition,
    Neighbours,
    NoPair,
    NoFarPair,
    NoForeignPair,
    NoFarForeignPair,
    NeighbourWitness,
    Witness,
    OtherWitness,
    FarWitness,
    ForeignWitness,
    FarForeignWitness,
    WitnessChoice,
    Order,
}

impl Rule {
    pub fn description(self) -> &'static str {
        match self {
            Self::InfiniteSet => "an infinite set",
            Self::OnePosition => "a condition on one position",
            Self::Neighbours => "a condition on neighbours",
            Self::NoPair => "no such two positions",
            Self::NoFarPair => "no such two far positions",
            Self::NoForeignPair => "no such positions in different classes",
            Self::NoFarForeignPair => "no such far positions in different classes",
            Self::NeighbourWitness => "a neighbour as witness",
            Self::Witness => "a witness, perhaps the position itself",
            Self::OtherWitness => "another position as witness",
            Self::FarWitness => "a far witness",
            Self::ForeignWitness => "a witness in another class",
            Self::FarForeignWitness => "a far witness in another class",
            Self::WitnessChoice => "the choice among witnesses",
            Self::Order => "a condition on what comes earlier or later",
        }
    }
}
