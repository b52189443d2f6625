//! The operations of Praia.

/// Hands the table to the macro that is named.
#[macro_export]
macro_rules! praia_operations { ($($reader:tt)*) => { $($reader)*! {
    TRUTH: (Bool) -> Bool = Same, (Operand) -> Bool = Call(praia::truthy);
    /// An operand of a bitwise operator, or an end of a range.
    INTEGER: (Int) -> Int = Same, (Operand) -> Int throws = Call(praia::integer);

    STEP: (Int, Int) -> Int throws = Call(praia::num::add),
        (Num, Int) -> Num = Call(praia::num::float_add),
        (Ref, Int) -> Any throws = Call(praia::step);
    NEGATE: (Int) -> Int throws = Call(praia::num::negate), (Num) -> Num = Prefix(-),
        (Ref) -> Any throws = Call(praia::negate);

    MULTIPLY: (Int, Int) -> Int throws = Call(praia::num::multiply), (Num, Num) -> Num = Infix(*),
        (Numeric, Numeric) -> Num = Call(praia::num::float_multiply),
        (Operand, Operand) -> Any throws = Call(praia::multiply);
    DIVIDE: (Numeric, Numeric) -> Num throws = Call(praia::num::float_divide),
        (Operand, Operand) -> Any throws = Call(praia::divide);
    MODULO: (Int, Int) -> Int throws = Call(praia::num::modulo),
        (Num, Num) -> Num throws = Call(praia::num::float_modulo),
        (Operand, Operand) -> Any throws = Call(praia::modulo);
    ADD: (Int, Int) -> Int throws = Call(praia::num::add), (Num, Num) -> Num = Infix(+),
        (Numeric, Numeric) -> Num = Call(praia::num::float_add), (OwnStr, Str) -> Str = Infix(+),
        (Operand, Operand) -> Any throws = Call(praia::add);
    SUBTRACT: (Int, Int) -> Int throws = Call(praia::num::subtract), (Num, Num) -> Num = Infix(-),
        (Numeric, Numeric) -> Num = Call(praia::num::float_subtract),
        (Operand, Operand) -> Any throws = Call(praia::subtract);

    BIT_NOT: (Int) -> Int = Prefix(!);
    SHIFT_LEFT: (Int, Int) -> Int = Call(praia::num::shift_left);
    SHIFT_RIGHT: (Int, Int) -> Int = Call(praia::num::shift_right);
    BIT_AND: (Int, Int) -> Int = Call(praia::num::bit_and);
    BIT_XOR: (Int, Int) -> Int = Call(praia::num::bit_xor);
    BIT_OR: (Int, Int) -> Int = Call(praia::num::bit_or);

    LESS: (Int, Int) -> Bool = Infix(<), (Num, Num) -> Bool = Infix(<),
        (Operand, Operand) -> Bool throws = Call(praia::less);
    GREATER: (Int, Int) -> Bool = Infix(>), (Num, Num) -> Bool = Infix(>),
        (Operand, Operand) -> Bool throws = Call(praia::greater);
    AT_MOST: (Int, Int) -> Bool = Infix(<=), (Num, Num) -> Bool = Infix(<=),
        (Operand, Operand) -> Bool throws = Call(praia::at_most);
    AT_LEAST: (Int, Int) -> Bool = Infix(>=), (Num, Num) -> Bool = Infix(>=),
        (Operand, Operand) -> Bool throws = Call(praia::at_least);
    EQUAL: (Int, Int) -> Bool = Infix(==), (Num, Num) -> Bool = Infix(==),
        (StrPlace, StrPlace) -> Bool = Infix(==), (Operand, Operand) -> Bool throws = Call(praia::equal);
    IS: (Ref, Ref) -> Bool throws = Call(praia::is);

    INTERPOLATE: (Rest) -> Str throws = Call(praia::interpolate);
    MAP: (Rest) -> Any throws = Call(praia::map);
    SPREAD_ARRAYS: (Rest) -> Any throws = Call(praia::spread_arrays);
    SPREAD_MAPS: (Rest) -> Any throws = Call(praia::spread_maps);
    ITEMS: (Ref) -> Any throws = Call(praia::items);
    LENGTH: (Ref) -> Any throws = Call(praia::length);

    INDEX: (Ref, Operand) -> Any throws = Call(praia::index);
    SET_INDEX: (Ref, Operand, Own) -> Null throws = Call(praia::set_index);
    MEMBER: (Ref, Str) -> Any throws = Call(praia::member);
    OPTIONAL_MEMBER: (Ref, Str) -> Any = Call(praia::optional_member);
    SET_MEMBER: (Ref, Str, Own) -> Null throws = Call(praia::set_member);
    CALL_METHOD: (Ref, Str, Rest) -> Any throws = Call(praia::call_method);

    UNPACK_ITEM: (Ref, Position) -> Any throws = Call(praia::unpack_item);
    UNPACK_REST: (Ref, Position) -> Any throws = Call(praia::unpack_rest);
    UNPACK_ENTRY: (Ref, Str) -> Any throws = Call(praia::unpack_entry);
    UNPACK_OTHERS: (Ref, Rest) -> Any throws = Call(praia::unpack_others);

    /// A parent, a map of methods, and a map of static ones.
    CLASS: (Ref, Ref, Ref) -> Any throws = Call(praia::class);
    SUPER_MEMBER: (Ref, Ref, Str) -> Any throws = Call(praia::super_member);
    TAGGED: (StaticWord, Ref) -> Any = Call(praia::tagged);
    IS_TAGGED: (Ref, Word, Position) -> Bool = Call(praia::is_tagged);
    TAGGED_VALUE: (Ref, Position) -> Any = Call(praia::tagged_value);

    CHECK_ARGUMENTS: (Arguments, Word, Bool) -> Null throws = Call(praia::check_arguments);
    HAS_ARGUMENT: (Arguments, Position, Word) -> Bool = Call(praia::has_argument);
    ARGUMENT: (Arguments, Position, Word) -> Any = Call(praia::argument);

    THROW: (Own) -> Never = Call(praia::throw);
    CAUGHT: (Ref) -> Any = Call(praia::caught);
    RUN_DEFERRED: (Ref) -> Null throws = Call(praia::run_deferred);

    IMPORT: (Ref) -> Any throws = Call(praia::import);
    EXPORT: (Ref) -> Any throws = Call(praia::export);
}}}

praia_operations!(operations);
