//! Every row of the operator tables.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::path::Path;

use crate::assert_pass;
use crate::support::Folder;

const AGREED: &str = include_str!("../tables/agreed.tsv");
const DISPUTED: &str = include_str!("../tables/disputed.tsv");
const PRECEDENCE: &str = include_str!("../tables/precedence.tsv");

const HEADER: &str = "from test/more import *; from tables import outcome, shown, check_rows;\n";

/// The spellings that the tables leave out.
const OTHER_SPELLINGS: &str = "not:! ¬:! √:sqrt ×:* ÷:/ ⋃:union ⋂:intersection ∖:\\ <<:« >>:» ≤:<= ≥:>= ≶:<=> ≷:<=> \
    ∣:divides ∈:in ⊂:subsetof ⊃:supersetof ⊂⊃:equivalentof ≡:== ≢:!= ⋀:and ⊼:nand ⊭:butnot ⊻:xor ⊽:nor ↔:xnor ⊨:onlyif ⋁:or \
    ⋀?:and? ⊼?:nand? ⊭?:butnot? ⊻?:xor? ⊽?:nor? ↔?:xnor? ⊨?:onlyif? ⋁?:or?";

struct Row {
    left: &'static str,
    right: &'static str,
    result: &'static str,
}

fn cells(table: &'static str) -> impl Iterator<Item = Vec<&'static str>> {
    table.lines().skip(1).map(|line| line.split('\t').collect())
}

/// By whether the operator is a prefix one, and its spelling. Where the peers disagree, the first
/// result is zuzu-rust's, which is ours.
fn rows_by_operator() -> BTreeMap<(bool, &'static str), Vec<Row>> {
    let mut operators: BTreeMap<_, Vec<Row>> = BTreeMap::new();
    for row in cells(AGREED).chain(cells(DISPUTED)) {
        let rows = operators.entry((row[0].is_empty(), row[1])).or_default();
        rows.push(Row { left: row[0], right: row[2], result: row[3] });
    }
    operators
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}

/// The operands arrive as values, so that one function serves all the rows of an operator.
fn dynamic_script() -> String {
    let mut operands = vec![""];
    let mut checks = String::new();
    for ((is_prefix, operator), rows) in rows_by_operator() {
        let mut number = |operand| {
            if !operands.contains(&operand) {
                operands.push(operand);
            }
            operands.iter().position(|&known| known == operand).unwrap()
        };
        let rows: Vec<String> = rows
            .iter()
            .map(|row| format!("{}\t{}\t{}", number(row.left), number(row.right), row.result))
            .collect();
        let (left, rows) =
            (if is_prefix { "" } else { "a" }, quoted(&rows.join("\t")).replace('\t', "\\t"));
        writeln!(
            checks,
            "check_rows( {}, fn ( a, b ) -> {left} {operator} b, operands, {rows} );",
            quoted(operator)
        )
        .unwrap();
    }
    format!("{HEADER}const operands := [ null{} ];\n{checks}done_testing();", operands.join(", "))
}

/// The operands are literals, so that inference knows their types. Of each pairing of the types
/// that it tells apart, one row is taken.
fn literal_checks() -> Vec<String> {
    let type_of = |operand: &str| match operand {
        "true" | "false" => 'b',
        _ if operand.starts_with('"') => 's',
        _ if operand.parse::<f64>().is_ok() => 'n',
        _ => '?',
    };
    let mut checks = Vec::new();
    for (seed, ((_, operator), rows)) in rows_by_operator().into_iter().enumerate() {
        let others = OTHER_SPELLINGS
            .split_whitespace()
            .filter_map(|pair| pair.strip_suffix(operator)?.strip_suffix(':'));
        let spellings: Vec<&str> = [operator].into_iter().chain(others).collect();
        let mut pairings: BTreeMap<_, Vec<Row>> = BTreeMap::new();
        rows.into_iter().for_each(|row| {
            pairings.entry((type_of(row.left), type_of(row.right))).or_default().push(row)
        });
        for (position, (types, rows)) in pairings.into_iter().enumerate() {
            let step = if types == ('n', 'n') { 3 } else { rows.len() };
            for Row { left, right, result } in
                rows.iter().skip((seed + position) % step.min(rows.len())).step_by(step)
            {
                let left = if left.is_empty() { String::new() } else { format!("({left})") };
                let expression =
                    format!("{left} {} ({right})", spellings[position % spellings.len()]);
                checks.push(format!(
                    "is( outcome( fn () -> {expression} ), {}, {} );",
                    quoted(result),
                    quoted(&expression)
                ));
            }
        }
    }
    checks
}

fn precedence_checks() -> Vec<String> {
    let check = |row: Vec<&str>| {
        format!("is( shown( {} ), {}, {} );", row[0], quoted(row[2]), quoted(row[0]))
    };
    cells(PRECEDENCE).map(check).collect()
}

#[test]
fn every_row_gives_its_result() {
    let folder = Folder::with(&[("dynamic.zzs", &dynamic_script())]);
    let checks = [literal_checks(), precedence_checks()].concat();
    // rustc is quicker on many small functions than on one long one.
    for (number, checks) in checks.chunks(100).enumerate() {
        folder.write(
            &format!("literal_{number}.zzs"),
            format!("{HEADER}{}\ndone_testing();", checks.join("\n")),
        );
    }
    assert_pass(&folder, Path::new("."));
}
