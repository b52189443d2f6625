//! Which methods a call can reach directly.

use indexmap::IndexMap;

use super::calls::Call;
use super::{Known, Specialiser};
use crate::bundled;
use crate::infer::{Kinds, Member, Site};
use crate::ir::{Accessor, Arg, ClassId};
use crate::operations::Repr;

/// With more methods than this to choose from, a dynamic call is as quick.
const MAX_ARMS: usize = 48;
/// The same, where only the method's name suggests them, and so few of them may be needed.
const MAX_GUESSES: usize = 6;

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Plan {
    /// Each with the classes that have it.
    pub arms: Vec<(Member, Vec<ClassId>)>,
    pub may_be_null: bool,
    /// Whether some receivers are left to a dynamic call.
    pub has_others: bool,
}

impl Plan {
    pub fn sole_member(&self) -> Option<Member> {
        if let ([(member, _)], false) = (&self.arms[..], self.has_others) {
            Some(*member)
        } else {
            None
        }
    }
}

impl Specialiser<'_> {
    /// With an `owner`, this is for `super()`.
    pub(super) fn plan(
        &self,
        receiver: &Known,
        name: &str,
        owner: Option<ClassId>,
        call: Call,
    ) -> Option<Plan> {
        let (ty, bare) = (&receiver.ty, receiver.ty.bare_kinds());
        // A host may hold objects of another program, whose classes have the same ids.
        let is_declared = matches!(receiver.expr.repr, Repr::Object(_));
        let may_be_foreign = self.source.interface.is_some() && !is_declared;
        if !self.facts.specialise || may_be_foreign && bare.meets(Kinds::OBJECT) {
            return None;
        }
        let (is_static, may_be_null) = (ty.is(Kinds::CLASS), bare.meets(Kinds::NULL));
        let mut has_others = bare.without(Kinds::NULL) != Kinds::NONE
            || may_be_null && bundled::built_in_forms("Null", name).next().is_some();
        let (mut arms, mut has_unnamed) = (IndexMap::<Member, Vec<ClassId>>::new(), false);
        let mut sites =
            Vec::from_iter(self.guesses(receiver, name).chain(ty.sites().iter().copied()));
        sites.sort();
        sites.dedup();
        for site in sites {
            let member = self.facts.member_of(site, name, owner);
            match site.class().filter(|it| it.1 == is_static).zip(member) {
                Some(((class, _), member)) if self.can_use(member, call.args) => {
                    has_unnamed |= !self.can_name(self.source[class].module);
                    arms.entry(member).or_default().push(class);
                }
                _ => has_others = true,
            }
        }
        let mut plan = Plan { arms: arms.into_iter().collect(), may_be_null, has_others };
        if plan.sole_member().is_some()
            && (!may_be_null || self.facts.class_of(ty, self.module).is_some())
        {
            return Some(plan);
        }
        for (_, classes) in &mut plan.arms {
            classes.retain(|&class| self.can_name(self.source[class].module));
        }
        plan.arms.retain(|(_, classes)| !classes.is_empty());
        plan.has_others |= may_be_null || has_unnamed;
        let most = if bare.meets(Kinds::OBJECT) && !is_declared { MAX_GUESSES } else { MAX_ARMS };
        let can_match = !is_static && owner.is_none() && call.is_plain();
        (can_match && (1..=most).contains(&plan.arms.len())).then_some(plan)
    }

    /// The instances that an object of unknown origin is likely to be, as they have the method.
    fn guesses(&self, receiver: &Known, name: &str) -> impl Iterator<Item = Site> {
        let (facts, repr) = (self.facts, receiver.expr.repr);
        let is_unknown = receiver.ty.bare_kinds().meets(Kinds::OBJECT);
        let classes = if is_unknown { facts.classes.with_method(name) } else { &[] };
        let can_be = move |&class: &ClassId| match repr {
            Repr::Object(declared) => facts.classes[class].lineage.contains(&declared),
            _ => true,
        };
        let escaped = classes.iter().copied().filter(|&class| facts.has_escaped_instance(class));
        escaped.filter(can_be).map(Site::Instance)
    }

    pub(super) fn can_use(&self, member: Member, args: &[Arg]) -> bool {
        match member {
            Member::Method(method) => {
                self.facts.homes[method].is_empty() && self.can_call(method, args)
            }
            Member::Accessor(accessor, class, position) => {
                let field = self.facts.classes[class].fields[position].declaration;
                let is_read = matches!(accessor, Accessor::Get | Accessor::Has);
                self.can_name(self.source[class].module)
                    && (is_read || field.is_some_and(|field| !field.is_const))
                    && matches!(
                        (accessor == Accessor::Set, args),
                        (true, [Arg::Positional(_)]) | (false, [])
                    )
            }
        }
    }
}
