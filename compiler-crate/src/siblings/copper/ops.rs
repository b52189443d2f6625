//! The operations of Code of Copper. An `Int` here always fits in 32 bits.

/// Hands the table to the macro that is named.
#[macro_export]
macro_rules! copper_operations { ($($reader:tt)*) => { $($reader)*! {
    TRUTH: (Bool) -> Bool = Same, (Operand) -> Bool = Call(copper::truthy);
    /// The operand of an operator that takes only integers.
    INTEGER: (Int) -> Int = Same, (Operand) -> Int throws = Call(copper::integer);
    /// What the comparisons compare.
    SIZE: (Int) -> Int = Same, (Operand) -> Int throws = Call(copper::size);

    POWER: (Int, Int) -> Int throws = Call(copper::int::power);
    MULTIPLY: (Int, Int) -> Int = Call(copper::int::multiply);
    DIVIDE: (Int, Int) -> Int throws = Call(copper::int::divide);
    MODULO: (Int, Int) -> Int throws = Call(copper::int::modulo);
    SUBTRACT: (Int, Int) -> Int = Call(copper::int::subtract);
    ADD: (Int, Int) -> Int = Call(copper::int::add), (OwnStr, Str) -> Str = Infix(+),
        (Operand, Operand) -> Any throws = Call(copper::add);
    SHIFT_LEFT: (Int, Int) -> Int throws = Call(copper::int::shift_left),
        (Operand, Operand) -> Any throws = Call(copper::shift_left);
    SHIFT_RIGHT: (Int, Int) -> Int throws = Call(copper::int::shift_right),
        (Operand, Operand) -> Any throws = Call(copper::shift_right);

    LESS: (Int, Int) -> Bool = Infix(<);
    GREATER: (Int, Int) -> Bool = Infix(>);
    AT_MOST: (Int, Int) -> Bool = Infix(<=);
    AT_LEAST: (Int, Int) -> Bool = Infix(>=);
    COMPARE: (Int, Int) -> Int = Call(copper::int::compare);
    EQUAL: (Int, Int) -> Bool = Infix(==), (StrPlace, StrPlace) -> Bool = Infix(==),
        (Operand, Operand) -> Bool throws = Call(copper::equal);

    IS_ARRAY: (Ref) -> Bool = Call(copper::is_array);
    /// These give a variable's next value, if it is an array. So an integer stays one.
    PUSH: (Int, Ref) -> Int = Same, (Ref, Ref) -> Any throws = Call(copper::push);
    UNSHIFT: (Int, Ref) -> Int = Same, (Ref, Ref) -> Any throws = Call(copper::unshift);

    INDEX: (Ref, Ref) -> Any = Call(copper::index);
    WITH_ITEM: (Ref, Ref, Rest) -> Any throws = Call(copper::with_item);
    OBJECT: (Rest) -> Any throws = Call(copper::object);
    REGEX: (StaticWord) -> Any throws = Call(copper::regex);
    RESOURCE: (StaticWord, StaticWord) -> Any = Call(copper::resource);

    IMPORT: (Ref) -> Any throws = Call(copper::import);
    EXPORT: (Ref) -> Any throws = Call(copper::export);
}}}

copper_operations!(operations);
