import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { scratchFolder } from '../../../../test/support/processes';
import { loadSettings } from './load-settings';

function fileWith(text) {
  const file = join(scratchFolder(), 'wardbeat.yaml');
  writeFileSync(file, text);
  return file;
}

describe('loadSettings', () => {
  it('binds loopback by default', () => {
    expect(loadSettings({})).toMatchObject({ http: { host: '127.0.0.1' }, mqtt: { host: '127.0.0.1' } });
  });

  it('prefers a flag to a variable, and a variable to the file', () => {
    const settings = loadSettings({
      file: fileWith('dataDir: from-file\nhttp: { port: 1 }\nmqtt: { port: 1 }'),
      env: { WARDBEAT_HTTP_PORT: '2', WARDBEAT_MQTT_PORT: '2' },
      flags: { http: { port: 3 }, mqtt: { port: undefined } },
    });
    expect(settings).toMatchObject({ dataDir: 'from-file', mqtt: { port: 2 }, http: { port: 3 } });
  });

  it('reads text, lists and maps from variables, and skips empty ones', () => {
    const env = {
      WARDBEAT_MQTT_PASSWORD: '007',
      WARDBEAT_MQTT_URL: '',
      WARDBEAT_METHODS: 'zhao-2005,amien-2014',
      WARDBEAT_GRAFANA_WAVEFORM_BEDS: 'icu/*, *',
      WARDBEAT_LIMITS: '{ afibS: 60 }',
      WARDBEAT_RETENTION_WAVEFORM_HOURS: '1.5',
    };
    expect(loadSettings({ env })).toMatchObject({
      mqtt: { password: '007' },
      methods: ['zhao-2005', 'amien-2014'],
      grafana: { waveformBeds: ['icu/*', '*'] },
      limits: { afibS: 60 },
      retention: { waveformHours: 1.5 },
    });
  });

  it.each([
    ['http: { port: 70000 }', 'http.port must be a whole number from 0 to 65535'],
    ['mqtt: { prot: 1 }', 'mqtt.prot is not known; allowed here: host, port, tls, origins, url'],
    ['logLevel: loud', 'logLevel must be one of error, warn, info'],
    ['mqtt: { url: "localhost:1883" }', 'mqtt.url must be an mqtt, mqtts, ws or wss address'],
    ['methods: [best]', 'methods.0 must be one of zhao-2005'],
    ['limits: { disabled: [vfib] }', 'limits: The vfib alarm cannot be turned off'],
    [
      'wards: { icu: { beds: { 3: { limits: { afibS: 1 } } } } }',
      'wards.icu.beds.3.limits: afibS must be a number from 10',
    ],
    ['wards: { "ward 1": {} }', 'wards.ward 1 must be 1 to 64 letters'],
    ['version: 2', 'has version 2; this release reads version 1'],
    ['- a list', 'must hold settings by name'],
  ])('refuses %s', (text, message) => {
    expect(() => loadSettings({ file: fileWith(text) })).toThrow(message);
  });

  it.each([
    ['UTF-8 with a mark', (text) => `\ufeff${text}`],
    ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['big-endian UTF-16 without a mark', (text) => Buffer.from(text, 'utf16le').swap16()],
  ])('reads a file in %s', (_, encode) => {
    expect(loadSettings({ file: fileWith(encode('dataDir: Zoë\r\n')) }).dataDir).toBe('Zoë');
  });

  it.each([
    ['http:\n\tport: 1', /line 2: it is indented with a tab/],
    ['dataDir: a\ndataDir: b', /line 2: this setting is given twice/],
    ['http:\n  port: 1\n host: a', /line 3: the indentation/],
    ['dataDir: "C:\\data"', /line 1: a backslash .* single quotes/],
    ['mqtt:\n  password: @b', /line 2: .*put the value in quotes/],
    ['grafana:\n  waveformBeds: [*/1]', /line 2: .*put the value in quotes/],
    [Buffer.from('# Zoë\ndataDir: Zoë', 'latin1'), /line 2 that is not UTF-8/],
  ])('names the line and the cause for %j', (text, message) => {
    expect(() => loadSettings({ file: fileWith(text) })).toThrow(message);
  });

  it('names the variable that is wrong or misspelt', () => {
    expect(() => loadSettings({ env: { WARDBEAT_HTTP_PORT: 'x' } })).toThrow(
      'http.port (WARDBEAT_HTTP_PORT) must be',
    );
    expect(() => loadSettings({ env: { WARDBEAT_HTTP_PROT: '1' } })).toThrow(
      /HTTP_PROT is not a setting.*HTTP_PORT/,
    );
  });

  it.each(['mqtt:\n  password: "hunter2', 'mqtt: { url: "http://user:hunter2@broker" }'])(
    'repeats no secret of %j',
    (text) => {
      expect(() => loadSettings({ file: fileWith(text) })).toThrow(/^((?!hunter2).)+$/s);
    },
  );
});
