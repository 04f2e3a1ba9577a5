/*
 * The stored form of a waveform: runs one after another, so that joining two waveforms is joining their bytes.
 * A run is a little-endian header, then each lead's name (its length and UTF-8) and samples.
 */
import type { SampleBlock } from '@wardbeat/protocol';
import { maxLeadBytes, readLead, writeLead } from './lead-codec';

/**
 * Samples without a gap, from `t` to `endMs` in epoch milliseconds. A device's true rate is a little off
 * `rateHz`, so only `endMs` tells whether the next run follows at once.
 */
export type WaveformRun = Omit<SampleBlock, 'startS'> & { readonly t: number; readonly endMs: number };

const AT = { time: 0, rate: 8, count: 16, duration: 20, leads: 24, leadOff: 25 };
const HEADER_BYTES = 26;
/** A name's length is stored in 16 bits: 64 characters can take 256 bytes. */
const NAME_LENGTH_BYTES = 2;
const MAX_NAME_BYTES = NAME_LENGTH_BYTES + 256;

/** Waveforms are cut from a shared buffer: one buffer each would cost more to make and to send than to fill. */
const POOL_BYTES = 32_768;

let pool = Buffer.alloc(0);
let used = 0;

export function packWaveform(runs: readonly WaveformRun[]): Uint8Array {
  const maxBytes = runs.reduce((sum, run) => sum + maxRunBytes(run), 0);
  if (maxBytes > POOL_BYTES) return packAlone(runs, maxBytes);
  if (used + maxBytes > pool.length) [pool, used] = [Buffer.alloc(POOL_BYTES), 0];
  const start = used;
  used = writeRuns(runs, pool, start);
  return new Uint8Array(pool.buffer, start, used - start);
}

function packAlone(runs: readonly WaveformRun[], maxBytes: number): Uint8Array {
  const bytes = Buffer.allocUnsafe(maxBytes);
  return new Uint8Array(bytes.subarray(0, writeRuns(runs, bytes, 0)));
}

function writeRuns(runs: readonly WaveformRun[], bytes: Buffer, start: number): number {
  return runs.reduce((at, run) => writeRun(run, bytes, at), start);
}

export function unpackWaveform(packed: Uint8Array): WaveformRun[] {
  const bytes = Buffer.from(packed.buffer, packed.byteOffset, packed.length);
  const runs: WaveformRun[] = [];
  for (let start = 0; start < bytes.length;) start = readRun(bytes, start, runs);
  return runs;
}

/** The time of the first sample, without unpacking any. */
export function startOfWaveform(packed: Uint8Array): number {
  return new DataView(packed.buffer, packed.byteOffset).getFloat64(AT.time, true);
}

function maxRunBytes({ samplesMv }: WaveformRun): number {
  return HEADER_BYTES + samplesMv.length * (MAX_NAME_BYTES + maxLeadBytes(samplesMv[0].length));
}

function writeRun(run: WaveformRun, bytes: Buffer, start: number): number {
  bytes.writeDoubleLE(run.t, start + AT.time);
  bytes.writeDoubleLE(run.rateHz, start + AT.rate);
  bytes.writeUInt32LE(run.samplesMv[0].length, start + AT.count);
  bytes.writeInt32LE(run.endMs - run.t, start + AT.duration);
  bytes[start + AT.leads] = run.leads.length;
  bytes[start + AT.leadOff] = run.leadOff ? 1 : 0;
  return run.leads.reduce((at, name, lead) => {
    const nameBytes = bytes.write(name, at + NAME_LENGTH_BYTES);
    return writeLead(run.samplesMv[lead], bytes, bytes.writeUInt16LE(nameBytes, at) + nameBytes);
  }, start + HEADER_BYTES);
}

function readRun(bytes: Buffer, start: number, runs: WaveformRun[]): number {
  const count = bytes.readUInt32LE(start + AT.count);
  const samplesMv = Array.from({ length: bytes[start + AT.leads] }, () => new Float32Array(count));
  const leads: string[] = [];
  const end = samplesMv.reduce((at, lead) => {
    const nameEnd = at + NAME_LENGTH_BYTES + bytes.readUInt16LE(at);
    leads.push(bytes.toString('utf8', at + NAME_LENGTH_BYTES, nameEnd));
    return readLead(bytes, nameEnd, lead);
  }, start + HEADER_BYTES);
  const t = bytes.readDoubleLE(start + AT.time);
  runs.push({
    t,
    endMs: t + bytes.readInt32LE(start + AT.duration),
    rateHz: bytes.readDoubleLE(start + AT.rate),
    leads,
    samplesMv,
    leadOff: bytes[start + AT.leadOff] === 1,
  });
  return end;
}
