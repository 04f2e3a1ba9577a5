import { SECOND_MS, type TimeSpan, Waveform } from '@wardbeat/display';
import {
  type AlarmKind,
  type BeatEvent,
  blockEndS,
  type RhythmEvent,
  type SampleBlock,
  type WaveformEvent,
} from '@wardbeat/protocol';
import type { Recording } from '@wardbeat/records';
import type { AlarmEpisode, Findings } from '@wardbeat/report';
import { type AnalysisFlags, analyzeRecording } from '../analyze/analyze-recording';

const inMs = (timeS: number): number => timeS * SECOND_MS;

/** What `analyze` finds, in milliseconds from the recording's start. */
export function findingsOf(
  recording: Recording,
  { model }: AnalysisFlags,
): Findings & { beats: BeatEvent[] } {
  const beats: BeatEvent[] = [];
  const rhythms: RhythmEvent[] = [];
  const alarms: AlarmEpisode[] = [];
  const open = new Map<AlarmKind, AlarmEpisode>();
  let toMs = 0;
  for (const { events, endS } of analyzeRecording(recording, { model })) {
    toMs = inMs(endS);
    for (const event of events) {
      const t = inMs(event.t);
      if (event.type === 'beat') beats.push({ ...event, t });
      if (event.type === 'rhythm') rhythms.push({ ...event, t });
      if (event.type !== 'alarm') continue;
      const before = open.get(event.kind);
      if (event.state === 'raised') {
        const alarm = { ...event, onset: inMs(event.onset), raisedAt: t, endedAt: null };
        alarms.push(alarm);
        open.set(event.kind, alarm);
      } else if (before) {
        before.endedAt = inMs(event.endedAt ?? event.t);
      }
    }
  }
  return { span: { fromMs: 0, toMs }, beats, rhythms, alarms };
}

/** Reads the recording again, and keeps only these spans of it. */
export function excerptsOf(recording: Recording, beats: readonly BeatEvent[], spans: TimeSpan[]): Waveform[] {
  const chunks = spans.map((): WaveformEvent[] => []);
  for (const block of recording.blocks()) {
    spans.forEach(({ fromMs, toMs }, index) => {
      if (inMs(block.startS) < toMs && inMs(blockEndS(block)) > fromMs) chunks[index].push(chunkOf(block));
    });
  }
  return spans.map(({ fromMs, toMs }, index) =>
    Waveform.of(
      chunks[index],
      beats.filter(({ t }) => t >= fromMs && t < toMs),
    ),
  );
}

function chunkOf(block: SampleBlock): WaveformEvent {
  const leads = Object.fromEntries(
    block.leads.map((name, lead) => [name, Array.from(block.samplesMv[lead])]),
  );
  return {
    type: 'waveform',
    t: inMs(block.startS),
    end: inMs(blockEndS(block)),
    fs: block.rateHz,
    unit: 'mV',
    leads,
  };
}
