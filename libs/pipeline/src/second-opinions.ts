import { runMethod } from '@wardbeat/methods';
import { type AnalysisEvent, METHOD_IDS, type MethodId, type SampleBlock } from '@wardbeat/protocol';
import { Observable, type OperatorFunction, Subject, Subscriber, type Subscription } from 'rxjs';

type Analysis = OperatorFunction<SampleBlock, AnalysisEvent>;

/**
 * Runs the published methods named by the latest value of `chosen$` beside an analysis. Adding or removing one
 * does not restart the others, and a bed without any pays for none.
 *
 *     blocks$.pipe(withSecondOpinions(analysis, of(['zhao-2005', 'toulni-2021'])))
 */
export function withSecondOpinions(analysis: Analysis, chosen$: Observable<readonly MethodId[]>): Analysis {
  return (blocks$) =>
    new Observable((output) =>
      new Observable<SampleBlock>((input) => blocks$.subscribe(new SharingSubscriber(input, output, chosen$)))
        .pipe(analysis)
        .subscribe(output),
    );
}

class SharingSubscriber extends Subscriber<SampleBlock> {
  private readonly shared$ = new Subject<SampleBlock>();
  private readonly running = new Map<MethodId, Subscription>();
  private isShared = false;

  constructor(
    analysisInput: Subscriber<SampleBlock>,
    private readonly output: Subscriber<AnalysisEvent>,
    chosen$: Observable<readonly MethodId[]>,
  ) {
    super(analysisInput);
    this.add(
      chosen$.subscribe({ next: (chosen) => this.choose(chosen), error: (error) => output.error(error) }),
    );
    this.add(() => this.choose([]));
  }

  override next(block: SampleBlock): void {
    if (this.isStopped) return;
    this.destination.next(block);
    if (this.isShared) this.shared$.next(block);
  }

  /** The methods flush first, as the end of the analysis ends the output. */
  override complete(): void {
    this.shared$.complete();
    super.complete();
  }

  private choose(chosen: readonly MethodId[]): void {
    const { running, output } = this;
    for (const id of METHOD_IDS) {
      if (!chosen.includes(id)) {
        running.get(id)?.unsubscribe();
        running.delete(id);
      } else if (!running.has(id)) {
        const opinions$ = this.shared$.pipe(runMethod(id));
        running.set(
          id,
          opinions$.subscribe({ next: (event) => output.next(event), error: (error) => output.error(error) }),
        );
      }
    }
    this.isShared = running.size > 0;
  }
}
