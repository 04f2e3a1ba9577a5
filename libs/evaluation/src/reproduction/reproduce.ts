import type { Dataset } from '@wardbeat/learn';
import type { Observation } from '@wardbeat/methods';
import type { MethodId } from '@wardbeat/protocol';
import type { Table } from '../report';
import { Corpus, type Progress } from './corpus';
import { type DefaultFindings, type DefaultScores, testDefault } from './default-classifier';
import type { MitdbRecord } from './mitdb';
import { type Scores, scoresOf } from './scores';
import { amienStudy } from './studies/amien-2014';
import { deepakStudy } from './studies/deepak-2021';
import { sehirliStudy } from './studies/sehirli-2021';
import { toulniStudy } from './studies/toulni-2021';
import { zhaoStudy } from './studies/zhao-2005';
import type { Study } from './study';
import { testOnUnseen, type TrainedModel, trainOnDs1, type UnseenScores } from './unseen-patients';

const STUDIES: Record<MethodId, Study> = {
  'zhao-2005': zhaoStudy,
  'amien-2014': amienStudy,
  'toulni-2021': toulniStudy,
  'deepak-2021': deepakStudy,
  'sehirli-2021': sehirliStudy,
};

/** What `reproduce --json` prints for one method. The three accuracies are in percent, in one `measure`. */
export interface ReproductionResult {
  method: MethodId;
  classes: readonly string[];
  measure: string;
  published: { accuracy: number };
  paperProtocol: Scores;
  unseenPatients: UnseenScores;
  /** The default analysis on the same beats or windows as `unseenPatients`. */
  defaultClassifier: DefaultScores;
  /** The paper's tables, rebuilt. */
  tables: Table[];
}

export interface Reproduction {
  readonly result: ReproductionResult;
  readonly model: TrainedModel;
  readonly study: Study;
  readonly records: Record<string, MitdbRecord>;
  /** The rows of the paper's protocol, for the plot of the feature space. */
  readonly protocolData: Dataset;
}

export function reproduce(
  id: MethodId,
  records: Record<string, MitdbRecord>,
  defaults: DefaultFindings,
  progress: Progress,
  observedAhead: Record<string, Observation[]>,
): Reproduction {
  const study = STUDIES[id];
  const corpus = new Corpus(records, study, progress, observedAhead);
  const run = study.runProtocol(corpus, progress);
  const model = trainOnDs1(study, corpus, progress);
  const result = {
    method: id,
    classes: study.method.classes,
    measure: study.measure?.name ?? 'the share of right answers',
    published: { accuracy: study.publishedAccuracy },
    paperProtocol: scoresOf(run),
    unseenPatients: testOnUnseen(study, corpus, model.classifier, progress),
    defaultClassifier: testDefault(study, corpus, defaults),
    tables: run.tables,
  };
  return { result, model, study, records, protocolData: run.data };
}
