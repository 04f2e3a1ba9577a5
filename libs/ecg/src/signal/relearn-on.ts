import { defer, finalize, type MonoTypeOperatorFunction, type Observable } from 'rxjs';
import { runStage, type Stage, type Step } from './step';

/** Marks the first step after each request, so that the stages forget the patient's shapes together. */
export function relearnOn(requests$: Observable<unknown>): MonoTypeOperatorFunction<Step> {
  return (steps$) =>
    defer(() => {
      const marker = new RelearnMarker();
      const listening = requests$.subscribe(() => (marker.isRequested = true));
      return steps$.pipe(
        runStage(() => marker),
        finalize(() => listening.unsubscribe()),
      );
    });
}

class RelearnMarker implements Stage {
  isRequested = false;

  advance(step: Step): void {
    step.relearn ||= this.isRequested;
    this.isRequested = false;
  }
}
