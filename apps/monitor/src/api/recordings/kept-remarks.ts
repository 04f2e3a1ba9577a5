import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { BEAT_LABELS, InputError } from '@wardbeat/protocol';
import { z } from 'zod';
import type { StoredRemark } from '../../store/remark-store';
import type { RemarkEntry } from '../../ward/journal/entries';

const VERSION = 1;

const signed = { id: z.uuid(), savedAt: z.number(), savedBy: z.string() };
const span = { from: z.number(), to: z.number() };
const remarkSchema = z.discriminatedUnion('kind', [
  z.object({
    kind: z.literal('correction'),
    record: z.object({
      ...signed,
      t: z.number(),
      label: z.enum(BEAT_LABELS),
      family: z.boolean(),
      beats: z.number(),
    }),
    content: z.array(z.number()),
  }),
  z.object({
    kind: z.literal('strip'),
    record: z.object({
      ...signed,
      ...span,
      note: z.string(),
      measures: z.array(z.object({ ...span, text: z.string() })),
    }),
    content: z.object({ waveform: z.string(), beats: z.string() }),
  }),
]);

/** One recording's corrections and strips between runs of `wardbeat review`. Each is a file, so two runs lose none. */
export class KeptRemarks {
  constructor(readonly folder: string) {}

  /** In the order in which they were made. */
  read(): StoredRemark[] {
    const names = existsSync(this.folder)
      ? readdirSync(this.folder).filter((name) => name.endsWith('.json'))
      : [];
    return names
      .map((name) => readRemark(join(this.folder, name)))
      .sort((a, b) => a.record.savedAt - b.record.savedAt);
  }

  apply({ action, remark }: RemarkEntry): void {
    const path = join(this.folder, `${remark.record.id}.json`);
    if (action === 'remove') return rmSync(path, { force: true });
    mkdirSync(this.folder, { recursive: true });
    writeFileSync(`${path}.new`, JSON.stringify({ version: VERSION, ...remark }), { flush: true });
    renameSync(`${path}.new`, path);
  }
}

function readRemark(path: string): StoredRemark {
  let version: unknown;
  try {
    const kept = JSON.parse(readFileSync(path, 'utf8'));
    ({ version } = kept);
    if (version === VERSION) return remarkSchema.parse(kept);
  } catch {
    throw new InputError(`${path} is not a readable correction or strip; move it away to go on without it`);
  }
  throw new InputError(`${path} has version ${version}, and this release reads version ${VERSION}`);
}
