import { argMax, type Classifier } from '@wardbeat/learn';
import {
  type BeatEvent,
  CLASS_OF_LABEL,
  type MethodId,
  type SampleBlock,
  type WindowEvent,
} from '@wardbeat/protocol';
import { defer, map, type OperatorFunction } from 'rxjs';
import type { Method } from '../method';
import { METHODS } from '../methods';
import { shippedClassifier } from '../models';
import { extractFeatures } from './extract-features';
import type { Observation } from './stretch';

/**
 * A published method's second opinion on a stream, with the shipped model. Completion flushes.
 *
 *     blocks$.pipe(runMethod('sehirli-2021'))
 *     // { type: 'window', t: 0, duration: 10, label: 'afib', method: 'sehirli-2021' }
 */
export function runMethod(id: MethodId): OperatorFunction<SampleBlock, BeatEvent | WindowEvent> {
  const method = METHODS[id];
  return (blocks$) =>
    defer(() => {
      const classifier = shippedClassifier(id);
      return blocks$.pipe(
        extractFeatures(method),
        map((observation) => judge(method, classifier, observation)),
      );
    });
}

export function judge(
  method: Method,
  classifier: Classifier,
  observation: Observation,
): BeatEvent | WindowEvent {
  const { t, sincePreviousS, features } = observation;
  const scores = classifier.probabilities(features);
  const best = argMax(scores);
  if (method.judges === 'windows') {
    return { type: 'window', t, duration: method.windowS, label: method.classes[best], method: method.id };
  }
  const label = method.classes[best];
  const confidence = Math.round(scores[best] * 100) / 100;
  return {
    type: 'beat',
    t,
    class: CLASS_OF_LABEL[label],
    label,
    rr: sincePreviousS,
    confidence,
    method: method.id,
  };
}
