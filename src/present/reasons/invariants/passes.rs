//! Finds invariants in the views of one pass from each end, and tests what they are good for.

use super::facts::Fact;
use super::{Invariant, Literal};
use crate::base::bdd::Bdd;
use crate::base::budget::{Budget, Stop};
use crate::model::wda::{Direction, MessageAutomaton, Scope};
use crate::proof::Rejection;
use crate::proof::order::{Inference, Knowledge, replay};
use crate::translate::vass::{Role, System, bit_order};

const MOST_LITERALS: usize = 3;

pub struct Passes {
    system: System,
    views: [Vec<Bdd>; 2],
}

impl Passes {
    pub fn new(automaton: &MessageAutomaton, budget: &Budget) -> Result<Self, Stop> {
        let mut system = System::new(automaton, &bit_order(automaton, budget)?, budget)?;
        let knowledge = Knowledge::new(&system);
        // Two classes meet in a move only if the state holds one of them.
        let classes = 1 + usize::from(system.layout.holds);
        let mut pass = |from| {
            knowledge
                .pass(&mut system, from, classes)?
                .views(&mut system)
        };
        let views = [pass(Direction::Left)?, pass(Direction::Right)?];
        Ok(Self { system, views })
    }

    /// The invariants from which no literal can be dropped, the shortest first.
    pub fn mine(&mut self, facts: &[Fact], budget: &Budget) -> Result<Vec<Invariant>, Stop> {
        let mut literals = Vec::new();
        for holds in [true, false] {
            for (fact, about) in facts.iter().enumerate() {
                let classes: &[_] = match about.scope {
                    Scope::Word => &[None],
                    Scope::Class if self.system.layout.holds => &[Some(0), Some(1)],
                    Scope::Class => &[Some(0)],
                };
                literals.extend(classes.iter().map(|&class| Literal { fact, holds, class }));
            }
        }
        let (mut found, mut possible) = (Vec::<Invariant>::new(), vec![(Vec::new(), 0)]);
        for _ in 0..MOST_LITERALS {
            for (stem, unused) in std::mem::take(&mut possible) {
                for (index, &literal) in literals.iter().enumerate().skip(unused) {
                    budget.spend(20 + found.len())?;
                    let cube = [&stem[..], &[literal]].concat();
                    if found
                        .iter()
                        .any(|known| known.literals.iter().all(|literal| cube.contains(literal)))
                    {
                        continue;
                    }
                    let has = |class| cube.iter().any(|literal| literal.class == Some(class));
                    match has(0) || !has(1) {
                        true if let Some(invariant) = self.invariant(&cube, facts)? => {
                            found.push(invariant)
                        }
                        _ => possible.push((cube, index + 1)),
                    }
                }
            }
        }
        Ok(found)
    }

    /// `None` if both passes see the literals together.
    pub fn invariant(
        &mut self,
        literals: &[Literal],
        facts: &[Fact],
    ) -> Result<Option<Invariant>, Stop> {
        use Role::{Held, Waiting};
        let system = &mut self.system;
        let classes = literals
            .iter()
            .filter_map(|literal| literal.class)
            .max()
            .map_or(0, |last| last + 1);
        let placements: &[&[Role]] = match classes {
            0 => &[&[]],
            1 => &[&[Held], &[Waiting(0)]],
            _ => &[
                &[Held, Waiting(0)],
                &[Waiting(0), Held],
                &[Waiting(0), Waiting(1)],
            ],
        };
        let mut excluded = [Bdd::FALSE; 3];
        for roles in placements {
            if roles.contains(&Held) && !system.layout.holds {
                continue;
            }
            let mut parts = vec![system.present(Role::State)?];
            for &role in *roles {
                parts.push(system.present(role)?);
            }
            for literal in literals {
                let mut bit = system.received[facts[literal.fact].look];
                if let Some(class) = literal.class {
                    bit = system.rename(bit, &[(Role::Received, roles[class])])?;
                }
                parts.push(bit.negated_if(!literal.holds));
            }
            let (size, cube) = (
                roles.iter().filter(|&&role| role != Held).count(),
                system.bdds.all(parts)?,
            );
            excluded[size] = system.bdds.or(excluded[size], cube)?;
        }
        let mut sides = Vec::new();
        for (views, from) in self.views.iter().zip([Direction::Left, Direction::Right]) {
            let mut is_avoided = true;
            for (size, &excluded) in excluded.iter().enumerate() {
                let seen = views.get(size).copied().unwrap_or(Bdd::TRUE);
                is_avoided = is_avoided && system.bdds.implies(seen, !excluded)?;
            }
            sides.extend(is_avoided.then_some(from));
        }
        let may_end = system.rename(system.may_end, &[(Role::Put, Waiting(0))])?;
        let needs_future = sides == [Direction::Right]
            && (classes > 1 || !system.bdds.implies(may_end, !excluded[1])?);
        Ok((!sides.is_empty()).then(|| Invariant {
            literals: literals.to_vec(),
            sides,
            needs_future,
            excluded,
        }))
    }

    fn assuming(&mut self, invariants: &[&Invariant]) -> Result<Knowledge, Stop> {
        let system = &mut self.system;
        // No class waits at either end of the word.
        let mut allowed = vec![Bdd::TRUE, system.present(Role::State)?, Bdd::TRUE];
        for invariant in invariants {
            for (allowed, excluded) in allowed.iter_mut().zip(invariant.excluded) {
                *allowed = system.bdds.and(*allowed, !excluded)?;
            }
        }
        let mut knowledge = Knowledge::new(system);
        knowledge.learn(system, Inference::Inductive(Direction::Left, allowed))?;
        Ok(knowledge)
    }

    /// Whether the states alone rule out a model, once the moves keep these invariants.
    pub fn refute(&mut self, invariants: &[&Invariant]) -> Result<bool, Stop> {
        let mut knowledge = self.assuming(invariants)?;
        knowledge.refine_states(&mut self.system)?;
        knowledge.rules_out_models(&mut self.system)
    }

    /// Whether each position keeps the invariants, if the word is read from this end.
    pub fn is_inductive(
        &mut self,
        from: Direction,
        invariants: &[&Invariant],
    ) -> Result<bool, Stop> {
        let views = self
            .assuming(invariants)?
            .allowed(&mut self.system, self.views[0].len() - 1)?;
        match replay(&mut self.system, &[Inference::Inductive(from, views)]) {
            Err(Rejection::Stopped(stop)) => Err(stop),
            replayed => Ok(replayed.is_ok()),
        }
    }
}
