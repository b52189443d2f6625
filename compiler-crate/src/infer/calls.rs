//! Which functions a call can reach, and what it passes to them.

use super::cells::Cell;
use super::library::library_function;
use super::solver::Solver;
use super::{Family, Kinds, Member, Site, Ty, World};
use crate::bundled::{self, Function};
use crate::ir::{
    Accessor, Arg, Callee, ClassId, Expr, External, FunctionId, Kind, Literal, Param, Role,
};

pub struct Arguments<'a> {
    pub positional: Vec<Ty>,
    /// Each with its key.
    pub named: Vec<(&'a Expr, Ty)>,
    /// Whether there may be any others. Those have escaped.
    pub has_more: bool,
    /// The first, if it is a String literal.
    pub key: Option<&'a str>,
}

impl Arguments<'_> {
    pub fn positional(positional: Vec<Ty>) -> Self {
        Self { positional, named: Vec::new(), has_more: false, key: None }
    }

    pub fn unknown() -> Self {
        Self { has_more: true, ..Self::positional(Vec::new()) }
    }

    pub fn types(&self) -> impl Iterator<Item = &Ty> {
        self.positional.iter().chain(self.named.iter().map(|(_, ty)| ty))
    }
}

impl World<'_> {
    /// What `name` leads to in the values of `site`. With an `owner`, it is what `super()` reaches
    /// from that class's method.
    pub fn member_of(&self, site: Site, name: &str, owner: Option<ClassId>) -> Option<Member> {
        let (class, is_static) = site.class()?;
        let class = &self.classes[class];
        match owner {
            Some(owner) => class.overridden(owner, name, is_static),
            None => class.member(name, is_static),
        }
    }

    /// The forms of the library's method that `name` leads to in the values of `site`.
    pub fn library_forms(
        &self,
        site: Site,
        name: &str,
    ) -> impl Iterator<Item = &'static Function> + use<> {
        let inherits = |class: ClassId| {
            self.classes[class].is_exception && self.classes[class].member(name, false).is_none()
        };
        let class = match site {
            Site::Instance(class) if inherits(class) => Some((bundled::exception(), false)),
            _ => site.library_class(),
        };
        class.map(|(class, is_static)| class.forms(name, is_static)).into_iter().flatten()
    }

    /// What `super()` reaches whatever the receiver is, which holds in a class with known ancestors.
    pub fn fixed_super(&self, receiver: &Expr, owner: ClassId, name: &str) -> Option<Member> {
        let Kind::Var(receiver) = receiver.kind else { return None };
        let role = self.program[self.program[receiver].owner].role;
        let (Role::Method { is_static, .. }, class) = (role, &self.classes[owner]) else {
            return None;
        };
        class.overridden(owner, name, is_static).filter(|_| !class.is_trait() && !class.is_opaque)
    }

    /// The class whose method has a `super()`.
    pub fn owner_of(&self, owner: &Expr) -> Option<ClassId> {
        if let Kind::Var(variable) = owner.kind { self.usage[variable].class } else { None }
    }
}

impl<'a> Solver<'a> {
    pub fn call(
        &mut self,
        whole: &'a Expr,
        callee: &'a Callee,
        args: &'a [Arg],
        is_used: bool,
    ) -> Ty {
        let subject = match callee {
            Callee::Value(subject) | Callee::Method(subject, _) => self.value(subject),
            Callee::Dynamic(subject, other)
            | Callee::Super { receiver: subject, owner: other, .. } => {
                let subject = self.value(subject);
                self.value(other);
                subject
            }
        };
        let args = self.arguments(args);
        if subject.is_never() {
            return Ty::NEVER;
        }
        // An argument is converted for its parameter even if a later one throws.
        let result = match callee {
            _ if !self.world.specialise => self.call_blindly(&subject, &args),
            Callee::Value(callee) => match library_function(callee) {
                Some(forms) => self.call_library(whole, forms, &Ty::NEVER, &args),
                None => self.call_value(whole, &subject, &args, is_used).only(made_by(callee)),
            },
            Callee::Method(receiver, name) => {
                if subject.may_be(Kinds::NULL)
                    && bundled::built_in_forms("Null", name).next().is_none()
                {
                    self.note_use(whole, receiver, &subject);
                }
                self.send(whole, &subject, name, &args, is_used)
            }
            Callee::Dynamic(..) => self.call_blindly(&subject, &args),
            Callee::Super { receiver, owner, name } => {
                let owner = self.world.owner_of(owner);
                match owner.and_then(|owner| self.world.fixed_super(receiver, owner, name)) {
                    Some(member) => self.call_member(member, &subject, &args, is_used),
                    None => self.send_to_classes(&subject, name, owner, &args, is_used),
                }
            }
        };
        if args.types().any(Ty::is_never) { Ty::NEVER } else { result }
    }

    fn arguments(&mut self, args: &'a [Arg]) -> Arguments<'a> {
        let mut all = Arguments::positional(Vec::with_capacity(args.len()));
        if let [Arg::Positional(first), ..] = args {
            all.key = first.as_text();
        }
        for arg in args {
            match arg {
                Arg::Positional(value) => all.positional.push(self.value(value)),
                Arg::Named(key, value) => {
                    self.value(key);
                    all.named.push((key, self.value(value)));
                }
                Arg::Spread(collection) => {
                    let collection = self.value(collection);
                    let items = self.contents(&collection, Kinds::COLLECTION);
                    self.escape(&items);
                    all.has_more = true;
                }
            }
        }
        all
    }

    /// A call of code that inference cannot see, which may be a constructor.
    pub fn call_blindly(&mut self, subject: &Ty, args: &Arguments) -> Ty {
        args.types().chain([subject]).for_each(|ty| _ = self.escape(ty));
        args.named.iter().for_each(|(key, _)| self.expose(Some(key)));
        if args.has_more {
            self.expose(None);
        }
        Ty::ANY
    }

    pub fn call_value(&mut self, whole: &Expr, callee: &Ty, args: &Arguments, is_used: bool) -> Ty {
        let call = |site: &Site| match *site {
            Site::Function(function) => self.call_function(function, args, is_used),
            Site::Class(class) => self.construct(class, args),
            Site::LibraryClass(class) => self.construct_library(whole, class, args),
            _ => Ty::NEVER,
        };
        let mut result: Ty = callee.sites().iter().map(call).collect();
        if callee.bare_kinds().meets(Kinds::FUNCTION | Kinds::CLASS) {
            result = result.join(&self.call_blindly(&Ty::NEVER, args));
        }
        result
    }

    fn construct(&mut self, class: ClassId, args: &Arguments) -> Ty {
        let fields = &self.world.classes[class].fields;
        let position = |(key, value): &(&Expr, Ty)| match &key.kind {
            Kind::Literal(Literal::Str(name)) => {
                Some((fields.get_index_of(&**name)?, value.clone()))
            }
            _ => None,
        };
        let given: Option<Vec<_>> = args.named.iter().map(position).collect();
        match given.filter(|_| !args.has_more && !self.world.classes[class].is_trait()) {
            Some(given) => self.instantiate(class, &given),
            None => self.call_blindly(&Site::Class(class).into(), args),
        }
    }

    fn call_function(&mut self, function: FunctionId, args: &Arguments, is_used: bool) -> Ty {
        let callee = &self.world.program[function];
        let params = &callee.params;
        if self.is_settled {
            return self.read(Cell::Result(function));
        }
        let fits = params.accept(args.positional.len(), !args.named.is_empty());
        if args.has_more || !fits && (params.is_open || callee.is_lenient) {
            args.types().for_each(|ty| _ = self.escape(ty));
            self.open(function);
        } else if fits {
            for (position, param) in params.positional.iter().enumerate() {
                let absent = if param.has_default { &Ty::NEVER } else { &Ty::NULL };
                self.pass(param, args.positional.get(position).unwrap_or(absent));
            }
            let rest = args.positional.get(params.positional.len()..).unwrap_or_default();
            let named = Vec::from_iter(args.named.iter().map(|(_, ty)| ty.clone()));
            if params.is_open {
                rest.iter().chain(&named).for_each(|ty| _ = self.escape(ty));
            }
            self.collect(function, rest, &named);
            self.enter(function);
        } else {
            return Ty::NEVER;
        }
        self.found.functions[function.0].is_result_used |= is_used;
        self.read(Cell::Result(function))
    }

    /// Gives a parameter the values that pass its annotation.
    pub fn pass(&mut self, param: &Param, ty: &Ty) {
        match &param.check {
            Some(annotation) => {
                let passing = self.passing(ty, annotation);
                self.assign(param.variable, &passing)
            }
            None => self.assign(param.variable, ty),
        }
    }

    /// Gives a function the arguments that it collects, by position and by name.
    pub fn collect(&mut self, function: FunctionId, rest: &[Ty], named: &[Ty]) {
        let params = &self.world.program[function].params;
        let collectors =
            [(params.rest, Family::Array, rest), (params.named, Family::PairList, named)];
        for (variable, family, items) in collectors {
            if let Some(variable) = variable {
                let collected = self.collection(variable, family, items);
                self.assign(variable, &collected);
            }
        }
        params.count.into_iter().for_each(|count| self.assign(count, &Ty::NUM));
    }

    fn send(
        &mut self,
        whole: &'a Expr,
        receiver: &Ty,
        name: &str,
        args: &Arguments,
        is_used: bool,
    ) -> Ty {
        let (receiver, of_library) = self.answerers(receiver, name, args);
        let mut results = vec![of_library];
        let objects = Kinds::OBJECT | Kinds::CLASS;
        for &site in receiver.only(objects).sites() {
            let mut forms = self.world.library_forms(site, name).peekable();
            results.push(match forms.peek() {
                Some(_) => self.call_library(whole, forms, &site.into(), args),
                None => self.send_to_class(site, name, None, args, is_used),
            });
        }
        if receiver.bare_kinds().meets(objects) {
            results.push(self.call_blindly(&Ty::NEVER, args));
        }
        // A call on an unknown object has let all escape already, and may give anything.
        let is_blind = receiver.bare_kinds().meets(Kinds::OBJECT);
        let built_in = receiver.without(objects);
        let built_in = if is_blind { built_in.filter(Kinds::NONE, |_| true) } else { built_in };
        results.push(self.send_to_built_in(whole, &built_in, name, args));
        results.into_iter().collect()
    }

    fn send_to_classes(
        &mut self,
        receiver: &Ty,
        name: &str,
        owner: Option<ClassId>,
        args: &Arguments,
        is_used: bool,
    ) -> Ty {
        let each = |&site: &Site| self.send_to_class(site, name, owner, args, is_used);
        let result: Ty = receiver.sites().iter().map(each).collect();
        match receiver.bare_kinds() {
            Kinds::NONE => result,
            _ => result.join(&self.call_blindly(&Ty::NEVER, args)),
        }
    }

    fn send_to_class(
        &mut self,
        site: Site,
        name: &str,
        owner: Option<ClassId>,
        args: &Arguments,
        is_used: bool,
    ) -> Ty {
        // It may have methods beyond those that the program and the library declare.
        let may_answer = || match site {
            Site::Instance(class) => {
                let class = &self.world.classes[class];
                class.is_exception && bundled::exception().forms(name, false).next().is_some()
                    || class.member("__call__", false).is_some()
            }
            _ => site
                .library_class()
                .is_some_and(|(class, _)| class.has_hook(name) || class.has_hook("__call__")),
        };
        match self.world.member_of(site, name, owner) {
            Some(member) => self.call_member(member, &site.into(), args, is_used),
            None if may_answer() => self.call_blindly(&site.into(), args),
            None => Ty::NEVER,
        }
    }

    pub fn call_member(
        &mut self,
        member: Member,
        receiver: &Ty,
        args: &Arguments,
        is_used: bool,
    ) -> Ty {
        let (accessor, field) = match member {
            Member::Accessor(accessor, class, position) => {
                (accessor, &self.world.classes[class].fields[position])
            }
            Member::Method(method) => {
                if let (Role::Method { receiver: this, .. }, false) =
                    (self.world.program[method].role, self.is_settled)
                {
                    self.assign(this, receiver);
                }
                return self.call_function(method, args, is_used);
            }
        };
        match accessor {
            Accessor::Get => return self.get_slot(field.slot),
            Accessor::Has => return Ty::BOOL,
            Accessor::Clear => self.set_field(field, &Ty::NULL),
            Accessor::Set if args.has_more => self.set_field(field, &Ty::ANY),
            Accessor::Set => {}
        }
        args.positional.iter().take(1).for_each(|value| self.set_field(field, value));
        receiver.clone()
    }
}

/// The sorts of value that a call may give, which are few if it names a built-in class.
fn made_by(callee: &Expr) -> Kinds {
    match callee.kind {
        Kind::External(ref class) if class.is_exception() => Kinds::OBJECT,
        Kind::External(External::Builtin(name)) => {
            let is_named = |it: &&(&str, Kinds)| it.0.eq_ignore_ascii_case(&name.replace('_', ""));
            Kinds::NAMES.iter().find(is_named).map_or(Kinds::ALL, |&(_, kinds)| kinds)
        }
        _ => Kinds::ALL,
    }
}
