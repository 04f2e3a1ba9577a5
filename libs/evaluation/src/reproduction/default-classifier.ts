import { accuracyOf, emptyConfusion } from '@wardbeat/learn';
import { analyzeEcg } from '@wardbeat/pipeline';
import { trackOfEvents } from '../beats/tracks';
import { collect } from '../collect';
import { rhythmEpisodes } from '../episodes/episodes';
import type { Corpus } from './corpus';
import { type Ec57Scores, ec57Scores } from './ec57-scores';
import { type Findings, type MitdbRecord, UNSEEN_RECORDS } from './mitdb';
import { type Scores, scoresOf } from './scores';
import type { Study } from './study';

/** The confusion matrix has one more class than the method: any other answer, or a missed beat. */
export interface DefaultScores extends Scores {
  ec57: Ec57Scores;
}

/** Wardbeat's own analysis of the unseen patients, on the one lead that the methods get. */
export type DefaultFindings = Record<string, Findings>;

export function findByDefault({ recording }: MitdbRecord): Findings {
  const events = collect(recording, analyzeEcg());
  const [afib, bigeminy] = [rhythmEpisodes(events, 'afib'), rhythmEpisodes(events, 'bigeminy')];
  return { track: trackOfEvents(events), afib, bigeminy };
}

/** Sets the default analysis a method's own test: the same beats or windows, in the same classes. */
export function testDefault(study: Study, corpus: Corpus, findings: DefaultFindings): DefaultScores {
  const classes: readonly (string | undefined)[] = study.method.classes;
  const confusion = emptyConfusion(classes.length + 1);
  for (const record of UNSEEN_RECORDS) {
    const examples = corpus.examples(record);
    const answers = study.labelling.byAnalysis(
      corpus.records[record],
      examples.map(({ t }) => t),
      findings[record],
    );
    examples.forEach(({ label }, index) => {
      const given = classes.indexOf(answers[index]);
      confusion[label][given < 0 ? classes.length : given]++;
    });
  }
  return {
    ...scoresOf({ confusion, accuracy: accuracyOf(confusion) }),
    ec57: ec57Scores(corpus.records, (record) => findings[record].track),
  };
}
