//! From the rows of a table to the functions that translate them. The runtime's prelude, and
//! whatever else the rows name, must be in scope where these are used.

/// Reads a sibling language's table, and gives a [`Language::operation`](crate::program::Language).
#[macro_export]
macro_rules! library_operations {
    ($($(#[$doc:meta])* $name:ident: $($kinds:tt -> $result:ident $($throws:ident)? = $how:ident $(($($what:tt)*))?),+;)*) => {
        |name, operands| {
            let translate: fn(&mut $crate::operations::Operands) -> _ = match name {
                $(stringify!($name) => $crate::operation!($([$kinds $result [$($throws)?] $how [$($($what)*)?]])+),)*
                _ => unreachable!("{name} is in the table that the front end has"),
            };
            translate(operands)
        }
    };
}

/// The function that translates one row, whose forms are each
/// `[(Operands) Result [throws] Spelling [what]]`.
///
/// It takes the last form, which is the general one, or one that has a cache for a literal key. A
/// row with forms to spare is one whose speed matters, so its operands are read inline.
#[macro_export]
macro_rules! operation {
    (@choose $all:ident $last:tt) => { $crate::operation!(@form $all run $last) };
    (@choose $all:ident [(Ref, Key $(, $more:ident)*) $($keyed:tt)*] $($rest:tt)+) => {
        match $all.can_cache_key() {
            true => $crate::operation!(@form $all run [(Ref, Key $(, $more)*) $($keyed)*]),
            false => $crate::operation!(@choose $all $($rest)+),
        }
    };
    (@choose $all:ident $typed:tt $($rest:tt)+) => { $crate::operation!(@choose $all $($rest)+) };

    (@form $all:ident $run:ident [($($kind:ident),*) $($form:tt)*]) => {
        $crate::operation!(@name $all $run [] [$($kind)*] $($form)*)
    };
    // Each step's `operand` is a variable of its own.
    (@name $all:ident $run:ident [$($named:tt)*] [$kind:ident $($rest:ident)*] $($form:tt)*) => {
        $crate::operation!(@name $all $run [$($named)* (operand $kind)] [$($rest)*] $($form)*)
    };
    (@name $all:ident $run:ident [$(($operand:ident $kind:ident))*] [] $result:ident $throws:tt $how:ident $what:tt) => {{
        $(let $operand = $crate::operation!(@take $all $kind);)*
        let _site = $all.site;
        $crate::operations::code(move |_frame| {
            $(let $operand = $crate::operation!(@hold _frame _site $run $operand $kind);)*
            let result = $crate::operation!(@call $how $what $($crate::operation!(@pass $operand $kind)),*);
            let result = $crate::operation!(@check _frame _site result $result $throws);
            $crate::operation!(@give result $result $how)
        })
    }};

    (@take $all:ident Word) => { $all.word() };
    (@take $all:ident StaticWord) => { $all.static_word() };
    (@take $all:ident Position) => { $all.position() };
    (@take $all:ident Name) => { $all.name() };
    (@take $all:ident Type) => { $all.ty() };
    (@take $all:ident Key) => { $all.key() };
    (@take $all:ident Arguments) => { $all.arguments() };
    (@take $all:ident Definition) => { $all.definition() };
    (@take $all:ident Place) => { $all.place() };
    (@take $all:ident Rest) => { $all.rest() };
    (@take $all:ident $value:ident) => { $all.value() };

    (@hold $frame:ident $site:ident $run:ident $it:ident Ref) => { $it.$run($frame)? };
    (@hold $frame:ident $site:ident $run:ident $it:ident Own) => { $it.$run($frame)? };
    (@hold $frame:ident $site:ident $run:ident $it:ident Operand) => { $it.$run($frame)? };
    (@hold $frame:ident $site:ident $run:ident $it:ident Bool) => { $it.holds($frame)? };
    (@hold $frame:ident $site:ident $run:ident $it:ident Int) => { $it.run($frame)?.integer() };
    (@hold $frame:ident $site:ident $run:ident $it:ident Num) => { $site.note($frame, $it.$run($frame)?.to_num())? };
    (@hold $frame:ident $site:ident $run:ident $it:ident Str) => { $crate::operation!(@hold $frame $site $run $it OwnStr) };
    (@hold $frame:ident $site:ident $run:ident $it:ident OwnStr) => {
        $site.note($frame, $it.$run($frame)?.into_text().or_else(|other| other.to_str()))?
    };
    (@hold $frame:ident $site:ident $run:ident $it:ident Arguments) => {{ let () = $it; $frame.args }};
    (@hold $frame:ident $site:ident $run:ident $it:ident Definition) => { $site.note($frame, $it.get())? };
    (@hold $frame:ident $site:ident $run:ident $it:ident Word) => { &*$it };
    (@hold $frame:ident $site:ident $run:ident $it:ident Place) => { $it.locate($frame)? };
    (@hold $frame:ident $site:ident $run:ident $it:ident Rest) => { $crate::operations::run_all(&$it, $frame)? };
    (@hold $frame:ident $site:ident $run:ident $it:ident $fixed:ident) => { $it };

    (@pass $it:ident Ref) => { &$it };
    (@pass $it:ident Operand) => { &$it };
    (@pass $it:ident Str) => { &$it };
    (@pass $it:ident Place) => { &$it };
    (@pass $it:ident Rest) => { &Vec::from_iter(&$it.0) };
    (@pass $it:ident $owned:ident) => { $it };

    (@call Prefix [$operator:tt] $only:expr) => { $operator $only };
    (@call Infix [$operator:tt] $left:expr, $right:expr) => { $left $operator $right };
    (@call Call [$($path:tt)*] $($operand:expr),*) => { $($path)*($($operand),*) };
    (@call $how:ident [$method:ident] $first:expr $(, $operand:expr)*) => { $first.$method($($operand),*) };

    (@check $frame:ident $site:ident $it:ident Never []) => { $site.note::<Value>($frame, $it)? };
    (@check $frame:ident $site:ident $it:ident $result:ident [throws]) => { $site.note($frame, $it)? };
    (@check $frame:ident $site:ident $it:ident $result:ident []) => { $it };

    (@give $it:ident Int $how:ident) => { Ok(Value::int($it)) };
    (@give $it:ident $result:ident Lending) => { Ok($it.as_value().clone()) };
    (@give $it:ident Any $how:ident) => { Ok($it) };
    (@give $it:ident Never $how:ident) => { Ok($it) };
    (@give $it:ident $result:ident $how:ident) => { Ok(Value::from($it)) };

    ($only:tt) => { |all| $crate::operation!(@form all run_apart $only) };
    ($($form:tt)+) => { |all| $crate::operation!(@choose all $($form)+) };
}
