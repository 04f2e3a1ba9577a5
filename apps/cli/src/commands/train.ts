import { accessSync, constants, mkdirSync } from 'node:fs';
import { reportText } from '@wardbeat/evaluation';
import { findRecordings } from '@wardbeat/records';
import { TRAINERS, type TrainingRun } from '@wardbeat/training';
import { Argument, type Command } from 'commander';
import { integerBetween } from '../option-parsers';

interface Flags {
  data: string;
  out: string;
  seed: number;
  records?: string[];
  annotator: string;
  folds?: number;
}

const MAX_FOLDS = 100;

export function define(command: Command): void {
  const summaries = Object.entries(TRAINERS).map(([name, { summary }]) => `  ${name.padEnd(13)}${summary}`);
  command
    .addArgument(
      new Argument('[model...]', 'what to train (default: all, or with --records the beats)').choices(
        Object.keys(TRAINERS),
      ),
    )
    .option('--data <dir>', 'where each public database has its folder', 'data')
    .option('--records <record...>', 'your own annotated WFDB records or folders, to learn beats from too')
    .option('--annotator <name>', 'the extension of their annotation files', 'atr')
    .option('--out <dir>', 'where the model files go', 'models')
    .option('--seed <n>', 'the same seed and data give the same model', integerBetween(0, 2 ** 31 - 1), 1)
    .option('--folds <n>', 'write no model, but score patient-wise folds', integerBetween(2, MAX_FOLDS))
    .addHelpText('after', `\nModels:\n${summaries.join('\n')}`)
    .action(train);
}

function train(named: string[], flags: Flags): void {
  const byDefault = flags.records ? ['beats'] : Object.keys(TRAINERS);
  const wanted = named.length > 0 ? named : byDefault;
  if (!flags.folds) {
    // Better to fail now than after minutes of training.
    mkdirSync(flags.out, { recursive: true });
    accessSync(flags.out, constants.W_OK);
  }
  for (const [name, trainer] of Object.entries(TRAINERS).filter(([each]) => wanted.includes(each))) {
    const run: TrainingRun = {
      dataDir: flags.data,
      outDir: flags.out,
      seed: flags.seed,
      ownRecords: flags.records ? findRecordings(flags.records) : [],
      annotator: flags.annotator,
      report: (progress) => console.error(`${name}: ${progress}`),
    };
    if (!flags.folds) console.log(`wrote ${trainer.train(run)}`);
    else if (trainer.crossValidate) console.log(reportText(trainer.crossValidate(run, flags.folds)));
    else run.report('skipped, as it has no folds');
  }
}
