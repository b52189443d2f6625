//! Switching stacks, and the parts of tasks that only native code reaches.

use std::rc::Rc;
use std::sync::mpsc;
use std::time::Duration;

use proptest::collection::vec;
use proptest::prelude::*;
use zuzu_runtime::prelude::*;
use zuzu_runtime::task::Task;

use crate::memory::witnessed;

fn spawn(body: impl Fn() -> Result<Value> + 'static) -> Value {
    task::spawn(Function::closure(move |_| body()))
}

fn take_turns(count: u8) -> Result<()> {
    (0..count).try_for_each(|_| task::wait(&task::checkpoint()).map(drop))
}

proptest! {
    #![proptest_config(crate::config())]

    #[test]
    fn interleaved_tasks_keep_their_own_properties(turns in vec(0..4_u8, 1..6)) {
        let _block = props::enter();
        props::set(0, &text!("owner"), "main".into());
        let tasks = turns.iter().map(|&count| spawn(move || {
            let inherited = props::get(0, &text!("owner"));
            let _block = props::enter();
            props::set(0, &text!("owner"), f64::from(count).into());
            take_turns(count)?;
            Ok(Array::of([inherited, props::get(0, &text!("owner"))]))
        }));
        for (task, &count) in Vec::from_iter(tasks).iter().zip(&turns) {
            let expected = Array::of(["main".into(), f64::from(count).into()]);
            prop_assert_eq!(task::wait(task).unwrap(), expected);
            prop_assert_eq!(props::get(0, &text!("owner")), "main".into());
        }
    }

    #[test]
    fn cancelling_at_any_point_frees_what_a_task_holds(turns_before in 0..6_u8) {
        let witness = Rc::new(());
        let captured = witnessed(&witness);
        let inner = task::lazy(Function::closure(move |_| {
            let _local = Array::of([captured.clone()]);
            take_turns(2)?;
            task::wait(&task::sleep(60.0))
        }));
        let outer = spawn(move || task::wait_in_turn(&inner));
        take_turns(turns_before).unwrap();
        Task::of(&outer).unwrap().cancel(&text!("enough"));
        prop_assert_eq!(Rc::strong_count(&witness), 1);
        prop_assert_eq!(task::wait(&outer).unwrap_err().describe(), text!("CancelledException: enough"));
    }
}

#[test]
fn tasks_run_while_a_job_blocks() {
    let (sender, receiver) = mpsc::channel();
    let job =
        task::blocking(move |_| receiver.recv(), |got| Ok(got.map_or(0.0, |n: f64| n).into()));
    spawn(move || task::wait(&task::sleep(0.01)).map(|_| sender.send(7.0).is_ok().into()));
    assert_eq!(task::wait(&job).unwrap(), 7.0.into());
}

#[test]
fn the_end_of_a_script_cancels_its_jobs() {
    let (sender, receiver) = mpsc::channel();
    let job = move |cancellation: &task::Cancellation| {
        while !cancellation.is_requested() {
            std::thread::sleep(Duration::from_millis(1));
        }
        sender.send("stopped")
    };
    task::blocking(job, |_| unreachable!("a cancelled job has no result"));
    task::shut_down();
    assert_eq!(receiver.recv_timeout(Duration::from_secs(60)), Ok("stopped"));
}
