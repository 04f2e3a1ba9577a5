import {
  type Clock,
  formatDuration,
  formatNumber,
  NO_VALUE,
  PRIORITY_NAMES,
  SECOND_MS,
} from '@wardbeat/display';
import type { AlarmKind } from '@wardbeat/protocol';
import { type AlarmCount, describePause } from '../figures/alarm-figures';
import type { Figures, Period } from '../figures/figures';
import { highest, lengthMs } from '../figures/spans';
import { type Block, paragraph, table } from './pages';
import { formatCount } from './summary';

const MAX_AF_ROWS = 20;

const rates = ({ lowest, meanBpm, highest: fastest }: Period): string[] =>
  [lowest?.rateBpm, meanBpm, fastest?.rateBpm].map((rateBpm) => formatNumber(rateBpm));

/** Hours in a row that could not be read share a row of dashes: they are not hours without ectopy. */
export function hourlyTable(figures: Figures, clock: Clock): Block {
  const columns = [
    'From',
    'Readable',
    'Beats',
    'Lowest',
    'Mean',
    'Highest',
    'PVCs',
    'S beats',
    'Pauses',
    'Longest',
    'AF',
  ];
  const isRead = ({ readableMs, beats }: Period): boolean => readableMs > 0 || beats > 0;
  const hours = figures
    .periods(clock)
    .filter((hour, index, all) => index === 0 || isRead(hour) || isRead(all[index - 1]));
  const rows = hours.map((hour) => {
    const pause = highest(hour.pauses, lengthMs);
    const cells = [
      formatCount(hour.beats),
      ...rates(hour),
      ...[hour.byClass.V, hour.byClass.S, hour.pauses.length].map(formatCount),
      pause ? describePause(pause) : '',
      formatDuration(hour.afMs),
    ];
    return [
      clock.full(hour.span.fromMs),
      formatDuration(hour.readableMs),
      ...cells.map((cell) => (isRead(hour) ? cell : NO_VALUE)),
    ];
  });
  return table('By the hour', columns, rows);
}

export function afTable({ afEpisodes }: Figures, clock: Clock): Block[] {
  if (afEpisodes.length === 0) return [];
  const longest = new Set(afEpisodes.toSorted((a, b) => b.afMs - a.afMs).slice(0, MAX_AF_ROWS));
  const rows = afEpisodes
    .filter((episode) => longest.has(episode))
    .map((episode) => [clock.full(episode.span.fromMs), formatDuration(episode.afMs), ...rates(episode)]);
  const title =
    rows.length < afEpisodes.length
      ? `The ${rows.length} longest of ${afEpisodes.length} AF episodes`
      : 'AF episodes';
  return [table(title, ['From', 'Readable', 'Lowest rate', 'Mean rate', 'Highest rate'], rows)];
}

export function alarmTable(counts: readonly AlarmCount[], titleOf: (kind: AlarmKind) => string): Block {
  if (counts.length === 0) return paragraph('Alarms', 'No alarms.');
  const rows = counts.map(({ kind, priority, count, repeats, judgedFalse, totalMs }) => [
    titleOf(kind),
    ...[count, repeats, judgedFalse].map(formatCount),
    totalMs > 0 && totalMs < SECOND_MS ? '<1 s' : formatDuration(totalMs),
    PRIORITY_NAMES[priority],
  ]);
  return table(
    'Alarms',
    ['Alarm', 'Episodes', 'Of them repeats', 'Judged false', 'Total time', 'Priority'],
    rows,
  );
}
