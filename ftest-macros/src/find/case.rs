//! Whether a statement that holds no others is a case.

use super::{Finder, Wanted};
use crate::syntax::{Arguments, Callee, Part, calls_in, literal};
use crate::tokens::trees;
use crate::tree::CaseKind;
use crate::variables::{Footprint, Helper};

impl Finder<'_> {
    pub fn case<'a>(&mut self, statement: &'a Part, footprint: &Footprint) -> Option<CaseKind<'a>> {
        let call = statement.call();
        if let Wanted::Checks(checks) = &self.wanted {
            return match call {
                Some(call) if !call.callee.is_assertion() && checks.includes(statement) => {
                    Some(CaseKind::Call { callee: call.callee, helper: Helper::UNSEEN })
                }
                _ => (footprint.checks > 0).then_some(CaseKind::Check),
            };
        }
        let call = call?;
        if self.options.is_own(&call.callee, "run") {
            let name = call.argument(0).and_then(literal::text_of);
            return Some(CaseKind::Run { name, closure: self.run_closure(statement) });
        }
        if let Some(helper) = self.helper(&call.callee, call.has_input) {
            return Some(CaseKind::Call { callee: call.callee, helper });
        }
        let Arguments::Macro(assertion) = call.arguments else { return None };
        let is_on_helper = matches!(self.wanted, Wanted::CallsAndAssertions)
            && call.callee.is_assertion()
            && calls_in(&trees(assertion.tokens.clone()))
                .iter()
                .any(|(callee, has_input)| self.helper(callee, *has_input).is_some());
        is_on_helper.then_some(CaseKind::Check)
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
