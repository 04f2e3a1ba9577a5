import { basename } from 'node:path';
import { isDevelopmentRecord } from '@wardbeat/evaluation';
import { findRecordings } from '@wardbeat/records';
import { dataPath } from './availability';

const whole = (...databases) => databases.map((name) => dataPath(name));
const heldOut = (...databases) =>
  findRecordings(whole(...databases)).filter((path) => !isDevelopmentRecord(basename(path)));

const [MORE, LESS] = [true, false];

/** For each run of `evaluate`: the rows of docs/alarms.md that it gives, and whether more is better. */
export const RHYTHM_FIGURES = [
  {
    data: ['vfdb', 'cudb'],
    args: () => heldOut('vfdb', 'cudb'),
    rows: [
      ['Starts inside VT or VF that alarm within 15 s, %', MORE, (json) => json.coldStarts.all.inTimePercent],
      ['Such starts that are ever `sinus`', LESS, (json) => json.coldStarts.all.sinus],
      ['VF of 8 s or more with `vfib` within 10 s, %', MORE, (json) => json.timeToAlarm.vfib.inTimePercent],
      [
        'VF time after the first 10 s with a lethal alarm open, %',
        MORE,
        (json) => json.fibrillationCover.all.openPercent,
      ],
      ['VT of 4 s or more with `vtach` within 10 s, %', MORE, (json) => json.timeToAlarm.vtach.inTimePercent],
      [
        'Asystole of 5 s or more with `asystole` within 10 s, %',
        MORE,
        (json) => json.timeToAlarm.asystole.inTimePercent,
      ],
    ],
  },
  {
    data: ['chapman', 'ptbxl'],
    args: () => heldOut('chapman', 'ptbxl'),
    rows: [
      [
        'Resting strips that raise `vtach` or `vfib`, %',
        LESS,
        (json) => json.restingStrips.all.alarmedPercent,
      ],
      ['Sinus strips that end as `sinus`, %', MORE, (json) => json.restingStrips.all.sinusPercent],
      [
        'Strips of AF, flutter or pacing that do, %',
        LESS,
        (json) => json.restingStrips.all.falseSinusPercent,
      ],
    ],
  },
  {
    data: ['challenge-2015'],
    args: () => heldOut('challenge-2015'),
    rows: [['ICU alarms, score', MORE, (json) => json.challenge2015.all.score]],
  },
  {
    data: ['challenge-2017'],
    args: () => heldOut('challenge-2017'),
    rows: [
      ['AF for over half of a short recording, Se', MORE, (json) => json.challenge2017.all.se],
      ['AF for over half of a short recording, Sp', MORE, (json) => json.challenge2017.all.sp],
    ],
  },
  {
    data: ['afdb'],
    args: () => whole('afdb'),
    rows: [
      ['AF duration from beat times alone, Se', MORE, (json) => json.afFromBeatTimes.gross.durationSe],
      ['AF duration from beat times alone, Sp', MORE, (json) => json.afFromBeatTimes.gross.durationSp],
    ],
  },
  {
    data: ['mitdb'],
    args: () => [...whole('mitdb'), '--split', 'ds2'],
    rows: [
      ['AF duration, Se', MORE, (json) => json.episodes.afib.gross.durationSe],
      ['AF duration, +P', MORE, (json) => json.episodes.afib.gross.durationPpv],
      ['2:1 block duration, Se', MORE, (json) => json.episodes['av-block'].gross.durationSe],
      ['2:1 block duration, +P', MORE, (json) => json.episodes['av-block'].gross.durationPpv],
      ['False `vfib` and `asystole`', LESS, (json) => json.alarms.falseAlarms.length],
      [
        'High and medium alarms that are no repeats, per bed-day',
        LESS,
        (json) => json.alarms.highAndMedium.withoutRepeats.perBedDay,
      ],
    ],
  },
];
