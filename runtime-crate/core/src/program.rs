//! Starting and ending a program, and what it knows about itself.

use std::cell::{Cell, RefCell};
use std::ffi::OsString;
use std::process::ExitCode;
use std::sync::OnceLock;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use crate::collections::{Array, Dict};
use crate::host::Policy;
pub use crate::module::Module;
use crate::raw::Value;
use crate::thrown::{Result, Thrown};
use crate::{os_text, output, props, stack, task};

/// Only the part that a script recurses into is ever backed by memory.
const STACK_SIZE: usize = 256 << 20;

/// The capabilities that `__system__` reports on, and that a policy can deny.
pub const CAPABILITIES: [&str; 9] =
    ["fs", "net", "perl", "js", "proc", "db", "clib", "gui", "worker"];

/// How a program was compiled.
#[derive(Clone, Default)]
pub struct Settings {
    /// The folders that modules are looked for in.
    pub module_path: Vec<String>,
    /// The [`CAPABILITIES`] that are denied.
    pub denied_capabilities: Vec<String>,
    /// The modules that may not be imported.
    pub denied_modules: Vec<String>,
    /// The value of `DEBUG`.
    pub debug_level: u32,
}

type Server = Box<dyn FnOnce(&Value, bool)>;

static ARGUMENTS: OnceLock<Vec<OsString>> = OnceLock::new();

static HAS_LOST_WORK: AtomicBool = AtomicBool::new(false);

thread_local! {
    static SETTINGS: RefCell<Settings> = RefCell::default();
    static SELECTED_SCRIPT: Cell<u32> = const { Cell::new(0) };
    static SERVER: Cell<Option<Server>> = const { Cell::new(None) };
    static OWNS_PROCESS: Cell<bool> = const { Cell::new(false) };
}

/// Runs a script as the whole of a process.
pub fn run(mut script: fn() -> Result<()>) -> ExitCode {
    run_on(STACK_SIZE, &mut script)
}

/// The same, on a stack of this size.
pub fn run_on(stack_size: usize, script: &mut dyn FnMut() -> Result<()>) -> ExitCode {
    OWNS_PROCESS.set(true);
    output::start_buffering();
    stack::on_new_stack(stack_size, || {
        let outcome = script();
        task::shut_down();
        if let Some(status) = outcome.as_ref().err().and_then(Thrown::exit_status) {
            let _: Result<()> = exit(status);
        }
        if let Err(thrown) = &outcome {
            output::write_error(format!("uncaught exception: {thrown}\n").as_bytes());
        }
        if conclude(outcome.is_err().into()) == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE }
    })
}

/// Finishes what the process may not end without, and gives its status.
fn conclude(status: i32) -> i32 {
    output::flush();
    task::wind_up();
    task::await_pledges();
    output::flush();
    if status == 0 { HAS_LOST_WORK.load(Relaxed).into() } else { status }
}

/// Says that work which had to be finished has failed, and that the script does not know.
pub(crate) fn note_loss() {
    HAS_LOST_WORK.store(true, Relaxed);
}

/// Whether this thread runs a whole program, and is not a worker's, a server's or a host's.
pub fn owns_process() -> bool {
    OWNS_PROCESS.get()
}

/// Ends the process. A script may not end a host program, so there it throws instead.
pub fn exit<T>(status: i32) -> Result<T> {
    if !OWNS_PROCESS.get() {
        return Err(Thrown::new(format!("the script asked to exit with status {status}")));
    }
    std::process::exit(conclude(status))
}

/// The same, once the cleanups on the way out have run.
pub fn unwind_and_exit<T>(status: i32) -> Result<T> {
    if OWNS_PROCESS.get() { Err(Thrown::exit(status)) } else { exit(status) }
}

/// The Array that `__main__` is given.
pub fn arguments() -> Value {
    let arguments = ARGUMENTS.get_or_init(|| std::env::args_os().skip(1).collect());
    arguments.iter().map(|argument| os_text::decode(argument)).collect::<Array>().into()
}

/// Gives the script these in place of the process's arguments.
pub fn set_arguments(arguments: Vec<OsString>) {
    ARGUMENTS.get_or_init(|| arguments);
}

/// Says what [`serve`] is to do on this thread.
pub fn on_serving(server: impl FnOnce(&Value, bool) + 'static) {
    SERVER.set(Some(Box::new(server)));
}

/// The last step of a web application's top level, which gives its handler to the server.
/// `is_routed` says whether the program imports `std/web`.
pub fn serve(handler: &Value, is_routed: bool) -> Result<()> {
    if !matches!(handler.kind(), crate::prelude::Kind::Function(_)) {
        let found = handler.type_name();
        return Err(Thrown::type_error(format!("__request__ must be a Function, got {found}")));
    }
    SERVER.take().into_iter().for_each(|server| server(handler, is_routed));
    Ok(())
}

/// Says which script a batch of them is to run.
pub fn select_script(position: u32) {
    SELECTED_SCRIPT.set(position);
}

/// What [`select_script`] was given.
pub fn selected_script() -> f64 {
    SELECTED_SCRIPT.get().into()
}

/// Sets this thread's [`Settings`]. The folders are made absolute.
pub fn configure(
    module_path: &[&str],
    denied_capabilities: &[&str],
    denied_modules: &[&str],
    debug_level: u32,
) {
    replace_settings(Settings::of(module_path, denied_capabilities, denied_modules, debug_level));
}

impl Settings {
    fn of(folders: &[&str], capabilities: &[&str], modules: &[&str], debug_level: u32) -> Self {
        let owned = |list: &[&str]| list.iter().map(|&item| item.to_owned()).collect();
        Settings {
            module_path: folders.iter().map(|folder| absolute(folder)).collect(),
            denied_capabilities: owned(capabilities),
            denied_modules: owned(modules),
            debug_level,
        }
    }
}

fn absolute(folder: &str) -> String {
    std::path::absolute(folder).map_or_else(|_| folder.into(), |path| path.display().to_string())
}

/// Those of the [`Policy`] in force, or else a copy of this thread's.
pub fn settings() -> Settings {
    match Policy::in_force() {
        Some(&Policy { module_path, denied_capabilities, denied_modules, debug_level }) => {
            Settings::of(module_path, denied_capabilities, denied_modules, debug_level)
        }
        None => SETTINGS.with_borrow(Settings::clone),
    }
}

/// Sets this thread's settings, and gives the old ones.
pub fn replace_settings(settings: Settings) -> Settings {
    SETTINGS.replace(settings)
}

/// Runs `work`, and the tasks that it starts, without some more capabilities.
pub fn denying<R>(capabilities: &[&str], work: impl FnOnce() -> R) -> R {
    let outer = props::DENIED.get();
    props::DENIED.set(capabilities.iter().fold(outer, |denied, name| denied | bit_of(name)));
    let result = work();
    props::DENIED.set(outer);
    result
}

fn bit_of(capability: &str) -> u16 {
    CAPABILITIES.iter().position(|&known| known == capability).map_or(0, |at| 1 << at)
}

/// Whether a capability is unavailable. There is never a Perl or JavaScript host to call.
pub fn is_denied(capability: &str) -> bool {
    matches!(capability, "perl" | "js")
        || props::DENIED.get() & bit_of(capability) != 0
        || Policy::in_force().is_some_and(|it| it.denied_capabilities.contains(&capability))
        || SETTINGS.with_borrow(|settings| {
            settings.denied_capabilities.iter().any(|denied| denied == capability)
        })
}

/// Throws if a module needs a capability that has been denied since the program was compiled.
pub fn check_import(module: &str, capability: &str) -> Result<()> {
    if is_denied(capability) {
        return Err(Thrown::new(format!("module `{module}` is denied by runtime policy")));
    }
    Ok(())
}

/// `__system__`. Each use gets its own copy, so nothing can change what another sees.
pub fn system() -> Value {
    let system = Dict::default();
    system.insert("runtime", "zz2rs");
    system.insert("runtime_version", env!("CARGO_PKG_VERSION"));
    system.insert("language_version", 0.0);
    system.insert("platform", std::env::consts::OS);
    system.insert("inc", settings().module_path.into_iter().collect::<Array>());
    for capability in CAPABILITIES {
        system.insert(format!("deny_{capability}"), is_denied(capability));
    }
    system.into()
}
