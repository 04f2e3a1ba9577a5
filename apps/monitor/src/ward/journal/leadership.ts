export type SystemAlarm = 'storage' | 'overload' | 'output-down';

/** What is wrong with a monitor, as the reason for each alarm. */
export type Troubles = Partial<Record<SystemAlarm, string>>;

/** Asked by timers and outputs that must act once, however many instances there are. */
export abstract class Leadership {
  abstract isLeader(): boolean;

  /** Takes this instance's troubles, and gives those of all. */
  abstract shareTroubles(own: Troubles): Troubles;
}
