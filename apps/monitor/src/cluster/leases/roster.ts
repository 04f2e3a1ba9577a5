import type { Troubles } from '../../ward/journal/leadership';
import type { Fence, Renewal } from '../journal/records';

/** A longer pause in the journal is an outage of NATS, in which nobody could renew. It counts as this long. */
const MAX_CLOCK_STEP_MS = 1000;

export interface Member {
  id: string;
  name: string;
  expiresMs: number;
  troubles: Troubles;
}

export interface Lease {
  owner: string | null;
  /** Where in the journal it was granted. */
  epoch: number;
  /** The results of the frames up to this time are in the journal. Null before the first. */
  checkpointMs: number | null;
}

export interface RosterState {
  /** Runs on the times that NATS gave the journal's messages. */
  clockMs: number;
  lastMessageMs: number;
  /** In the order in which they joined. */
  members: Member[];
  /** By partition. */
  leases: Lease[];
}

export function emptyRoster(partitions: number): RosterState {
  const leases = Array.from({ length: partitions }, () => ({ owner: null, epoch: 0, checkpointMs: null }));
  return { clockMs: 0, lastMessageMs: 0, members: [], leases };
}

/**
 * Who is in the cluster, and who holds each partition. It follows from the journal alone and reads no clock,
 * so all instances agree on it at each position, whatever their own clocks say.
 */
export class Roster {
  constructor(private readonly state: RosterState) {}

  get members(): readonly Member[] {
    return this.state.members;
  }

  get leases(): readonly Lease[] {
    return this.state.leases;
  }

  /** The member of longest standing. */
  get leader(): string | undefined {
    return this.members[0]?.id;
  }

  partitionsOf(id: string): number[] {
    return this.leases.flatMap(({ owner }, partition) => (owner === id ? partition : []));
  }

  honours({ partition, epoch }: Fence): boolean {
    return this.leases[partition].epoch === epoch;
  }

  advance(messageMs: number): void {
    this.state.clockMs += Math.min(MAX_CLOCK_STEP_MS, Math.max(0, messageMs - this.state.lastMessageMs));
    this.state.lastMessageMs = messageMs;
  }

  renew(id: string, { name, leaseMs, isReady, troubles }: Omit<Renewal, 'type' | 'sentMs'>): void {
    const { members, clockMs } = this.state;
    const renewed = { id, name, troubles, expiresMs: clockMs + leaseMs };
    const index = members.findIndex((member) => member.id === id);
    if (index >= 0) members[index] = renewed;
    else if (isReady) members.push(renewed);
  }

  remove(id: string): void {
    this.state.members = this.members.filter((member) => member.id !== id);
  }

  checkpoint(partition: number, timeMs: number): void {
    this.state.leases[partition].checkpointMs = timeMs;
  }

  /** Ends the leases that ran out, and evens out the partitions with as few moves as it can. */
  settle(epoch: number): void {
    this.state.members = this.members.filter(({ expiresMs }) => expiresMs > this.state.clockMs);
    const grant = (partition: number, owner: string | null): void =>
      void Object.assign(this.state.leases[partition], { owner, epoch });

    this.leases.forEach(({ owner }, partition) => {
      if (this.members.some(({ id }) => id === owner)) return;
      const heir = this.byLoad().at(0)?.id ?? null;
      if (heir !== owner) grant(partition, heir);
    });
    while (this.members.length > 1) {
      const loads = this.byLoad();
      const [least, most] = [loads[0], loads[loads.length - 1]];
      if (most.partitions.length - least.partitions.length <= 1) return;
      grant(most.partitions[0], least.id);
    }
  }

  private byLoad(): { id: string; partitions: number[] }[] {
    return this.members
      .map(({ id }) => ({ id, partitions: this.partitionsOf(id) }))
      .sort((one, other) => one.partitions.length - other.partitions.length);
  }
}
