import type { Arena } from '../kernels/arena';
import { LeadPart } from '../kernels/layout';
import type { Memo, Remembering } from '../snapshot/memo';
import { Channel } from './channel';

/** Memory stays bounded for a device that makes up ever new names. */
const MAX_ABSENT_LEADS = 16;

/** What outlasts a lead's absence. */
interface Levels {
  name: string;
  qrsHeight: number;
  qrsSharpness: number;
}

/** Every lead that the patient has had. A name keeps its index, under which the stages file what they learn. */
export class KnownLeads implements Remembering {
  present: readonly Channel[] = [];
  private byIndex: Levels[] = [];

  constructor(private readonly arena: Arena) {}

  /**
   * A lead that stays keeps its channel, and with it its filters and its history. False means that there was no
   * room for more names: the indexes are new, and all that is filed under the old ones must go.
   */
  set(names: readonly string[]): boolean {
    const absent = this.byIndex.filter(({ name }) => !names.includes(name));
    const hasRoom = absent.length <= MAX_ABSENT_LEADS;
    if (!hasRoom) this.byIndex = [];
    const leads: Channel[] = [];
    for (const name of names) {
      const known = this.byIndex.findIndex((lead, index) => lead.name === name && !isAmong(leads, index));
      leads.push(this.channelAt(known >= 0 ? known : this.byIndex.length, name));
    }
    for (const lead of this.present) if (!leads.includes(lead)) this.arena.recycle(lead.at);
    this.present = leads;
    return hasRoom;
  }

  remember(memo: Memo): void {
    const count = memo.number(this.byIndex.length);
    for (let index = 0; index < count; index++) {
      const lead = (this.byIndex[index] ??= { name: '', qrsHeight: 0, qrsSharpness: 0 });
      lead.name = memo.text(lead.name);
      lead.qrsHeight = memo.number(lead.qrsHeight);
      lead.qrsSharpness = memo.number(lead.qrsSharpness);
    }
  }

  private channelAt(index: number, name: string): Channel {
    const known = this.byIndex.at(index);
    const staying = this.present.find((lead) => lead === known);
    if (staying) return staying;
    const lead = new Channel(name, index, this.arena.allocate(LeadPart.End));
    if (known) Object.assign(lead, { qrsHeight: known.qrsHeight, qrsSharpness: known.qrsSharpness });
    return (this.byIndex[index] = lead);
  }
}

function isAmong(leads: readonly Channel[], index: number): boolean {
  return leads.some((lead) => lead.index === index);
}
