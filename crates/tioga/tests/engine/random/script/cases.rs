//! Adds cases to a script, each with the line that it must print.

use std::rc::Rc;

use super::super::arithmetic::digest;
use super::super::evaluate::evaluate;
use super::super::print::spaced;
use super::super::tree::*;
use super::super::values::RANKS;
use super::super::{Case, constants};
use super::Script;

impl Script<'_> {
    /// Adds a random case, as a procedure or as a method.
    pub fn add_random_case(&mut self, depth: usize) {
        loop {
            let owner = self.world.rng.bool().then_some(self.class + 1);
            let case = self.write(
                format!("case{}", self.checks.len()),
                owner,
                false,
                RANKS,
                depth,
            );
            let rng = &mut self.world.rng;
            let arguments = (0..case.parameters + rng.usize(..4)).map(|_| constants::number(rng));
            let arguments = arguments.map(Argument::Value).collect();
            let Some(owner) = owner else {
                if self.check(
                    &case,
                    Expr::Call(Callee::Procedure(case.clone()), arguments),
                ) {
                    return self.declarations.push(case.source("procedure"));
                }
                continue;
            };
            let target = Target::Fixed(owner, self.world.objects[owner].name.clone());
            let (name, written) = (case.name.clone(), case.name.clone());
            self.world.objects[owner].methods.push(case.clone());
            if self.check(
                &case,
                Expr::Send(
                    target,
                    vec![Message::Method {
                        name,
                        written,
                        arguments,
                    }],
                ),
            ) {
                return;
            }
            self.world.objects[owner].methods.pop();
        }
    }

    /// Adds a procedure of one parameter, and two cases that call it with 0 and with 1.
    pub fn add_two_way_case(&mut self, body: Block) {
        let case = Rc::new(Function {
            body,
            ..self.head(format!("case{}", self.checks.len()), None, 1)
        });
        for flag in 0..2 {
            let arguments = vec![Argument::Value(Expr::number(flag))];
            assert!(self.check(
                &case,
                Expr::Call(Callee::Procedure(case.clone()), arguments)
            ));
        }
        self.declarations.push(case.source("procedure"));
    }

    /// Records what the call must yield and leave behind, unless the evaluator gives up on it.
    fn check(&mut self, case: &Function, call: Expr) -> bool {
        let (world, script) = (&mut *self.world, self.names.script);
        let mut state = world.state.clone();
        let Some(value) = evaluate(&call, script, &world.objects, &mut state) else {
            return false;
        };
        let script_digest = |script: usize, class: usize| {
            let properties =
                (1..3).flat_map(|n| slot::SCALARS.map(|at| state.properties[class + n][at]));
            let locals = state.locals[script][..slot::COUNTER].iter().copied();
            digest(&locals.chain(properties).collect::<Vec<_>>())
        };
        let globals = digest(&state.globals[..slot::COUNTER]);
        let line = [
            value,
            state.trace,
            globals,
            script_digest(script, self.class),
            script_digest(1, 0),
        ];
        let keyword = if case.owner.is_some() {
            "method"
        } else {
            "procedure"
        };
        world.cases.push(Case {
            expected: spaced(line.map(|value| value as i16))[1..].into(),
            source: format!("; script {script}: {call}\n{}", case.source(keyword)),
        });
        world.state = state;
        self.checks
            .push(format!("(Report {call} (State{script}) (State1))"));
        true
    }
}
