//! Arguments that must have a type, and are refused in the words of a type annotation.

use zuzu_std_core::prelude::*;

/// Declares a parameter for each line: what it holds, what it takes, and how it is made of a value.
macro_rules! parameters {
    ($($name:ident $(<$life:lifetime>)? ($held:ty): $takes:literal = $take:expr;)*) => {$(
        pub struct $name $(<$life>)? (pub $held);

        impl<'a> Parameter<'a> for $name $(<$life>)? {
            const TAKES: &'static str = $takes;

            fn take(value: &'a Value, _: &str) -> Result<Self> {
                let take: fn(&'a Value) -> Result<$held> = $take;
                take(value).map(Self)
            }
        }
    )*};
}

parameters! {
    Body<'a>(&'a Value): "Callback<()>" = |it| it.expect(Type::Function, "f");
    Capability<'a>(&'a Str): "Data<String>" = |it| it.expect_str("capability");
    Expected<'a>(&'a Data): "Data<Regexp>" = |it| it.expect(Type::Regexp, "expected_re");
    Lines<'a>(&'a Data): "Data<Array>" = |it| it.expect(Type::Array, "lines");
    Message<'a>(Option<&'a Str>): "Data<String,Null>" = |it| text_or_null(it, "message");
    ModuleName<'a>(&'a Str): "Data<String>" = |it| it.expect_str("module");
    Name<'a>(Option<&'a Str>): "Data<String,Null>" = |it| text_or_null(it, "name");
    Reason<'a>(&'a Str): "Data<String>" = |it| it.expect_str("reason");
    Tap<'a>(&'a Str): "Data<String>" = |it| it.expect_str("tap");
    Title<'a>(&'a Str): "Data<String>" = |it| it.expect_str("name");
    Unexpected<'a>(&'a Data): "Data<Regexp>" = |it| it.expect(Type::Regexp, "unexpected_re");
    Condition(bool): "Data<Boolean>" = |it| it.expect_bool("c");
    Planned(f64): "Data<Number>" = |it| it.expect_num("n");
    Total(Option<f64>): "Data<Number,Null>" =
        |it| (!it.is_null()).then(|| it.expect_num("n")).transpose();
}

fn text_or_null<'a>(value: &'a Value, subject: &str) -> Result<Option<&'a Str>> {
    (!value.is_null()).then(|| value.expect_str(subject)).transpose()
}
