//! A scheduler: tasks take turns by priority, sleep, and send each other messages.
//! Enums stand for the script's small classes, and a task is known by its index.

use std::collections::VecDeque;

const SLICES_A_TICK: usize = 24;
const MAILBOX_SIZE: usize = 8;
const ALARM_SLOTS: usize = 16;

type Id = usize;

#[derive(Clone, Copy)]
struct Message {
    value: u32,
    sent: usize,
}

/// What becomes of a task after a step.
enum Outcome {
    Again,
    Wait,
    Sleep(usize),
}

enum Role {
    Sensor { target: Id, period: usize, reading: u32 },
    Filter { target: Id, threshold: u32 },
    Batcher { target: Id, count: u32, total: u32 },
    Router { targets: Vec<Id>, turn: usize },
    Worker { target: Id, job: Option<(Message, u32)> },
    Auditor { jobs: u32, delay: usize, checksum: u32 },
}

struct Task {
    role: Role,
    priority: usize,
    is_waiting: bool,
    mailbox: VecDeque<Message>,
}

impl Task {
    /// Also gives the message that the step sends, if any.
    fn step(&mut self, clock: usize) -> (Outcome, Option<(Id, Message)>) {
        let mut receive = || self.mailbox.pop_front().expect("mail for a task that waited");
        match &mut self.role {
            Role::Sensor { target, period, reading } => {
                *reading = (*reading * 75 + 74) % 65537;
                let message = Message { value: *reading % 1000, sent: clock };
                (Outcome::Sleep(*period), Some((*target, message)))
            }
            Role::Filter { target, threshold } => {
                let message = receive();
                (Outcome::Wait, (message.value >= *threshold).then_some((*target, message)))
            }
            Role::Batcher { target, count, total } => {
                let message = receive();
                *total += message.value;
                *count += 1;
                if *count < 3 {
                    return (Outcome::Wait, None);
                }
                let batch = Message { value: *total, ..message };
                (*count, *total) = (0, 0);
                (Outcome::Wait, Some((*target, batch)))
            }
            Role::Router { targets, turn } => {
                *turn = (*turn + 1) % targets.len();
                (Outcome::Wait, Some((targets[*turn], receive())))
            }
            Role::Worker { target, job } => {
                let (message, remaining) = job.take().unwrap_or_else(|| {
                    let message = receive();
                    (message, 1 + message.value % 8)
                });
                if remaining == 1 {
                    return (Outcome::Wait, Some((*target, message)));
                }
                *job = Some((message, remaining - 1));
                (Outcome::Again, None)
            }
            Role::Auditor { jobs, delay, checksum } => {
                let message = receive();
                *jobs += 1;
                *delay += clock - message.sent;
                *checksum = (*checksum * 31 + message.value) % 1_000_003;
                (Outcome::Wait, None)
            }
        }
    }
}

#[derive(Default)]
struct Scheduler {
    tasks: Vec<Task>,
    clock: usize,
    slices: u64,
    dropped: u64,
    queues: [VecDeque<Id>; 3],
    alarms: [VecDeque<Id>; ALARM_SLOTS],
}

impl Scheduler {
    fn add(&mut self, priority: usize, role: Role) -> Id {
        self.tasks.push(Task { role, priority, is_waiting: true, mailbox: VecDeque::new() });
        self.tasks.len() - 1
    }

    fn make_ready(&mut self, id: Id) {
        let task = &mut self.tasks[id];
        task.is_waiting = false;
        self.queues[task.priority].push_back(id);
    }

    fn send(&mut self, id: Id, message: Message) {
        let task = &mut self.tasks[id];
        if task.mailbox.len() >= MAILBOX_SIZE {
            self.dropped += 1;
            return;
        }
        task.mailbox.push_back(message);
        if task.is_waiting {
            self.make_ready(id);
        }
    }

    fn tick(&mut self) {
        self.clock += 1;
        while let Some(id) = self.alarms[self.clock % ALARM_SLOTS].pop_front() {
            self.make_ready(id);
        }
        for _ in 0..SLICES_A_TICK {
            let Some(id) = self.queues.iter_mut().find_map(VecDeque::pop_front) else { break };
            let (outcome, mail) = self.tasks[id].step(self.clock);
            if let Some((target, message)) = mail {
                self.send(target, message);
            }
            match outcome {
                Outcome::Wait if self.tasks[id].mailbox.is_empty() => {
                    self.tasks[id].is_waiting = true;
                }
                Outcome::Wait | Outcome::Again => self.make_ready(id),
                Outcome::Sleep(ticks) => {
                    self.alarms[(self.clock + ticks) % ALARM_SLOTS].push_back(id);
                }
            }
            self.slices += 1;
        }
    }
}

fn main() {
    let ticks = std::env::args().nth(1).map_or(250_000, |arg| arg.parse().expect("a size"));
    let mut scheduler = Scheduler::default();
    let auditor = scheduler.add(0, Role::Auditor { jobs: 0, delay: 0, checksum: 0 });
    let workers = (0..4).map(|_| scheduler.add(2, Role::Worker { target: auditor, job: None }));
    let targets = workers.collect();
    let router = scheduler.add(1, Role::Router { targets, turn: 0 });
    for line in 1..=6 {
        let batcher = scheduler.add(1, Role::Batcher { target: router, count: 0, total: 0 });
        let filter = scheduler.add(1, Role::Filter { target: batcher, threshold: 60 * line });
        for n in 1..=4 {
            let (period, reading) = ((n + line % 4 + 1) as usize, 10 * line + n);
            let sensor = scheduler.add(0, Role::Sensor { target: filter, period, reading });
            scheduler.make_ready(sensor);
        }
    }
    for _ in 0..ticks {
        scheduler.tick();
    }
    println!("{} slices, {} messages dropped", scheduler.slices, scheduler.dropped);
    if let Role::Auditor { jobs, delay, checksum } = scheduler.tasks[auditor].role {
        println!("{jobs} jobs, {delay} ticks of delay, checksum {checksum}");
    }
}
