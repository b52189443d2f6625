//! The scripts in `examples/`: that their Rust builds without a warning, and what they print.

use std::fs;
use std::process::Command;

use crate::support::{Expect, Folder, WAYS, assert_has, package};
use crate::{library, project_path};

/// The names of the scripts, without their extension.
fn examples() -> Vec<String> {
    let files =
        fs::read_dir(project_path("examples")).unwrap().map(|entry| entry.unwrap().file_name());
    let mut names: Vec<String> =
        files.filter_map(|name| Some(name.to_str()?.strip_suffix(".zzs")?.to_owned())).collect();
    names.sort();
    assert!(names.len() >= 6);
    names
}

fn zz2rs(args: &[&str]) -> Command {
    let mut command = Folder::with(&[]).zz2rs(args);
    command.current_dir(project_path("examples"));
    command
}

#[test]
fn they_print_the_same_in_every_way() {
    library::link_all();
    for name in examples() {
        let script = format!("{name}.zzs");
        let [printed, plain, evaluated] = WAYS.map(|way| zz2rs(&["run", way, &script]).succeeds());
        assert_eq!([&printed, &printed], [&plain, &evaluated]);
        insta::assert_snapshot!(format!("{name}.out"), printed);
    }
}

/// The test scripts come along, as they have far more odd corners.
#[test]
fn rustc_has_no_warning_for_them() {
    let examples = examples().into_iter().map(|name| project_path(&format!("examples/{name}.zzs")));
    let tests = fs::read_dir(project_path("tests/scripts/language"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let folder = Folder::with(&[]);
    let mut main = String::from("fn main() {}\n");
    for (number, script) in examples.chain(tests).enumerate() {
        let rust =
            folder.zz2rs(&["-I"]).arg(project_path("tests/modules")).arg(script).output().unwrap();
        assert!(rust.status.success());
        // Only the root of a crate can allow the lints on names outside ASCII.
        if String::from_utf8_lossy(&rust.stdout).contains("uncommon_codepoints") {
            folder.write(&format!("src/bin/script_{number}.rs"), rust.stdout);
            continue;
        }
        folder.write(&format!("src/script_{number}.rs"), rust.stdout);
        // Naming it makes it live for the lints, but gives LLVM nothing to do.
        main += &format!("mod script_{number};\nconst _: () = _ = script_{number}::main;\n");
    }
    folder.write("src/main.rs", main);
    package::write_manifest(&folder.path("."), "scripts");
    package::cargo(&folder.path(".")).arg("build").succeeds();
}

#[test]
fn the_sales_tool_reports_on_json_and_csv() {
    library::link_all();
    let report = |args: &[&str]| zz2rs(&["run", "sales/scripts/sales.zzs"]).args(args).succeeds();
    let heading = "Product            Sold    Takings\n";
    let (teapot, kettle) =
        ("teapot                4      72.00\n", "kettle                2      49.00\n");
    for orders in ["sales/orders.json", "sales/orders.csv"] {
        assert_eq!(report(&["--top", "2", orders]), [heading, teapot, kettle].concat());
        assert_eq!(report(&["-n", "1", "--region", "north", orders]), [heading, kettle].concat());
    }
}

#[test]
fn the_sales_tool_passes_its_own_tests_and_checks() {
    let sales = project_path("examples/sales");
    assert_has(&zz2rs(&["test", "--engine=eval"]).current_dir(&sales).succeeds(), "1 passed");
    zz2rs(&["check"]).current_dir(&sales).succeeds();
}

const TRAFFIC_SUMMARY: &str = "\
Period    2026-03-02 08:55:02 to 2026-03-02 10:16:51 UTC
Hits      37, of which 5 by robots
Sent      402.0 KiB
Statuses  200 (27), 302 (3), 304 (2), 404 (3), 500 (2)
Peak hour 09:00 (20)
Visitors  6
Sessions  7, of which 28.6% bounced
Latency   p50 37 ms, p90 412 ms, p99 2504 ms

Busiest routes
  GET /products/:id                 8   61.9 KiB
  GET /api/orders/:id               6    3.3 KiB

Slowest requests
  GET /api/orders/1003           2504 ms
  GET /search                    1210 ms

Malformed lines: 3
  access.log:12: not in the combined format
  access.log:23: bad request
";

const TRAFFIC_JSON: &str = r#"{
  "latency": {
    "p50": 37,
    "p90": 412,
    "p99": 2504
  },
  "malformed": [
    {
      "file": "access.log",
      "line": 12,
      "reason": "not in the combined format"
    },
    {
      "file": "access.log",
      "line": 23,
      "reason": "bad request"
    },
    {
      "file": "access.log",
      "line": 34,
      "reason": "bad date"
    }
  ],
  "slowest": [
    {
      "millis": 2504,
      "request": "GET /api/orders/1003",
      "time": "2026-03-02 09:10:04"
    },
    {
      "millis": 1210,
      "request": "GET /search",
      "time": "2026-03-02 09:46:02"
    }
  ],
  "summary": {
    "bounce_rate": 28.6,
    "bytes": 411608,
    "errors": 5,
    "first": "2026-03-02 08:55:02",
    "hits": 37,
    "last": "2026-03-02 10:16:51",
    "mean_session": 376.1,
    "robots": 5,
    "sessions": 7
  }
}"#;

const TRAFFIC_TABLES: [(&str, &str); 5] = [
    (
        "routes.csv",
        "\
route,hits,bytes,errors,p50,p90,p99
GET /products/:id,8,63420,1,36,41,41
GET /api/orders/:id,6,3366,2,46,2504,2504
GET *.jpg,5,244190,1,6,8,8
GET *.css,4,9216,0,2,3,3
GET /,4,15360,0,12,16,16
POST /basket,4,96,1,99,870,870
GET /products,3,54600,0,61,64,64
GET /search,3,21360,0,412,1210,1210
",
    ),
    (
        "statuses.csv",
        "\
status,hits,bytes,errors,p50,p90,p99
200,27,411052,0,37,238,1210
302,3,0,0,99,102,102
304,2,0,0,1,4,4
404,3,364,3,9,11,11
500,2,192,2,870,2504,2504
",
    ),
    (
        "hours.csv",
        "\
hour,hits,bytes,errors,p50,p90,p99
08:00,6,102052,0,12,61,61
09:00,20,205477,3,36,412,2504
10:00,11,104079,2,46,238,870
",
    ),
    (
        "visitors.csv",
        "\
address,hits,bytes,errors,p50,p90,p99
192.0.2.10,13,258352,0,38,102,238
198.51.100.90,7,89158,1,35,1210,1210
203.0.113.25,6,3366,2,46,2504,2504
203.0.113.200,5,32570,1,12,58,58
198.51.100.7,4,19062,1,3,412,412
192.0.2.44,2,9100,0,1,36,36
",
    ),
    (
        "sessions.csv",
        "\
address,started,seconds,hits,pages,entry,exit
192.0.2.10,2026-03-02 08:55:02,483,7,4,/,/basket
198.51.100.7,2026-03-02 09:02:30,78,4,2,/search,/products/:id
203.0.113.25,2026-03-02 09:10:00,9,4,3,/api/orders/:id,/api/orders/:id
192.0.2.44,2026-03-02 09:20:33,1,2,1,/products/:id,/products/:id
198.51.100.90,2026-03-02 09:45:10,1350,7,4,/,/basket
192.0.2.10,2026-03-02 10:05:00,711,6,5,/products,/products/:id
203.0.113.25,2026-03-02 10:10:00,1,2,1,/api/orders/:id,/api/orders/:id
",
    ),
];

const READ_TRAFFIC: &str = r#"
from std/db import DB;
const db := DB.open("report/traffic.sqlite");
function row ( sql ) { return db.prepare(sql).execute().next_array().join(" "); }
say row("select count(*), sum(bytes), count(millis), max(millis) from hits");
for ( const table in [ "routes", "statuses", "hours", "visitors", "sessions" ] ) {
    say table, " ", row(`select count(*), sum(hits) from ${table}`);
}
"#;

const TRAFFIC_STORED: &str = "\
37 411608 36 2504
routes 8 37
statuses 5 37
hours 3 37
visitors 6 37
sessions 7 32
";

#[test]
fn the_traffic_tool_writes_the_same_report_in_every_way() {
    library::link_all();
    for way in WAYS {
        let folder = Folder::with(&[("read.zzs", READ_TRAFFIC)]);
        let mut tool = zz2rs(&["run", way, "traffic/scripts/traffic.zzs", "--top", "2", "--out"]);
        tool.arg(folder.path("report")).arg("traffic/access.log");
        assert_eq!(tool.succeeds(), TRAFFIC_SUMMARY, "{way}");
        assert_eq!(folder.read("report/summary.json"), TRAFFIC_JSON, "{way}");
        for (name, expected) in TRAFFIC_TABLES {
            assert_eq!(folder.read(&format!("report/{name}")), expected, "{way} {name}");
        }
        let stored = folder.zz2rs(&["run", "--engine=eval", "read.zzs"]).succeeds();
        assert_eq!(stored, TRAFFIC_STORED, "{way}");
    }
}

#[test]
fn the_traffic_tool_passes_its_own_tests_and_checks() {
    let traffic = project_path("examples/traffic");
    assert_has(&zz2rs(&["test", "--engine=eval"]).current_dir(&traffic).succeeds(), "1 passed");
    zz2rs(&["check"]).current_dir(&traffic).succeeds();
}
