import { countAecgRecordings, openAecg } from './aecg/open-aecg';
import { countCsvRecordings, openCsv } from './csv/open-csv';
import { openEdf } from './edf/open-edf';
import { openIshne } from './ishne/open-ishne';
import type { Format } from './known-formats';
import type { Opening, SignalFile } from './signal-file';
import { openWfdb } from './wfdb/open-wfdb';

interface Reader {
  open(path: string, opening: Opening): SignalFile;
  /** For formats in which a file may hold several. */
  countRecordings?(path: string): number;
}

export const READERS: Record<Format, Reader> = {
  wfdb: { open: (path, { warn }) => openWfdb(path, warn) },
  edf: { open: (path, { warn }) => openEdf(path, warn) },
  ishne: { open: openIshne },
  aecg: { open: openAecg, countRecordings: countAecgRecordings },
  csv: { open: openCsv, countRecordings: countCsvRecordings },
};
