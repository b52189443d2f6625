//! The operations of Zaid. An integer may outgrow an `Int`, so arithmetic gives a dynamic value.

/// Hands the table to the macro that is named.
#[macro_export]
macro_rules! zaid_operations { ($($reader:tt)*) => { $($reader)*! {
    TRUTH: (Bool) -> Bool = Same, (Ref) -> Bool = Call(zaid::truthy);
    NOT: (Bool) -> Bool = Prefix(!), (Ref) -> Bool = Call(zaid::not);
    AND: (Bool, Bool) -> Bool = Infix(&), (Ref, Ref) -> Bool throws = Call(zaid::and);
    OR: (Ref, Ref) -> Bool throws = Call(zaid::or);

    NEGATE: (Ref) -> Any throws = Call(zaid::negate);
    MULTIPLY: (Operand, Operand) -> Any throws = Call(zaid::multiply);
    DIVIDE: (Operand, Operand) -> Any throws = Call(zaid::divide);
    MODULO: (Operand, Operand) -> Any throws = Call(zaid::modulo);
    ADD: (OwnStr, Str) -> Str = Infix(+), (Operand, Operand) -> Any throws = Call(zaid::add);
    SUBTRACT: (Operand, Operand) -> Any throws = Call(zaid::subtract);
    RANGE: (Ref, Ref) -> Any throws = Call(zaid::range);

    LESS: (Operand, Operand) -> Bool throws = Call(zaid::less);
    GREATER: (Operand, Operand) -> Bool throws = Call(zaid::greater);
    AT_MOST: (Operand, Operand) -> Bool throws = Call(zaid::at_most);
    AT_LEAST: (Operand, Operand) -> Bool throws = Call(zaid::at_least);
    EQUAL: (Operand, Operand) -> Bool throws = Call(zaid::equal);
    IS_CASE: (Ref, Ref) -> Bool throws = Call(zaid::is_case);

    NUMBER: (Word) -> Any throws = Call(zaid::number);
    MAP: (Rest) -> Any throws = Call(zaid::map);
    INDEX: (Ref, Ref) -> Any throws = Call(zaid::index);
    SET_INDEX: (Ref, Ref, Own) -> Null throws = Call(zaid::set_index);
    PROPERTY: (Ref, Str) -> Any throws = Call(zaid::property);
    SET_PROPERTY: (Ref, Str, Own) -> Null throws = Call(zaid::set_property);
    CALL_METHOD: (Ref, Str, Rest) -> Any throws = Call(zaid::call_method);
    VALUES: (Ref) -> Any throws = Call(zaid::values);
    ENTRIES: (Ref) -> Any throws = Call(zaid::entries);

    /// A name, a parent, a map of fields, a map of methods, and the traits.
    CLASS: (StaticWord, Own, Own, Own, Rest) -> Any throws = Call(zaid::class);
    TRAIT: (StaticWord, Own, Own) -> Any = Call(zaid::new_trait);

    IMPORT: (Ref) -> Any throws = Call(zaid::import);
    EXPORT: (Ref) -> Any throws = Call(zaid::export);
}}}

zaid_operations!(operations);
