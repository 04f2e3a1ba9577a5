export const WARD_LEVEL = '{ward}';
export const BED_LEVEL = '{bed}';
const ANY_LEVEL = '+';
const ANY_REST = '#';

/** A topic with whole levels left open: `{ward}`, `{bed}`, and `+` for one that does not matter. */
export class TopicPattern {
  /** The MQTT filter that subscribes to it. */
  readonly filter: string;
  private readonly levels: readonly string[];
  private readonly filterLevels: readonly string[];

  constructor(pattern: string) {
    this.levels = pattern.split('/');
    this.filterLevels = this.levels.map((level) =>
      level === WARD_LEVEL || level === BED_LEVEL ? ANY_LEVEL : level,
    );
    this.filter = this.filterLevels.join('/');
  }

  get isWellFormed(): boolean {
    return this.filterLevels.every((level) => level === ANY_LEVEL || !/[+#{}]/.test(level));
  }

  has(level: string): boolean {
    return this.levels.includes(level);
  }

  /** The MQTT filter for one ward and bed. */
  fill({ ward, bed }: { ward: string; bed: string }): string {
    return this.levels.join('/').replaceAll(WARD_LEVEL, ward).replaceAll(BED_LEVEL, bed);
  }

  /** Whether some topic matches both this and an MQTT filter. */
  overlaps(filter: string): boolean {
    const levels = filter.split('/');
    const isOpenEnded = levels.at(-1) === ANY_REST;
    if (isOpenEnded) levels.pop();
    const own = this.filterLevels;
    if (isOpenEnded ? levels.length > own.length : levels.length !== own.length) return false;
    return levels.every((level, index) => level === own[index] || [level, own[index]].includes(ANY_LEVEL));
  }

  /** The ward and bed that a topic gives, if it matches. */
  match(topic: string): { ward?: string; bed?: string } | null {
    const levels = topic.split('/');
    if (levels.length !== this.levels.length) return null;
    if (!this.filterLevels.every((level, index) => level === ANY_LEVEL || level === levels[index]))
      return null;
    return { ward: levels[this.levels.indexOf(WARD_LEVEL)], bed: levels[this.levels.indexOf(BED_LEVEL)] };
  }
}
