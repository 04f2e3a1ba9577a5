import { collect } from '@wardbeat/evaluation';
import { analyzeEcg } from '@wardbeat/pipeline';
import { openRecording, readSignals } from '@wardbeat/records';
import { SyntheticPatient } from '@wardbeat/simulators';
import { dataPath } from './availability';

export { changed, stretch } from '../../libs/ecg/src/testing/beat-runs';

/** A synthetic patient who goes through scenarios, as in `played({ seed: 1 }, ['sinus', 30], ['vtach', 20])`. */
export function played(options, ...scenes) {
  const patient = new SyntheticPatient({ rateHz: 250, scenario: scenes[0][0], onsetS: 0, ...options });
  const blocks = scenes.map(([scenario, durationS]) => {
    patient.scenario = scenario;
    return patient.next(durationS);
  });
  const samplesMv = blocks[0].leads.map((_, lead) =>
    Float32Array.from(blocks.flatMap((block) => Array.from(block.samplesMv[lead]))),
  );
  return { ...blocks[0], samplesMv };
}

/** A whole record as one block. */
export function recorded(database, name) {
  const recording = openRecording(dataPath(database, name));
  return { startS: 0, rateHz: recording.rateHz, leads: recording.leads, samplesMv: readSignals(recording) };
}

export function onLeads(block, ...leads) {
  return { ...block, leads, samplesMv: leads.map((name) => block.samplesMv[block.leads.indexOf(name)]) };
}

export const eventsOf = (blocks, options = {}): any[] =>
  collect({ blocks: () => blocks }, analyzeEcg(options));

export const ofType = (events, type) => events.filter((event) => event.type === type);
export const raised = (events) => ofType(events, 'alarm').filter(({ state }) => state === 'raised');
export const raisedKinds = (events) => raised(events).map(({ kind }) => kind);
export const rhythmsOf = (events) => ofType(events, 'rhythm').map(({ rhythm }) => rhythm);

export function classesOf(events, fromS = 0, toS = Infinity) {
  const beats = ofType(events, 'beat').filter(({ t }) => t >= fromS && t < toS);
  return beats.map((beat) => beat.class).join('');
}
