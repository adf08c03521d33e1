//! Recursion, and calls that go too deep.

use kitcomp_device::{MAX_CALL_DEPTH, Op};

use super::subject::Subject;
use crate::findings::Findings;
use crate::{Code, Location};

#[derive(Clone, Copy, PartialEq)]
enum Visit {
    Pending,
    Running,
    /// The place in the order in which visits ended.
    Done(usize),
}

struct Walk<'a> {
    subject: &'a Subject<'a>,
    calls: &'a [Vec<(usize, Location)>],
    visits: Vec<Visit>,
    /// Callees before their callers.
    finished: Vec<usize>,
}

pub(super) fn check(subject: &Subject, calls: &[Vec<(usize, Location)>], findings: &mut Findings) {
    let mut walk = Walk { subject, calls, visits: vec![Visit::Pending; calls.len()], finished: Vec::new() };
    for listing in 0..calls.len() {
        walk.visit(listing, findings);
    }
    walk.check_depths(findings);
}

impl Walk<'_> {
    /// This recurses at most once for each macro number, and there are under a thousand.
    fn visit(&mut self, caller: usize, findings: &mut Findings) {
        if self.visits[caller] != Visit::Pending {
            return;
        }
        self.visits[caller] = Visit::Running;
        for &(callee, location) in &self.calls[caller] {
            if self.visits[callee] == Visit::Running {
                self.warn_of_recursion(caller, callee, location, findings);
            }
            self.visit(callee, findings);
        }
        self.visits[caller] = Visit::Done(self.finished.len());
        self.finished.push(caller);
    }

    fn warn_of_recursion(&self, caller: usize, callee: usize, location: Location, findings: &mut Findings) {
        let [from, to] = [caller, callee].map(|listing| self.subject.name_of_listing(listing));
        let message = if from == to {
            format!("{from} calls itself")
        } else {
            format!("{from} calls {to}, which leads back here")
        };
        let cycle = self.subject.spelling(Op::Cycle { ping_pong: false });
        let help = format!("such a recursion never ends; to repeat macros, use {cycle}");
        findings.add(Code::Recursion.at(location, message).help(help));
    }

    /// Follows the longest chains, leaving out the calls that close a circle.
    fn check_depths(&self, findings: &mut Findings) {
        let mut deepest: Vec<_> = (0..self.calls.len()).map(|listing| (1, listing)).collect();
        for (order, &caller) in self.finished.iter().enumerate().rev() {
            let (depth, root) = deepest[caller];
            for &(callee, location) in &self.calls[caller] {
                if !matches!(self.visits[callee], Visit::Done(done) if done < order) {
                    continue;
                }
                deepest[callee] = deepest[callee].max((depth + 1, root));
                if depth == MAX_CALL_DEPTH {
                    let root = self.subject.name_of_listing(root);
                    let message = format!(
                        "from {root}, this call is {} levels deep, and a unit allows {MAX_CALL_DEPTH}",
                        depth + 1
                    );
                    findings.add(Code::CallDepth.at(location, message).help("merge some of the macros on the way"));
                }
            }
        }
    }
}
