import { formatPercent, percent, type ReportPart } from '@wardbeat/evaluation';
import { type Example, type Examples, fit, type Fitting } from './examples';

/** Log odds above which a verdict leans to yes, and is a firm yes. */
const THRESHOLDS = [0, 2];

/** How often a judge says yes to each kind of lesson, on patients that each fold leaves out. */
export function foldsTable(
  question: string,
  { all, names }: Examples,
  fitting: Fitting,
  foldCount: number,
): ReportPart {
  const patients = [...new Set(all.map(({ patient }) => patient))];
  const foldOf = new Map(patients.map((patient, index) => [patient, index % foldCount]));
  const verdicts = new Map<string, number[]>();
  for (let fold = 0; fold < foldCount; fold++) {
    const isLeftOut = ({ patient }: Example): boolean => foldOf.get(patient) === fold;
    const trees = fit({ all: all.filter((each) => !isLeftOut(each)), names }, fitting);
    for (const { kind, positive, features } of all.filter(isLeftOut)) {
      const name = `${positive ? 'Yes' : 'No'}, ${kind}`;
      if (!verdicts.has(name)) verdicts.set(name, []);
      verdicts.get(name)?.push(trees.logOdds(features));
    }
  }
  return {
    type: 'table',
    caption: `${question}: single verdicts on patients that each fold leaves out`,
    columns: ['True answer', 'Verdicts', ...THRESHOLDS.map((least) => `Log odds over ${least}, %`)],
    rows: [...verdicts]
      .sort(([a], [b]) => a.localeCompare(b))
      .map(([name, logOdds]) => [
        name,
        logOdds.length,
        ...THRESHOLDS.map((least) =>
          formatPercent(percent(logOdds.filter((each) => each > least).length, logOdds.length)),
        ),
      ]),
  };
}
