import { analyzeEcg } from '@wardbeat/pipeline';
import { SCENARIO_IDS, synthesize } from '@wardbeat/simulators';
import { firstValueFrom, of, toArray } from 'rxjs';
import { describe, expect, it } from 'vitest';

const QUIET = ['sinus', 'apbs', 'paced', 'junctional'];
const ALARM_OF = { pvcs: 'pvc-rate', multiform: 'multiform-pvc', couplets: 'couplet', 'pvc-runs': 'pvc-run' };
const LETHAL = ['asystole', 'vfib', 'vtach'];

async function alarmsOf(options) {
  const { block } = synthesize({ durationS: 65, ...options });
  const events = await firstValueFrom(of(block).pipe(analyzeEcg(), toArray()));
  return events.filter((event) => event.type === 'alarm' && event.state === 'raised').map(({ kind }) => kind);
}

describe.each([
  { seed: 1, leads: ['II'], rateHz: 360 },
  { seed: 2, leads: ['II', 'V1'], rateHz: 250 },
  { seed: 3, leads: ['II'], rateHz: 130 },
])('synthetic patient $seed', (patient) => {
  it.each(QUIET)('raises no alarm in %s', async (scenario) => {
    expect(await alarmsOf({ ...patient, scenario })).toEqual([]);
  });

  it.each(SCENARIO_IDS.filter((id) => !QUIET.includes(id)))('raises the alarm of %s', async (scenario) => {
    const kinds = await alarmsOf({ ...patient, scenario });
    expect(kinds).toContain(ALARM_OF[scenario] ?? scenario);
    if (!LETHAL.includes(scenario)) expect(kinds.filter((kind) => LETHAL.includes(kind))).toEqual([]);
  });
});
