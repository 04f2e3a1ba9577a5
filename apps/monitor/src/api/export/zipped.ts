import type { ExportedFile } from '@wardbeat/records';
import { Zip, ZipDeflate } from 'fflate';

const FASTEST = 1;

/** One ZIP archive of several files, written as it is read. */
export function zipped(name: string, files: ExportedFile[]): ExportedFile {
  return { name: `${name}.zip`, mediaType: 'application/zip', content: () => archive(files) };
}

async function* archive(files: ExportedFile[]): AsyncIterable<Uint8Array> {
  const ready: Uint8Array[] = [];
  const zip = new Zip((error, bytes) => {
    if (error) throw error;
    ready.push(bytes);
  });
  for (const file of files) {
    const entry = new ZipDeflate(file.name, { level: FASTEST });
    zip.add(entry);
    for await (const part of file.content()) {
      entry.push(Buffer.from(part));
      // Even when it is empty, so that the reader can pause the work.
      yield Buffer.concat(ready.splice(0));
    }
    entry.push(new Uint8Array(), true);
  }
  zip.end();
  yield* ready;
}
