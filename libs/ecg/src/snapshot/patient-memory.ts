import { MemoReader, MemoWriter, type Remembering } from './memo';
import { packSnapshot, type PatientSnapshot, type SnapshotContent } from './snapshot';

const writer = new MemoWriter();

/** The parts of one stream's analysis that outlive it, each under a name of its own. */
export class PatientMemory {
  /** Something was learned that should not wait for the next routine snapshot. */
  hasNews = false;
  private readonly owners = new Map<string, Remembering>();
  private readonly unclaimed: Map<string, Buffer>;
  private readonly shiftS: number;

  constructor(saved?: SnapshotContent) {
    this.unclaimed = new Map(saved?.parts);
    this.shiftS = saved?.shiftS ?? 0;
  }

  /** Gives the owner what was saved under this name, and has it in every snapshot from now on. */
  join(name: string, owner: Remembering): void {
    this.owners.set(name, owner);
    const saved = this.unclaimed.get(name);
    this.unclaimed.delete(name);
    if (saved) owner.remember(new MemoReader(saved, this.shiftS));
  }

  snapshot(nowS: number): PatientSnapshot {
    const parts = new Map<string, Buffer>();
    for (const [name, owner] of this.owners) {
      owner.remember(writer);
      parts.set(name, Buffer.from(writer.take()));
    }
    this.hasNews = false;
    return packSnapshot(nowS, parts);
  }
}
