import { aamiClass, encodeAnnotations, readAnnotations } from '@wardbeat/records';
import { synthesize } from '@wardbeat/simulators';
import { mkdirSync, openSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { dataPath, missing } from './support/availability';
import { runWardbeat, scratchFolder } from './support/processes';

const folder = scratchFolder();
const { block, beats } = synthesize({ seed: 1, scenario: 'bigeminy', durationS: 60, rateHz: 250 });
const microvolts = Array.from(block.samplesMv[0], (mv) => Math.round(mv * 1000));

function write(name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

const table = write('bed.csv', `time,II (uV)\n${microvolts.map((uv, i) => `${i / 250},${uv}`).join('\n')}`);
const bare = write('bare.txt', microvolts.join('\n'));

const analyze = (...args) => runWardbeat(['analyze', ...args]);
const eventsOf = ({ stdout }) =>
  stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
const unnamed = (events) => events.map(({ record, id, ...event }) => event);

describe('wardbeat analyze', () => {
  const events = eventsOf(analyze(table, '--json'));
  const found = events.filter(({ type }) => type === 'beat');

  it('prints one event a line, in the shape of the contract', () => {
    expect(Math.abs(found.length - beats.length)).toBeLessThanOrEqual(1);
    expect(Object.keys(found[5]).slice(0, 7)).toEqual([
      'type',
      'record',
      't',
      'class',
      'label',
      'rr',
      'confidence',
    ]);
    expect(new Set(events.map(({ type }) => type))).toEqual(new Set(['beat', 'rhythm', 'alarm']));
    expect(events).toContainEqual(
      expect.objectContaining({
        type: 'alarm',
        record: 'bed',
        id: expect.stringMatching(/^bed\.bigeminy\.\d+$/),
        state: 'raised',
      }),
    );
  });

  it('adds the vitals on request', () => {
    const withVitals = eventsOf(analyze(table, '--vitals'));
    expect(withVitals.filter(({ type }) => type === 'vitals').length).toBeGreaterThan(55);
    expect(withVitals.filter(({ type }) => type !== 'vitals')).toEqual(events);
  });

  it("adds a method's opinion, and leaves the other events as they were", () => {
    const withMethod = eventsOf(analyze(table, '--json', '--method', 'sehirli-2021'));
    expect(withMethod.filter(({ method }) => !method)).toEqual(events);
    expect(withMethod.find(({ method }) => method)).toMatchObject({
      type: 'window',
      record: 'bed',
      t: 0,
      duration: 10,
    });
  });

  it("annotates a method's beats in place of the default ones", () => {
    const run = analyze(table, '--json', '--method', 'zhao-2005', '--annotations', folder);
    const marked = readAnnotations(join(folder, 'bed'), 'wb').flatMap(
      ({ symbol }) => aamiClass(symbol) ?? [],
    );
    expect(marked).toEqual(
      eventsOf(run)
        .filter(({ method }) => method)
        .map((beat) => beat.class),
    );
  });

  it('sums the same events up for a person', () => {
    const { stdout, stderr, status } = analyze(table);
    expect([status, stderr]).toEqual([0, '']);
    expect(stdout).toMatch(new RegExp(`^bed: 1:00 at 250 Hz, lead II\\n +Beats +${found.length}: `));
    expect(stdout).toMatch(/Ventricular bigeminy +low +x1 +first at 0:\d\d/);
  });

  it.skipIf(missing({ data: ['mitdb'] }))('counts the repeats among the alarms', () => {
    expect(analyze(dataPath('mitdb', '119')).stdout).toMatch(
      /Ventricular bigeminy +low +x\d+ \(\d+ repeats\)/,
    );
  });

  it('names the flags that a bare column needs, and gives the same events with them', () => {
    expect(analyze(bare)).toMatchObject({ status: 1, stdout: '', stderr: expect.stringContaining('--fs') });
    expect(analyze(bare, '--fs', 250).stderr).toContain('--unit');
    expect(unnamed(eventsOf(analyze(bare, '--fs', 250, '--unit', 'uV', '--json')))).toEqual(unnamed(events));
  });

  it('writes the beats and rhythms as annotations', () => {
    const annotations = join(folder, 'new/folder');
    analyze(table, '--annotations', annotations);
    const marks = readAnnotations(join(annotations, 'bed'), 'wb');
    const marked = marks.filter(({ symbol }) => aamiClass(symbol));
    expect(marked.map(({ symbol }) => aamiClass(symbol))).toEqual(found.map((beat) => beat.class));
    marked.forEach(({ sample }, i) => expect(Math.abs(sample - found[i].t * 250)).toBeLessThan(0.7));
    expect(marks.map(({ aux }) => aux)).toContain('(B');
  });

  it('reports each bad path, runs the rest and fails', () => {
    mkdirSync(join(folder, 'empty'));
    const run = analyze(
      join(folder, 'empty'),
      write('broken.edf', 'x'),
      join(folder, 'absent'),
      table,
      '--json',
    );
    expect([run.status, eventsOf(run)]).toEqual([1, events]);
    expect(run.stderr).toMatch(
      /^wardbeat: .*empty: .*\nwardbeat: .*broken\.edf: .*\nwardbeat: .*absent: .*\n$/,
    );
  });

  it.each([
    ['missing samples', Array(5000).fill('NaN').with(9, 1), /20 s has no ECG that can be analysed/],
    ['a flat line', Array(5000).fill(0), /20 s has no ECG that can be analysed/],
    ['a moment of signal', microvolts.slice(0, 200), /0.8 s is too short/],
  ])('fails on %s', (_, cells, message) => {
    const { status, stderr } = analyze(write('nothing.txt', cells.join('\n')), '--fs', '250', '--unit', 'uV');
    expect([status, stderr]).toEqual([1, expect.stringMatching(message)]);
    const flags = ['--fs', '250', '--unit', 'uV', '--out', join(folder, 'nothing.html')];
    expect(runWardbeat(['report', join(folder, 'nothing.txt'), ...flags]).stderr).toMatch(message);
  });

  it('fails on a flat line in review and evaluate too', () => {
    write('flat.dat', new Int16Array(5000));
    write('flat.atr', encodeAnnotations([{ t: 9, symbol: 'N' }], 250));
    const flat = write('flat.hea', 'flat 1 250 5000\nflat.dat 16 1000\n');
    const failure = { status: 1, stderr: expect.stringContaining('no ECG that can be analysed') };
    const station = ['--http-port', '0', '--data-dir', join(folder, 'reviews')];
    expect(runWardbeat(['review', flat, ...station])).toMatchObject(failure);
    expect(runWardbeat(['evaluate', flat, '--from', '0'])).toMatchObject(failure);
  });

  it('refuses a rate that is too low', () => {
    const slow = write('slow.csv', microvolts.map((uv, i) => `${i / 50},${uv / 1000}`).join('\n'));
    expect(analyze(slow)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/50 Hz is below the 100 Hz.*--fs/),
    });
  });

  it.each([
    ['--fs', 'fast'],
    ['--unit', 'mmHg'],
    ['--method', 'magic'],
    ['--threads', '0'],
  ])('takes %s %s as wrong usage', (...flag) => {
    expect(analyze(table, ...flag)).toMatchObject({ status: 2, stdout: '' });
  });
});

describe('wardbeat analyze on several threads', () => {
  /** Both streams in one, in the order in which they were written. */
  function transcript(...args) {
    const [log, annotations] = [join(scratchFolder(), 'log'), scratchFolder()];
    const file = openSync(log, 'w');
    const { status } = runWardbeat(['analyze', ...args, '--annotations', annotations], {
      stdio: ['ignore', file, file],
    });
    const written = readdirSync(annotations).map((name) => [
      name,
      readFileSync(join(annotations, name), 'hex'),
    ]);
    return { status, written, text: readFileSync(log, 'utf8') };
  }

  it.each([[[]], [['--vitals']]])('prints, writes and fails as on one, with %j', (flags) => {
    const rows = (count) =>
      Array.from({ length: count }, (_, i) => `${i / 250},${microvolts[i % microvolts.length]}`);
    // The first keeps the main thread busy, so that the workers get some of the others.
    const paths = [
      write('long.csv', `time,II (uV)\n${rows(600_000).join('\n')}`),
      write(
        'unitless.csv',
        `time,II\n${rows(5000)
          .map((row) => `${row}e-3`)
          .join('\n')}`,
      ),
      write('damaged.edf', 'x'),
      write('holes.csv', `time,II (uV)\n${rows(5000).with(4000, '16,oops').join('\n')}`),
      table,
      write('bed.tsv', readFileSync(table, 'utf8').replaceAll(',', '\t')),
    ];
    const alone = transcript(...paths, ...flags, '--threads', 1);
    expect(alone.status).toBe(1);
    expect(alone.text).toMatch(
      /warning: .*unitless[^]*damaged\.edf[^]*warning: .*holes[^]*has the same name/,
    );
    expect(transcript(...paths, ...flags, '--threads', 3)).toEqual(alone);
  });
});

describe.skipIf(missing({ data: ['formats'] }))('wardbeat analyze on one minute of record 119', () => {
  const minute = (ending) => dataPath('formats', `119-first-minute.${ending}`);

  it('gives the same events for EDF and CSV', () => {
    const fromEdf = eventsOf(analyze(minute('edf'), '--json', '--lead', 'MLII')).filter(({ t }) => t < 55);
    expect(fromEdf.filter((event) => event.class === 'V').length).toBeGreaterThan(10);
    expect(eventsOf(analyze(minute('csv'), '--json', '--lead', 0)).filter(({ t }) => t < 55)).toEqual(
      fromEdf,
    );
  });

  it('does not let one annotation file replace another of the same name', () => {
    const annotations = scratchFolder();
    const run = analyze(minute('edf'), minute('csv'), '--annotations', annotations);
    expect(run).toMatchObject({ status: 1, stderr: expect.stringContaining('has the same name') });
    expect(readdirSync(annotations)).toEqual(['119-first-minute.wb']);
  });
});
