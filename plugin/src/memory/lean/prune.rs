//! Leaves of a plan what its ends depend on, and moves each restart up to where it is allowed.

use cranelift_entity::{EntitySet, SecondaryMap};

use super::plan::{Code, Definition, End, Part, Plan, Replica, Role, Term};
use crate::view::budget::{Budget, Budgeted};

/// For each part, the first one from there on that does anything. All restarts count as one.
type Destinations = SecondaryMap<Part, Option<Part>>;

impl Plan {
    /// `None` if no path is left that spares a release.
    pub(super) fn pruned(mut self, budget: &Budget) -> Budgeted<Option<Self>> {
        let mut forks = EntitySet::new();
        self.spread_restarts();
        loop {
            budget.spend(self.parts.len() + self.terms.len())?;
            let parts = self.reached(|_| false);
            if parts.iter().all(|&part| self.parts[part].releases == 0) {
                return Ok(None);
            }
            let live = self.live_terms(&parts, &forks);
            match self.destinations(&parts, &live) {
                Ok(destinations) => return Ok(self.swept(&parts, &live, &destinations)),
                Err(part) => match self.parts[part].end {
                    End::Fork { term: Some(_), .. } => drop(forks.insert(part)),
                    _ => {
                        self.parts[part].end = End::Restart;
                        self.spread_restarts();
                    }
                },
            }
        }
    }

    /// A part restarts if no way on rejoins, or if one restarts that is committed.
    fn spread_restarts(&mut self) {
        let mut changed = true;
        while std::mem::take(&mut changed) {
            let hopeful = self.leading_to_rejoins();
            for part in self.parts.keys().rev() {
                let next = || self.parts[part].end.targets().iter().map(|&to| &self.parts[to]);
                let is_stuck = next().any(|it| matches!(it.end, End::Restart) && it.is_committed);
                if next().next().is_some() && (is_stuck || !hopeful.contains(part)) {
                    self.parts[part].is_dead_end = next().all(|it| it.is_dead_end);
                    (self.parts[part].end, changed) = (End::Restart, true);
                }
            }
        }
        for code in self.parts.values_mut().filter(|it| matches!(it.end, End::Restart)) {
            (code.steps, code.parameters, code.releases) = Default::default();
            code.may_spin = false;
        }
    }

    fn leading_to_rejoins(&self) -> EntitySet<Part> {
        let (mut parts, mut changed) = (EntitySet::new(), true);
        while std::mem::take(&mut changed) {
            for (part, Code { end, .. }) in self.parts.iter().rev() {
                let leads = matches!(end, End::Rejoin { .. })
                    || end.targets().iter().any(|&to| parts.contains(to));
                changed |= leads && parts.insert(part);
            }
        }
        parts
    }

    fn live_terms(&self, parts: &[Part], forks: &EntitySet<Part>) -> EntitySet<Term> {
        let is_effect = |&term: &Term| {
            matches!(self.terms[term], Definition::Like(Replica { role: Role::Effect, .. }))
        };
        let (mut next, mut passed) = (Vec::new(), SecondaryMap::<Term, Vec<Term>>::new());
        for &part in parts {
            next.extend(self.parts[part].steps.iter().copied().filter(is_effect));
            match &self.parts[part].end {
                End::Restart => {}
                End::Jump(to, arguments) => {
                    let pairs = self.parts[*to].parameters.iter().zip(arguments);
                    pairs.for_each(|(&parameter, &argument)| passed[parameter].push(argument));
                }
                End::Fork { term, .. } => {
                    next.extend(term.filter(|it| forks.contains(part) || is_effect(it)))
                }
                End::Rejoin { values, .. } => next.extend(values.iter().map(|it| it.1)),
            }
        }
        let mut live = EntitySet::new();
        while let Some(term) = next.pop() {
            match &self.terms[term] {
                _ if !live.insert(term) => {}
                Definition::Parameter(_) => next.extend(&passed[term]),
                definition => next.extend(definition.operands()),
            }
        }
        live
    }

    fn does_anything(&self, part: Part, live: &EntitySet<Term>) -> bool {
        let (code, any) =
            (&self.parts[part], |terms: &[Term]| terms.iter().any(|&it| live.contains(it)));
        code.may_spin
            || any(&code.parameters)
            || any(&code.steps)
            || match &code.end {
                End::Restart => false,
                End::Jump(to, _) => any(&self.parts[*to].parameters),
                End::Fork { term, .. } => any(term.as_slice()),
                End::Rejoin { .. } => true,
            }
    }

    /// Fails with a fork that is not live, but whose sides lead to different places.
    fn destinations(&self, parts: &[Part], live: &EntitySet<Term>) -> Result<Destinations, Part> {
        let restarts = |&part: &Part| matches!(self.parts[part].end, End::Restart);
        let restart = parts.iter().copied().find(restarts);
        let mut destinations = Destinations::new();
        for &part in parts {
            destinations[part] = match restarts(&part) {
                true => restart,
                false => self.does_anything(part, live).then_some(part),
            };
        }
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for &part in parts.iter().rev() {
                let end = &self.parts[part].end;
                let mut next = end.targets().iter().filter_map(|&to| destinations[to]);
                let Some(first) = next.next() else { continue };
                let is_live =
                    matches!(end, End::Fork { term: Some(term), .. } if live.contains(*term));
                if !is_live && next.any(|other| other != first) {
                    return Err(part);
                } else if destinations[part].is_none() {
                    (destinations[part], changed) = (Some(first), true);
                }
            }
        }
        Ok(destinations)
    }

    /// Drops the dead terms. A dead fork becomes a jump, and what its sides released counts as its own.
    fn swept(
        mut self,
        parts: &[Part],
        live: &EntitySet<Term>,
        destinations: &Destinations,
    ) -> Option<Self> {
        let mut spared: SecondaryMap<Part, u32> = SecondaryMap::new();
        for &part in parts.iter().rev() {
            let (code, is_idle) = (&self.parts[part], |to: Part| destinations[to] != Some(to));
            let later = code.end.targets().iter().filter(|&&to| is_idle(to)).map(|&to| spared[to]);
            spared[part] = code.releases + later.max().unwrap_or(0);
        }
        let mut ends = Vec::new();
        for &part in parts {
            ends.push(match &self.parts[part].end {
                End::Jump(to, arguments) => {
                    let passed = self.parts[*to].parameters.iter().zip(arguments);
                    End::Jump(
                        *to,
                        passed.filter(|it| live.contains(*it.0)).map(|it| *it.1).collect(),
                    )
                }
                End::Fork { term, targets, .. } if term.is_none_or(|term| !live.contains(term)) => {
                    let to = destinations[targets[0]]?;
                    self.parts[part].releases = spared[part];
                    End::Jump(to, Vec::new())
                }
                end => end.clone(),
            });
        }
        for (&part, end) in parts.iter().zip(ends) {
            let code = &mut self.parts[part];
            code.end = end;
            code.parameters.retain(|&term| live.contains(term));
            code.steps.retain(|&term| live.contains(term));
        }
        Some(self)
    }
}
