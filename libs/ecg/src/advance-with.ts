import { Observable, type OperatorFunction, Subscriber } from 'rxjs';

export interface Advancing<In, Out> {
  /** A stage that fills in the value it is given returns nothing, and that value goes on. */
  advance(value: In): Out;
}

type Create = (first: never) => Advancing<never, unknown>;

/**
 * `map` through an object that each subscription creates for itself, from its first value. RxJS's own `map` and
 * `tap` reach their callback through eight objects, and with thousands of beds each is a cache miss. Here the
 * operators that follow one another share a single subscriber.
 *
 *     steps$.pipe(advanceWith((first) => new QrsDetector(model, first)))
 */
export function advanceWith<In, Out>(
  create: (first: In) => Advancing<In, Out>,
): OperatorFunction<In, Out extends object ? Out : In> {
  return (source$) =>
    new Observable((subscriber) => {
      const chain = subscriber instanceof StageChain ? subscriber : new StageChain(subscriber);
      chain.prepend(create);
      // The chain ends its source when it ends itself.
      source$.subscribe(chain);
    });
}

class StageChain extends Subscriber<unknown> {
  /** In turn, each stage and its `advance`. That is looked up once, or V8 would search for it in each step. */
  private readonly calls: unknown[] = [];

  prepend(create: Create): void {
    const begin = (first: never): unknown => {
      const stage = create(first);
      this.calls.splice(this.calls.indexOf(begin) - 1, 2, stage, stage.advance);
      return stage.advance(first);
    };
    this.calls.unshift(null, begin);
  }

  /** Overriding `_next` instead would add a call that V8 cannot inline to each tick. */
  override next(value: unknown): void {
    const { calls } = this;
    try {
      for (let at = 0; at < calls.length && !this.isStopped; at += 2) {
        value = (calls[at + 1] as (value: unknown) => unknown).call(calls[at], value) ?? value;
      }
      if (!this.isStopped) this.destination.next(value);
    } catch (error) {
      this.error(error);
    }
  }
}
