//! Which methods a call can reach directly.

use std::collections::BTreeSet;

use indexmap::IndexMap;

use super::calls::Call;
use super::{Known, Specialiser};
use crate::bundled::{self, Calling, Function, Param, Takes};
use crate::infer::{Kinds, Member, Site, Ty};
use crate::ir::{Accessor, Arg, ClassId};
use crate::operations::{Form, Repr, forms};

/// With more methods than this to choose from, a dynamic call is as quick.
const MAX_ARMS: usize = 48;
/// The same, where only the method's name suggests them, and so few of them may be needed.
const MAX_GUESSES: usize = 6;

/// The built-in types that a call can tell apart, the likeliest first, each with its test.
pub const BUILT_IN: [(&str, &[Form]); 7] = [
    ("Array", forms!((Ref) -> Bool = Method(is::<ArrayRef>))),
    ("Dict", forms!((Ref) -> Bool = Method(is::<DictRef>))),
    ("PairList", forms!((Ref) -> Bool = Method(is::<PairListRef>))),
    ("Pair", forms!((Ref) -> Bool = Method(is::<PairRef>))),
    ("String", forms!((Ref) -> Bool = Method(is::<Str>))),
    ("Set", forms!((Ref) -> Bool = Method(is::<SetRef>))),
    ("Bag", forms!((Ref) -> Bool = Method(is::<BagRef>))),
];
/// How many of those are tried for a receiver that could be any collection.
const BUILT_IN_GUESSES: usize = 2;

#[derive(Clone)]
pub struct Plan {
    /// The script's methods, each with the classes that have it.
    pub arms: Vec<(Member, Vec<ClassId>)>,
    /// The library's, each with the sort of receiver that has it. They are tried after those.
    pub natives: Vec<(Kinds, &'static Function)>,
    pub may_be_null: bool,
    /// Whether some receivers are left to a dynamic call.
    pub has_others: bool,
}

impl Plan {
    pub fn sole_member(&self) -> Option<Member> {
        match (&self.arms[..], &self.natives[..], self.has_others) {
            ([(member, _)], [], false) => Some(*member),
            _ => None,
        }
    }
}

impl<'a> Specialiser<'a> {
    /// With an `owner`, this is for `super()`.
    pub(super) fn plan(
        &self,
        receiver: &Known,
        name: &str,
        owner: Option<ClassId>,
        call: Call<'a>,
    ) -> Option<Plan> {
        let ty = Some(&receiver.ty).filter(|_| self.facts.specialise)?;
        let (mut arms, rest) = self.arms(receiver, name, owner, call);
        let may_be_null = ty.may_be(Kinds::NULL);
        let null_answers = may_be_null && bundled::built_in_forms("Null", name).next().is_some();
        if arms.len() == 1
            && rest.without(Kinds::NULL).is_never()
            && (!may_be_null || !null_answers && self.facts.class_of(ty, self.module).is_some())
        {
            return Some(Plan { arms, natives: Vec::new(), may_be_null, has_others: false });
        }
        if ty.is(Kinds::CLASS) || owner.is_some() || !call.is_plain() {
            return None;
        }
        let is_guessed =
            ty.bare_kinds().meets(Kinds::OBJECT) && !matches!(receiver.expr.repr, Repr::Object(_));
        let most = if is_guessed { MAX_GUESSES } else { MAX_ARMS };
        let (is_crowded, mut rest) = (arms.len() > most, rest);
        for (_, classes) in &mut arms {
            let is_kept =
                |class: &ClassId| !is_crowded && self.can_name(self.source[*class].module);
            if !classes.iter().all(is_kept) {
                rest = rest.join(&Ty::of(Kinds::OBJECT));
                classes.retain(is_kept);
            }
        }
        arms.retain(|(_, classes)| !classes.is_empty());
        let natives = self.natives(&rest, name, call);
        let has_others = !natives.iter().fold(rest, |rest, it| rest.without(it.0)).is_never();
        (!arms.is_empty() || !natives.is_empty()).then_some(Plan {
            arms,
            natives,
            may_be_null,
            has_others,
        })
    }

    /// The script's methods that a call can use, and the receivers that have none of them.
    fn arms(
        &self,
        receiver: &Known,
        name: &str,
        owner: Option<ClassId>,
        call: Call<'a>,
    ) -> (Vec<(Member, Vec<ClassId>)>, Ty) {
        let (ty, is_static) = (&receiver.ty, receiver.ty.is(Kinds::CLASS));
        // A host may hold objects of another program, whose classes have the same ids.
        let may_be_foreign = self.source.interface.is_some()
            && ty.bare_kinds().meets(Kinds::OBJECT)
            && !matches!(receiver.expr.repr, Repr::Object(_));
        let usable = |site: Site| {
            let (class, _) = site.class().filter(|it| it.1 == is_static && !may_be_foreign)?;
            let member = self.facts.member_of(site, name, owner)?;
            self.can_use(member, call.args).then_some((member, class))
        };
        let sites =
            BTreeSet::from_iter(self.guesses(receiver, name).chain(ty.sites().iter().copied()));
        let mut arms = IndexMap::<Member, Vec<ClassId>>::new();
        for (member, class) in sites.into_iter().filter_map(usable) {
            arms.entry(member).or_default().push(class);
        }
        (arms.into_iter().collect(), ty.filter(Kinds::ALL, |site| usable(site).is_none()))
    }

    /// The library's methods that the likeliest of `receivers` have.
    fn natives(
        &self,
        receivers: &Ty,
        name: &str,
        call: Call<'a>,
    ) -> Vec<(Kinds, &'static Function)> {
        // The arguments are values by the time that the receiver is tested.
        let takes_values = |form: &&Function| {
            let is_inline =
                |param: &Param| matches!(param.takes, Takes::Callback(Calling::Inline, _));
            !form.signature().params.iter().any(is_inline)
        };
        let built_in = BUILT_IN.into_iter().filter_map(|(ty, _)| {
            let kind = Kinds::named(ty).filter(|&kind| receivers.may_be(kind))?;
            Some((
                kind,
                self.best_of(bundled::built_in_forms(ty, name).filter(takes_values), call)?,
            ))
        });
        let is_guessed = receivers.bare_kinds().and(Kinds::COLLECTION) == Kinds::COLLECTION;
        let mut natives = Vec::from_iter(built_in.take(if is_guessed {
            BUILT_IN_GUESSES
        } else {
            BUILT_IN.len()
        }));

        let objects = receivers.only(Kinds::OBJECT);
        let mut methods = objects
            .sites()
            .iter()
            .map(|&site| self.best_of(self.facts.library_forms(site, name), call));
        if let Some(Some(first)) = methods.next()
            && objects.bare_kinds() == Kinds::NONE
            && methods.all(|method| method == Some(first))
        {
            natives.push((Kinds::OBJECT, first));
        }
        natives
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
