import type { Classifier, ConfusionMatrix, Dataset } from '@wardbeat/learn';
import type { Method } from '@wardbeat/methods';
import type { Table } from '../report';
import type { Lane } from '../report/lanes';
import type { Corpus, Progress } from './corpus';
import type { Labelling } from './labelling';

/** Every draw and split uses this one seed. */
export const SEED = 1;

export interface Outcome {
  readonly confusion: ConfusionMatrix;
  /** From 0 to 1, in the paper's own measure. */
  readonly accuracy: number;
}

export interface ProtocolRun extends Outcome {
  /** The rows that the protocol used. */
  readonly data: Dataset;
  /** The paper's tables, rebuilt. */
  readonly tables: Table[];
}

/** How one paper tested its method. */
export interface Study {
  readonly method: Method;
  /** In percent. */
  readonly publishedAccuracy: number;
  /** The protocol in words. */
  readonly protocol: string;
  /** Set where the paper's "accuracy" is not the share of right answers. */
  readonly measure?: { readonly name: string; on(classifier: Classifier, test: Dataset): number };
  readonly labelling: Labelling;
  /** The model for unseen patients is trained on equal numbers of each class. */
  readonly trainsBalanced?: boolean;
  runProtocol(corpus: Corpus, progress: Progress): ProtocolRun;
  /** The method's decomposition of a piece of signal, for the report. */
  readonly decomposition: { readonly name: string; of(signalMv: Float64Array): Lane[] };
}
