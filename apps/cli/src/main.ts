import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { Command, CommanderError } from 'commander';
import { reportFailure } from './report-failure';

interface CommandModule {
  define(command: Command): void;
}

/** What each command does. Its module has the same name. */
const COMMANDS = {
  demo: 'run the broker, the service, the station and a simulated ward',
  serve: 'run the monitor',
  simulate: 'publish synthetic patients over MQTT',
  replay: 'publish recordings over MQTT as live beds',
  bridge: 'forward a serial port or standard input to MQTT',
  analyze: 'find beats, rhythms and alarms in recordings',
  review: 'open recordings in the station, to look through and correct them',
  report: 'write the Holter report of a recording as one HTML file',
  evaluate: 'score the analysis against reference annotations',
  train: 'train the models on annotated recordings',
  reproduce: 'reproduce the five published methods',
  bench: 'measure the speed of the analysis and the service',
  download: 'fetch a database from PhysioNet',
  export: "save a time range of a bed's history as WFDB, EDF+, CSV or FHIR",
  access: 'set up users, tokens and device credentials',
};

/** Only the chosen command is loaded, and not by `import()`, which would first scan it for its exports. */
function load(name: string): CommandModule {
  return createRequire(__filename)(`./commands/${name}.js`);
}

async function main(args: string[]): Promise<void> {
  const { version } = JSON.parse(readFileSync(require.resolve('wardbeat/package.json'), 'utf8'));
  const program = new Command('wardbeat')
    .version(version, '--version')
    .description('A real-time ECG monitor for whole wards. It is not a certified medical device.')
    .showHelpAfterError('Add --help to see the usage.')
    .exitOverride();
  const chosen = args[0] === 'help' ? args[1] : args[0];
  for (const [name, summary] of Object.entries(COMMANDS)) {
    const command = program.command(name).description(summary);
    if (name === chosen) load(name).define(command);
  }
  await program.parseAsync(args, { from: 'user' });
}

// A reader such as `head` may close the pipe early.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
  process.exit();
});

main(process.argv.slice(2)).catch((error: unknown) => {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
  else reportFailure(error);
});
