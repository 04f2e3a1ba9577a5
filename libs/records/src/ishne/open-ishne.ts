import { InputError } from '@wardbeat/protocol';
import { statSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { crc16 } from '../crc16';
import { readBytes } from '../file-bytes';
import type { Opening, SignalFile } from '../signal-file';
import type { SignalSpec } from '../wfdb/header';
import { WfdbRecord } from '../wfdb/open-wfdb';

/** Byte offsets in the ISHNE Holter standard output file (Badilini 1998). Numbers are little-endian. */
const AT = { checksum: 8, header: 10, samples: 14, ecgBlock: 22, leads: 156, names: 158, nv: 206, rate: 272 };
const FIXED_BYTES = 522;
const MAX_HEADER_BYTES = 2 ** 24;
const MAX_LEADS = 12;
const SAMPLE_BYTES = 2;
const NV_PER_MV = 1e6;
/** Codes 0 and 1 are an unknown and a generic bipolar lead. */
const LEAD_NAMES = ['', '', ...'X Y Z I II III aVR aVL aVF V1 V2 V3 V4 V5 V6 ES AS AI'.split(' ')];

const ccitt = crc16(0x1021, 0xffff);

/** The samples lie as in WFDB's format 16, with the same mark for a faulty lead, so that reader does the work. */
export function openIshne(path: string, { rateHz, warn }: Opening): SignalFile {
  const header = readBytes(path, 0, FIXED_BYTES);
  if (header.length < FIXED_BYTES) throw new InputError('the file ends inside its ISHNE header');
  const leadCount = header.readInt16LE(AT.leads);
  if (leadCount < 1 || leadCount > MAX_LEADS) {
    throw new InputError(`the ISHNE header states ${leadCount} leads, and the format has 1 to ${MAX_LEADS}`);
  }
  const statedRateHz = header.readInt16LE(AT.rate);
  const frameRateHz = statedRateHz > 0 ? statedRateHz : rateHz;
  if (!frameRateHz) throw new InputError('the ISHNE header states no sampling rate; give it with --fs');
  const { size } = statSync(path);
  const byteOffset = header.readInt32LE(AT.ecgBlock);
  if (byteOffset < FIXED_BYTES || byteOffset > Math.min(size, MAX_HEADER_BYTES)) {
    throw new InputError(`the ISHNE header puts the samples at byte ${byteOffset}, where they cannot start`);
  }

  if (!meetsChecksum(readBytes(path, 0, byteOffset))) {
    warn('the header does not match its checksum; check the rate and the leads');
  }
  const frames = Math.floor((size - byteOffset) / (SAMPLE_BYTES * leadCount));
  // Recorders differ on whether this counts one lead or all of them, so the file's size decides.
  const stated = header.readInt32LE(AT.samples);
  if (stated > 0 && stated !== frames && stated !== frames * leadCount) {
    const fault = stated > frames ? 'is cut short' : 'is longer than its header says';
    warn(`the file ${fault}: it holds ${frames} samples a lead, and the header states ${stated}`);
  }

  const signals = Array.from({ length: leadCount }, (_, lead): SignalSpec => {
    const nvPerCount = header.readInt16LE(AT.nv + 2 * lead);
    return {
      name: LEAD_NAMES[header.readInt16LE(AT.names + 2 * lead)] || `ECG ${lead + 1}`,
      ...(nvPerCount > 0 ? { unit: 'mV', gain: NV_PER_MV / nvPerCount } : { unit: '', gain: 1 }),
      fileName: basename(path),
      format: 16,
      byteOffset,
      samplesPerFrame: 1,
      skewFrames: 0,
      baseline: 0,
      initialValue: 0,
    };
  });
  const record = new WfdbRecord(dirname(path), { frameRateHz, frames, signals, segments: [] }, warn);
  return {
    signals: record.signals.map((signal) => ({ ...signal, sensor: 'ECG' })),
    durationS: record.durationS,
    chunks: (wanted) => record.chunks(wanted),
  };
}

/** Many writers leave it at zero, and the others disagree on its byte order. */
function meetsChecksum(header: Buffer): boolean {
  const stated = [header.readUInt16LE(AT.checksum), header.readUInt16BE(AT.checksum)];
  return stated[0] === 0 || stated.includes(ccitt(header.subarray(AT.header)));
}
