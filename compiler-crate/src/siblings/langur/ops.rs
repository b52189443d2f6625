//! The operations of langur. An integer may outgrow an `Int`, so arithmetic gives a dynamic value.

/// Hands the table to the macro that is named.
#[macro_export]
macro_rules! langur_operations { ($($reader:tt)*) => { $($reader)*! {
    TRUTH: (Bool) -> Bool = Same, (Operand) -> Bool = Call(langur::truthy);

    POWER: (Operand, Operand) -> Any throws = Call(langur::power);
    ROOT: (Operand, Operand) -> Any throws = Call(langur::root);
    NEGATE: (Ref) -> Any throws = Call(langur::negate);
    MULTIPLY: (Operand, Operand) -> Any throws = Call(langur::multiply);
    DIVIDE: (Operand, Operand) -> Any throws = Call(langur::divide);
    TRUNCATING_DIVIDE: (Operand, Operand) -> Any throws = Call(langur::truncating_divide);
    FLOOR_DIVIDE: (Operand, Operand) -> Any throws = Call(langur::floor_divide);
    REMAINDER: (Operand, Operand) -> Any throws = Call(langur::remainder);
    MODULUS: (Operand, Operand) -> Any throws = Call(langur::modulus);
    ADD: (Operand, Operand) -> Any throws = Call(langur::add);
    SUBTRACT: (Operand, Operand) -> Any throws = Call(langur::subtract);
    RANGE: (Ref, Ref) -> Any throws = Call(langur::range);
    APPEND: (OwnStr, Str) -> Str = Infix(+), (Ref, Ref) -> Any throws = Call(langur::append);
    /// `APPEND`, where the result replaces the left operand.
    EXTEND: (OwnStr, Str) -> Str = Infix(+), (Ref, Ref) -> Any throws = Call(langur::extend);
    FORWARD: (Ref, Ref) -> Any throws = Call(langur::forward);

    LESS: (Operand, Operand) -> Bool throws = Call(langur::less);
    GREATER: (Operand, Operand) -> Bool throws = Call(langur::greater);
    AT_MOST: (Operand, Operand) -> Bool throws = Call(langur::at_most);
    AT_LEAST: (Operand, Operand) -> Bool throws = Call(langur::at_least);
    DIVISIBLE: (Operand, Operand) -> Bool throws = Call(langur::divisible);
    EQUAL: (Operand, Operand) -> Bool throws = Call(langur::equal);
    IS: (Ref, Word) -> Bool = Call(langur::is);
    IS_IN: (Ref, Ref) -> Bool throws = Call(langur::is_in);
    IS_OF: (Ref, Ref) -> Bool = Call(langur::has_index);

    NUMBER: (Word) -> Any throws = Call(langur::number);
    HASH: (Rest) -> Any throws = Call(langur::hash);
    REGEX: (Str) -> Any throws = Call(langur::regex);
    INTERPOLATE: (Rest) -> Str throws = Call(langur::interpolate);
    FORMAT: (Ref, Word) -> Any throws = Call(langur::format);

    INDEX: (Ref, Operand) -> Any throws = Call(langur::index);
    WITH_ITEM: (Ref, Ref, Rest) -> Any throws = Call(langur::with_item);
    LENGTH: (Ref) -> Int throws = Call(langur::length);
    REST: (Ref, Int) -> Any throws = Call(langur::rest);
    VALUES: (Ref) -> Any throws = Call(langur::values);
    POSITIONS: (Ref) -> Any throws = Call(langur::positions);

    WITH_ARITY: (Own, Position, Position) -> Any = Call(langur::with_arity);
    CHECK_ARGUMENTS: (Arguments, Position, Position, Word) -> Null throws = Call(langur::check_arguments);
    HAS_NAMED: (Arguments, Word) -> Bool = Call(langur::has_named);
    NAMED: (Arguments, Word) -> Any throws = Call(langur::named);
    EXPECT: (Ref, Word) -> Null throws = Call(langur::expect);

    THROW: (Own) -> Never = Call(langur::throw);
    CAUGHT: (Ref) -> Any = Call(langur::caught);
    SET_MODE: (Word, Ref) -> Null throws = Call(langur::set_mode);

    IMPORT: (Ref) -> Any throws = Call(langur::import);
    EXPORT: (Ref) -> Any throws = Call(langur::export);
}}}

langur_operations!(operations);
