import type { AlarmTick } from '@wardbeat/alarms';
import type { AnalysisEvent } from '@wardbeat/protocol';
import { Observable, type OperatorFunction, Subscriber } from 'rxjs';

/**
 * Emits each tick's events one by one: beats first, then rhythm and vitals, then alarms. `mergeMap` would do the
 * same with a new subscription for every tick, which costs as much as a stage of the analysis.
 */
export function eventsOfTicks(): OperatorFunction<AlarmTick, AnalysisEvent> {
  return (ticks$) => new Observable((subscriber) => ticks$.subscribe(new UnpackingSubscriber(subscriber)));
}

class UnpackingSubscriber extends Subscriber<AlarmTick> {
  override next({ rhythm, alarms }: AlarmTick): void {
    if (this.isStopped) return;
    for (const { event } of rhythm.step.beats) this.destination.next(event);
    for (const event of rhythm.events) this.destination.next(event);
    for (const event of alarms) this.destination.next(event);
  }
}
