//! Every operation of the core, with its forms: the most specialised first, and last the one that
//! takes whatever the operation can be given.

/// Hands the table to the macro that is named. It is all that inference, code generation and the
/// evaluator know about operations.
#[macro_export]
macro_rules! core_operations { ($($reader:tt)*) => { $($reader)*! {
    operators {
        ToNum: (Whole) -> Whole = Same, (Coerced) -> Num = Same, (Ref) -> Num throws = Method(to_num);
        Negate: (Whole) -> Whole = Prefix(-), (Coerced) -> Num = Prefix(-), (Operand) -> Num throws = Call(ops::negate);
        Abs: (Whole) -> Whole = Call(i64::abs), (Coerced) -> Num = Call(f64::abs), (Operand) -> Num throws = Call(ops::abs);
        Sqrt: (Coerced) -> Num = Call(f64::sqrt), (Operand) -> Num throws = Call(ops::sqrt);
        Floor: (Whole) -> Whole = Same, (Coerced) -> Num = Call(num::floor), (Operand) -> Num throws = Call(ops::floor);
        Ceil: (Whole) -> Whole = Same, (Coerced) -> Num = Call(num::ceil), (Operand) -> Num throws = Call(ops::ceil);
        Round: (Whole) -> Whole = Same, (Coerced) -> Num = Call(f64::round), (Operand) -> Num throws = Call(ops::round);
        Trunc: (Whole) -> Whole = Same, (Coerced) -> Num = Call(num::trunc), (Operand) -> Num throws = Call(ops::trunc);

        NumAdd: (Whole, Whole) -> Whole = Infix(+), (Coerced, Coerced) -> Num = Infix(+),
            (Operand, Operand) -> Num throws = Call(ops::add);
        NumSub: (Whole, Whole) -> Whole = Infix(-), (Coerced, Coerced) -> Num = Infix(-),
            (Operand, Operand) -> Num throws = Call(ops::sub);
        NumMul: (Whole, Whole) -> Whole = Infix(*), (Coerced, Coerced) -> Num = Infix(*),
            (Operand, Operand) -> Num throws = Call(ops::mul);
        NumDiv: (Coerced, Coerced) -> Num = Infix(/), (Operand, Operand) -> Num throws = Call(ops::div);
        NumRem: (Natural, Natural) -> Whole = Call(num::whole_rem), (Index, Index) -> Num = Call(num::rem),
            (Operand, Operand) -> Num throws = Call(ops::rem);
        NumPow: (Coerced, Coerced) -> Num = Call(num::pow), (Operand, Operand) -> Num throws = Call(ops::pow);
        Divides: (Coerced, Coerced) -> Bool = Call(num::divides),
            (Operand, Operand) -> Bool throws = Call(ops::divides);
        NotDivides: (Coerced, Coerced) -> Num = Call(num::not_divides),
            (Operand, Operand) -> Num throws = Call(ops::not_divides);

        NumEq: (Whole, Whole) -> Bool = Infix(==), (Coerced, Coerced) -> Bool = Infix(==),
            (Operand, Operand) -> Bool throws = Call(ops::eq);
        NumNe: (Whole, Whole) -> Bool = Infix(!=), (Coerced, Coerced) -> Bool = Infix(!=),
            (Operand, Operand) -> Bool throws = Call(ops::ne);
        NumLt: (Whole, Whole) -> Bool = Infix(<), (Coerced, Coerced) -> Bool = Infix(<),
            (Operand, Operand) -> Bool throws = Call(ops::lt);
        NumLe: (Whole, Whole) -> Bool = Infix(<=), (Coerced, Coerced) -> Bool = Infix(<=),
            (Operand, Operand) -> Bool throws = Call(ops::le);
        NumGt: (Whole, Whole) -> Bool = Infix(>), (Coerced, Coerced) -> Bool = Infix(>),
            (Operand, Operand) -> Bool throws = Call(ops::gt);
        NumGe: (Whole, Whole) -> Bool = Infix(>=), (Coerced, Coerced) -> Bool = Infix(>=),
            (Operand, Operand) -> Bool throws = Call(ops::ge);
        NumCompare: (Coerced, Coerced) -> Num = Call(num::compare),
            (Operand, Operand) -> Num throws = Call(ops::compare);

        BitNot: (Whole) -> Whole = Prefix(!), (Coerced) -> Num = Call(num::bit_not),
            (Ref) -> Any throws = Call(ops::bit_not);
        BitAnd: (Integral, Integral) -> Whole = Infix(&), (Coerced, Coerced) -> Num = Call(num::bit_and),
            (Num, Operand) -> Num throws = Call(ops::int_and),
            (Operand, Num) -> Num throws = Call(ops::int_and),
            (Ref, Ref) -> Any throws = Call(ops::bit_and);
        BitOr: (Integral, Integral) -> Whole = Infix(|), (Coerced, Coerced) -> Num = Call(num::bit_or),
            (Num, Operand) -> Num throws = Call(ops::int_or),
            (Operand, Num) -> Num throws = Call(ops::int_or),
            (Ref, Ref) -> Any throws = Call(ops::bit_or);
        BitXor: (Integral, Integral) -> Whole = Infix(^), (Coerced, Coerced) -> Num = Call(num::bit_xor),
            (Num, Operand) -> Num throws = Call(ops::int_xor),
            (Operand, Num) -> Num throws = Call(ops::int_xor),
            (Ref, Ref) -> Any throws = Call(ops::bit_xor);
        ShiftLeft: (Integral, Natural) -> Whole = Call(num::whole_shift_left),
            (Coerced, Coerced) -> Num throws = Call(num::shift_left),
            (Ref, Operand) -> Any throws = Call(ops::shift_left);
        ShiftRight: (Integral, Natural) -> Whole = Call(num::whole_shift_right),
            (Coerced, Coerced) -> Num throws = Call(num::shift_right),
            (Ref, Operand) -> Any throws = Call(ops::shift_right);

        Concat: (OwnStr, Scalar) -> Str = Infix(+),
            (OwnStr, Ref) -> Str throws = Method(concat),
            (ScalarRef, Ref) -> Str throws = Call(ops::concat_text),
            (Ref, ScalarRef) -> Str throws = Call(ops::concat_text),
            (Ref, Ref) -> Any throws = Call(ops::concat);
        Upper: (Str) -> Str = Method(to_upper), (Ref) -> Str throws = Call(ops::upper);
        Lower: (Str) -> Str = Method(to_lower), (Ref) -> Str throws = Call(ops::lower);
        Length: (Str) -> Whole = Method(length), (Ref) -> Num throws = Call(ops::length);
        Count: (Str) -> Whole = Method(length), (Array) -> Whole = Method(length),
            (Dict) -> Whole = Method(length), (Ref) -> Num throws = Call(ops::count);

        StrEq: (StrPlace, Text) -> Bool = Infix(==), (StrPlace, StrPlace) -> Bool = Infix(==),
            (ScalarRef, ScalarRef) -> Bool = Call(ops::scalar_eq), (Ref, Ref) -> Bool throws = Call(ops::str_eq);
        StrNe: (StrPlace, Text) -> Bool = Infix(!=), (StrPlace, StrPlace) -> Bool = Infix(!=),
            (ScalarRef, ScalarRef) -> Bool = Call(ops::scalar_ne), (Ref, Ref) -> Bool throws = Call(ops::str_ne);
        StrLt: (StrPlace, StrPlace) -> Bool = Infix(<), (Ref, Ref) -> Bool throws = Call(ops::str_lt);
        StrLe: (StrPlace, StrPlace) -> Bool = Infix(<=), (Ref, Ref) -> Bool throws = Call(ops::str_le);
        StrGt: (StrPlace, StrPlace) -> Bool = Infix(>), (Ref, Ref) -> Bool throws = Call(ops::str_gt);
        StrGe: (StrPlace, StrPlace) -> Bool = Infix(>=), (Ref, Ref) -> Bool throws = Call(ops::str_ge);
        StrCompare: (Ref, Ref) -> Num throws = Call(ops::str_cmp);
        CaselessEq: (Ref, Ref) -> Bool throws = Call(ops::caseless_eq);
        CaselessNe: (Ref, Ref) -> Bool throws = Call(ops::caseless_ne);
        CaselessLt: (Ref, Ref) -> Bool throws = Call(ops::caseless_lt);
        CaselessLe: (Ref, Ref) -> Bool throws = Call(ops::caseless_le);
        CaselessGt: (Ref, Ref) -> Bool throws = Call(ops::caseless_gt);
        CaselessGe: (Ref, Ref) -> Bool throws = Call(ops::caseless_ge);
        CaselessCompare: (Ref, Ref) -> Num throws = Call(ops::caseless_cmp);

        Match: (Ref, Ref) -> Any throws = Call(ops::matches);
        IsMatch: (Ref, Ref) -> Bool throws = Call(ops::is_match);
        /// A subject, a pattern, and a function that gives the replacement for a match.
        Replace: (Ref, Ref, Ref) -> Str throws = Call(ops::replace);

        Same: (Whole, Whole) -> Bool = Infix(==), (Num, Num) -> Bool = Infix(==),
            (Bool, Bool) -> Bool = Infix(==), (StrPlace, Text) -> Bool = Infix(==),
            (StrPlace, StrPlace) -> Bool = Infix(==), (Ref, Text) -> Bool = Method(is_text),
            (Operand, Operand) -> Bool = Call(ops::same);
        XorValue: (Ref, Ref) -> Any throws = Call(ops::xor_value);
        XnorValue: (Ref, Ref) -> Any throws = Call(ops::xnor_value);
        NandValue: (Ref, Ref) -> Any throws = Call(ops::nand_value);
        NorValue: (Ref, Ref) -> Any throws = Call(ops::nor_value);

        In: (Ref, Ref) -> Bool throws = Call(ops::is_in);
        NotIn: (Ref, Ref) -> Bool throws = Call(ops::not_in);
        Union: (Ref, Ref) -> Any throws = Call(ops::union);
        Intersection: (Ref, Ref) -> Any throws = Call(ops::intersection);
        Difference: (Ref, Ref) -> Any throws = Call(ops::difference);
        Subset: (Ref, Ref) -> Bool throws = Call(ops::subset);
        Superset: (Ref, Ref) -> Bool throws = Call(ops::superset);
        Equivalent: (Ref, Ref) -> Bool throws = Call(ops::equivalent);
        Default: (Ref, Ref) -> Any throws = Call(ops::default);

        TypeOf: (Ref) -> Str = Method(type_name);
        InstanceOf: (Ref, Ref) -> Bool = Call(ops::instance_of);
        Does: (Ref, Ref) -> Bool = Call(ops::does);
        Can: (Ref, Ref) -> Bool throws = Call(ops::can);

        Index: (Str, Index) -> MaybeStr = Method(at_index), (Array, Index) -> Item = Method(item),
            (MaybeArray, Index) -> Item throws = Method(try_item),
            (Ref, Operand) -> Any throws = Method(index);
        Slice: (Str, Index, Count) -> Str = Method(part_at), (Ref, Ref, Ref) -> Any throws = Method(slice);
        Key: (Dict, Key) -> Item = Method(named), (Dict, Str) -> Item = Method(get),
            (Ref, Key) -> Any throws = Method(at_key), (Ref, Str) -> Any throws = Method(key);
        SetKey: (Dict, Key, Item) -> Null = Method(set_named), (Dict, Str, Item) -> Null = Lending(set),
            (Ref, Key, Own) -> Null throws = Method(set_at_key),
            (Ref, Str, Own) -> Null throws = Method(set_key),
            (Ref, Ref, Own) -> Null throws = Method(store);
    }

    support {
        Truth: (Bool) -> Bool = Same, (Num) -> Bool = Call(num::is_true),
            (Str) -> Bool = Method(has_text), (Plain) -> Bool = Method(is_truthy),
            (Ref) -> Bool throws = Method(is_true);
        Not: (Bool) -> Bool = Prefix(!);
        /// Of Booleans, evaluating both.
        Both: (Bool, Bool) -> Bool = Infix(&);
        Differ: (Bool, Bool) -> Bool = Infix(!=);
        IsNull: (Ref) -> Bool = Method(is_null);
        /// Whether a value is a whole Number from zero to a limit.
        IsNatural: (Operand, Num) -> Bool = Call(num::is_natural);
        HasType: (Type, Ref) -> Bool = Method(includes);
        HasMethod: (Ref, Name) -> Bool = Method(can);

        // On a front end's own counters, which cannot overflow.
        IntAdd: (Int, Int) -> Int = Infix(+);
        IntEq: (Int, Int) -> Bool = Infix(==);
        IntLt: (Int, Int) -> Bool = Infix(<);

        /// The text that `say` shows.
        Render: (Str) -> Str = Same, (Num) -> Str = Call(Str::from),
            (Plain) -> Str = Method(render_plain), (Ref) -> Str throws = Method(render);
        /// The same, but a BinaryString stays one, so that its bytes can be written.
        Output: (Ref) -> Any throws = Method(for_output);
        /// Appends a rendered value.
        Interpolate: (OwnStr, Shown) -> Str = Infix(+), (OwnStr, Ref) -> Str throws = Method(interpolate);
        Say: (Str) -> Null = Call(say), (Ref) -> Null = Call(say_value);
        Print: (Str) -> Null = Call(print), (Ref) -> Null = Call(print_value);
        Warn: (Str) -> Null = Call(warn);

        /// The Array of the integers from one Number to another.
        Range: (Num, Num) -> Numbers throws = Call(ArrayRef::range);
        /// One Array followed by another.
        JoinArrays: (Ref, Ref) -> Any = Call(Array::joined);
        ToSet: (Ref) -> Any = Call(Set::from_array);
        ToBag: (Ref) -> Any = Call(Bag::from_array);
        /// A pattern and its flags.
        NewRegexp: (Str, Word) -> Any = Call(Regexp::of);

        /// Whether a source has the part at a position or key, for unpacking.
        HasPart: (Ref, Position, Str) -> Bool throws = Method(has_part);
        Part: (Ref, Position, Str) -> Any throws = Method(unpacked);
        Weaken: (Ref) -> Any = Method(weak);
        /// A reference, from a getter and a setter.
        Reference: (Own, Own) -> Any = Call(Function::reference);
        Predeclare: (StaticWord) -> Any = Call(Function::predeclared);
        Define: (Ref, Own) -> Null = Call(Function::define);
        /// A class, and an Array of traits.
        WithTraits: (Ref, Ref) -> Any throws = Method(with_traits);

        // Each gives its first operand, once it is seen to have a type. The last names it.
        ExpectNum: (Ref, Word) -> Num throws = Method(expect_num);
        ExpectBool: (Ref, Word) -> Bool throws = Method(expect_bool);
        ExpectStr: (Ref, Word) -> Str throws = Lending(expect_str);
        Expect: (Ref, Type, Word) -> Any throws = Lending(expect);
        ExpectOrNull: (Ref, Type, Word) -> Any throws = Lending(expect_or_null);

        // On the arguments of a function with open parameters.
        HasArgument: (Arguments, Position) -> Bool = Method(has);
        Argument: (Arguments, Position) -> Any = Method(get);
        RestArguments: (Arguments, Position) -> Any = Method(rest);

        // These always throw.
        Throw: (Own) -> Never = Call(throw);
        Die: (Operand) -> Never = Call(die);
        FailAssertion: () -> Never = Call(ops::assertion_failed);

        Spawn: (Own) -> Any = Call(task::spawn);
        /// A task that starts when it is first awaited.
        LazyTask: (Own) -> Any = Call(task::lazy);
        Await: (Ref) -> Any throws = Call(task::wait);
        /// Lets other tasks run first, even if the awaited one is ready.
        AwaitInTurn: (Ref) -> Any throws = Call(task::wait_in_turn);

        /// A path or its text, and the definition of the default path language.
        CompilePath: (Ref, Definition) -> Any throws = Call(path::compile);
        /// A compiled path, what it applies to, its operator, the amount, and whether postfix.
        StepPath: (Ref, Ref, Word, Num, Bool) -> Any throws = Call(path::step);

        /// A module, and the capability that it needs.
        CheckImport: (Word, Word) -> Null throws = Call(program::check_import);
        /// A function or class, its description, what gives its outer values, and whether a blob may
        /// fill its fields.
        Describe: (Ref, Str, Own, Bool) -> Null = Call(blueprint::describe);
        /// Ends a worker that has been cancelled.
        CheckStop: () -> Null throws = Call(interrupt::check_stop);
        System: () -> Any = Call(program::system);
        ProgramArguments: () -> Any = Call(program::arguments);
        /// Answers requests with this function, for as long as the server wants.
        Serve: (Ref, Bool) -> Null throws = Call(program::serve);
        /// The position of the script that a batch is to run.
        SelectedScript: () -> Num = Call(program::selected_script);
    }

    // The operands of these name a field, whose method the spelling is.
    fields {
        Field: (Ref, Position) -> Any = Method(get);
        SetField: (Ref, Position, Own) -> Null = Method(set);
    }

    // These edit a place, which comes before their operands.
    edits {
        SetIndex: (Operand, Own) -> Null throws = Method(set_index);
        SetSlice: (Ref, Ref, Ref) -> Null throws = Method(set_slice);
        Append: (Operand) -> Null throws = Method(append);
    }
}}}
