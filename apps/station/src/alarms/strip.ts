import { type PaperMark, type TimeSpan, Waveform } from '@wardbeat/display';
import type { Alarm } from '@wardbeat/protocol';
import { api } from '../api/routes';
import { nowMs } from '../state/clock';

export interface LoadedStrip {
  waveform: Waveform;
  known: TimeSpan;
}

export async function loadStrip({ id }: Pick<Alarm, 'id'>): Promise<LoadedStrip> {
  const { from, to, waveform: chunks, beats } = await api.strip(id);
  const waveform = Waveform.of(chunks, beats);
  // The part of a new strip that has not happened yet is not a gap.
  const toMs = to > nowMs.peek() ? (waveform.span?.toMs ?? to) : to;
  return { waveform, known: { fromMs: from, toMs } };
}

export function alarmMarks({ onset, raisedAt }: Alarm): PaperMark[] {
  const raised = { timeMs: raisedAt, text: 'Alarm' };
  return onset === raisedAt ? [raised] : [{ timeMs: onset, text: 'Onset' }, raised];
}
