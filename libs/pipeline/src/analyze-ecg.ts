import { type AlarmLimits, type OpenAlarm, watchAlarms } from '@wardbeat/alarms';
import {
  analyzeBeats,
  type BeatOptions,
  type SnapshotListener,
  takeSnapshots,
  trackRhythm,
} from '@wardbeat/ecg';
import type { AnalysisEvent, MethodId, SampleBlock } from '@wardbeat/protocol';
import { from, identity, isObservable, NEVER, type Observable, of, type OperatorFunction, pipe } from 'rxjs';
import { eventsOfTicks } from './events-of-ticks';
import { applyLessons, type Lesson } from './lessons';
import { rehearsal } from './rehearsal';
import { withSecondOpinions } from './second-opinions';

export interface AnalysisOptions extends BeatOptions {
  /** An Observable changes the limits while the analysis runs. */
  limits?: AlarmLimits | Observable<AlarmLimits>;
  /** Alarms raised before a restart, to carry on and clear. */
  openAlarms?: readonly OpenAlarm[];
  /** Published methods to run beside the default analysis. They raise no alarms. */
  methods?: readonly MethodId[] | Observable<readonly MethodId[]>;
  /** Gives the labels that reviewers have taught, as they are now. */
  lessons?: () => readonly Lesson[];
  /** Also emit the vitals, once a second. */
  vitals?: boolean;
  /** Is given what is known of the patient, to be passed as `snapshot` to a later stream. */
  onSnapshot?: SnapshotListener;
  /** How often that is without news. The default is a minute. */
  snapshotEveryS?: number;
}

let isRehearsed = false;
let isFirstStream = true;

/** Readies V8 for much signal, once. One short stream is over sooner without that, so only a second one calls it. */
export function rehearse({ model, vitals }: Pick<AnalysisOptions, 'model' | 'vitals'>): void {
  if (isRehearsed) return;
  isRehearsed = true;
  from(rehearsal()).pipe(analyzeEcg({ model, vitals })).subscribe();
}

function observed<Value>(setting: Value | Observable<Value>): Observable<Value> {
  return isObservable(setting) ? setting : of(setting);
}

/**
 * The whole analysis of one patient, as the service, `analyze` and `evaluate` run it. It is synchronous and
 * reads no clock. Completion flushes what is pending.
 *
 *     from(recording.blocks()).pipe(analyzeEcg()).subscribe((event) => console.log(event));
 */
export function analyzeEcg(options: AnalysisOptions = {}): OperatorFunction<SampleBlock, AnalysisEvent> {
  const { limits = NEVER, openAlarms, methods, vitals = false, onSnapshot } = options;
  if (!isFirstStream) rehearse(options);
  isFirstStream = false;
  const analysis = pipe(
    analyzeBeats(options),
    options.lessons ? applyLessons(options.lessons) : identity,
    trackRhythm({ vitals }),
    onSnapshot ? takeSnapshots(onSnapshot, options.snapshotEveryS) : identity,
    watchAlarms(observed(limits), openAlarms),
    eventsOfTicks(),
  );
  return methods ? withSecondOpinions(analysis, observed(methods)) : analysis;
}
