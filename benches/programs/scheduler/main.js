// A scheduler of many small classes: tasks take turns by priority, sleep, and send each other messages.

const SLICES_A_TICK = 24;
const MAILBOX_SIZE = 8;
const ALARM_SLOTS = 16;

class Message {
  constructor(value, sent) {
    this.value = value;
    this.sent = sent;
  }
}

// A step of a task gives one of these three, to say what becomes of the task.
class Again {
  apply(scheduler, task) {
    scheduler.makeReady(task);
  }
}

class Wait {
  apply(scheduler, task) {
    if (task.hasMail()) scheduler.makeReady(task);
    else task.state = "waiting";
  }
}

class Sleep {
  constructor(ticks) {
    this.ticks = ticks;
  }

  apply(scheduler, task) {
    scheduler.setAlarm(task, this.ticks);
  }
}

class Task {
  constructor(priority) {
    this.priority = priority;
    this.state = "waiting";
    this.mailbox = [];
  }

  hasMail() {
    return this.mailbox.length > 0;
  }

  accept(message) {
    if (this.mailbox.length >= MAILBOX_SIZE) return false;
    this.mailbox.push(message);
    return true;
  }

  receive() {
    return this.mailbox.shift();
  }
}

class Sensor extends Task {
  constructor(target, period, reading) {
    super(0);
    this.target = target;
    this.period = period;
    this.reading = reading;
  }

  step(scheduler) {
    this.reading = (this.reading * 75 + 74) % 65537;
    scheduler.send(this.target, new Message(this.reading % 1000, scheduler.clock));
    return new Sleep(this.period);
  }
}

class Filter extends Task {
  constructor(target, threshold) {
    super(1);
    this.target = target;
    this.threshold = threshold;
  }

  step(scheduler) {
    const message = this.receive();
    if (message.value >= this.threshold) scheduler.send(this.target, message);
    return new Wait();
  }
}

class Batcher extends Task {
  constructor(target) {
    super(1);
    this.target = target;
    this.count = 0;
    this.total = 0;
  }

  step(scheduler) {
    const message = this.receive();
    this.total += message.value;
    this.count++;
    if (this.count === 3) {
      scheduler.send(this.target, new Message(this.total, message.sent));
      this.count = 0;
      this.total = 0;
    }
    return new Wait();
  }
}

class Router extends Task {
  constructor(targets) {
    super(1);
    this.targets = targets;
    this.turn = 0;
  }

  step(scheduler) {
    this.turn = (this.turn + 1) % this.targets.length;
    scheduler.send(this.targets[this.turn], this.receive());
    return new Wait();
  }
}

// Takes several slices over each job.
class Worker extends Task {
  constructor(target) {
    super(2);
    this.target = target;
    this.job = null;
    this.remaining = 0;
  }

  step(scheduler) {
    if (this.job === null) {
      this.job = this.receive();
      this.remaining = 1 + (this.job.value % 8);
    }
    this.remaining--;
    if (this.remaining > 0) return new Again();
    scheduler.send(this.target, this.job);
    this.job = null;
    return new Wait();
  }
}

class Auditor extends Task {
  constructor() {
    super(0);
    this.jobs = 0;
    this.delay = 0;
    this.checksum = 0;
  }

  step(scheduler) {
    const message = this.receive();
    this.jobs++;
    this.delay += scheduler.clock - message.sent;
    this.checksum = (this.checksum * 31 + message.value) % 1000003;
    return new Wait();
  }

  summary() {
    return `${this.jobs} jobs, ${this.delay} ticks of delay, checksum ${this.checksum}`;
  }
}

class Scheduler {
  clock = 0;
  slices = 0;
  dropped = 0;
  queues = [[], [], []];
  alarms = Array.from({ length: ALARM_SLOTS }, () => []);

  makeReady(task) {
    task.state = "ready";
    this.queues[task.priority].push(task);
  }

  setAlarm(task, ticks) {
    task.state = "asleep";
    this.alarms[(this.clock + ticks) % ALARM_SLOTS].push(task);
  }

  send(task, message) {
    if (!task.accept(message)) this.dropped++;
    else if (task.state === "waiting") this.makeReady(task);
  }

  mostUrgent() {
    for (const queue of this.queues) {
      if (queue.length > 0) return queue.shift();
    }
    return null;
  }

  tick() {
    this.clock++;
    const due = this.alarms[this.clock % ALARM_SLOTS];
    while (due.length > 0) this.makeReady(due.shift());
    for (let slice = 0; slice < SLICES_A_TICK; slice++) {
      const task = this.mostUrgent();
      if (task === null) break;
      task.step(this).apply(this, task);
      this.slices++;
    }
  }
}

function main(ticks) {
  const scheduler = new Scheduler();
  const auditor = new Auditor();
  const router = new Router(Array.from({ length: 4 }, () => new Worker(auditor)));
  for (let line = 1; line <= 6; line++) {
    const filter = new Filter(new Batcher(router), 60 * line);
    for (let n = 1; n <= 4; n++) scheduler.makeReady(new Sensor(filter, n + (line % 4) + 1, 10 * line + n));
  }
  for (let n = 0; n < ticks; n++) scheduler.tick();
  console.log(`${scheduler.slices} slices, ${scheduler.dropped} messages dropped`);
  console.log(auditor.summary());
}

main(Number(process.argv[2] ?? 250000));
