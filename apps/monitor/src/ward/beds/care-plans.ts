import { Inject, Injectable, Logger } from '@nestjs/common';
import { type AlarmLimits, resolveAlarmLimits } from '@wardbeat/alarms';
import { InputError, type LimitSettings, type MethodId, type MethodSettings } from '@wardbeat/protocol';
import { SETTINGS, type Settings } from '../../settings/schema';
import { type CareRecord, type CareScope, scopeKey, WardStore } from '../../store/ward-store';
import type { CareEntry, Change, Stamp } from '../journal/entries';

export interface CarePlan {
  limits: AlarmLimits;
  methods: MethodId[];
}

type Layer = Partial<Pick<CareRecord, 'limits' | 'methods'>>;

/**
 * The limits and methods of each ward and bed. From weakest to strongest: the configuration, its entry for
 * the ward, what clinicians set for the ward, its entry for the bed, what clinicians set for the bed.
 */
@Injectable()
export class CarePlans {
  private readonly records: Map<string, CareRecord>;
  private readonly logger = new Logger('limits');

  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    wards: WardStore,
  ) {
    this.records = new Map(wards.care().map((record) => [scopeKey(record), record]));
  }

  planOf(scope: CareScope): CarePlan {
    const layers = this.layersOf(scope);
    return { limits: this.resolveLimits(scope, layers), methods: resolveMethods(layers) };
  }

  limitsOf(scope: CareScope): LimitSettings {
    const inherited = this.resolveLimits(scope, this.layersOf(scope).slice(0, -1));
    return { inherited, own: this.own(scope).limits, effective: this.planOf(scope).limits };
  }

  methodsOf(scope: CareScope): MethodSettings {
    const inherited = resolveMethods(this.layersOf(scope).slice(0, -1));
    return { inherited, own: this.own(scope).methods, effective: this.planOf(scope).methods };
  }

  /** Throws an `InputError` if the limits are wrong, also when they only clash with those of one bed. */
  checkLimits(scope: CareScope, limits: Partial<AlarmLimits>): void {
    const proposed = (other: CareScope): Layer => (other.bed === scope.bed ? { limits } : this.own(other));
    const check = (affected: CareScope): AlarmLimits => mergeLimits(this.layersOf(affected, proposed));
    check(scope);
    for (const bed of scope.bed === undefined ? this.bedsWithOwnLimits(scope.ward) : []) {
      try {
        check({ ward: scope.ward, bed });
      } catch (error) {
        throw new InputError(`With the limits of bed ${bed}: ${(error as Error).message}`);
      }
    }
  }

  update(entry: CareEntry & Stamp): Change {
    const record = { ...this.own(entry), ...entry.patch };
    this.records.set(scopeKey(record), record);
    return { type: 'care', record, at: entry.at };
  }

  own({ ward, bed }: CareScope): CareRecord {
    return this.records.get(scopeKey({ ward, bed })) ?? { ward, bed, limits: {}, methods: null };
  }

  private layersOf({ ward, bed }: CareScope, own = (scope: CareScope): Layer => this.own(scope)): Layer[] {
    const configured = this.settings.wards[ward] as Settings['wards'][string] | undefined;
    const wardLayers = [this.settings, configured ?? {}, own({ ward })];
    return bed === undefined
      ? wardLayers
      : [...wardLayers, configured?.beds?.[bed] ?? {}, own({ ward, bed })];
  }

  private bedsWithOwnLimits(ward: string): string[] {
    const stored = [...this.records.values()].flatMap((record) =>
      record.ward === ward ? (record.bed ?? []) : [],
    );
    return [...stored, ...Object.keys(this.settings.wards[ward]?.beds ?? {})];
  }

  /** An edited configuration can clash with stored limits. The bed is then still monitored, without them. */
  private resolveLimits(scope: CareScope, layers: Layer[]): AlarmLimits {
    try {
      return mergeLimits(layers);
    } catch (error) {
      this.logger.warn(`${scopeKey(scope)} falls back on inherited limits: ${(error as Error).message}`);
      return this.resolveLimits(scope, layers.slice(0, -1));
    }
  }
}

function mergeLimits(layers: Layer[]): AlarmLimits {
  return resolveAlarmLimits(...layers.map(({ limits }) => limits ?? {}));
}

function resolveMethods(layers: Layer[]): MethodId[] {
  return [...new Set(layers.findLast(({ methods }) => methods)?.methods)];
}
