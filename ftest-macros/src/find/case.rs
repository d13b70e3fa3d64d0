//! Whether a statement that holds no others is a case.

use super::{Finder, Wanted};
use crate::syntax::{Arguments, Callee, Part, calls_in, literal};
use crate::tokens::trees;
use crate::tree::Role;
use crate::variables::{Footprint, Helper};

impl Finder<'_> {
    pub fn case(&self, statement: &Part, footprint: &Footprint) -> Option<Role> {
        let call = statement.call();
        if let Wanted::Checks(checks) = &self.wanted {
            return match call {
                Some(call) if !call.callee.is_assertion() && checks.includes(statement) => {
                    Some(Role::Call { callee: call.callee, helper: Helper::UNSEEN })
                }
                _ => (footprint.checks > 0).then_some(Role::Check),
            };
        }
        let call = call?;
        if self.options.is_own(&call.callee, "run") {
            return Some(Role::Run(call.argument(0).and_then(literal::text_of)));
        }
        if let Some(helper) = self.helper(&call.callee, call.has_input) {
            return Some(Role::Call { callee: call.callee, helper });
        }
        let Arguments::Macro(assertion) = call.arguments else { return None };
        let is_on_helper = matches!(self.wanted, Wanted::CallsAndAssertions)
            && call.callee.is_assertion()
            && calls_in(&trees(assertion.tokens.clone()))
                .iter()
                .any(|(callee, has_input)| self.helper(callee, *has_input).is_some());
        is_on_helper.then_some(Role::Check)
    }

    fn helper(&self, callee: &Callee, has_input: bool) -> Option<Helper> {
        let local = self.variables.helper(callee);
        if self.options.helpers.is_empty() {
            local.filter(|_| has_input)
        } else {
            self.options.names_helper(callee).then(|| local.unwrap_or(Helper::UNSEEN))
        }
    }
}
