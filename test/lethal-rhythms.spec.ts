import { collect } from '@wardbeat/evaluation';
import { Random } from '@wardbeat/learn';
import { analyzeEcg } from '@wardbeat/pipeline';
import { synthesize } from '@wardbeat/simulators';
import { describe, expect, it } from 'vitest';

const RATE_HZ = 250;
const CHANGE_S = 20;

/** The alarms of a synthetic patient whose samples are replaced, from 20 s on, by what `change` gives. */
function alarmsOf(scenario, change = (valueMv, _sinceS, _lead) => valueMv, leads = ['II']) {
  const { block } = synthesize({
    seed: 1,
    scenario,
    leads,
    rateHz: RATE_HZ,
    onsetS: CHANGE_S,
    durationS: 45,
  } as any);
  const samplesMv = block.samplesMv.map((samples, lead) =>
    samples.map((valueMv, n) =>
      n < CHANGE_S * RATE_HZ ? valueMv : change(valueMv, n / RATE_HZ - CHANGE_S, lead),
    ),
  );
  const events = collect({ blocks: () => [{ ...block, samplesMv }] } as any, analyzeEcg());
  return events.filter((event) => event.type === 'alarm').filter(({ state }) => state === 'raised');
}

const kindsOf = (...given: Parameters<typeof alarmsOf>) => alarmsOf(...given).map(({ kind }) => kind);
const random = new Random(1);
const hissMv = () => 0.005 * random.normal();
const sineMv = (hz, t) => Math.sin(2 * Math.PI * hz * t);

describe('asystole', () => {
  it('is raised on a quiet, live signal', () => {
    expect(kindsOf('sinus', hissMv)).toEqual(['pause', 'asystole']);
  });

  it('is raised when only P waves go on', () => {
    const pWavesMv = (_, t) => 0.12 * Math.exp(-((((t % 0.8) - 0.4) / 0.03) ** 2)) + hissMv();
    expect(kindsOf('sinus', pWavesMv)).toContain('asystole');
  });

  it('is not a flat line after a jump, a railed one, or missing samples', () => {
    expect(kindsOf('sinus', () => -1)).toEqual(['lead-off']);
    expect(kindsOf('sinus', () => 5)).toEqual(['lead-off']);
    expect(kindsOf('sinus', () => NaN)).toEqual(['no-signal']);
  });

  it('is not even a pause when the lead comes off at a slow rate', () => {
    expect(kindsOf('bradycardia', () => 5)).not.toContain('pause');
  });

  it('is not a signal that has shrunk to a twentieth', () => {
    expect(kindsOf('sinus', (valueMv) => valueMv / 20)).not.toContain('asystole');
  });

  it('is not the return of small beats after tall artefacts', () => {
    const { block } = synthesize({ seed: 1, rateHz: RATE_HZ, durationS: 45 });
    const artefactMv = (t) => (t > 20 && t < 26 ? 3 * Math.exp(-((((t % 0.5) - 0.25) / 0.03) ** 2)) : 0);
    const samples = block.samplesMv[0].map((valueMv, n) => valueMv / 8 + artefactMv(n / RATE_HZ));
    const events = collect({ blocks: () => [{ ...block, samplesMv: [samples] }] } as any, analyzeEcg());
    expect(events.filter((event) => event.type === 'alarm' && event.kind === 'asystole')).toEqual([]);
  });

  it('is not raised while one lead still shows beats', () => {
    const onlyLast = (valueMv, _, lead) => (lead === 2 ? valueMv : hissMv());
    expect(kindsOf('sinus', onlyLast, ['II', 'V1', 'V5'])).toEqual([]);
  });
});

describe('vfib', () => {
  const delayS = (alarms) => alarms.find(({ kind }) => kind === 'vfib')?.t - CHANGE_S;

  it('is raised within 10 s of fibrillation, coarse or fine', () => {
    expect(delayS(alarmsOf('vfib'))).toBeLessThan(10);
    expect(delayS(alarmsOf('vfib', (valueMv) => valueMv / 4))).toBeLessThan(10);
  });

  it('is raised within 10 s of flutter', () => {
    expect(delayS(alarmsOf('sinus', (_, t) => sineMv(4.5, t) + hissMv()))).toBeLessThan(10);
  });

  it('is raised while a pacemaker goes on firing', () => {
    const withSpikes = (valueMv, t) => valueMv + (Math.round(t * RATE_HZ) % 210 === 0 ? 3 : 0);
    expect(delayS(alarmsOf('vfib', withSpikes))).toBeLessThan(10);
  });

  it('is not raised by a tremor on one lead of two', () => {
    const tremor = (valueMv, t, lead) => valueMv + lead * 2 * sineMv(5, t);
    expect(kindsOf('sinus', tremor, ['II', 'V1'])).not.toContain('vfib');
  });
});
