import { Waveform } from '../../../../libs/display/src';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { beat, chunk } from '../../../../libs/display/src/trace/testing/chunks';
import { steadyMs } from './clock';
import { LiveBed } from './live-bed';

const vitals = { type: 'vitals', t: 0, heartRate: 72, quality: {} } as any;
const nothingStored = async () => new Waveform();

function wait(durationMs) {
  vi.advanceTimersByTime(durationMs);
  steadyMs.value = performance.now();
}

describe('LiveBed', () => {
  beforeEach(() => {
    vi.useFakeTimers();
    wait(0);
  });
  afterEach(() => vi.useRealTimers());

  it('is stale, with no heart rate, 4 s after its last signal', () => {
    const live = new LiveBed(nothingStored);
    live.receive(chunk(0, 1));
    live.receive(vitals);
    wait(2000);
    expect([live.freshness.value, live.vitals.value.heartRate]).toEqual(['live', 72]);
    wait(2000);
    expect([live.freshness.value, live.vitals.value]).toEqual(['stale', null]);
  });

  it('drops the heart rate when signal goes on but the analysis does not', () => {
    const live = new LiveBed(nothingStored);
    live.receive(vitals);
    for (let second = 0; second < 8; second++) {
      wait(1000);
      live.receive(chunk(second * 1000, 1));
    }
    expect([live.freshness.value, live.vitals.value]).toEqual(['live', null]);
  });

  it('puts the stored signal in front of what arrived meanwhile, and leaves out second opinions', async () => {
    const live = new LiveBed(async () => Waveform.of([chunk(18_000, 2)], [beat(19_000)]));
    for (const event of [chunk(20_000, 1), beat(20_400), beat(20_410, 'V', { method: 'zhao-2005' })])
      live.receive(event);
    await vi.runAllTimersAsync();
    expect(live.waveform.span).toEqual({ fromMs: 18_000, toMs: 21_000 });
    expect(live.waveform.beatsWithin(live.waveform.span).map(({ t }) => t)).toEqual([19_000, 20_400]);
  });
});
