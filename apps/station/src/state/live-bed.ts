import { computed, signal } from '@preact/signals';
import { chooseLead, type TimeSpan, Waveform } from '@wardbeat/display';
import type { SignalEvent, VitalsEvent, WaveformEvent } from '@wardbeat/protocol';
import { usualIntervals } from '../trace/intervals';
import { Playhead } from '../trace/playhead';
import { steadyMs } from './clock';

const STALE_AFTER_MS = 3500;
/** Vitals come once a second of signal, and trail it by the look-ahead of the analysis. */
const VITALS_STALE_AFTER_MS = 6000;
const KEPT_MS = 45_000;
const INTERVALS_OVER_MS = 15_000;
const BACKFILL_MS = 16_000;

export type Freshness = 'waiting' | 'live' | 'stale';

/** What is arriving from one bed on screen, and whether it is still arriving. */
export class LiveBed {
  /** Replaced once, when the stored signal from before the first chunk has been put in front. */
  waveform = new Waveform();
  readonly playhead = new Playhead();
  readonly leads = signal<readonly string[]>([]);

  private readonly watchedAtMs = performance.now();
  private readonly signalAtMs = signal<number | null>(null);
  private readonly lastVitals = signal<{ event: VitalsEvent; atMs: number } | null>(null);
  private earlyEvents: SignalEvent[] | null = [];

  private readonly silentForMs = computed(() => steadyMs.value - (this.signalAtMs.value ?? this.watchedAtMs));

  readonly freshness = computed<Freshness>(() => {
    if (this.silentForMs.value > STALE_AFTER_MS) return 'stale';
    return this.signalAtMs.value === null ? 'waiting' : 'live';
  });

  /** Null as soon as they may be out of date: an old number must not pass for the present. */
  readonly vitals = computed(() => {
    const last = this.lastVitals.value;
    const isCurrent =
      last && this.freshness.value === 'live' && steadyMs.value - last.atMs < VITALS_STALE_AFTER_MS;
    return isCurrent ? last.event : null;
  });

  readonly bestLead = computed(() => chooseLead(this.leads.value, this.vitals.value?.quality));

  readonly intervals = computed(() => {
    const toMs = this.vitals.value?.t ?? 0;
    return usualIntervals(this.waveform.beatsWithin({ fromMs: toMs - INTERVALS_OVER_MS, toMs }));
  });

  constructor(private readonly loadStored: (span: TimeSpan) => Promise<Waveform>) {}

  receive(event: SignalEvent): void {
    if ('method' in event && event.method) return;
    this.earlyEvents?.push(event);
    addTo(this.waveform, event);
    if (event.type === 'waveform') this.noteChunk(event);
    else if (event.type === 'vitals') this.lastVitals.value = { event, atMs: performance.now() };
  }

  private noteChunk(chunk: WaveformEvent): void {
    if (this.signalAtMs.value === null) void this.backfill(chunk.t);
    this.signalAtMs.value = performance.now();
    this.waveform.dropBefore(chunk.t - KEPT_MS);
    this.playhead.noteArrival(this.waveform.span?.toMs ?? chunk.t, performance.now());
    if (this.leads.value.join() !== this.waveform.leads.join()) this.leads.value = this.waveform.leads;
  }

  private async backfill(toMs: number): Promise<void> {
    // Without the stored signal the trace just starts empty.
    const stored = await this.loadStored({ fromMs: toMs - BACKFILL_MS, toMs }).catch(() => new Waveform());
    for (const event of this.earlyEvents ?? []) addTo(stored, event);
    this.earlyEvents = null;
    this.waveform = stored;
  }
}

function addTo(waveform: Waveform, event: SignalEvent): void {
  if (event.type === 'waveform') waveform.append(event);
  else if (event.type === 'beat') waveform.addBeat(event);
}
