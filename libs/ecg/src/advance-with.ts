import { Observable, type OperatorFunction, Subscriber } from 'rxjs';

export interface Advancing<In, Out> {
  /** A stage that fills in the value it is given returns nothing, and that value goes on. */
  advance(value: In): Out;
}

/**
 * `map` through an object that each subscription creates for itself, from its first value. RxJS's own `map` and `tap` reach their
 * callback through eight objects; with thousands of beds each is a cache miss, and this one needs a single one.
 *
 *     steps$.pipe(advanceWith((first) => new QrsDetector(model, first)))
 */
export function advanceWith<In, Out>(
  create: (first: In) => Advancing<In, Out>,
): OperatorFunction<In, Out extends object ? Out : In> {
  return (source$) =>
    new Observable((subscriber) => source$.subscribe(new AdvancingSubscriber(subscriber, create)));
}

class AdvancingSubscriber<In> extends Subscriber<In> {
  private stage: Advancing<In, unknown> | null = null;
  /** Looked up once: on stages of many kinds, V8 would search for it in each step. */
  private advance: (this: unknown, value: In) => unknown = (first) => this.begin(first);

  constructor(
    destination: Subscriber<never>,
    private readonly create: (first: In) => Advancing<In, unknown>,
  ) {
    super(destination);
  }

  /** Overriding `_next` instead would add a call that V8 cannot inline to each stage of each tick. */
  override next(value: In): void {
    if (this.isStopped) return;
    try {
      this.destination.next(this.advance.call(this.stage, value) ?? value);
    } catch (error) {
      this.error(error);
    }
  }

  private begin(first: In): unknown {
    this.stage = this.create(first);
    this.advance = this.stage.advance;
    return this.stage.advance(first);
  }
}
