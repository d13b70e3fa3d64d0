//! Whether an expression statement is a case.

use super::bindings::{Bindings, Helper, Returns, says_assert};
use crate::options::Options;
use crate::syntax::call::{Call, calls_in};
use crate::syntax::definition::Callable;
use crate::syntax::{literal, statement};
use crate::token::{Token, peel};
use crate::tree::{Checks, Form, Likelihood, Sighting};

/// What `assert_eq!(f(1), 2)` is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Assertions {
    Cases,
    /// They may be checking what a case did.
    Shared,
}

pub struct Recogniser<'r, 'a> {
    pub options: &'r Options<'a>,
    pub bindings: &'r Bindings<'a>,
    pub assertions: Assertions,
    pub sightings: &'r mut Vec<Sighting<'a>>,
}

impl<'a> Recogniser<'_, 'a> {
    pub fn case(&mut self, code: &'a [Token]) -> Option<Form<'a>> {
        let code = peel(code);
        let call = Call::parse(code).filter(Call::is_chain)?;
        if self.options.is_run(&call.callee) {
            return Some(self.run(call, &code[0]));
        }
        if let Some(helper) = self.helper(&call) {
            if helper.returns == Returns::Bool && call.is_bare() {
                self.sightings.push(Sighting::DroppedBool(&code[0]));
            }
            let checks = if helper.checks == Checks::Nothing && says_assert(code) {
                Checks::Asserts
            } else {
                helper.checks
            };
            self.sightings.push(Sighting::Call { callee: call.callee, at: &code[0], checks });
            return Some(Form::Call);
        }
        if !call.is_assertion() {
            self.note_stranger(call, Likelihood::Statement);
            return None;
        }
        let inner = calls_in(call.arguments.inner());
        if self.assertions == Assertions::Cases
            && inner.iter().any(|inner| self.helper(inner).is_some())
        {
            return Some(Form::Call);
        }
        if let Some(tested) = inner
            .into_iter()
            .find(|inner| !inner.is_macro() && inner.has_input() && !is_constructor(inner))
        {
            self.note_stranger(tested, Likelihood::InAssertion);
        }
        self.note_stranger(call, Likelihood::AssertionMacro);
        None
    }

    fn helper(&self, call: &Call) -> Option<Helper> {
        let local = self.bindings.get(&call.callee).and_then(|binding| binding.helper);
        if self.options.helpers.is_empty() {
            local.filter(|_| call.has_input())
        } else {
            self.options.names_helper(&call.callee).then(|| local.unwrap_or(Helper::UNSEEN))
        }
    }

    fn run(&mut self, call: Call<'a>, at: &'a Token) -> Form<'a> {
        let arguments = statement::elements(call.arguments.inner());
        let closure = arguments.get(1).and_then(|closure| Callable::closure(closure.code));
        if call.is_bare() && closure.is_some_and(|closure| closure.returns_bool()) {
            self.sightings.push(Sighting::DroppedBool(at));
        }
        self.sightings.push(Sighting::Assertion(Some(call.callee)));
        Form::Run(match arguments.first().map(|name| peel(name.code)) {
            Some([name]) => literal::text(name),
            _ => None,
        })
    }

    fn note_stranger(&mut self, call: Call, likelihood: Likelihood) {
        if !call.callee.contains("print") && !is_constructor(&call) && call.callee != "drop" {
            self.sightings.push(Sighting::Stranger { callee: call.callee, likelihood });
        }
    }
}

fn is_constructor(call: &Call) -> bool {
    call.callee.rsplit("::").next().is_some_and(|name| name.starts_with(char::is_uppercase))
}
