import { type DeviceProfile, FrameRouter, type Route } from '@wardbeat/devices';
import { bedKey, FrameError } from '@wardbeat/protocol';
import { BedRunner } from './bed-runner';
import type { MessageBatch, ShardCommand, ShardReport } from './messages';
import { ReportDraft } from './report-draft';
import { Rounds } from './rounds';

/** Ticks this far apart mean that the monitor stood still, not the devices: their frames are still to be read. */
const STALL_MS = 2000;
const READING_AFTER_STALL_MS = 1000;

type Tick = Extract<ShardCommand, { type: 'tick' }>;
type Answer = Extract<ShardCommand, { type: 'answer' }>;
type Control = Exclude<ShardCommand, Tick | Answer | { type: 'messages' }>;

interface Message {
  topic: string;
  route: Route;
  payload: Uint8Array;
  arrivalMs: number;
}

/**
 * The analysis of a share of the beds. It has no clock: ticks come in the same queue as frames, so a shard
 * that is behind does not take its own delay for silence. Alarms are reported at once, all else on a tick.
 * While a bed waits for stored waveform, the other beds' frames pass it, but no tick or other command does.
 */
export class Shard {
  private readonly beds = new Map<string, BedRunner>();
  private readonly rounds = new Rounds(this.beds);
  private readonly draft = new ReportDraft();
  private readonly router: FrameRouter;
  private readonly queue: Exclude<ShardCommand, Answer>[] = [];
  private waiting = new Map<BedRunner, Message[]>();
  private readonly waitingTicks: Tick[] = [];
  private waitingBatches = 0;
  private lastTickMs = -Infinity;
  private stallEndMs = -Infinity;

  constructor(
    profiles: DeviceProfile[],
    private readonly send: (report: ShardReport) => void,
  ) {
    this.router = new FrameRouter(profiles);
  }

  /**
   * Fetching a bed's state from memory costs several times more than analysing one frame. So when commands
   * have queued up, each bed takes all its waiting frames in one go, and a shard that is behind gets faster.
   */
  handle(...commands: ShardCommand[]): void {
    for (const command of commands) {
      if (command.type === 'answer') this.answer(command);
      else this.queue.push(command);
    }
    let taken = 0;
    while (taken < this.queue.length && this.take(this.queue[taken])) taken++;
    this.queue.splice(0, taken);
    this.work();
  }

  private answer({ key, run, runs }: Answer): void {
    const bed = this.beds.get(key);
    if (bed?.run === run) bed.answer(runs);
  }

  /** False when the command has to wait for an answer. */
  private take(command: Exclude<ShardCommand, Answer>): boolean {
    if (command.type === 'messages') this.sort(command.batch);
    else if (command.type === 'tick') this.waitingTicks.push(command);
    // A new bed has nothing waiting, and a ward that is connecting must not break up the work.
    else if (command.type === 'start' || this.work()) this.control(command);
    else return false;
    return true;
  }

  private control(command: Control): void {
    switch (command.type) {
      case 'start':
        return this.start(new BedRunner(command.start, this.draft));
      case 'replan':
        return this.beds.get(command.key)?.replan(command.plan);
      case 'teach':
        return this.beds.get(command.key)?.teach(command.lessons);
      case 'relearn':
        return this.beds.get(command.key)?.relearn();
      case 'stop':
        return this.stop(command.key);
      case 'forget':
        return this.draft.learn({ ...command.stay, snapshot: null });
      case 'close':
        for (const bed of this.beds.values()) bed.endStream();
        return this.send({ ...this.draft.take(), closed: true });
    }
  }

  private start(bed: BedRunner): void {
    this.stop(bedKey(bed.stay));
    this.beds.set(bedKey(bed.stay), bed);
    this.rounds.noteChange();
  }

  private stop(key: string): void {
    const bed = this.beds.get(key);
    if (!bed) return;
    bed.stop();
    this.beds.delete(key);
    this.rounds.noteChange();
  }

  private sort({ topics, arrivalsMs, ends, payloads }: MessageBatch): void {
    topics.forEach((topic, index) => {
      const route = this.router.route(topic);
      const bed = route && this.beds.get(bedKey(route));
      if (!bed) return;
      const payload = payloads.subarray(index > 0 ? ends[index - 1] : 0, ends[index]);
      const message = { topic, route, payload, arrivalMs: arrivalsMs[index] };
      const earlier = this.waiting.get(bed);
      if (earlier) earlier.push(message);
      else this.waiting.set(bed, [message]);
    });
    this.waitingBatches++;
  }

  /** False when a bed is left waiting for an answer. */
  private work(): boolean {
    const { waiting } = this;
    // A cleared map's old table points to its new one, and so would keep every later message from being collected.
    this.waiting = new Map();
    for (const [bed, messages] of waiting) {
      const taken = this.deliverAll(bed, messages);
      if (taken < messages.length) this.waiting.set(bed, taken > 0 ? messages.slice(taken) : messages);
    }
    if (this.draft.report.questions.length > 0) this.send(this.draft.take());
    if (this.waiting.size > 0) return false;
    this.draft.report.batchesDone += this.waitingBatches;
    this.waitingBatches = 0;
    for (const tick of this.waitingTicks.splice(0)) this.tick(tick);
    return true;
  }

  /** Gives how many of the messages the bed took. */
  private deliverAll(bed: BedRunner, messages: Message[]): number {
    let taken = 0;
    while (taken < messages.length && !bed.isAsking) {
      this.deliver(bed, messages[taken]);
      if (!bed.isAsking) taken++;
      if (this.draft.isDue) this.send(this.draft.take());
    }
    return taken;
  }

  private deliver(bed: BedRunner, { topic, route, payload, arrivalMs }: Message): void {
    try {
      if (route.channel === 'samples') bed.push(this.router.decode(route, payload), arrivalMs);
      else if (route.channel === 'status') bed.takeStatus(payload, arrivalMs);
    } catch (error) {
      if (!(error instanceof FrameError)) throw error;
      this.draft.reject({ topic, address: bed.stay, cause: error.cause, message: error.message });
    }
  }

  private tick({ nowMs, longSegments }: Tick): void {
    if (nowMs < this.lastTickMs) for (const bed of this.beds.values()) bed.onClockSetBack(nowMs);
    if (nowMs - this.lastTickMs >= STALL_MS) this.stallEndMs = nowMs;
    const watchSilence = Math.abs(nowMs - this.stallEndMs) >= READING_AFTER_STALL_MS;
    const { due, halfway } = this.rounds.next();
    for (const bed of due) bed.visit(nowMs, { watchSilence, cutSegment: true });
    for (const bed of halfway) bed.visit(nowMs, { watchSilence, cutSegment: !longSegments });
    this.lastTickMs = nowMs;
    this.send({ ...this.draft.take(), tickMs: nowMs });
  }
}
