import type { Heading } from './headings';

/** One device's entry in the JSON line that heads an OpenSignals text file (BITalino, biosignalsplux). */
interface Device {
  column: unknown[];
  sensor: unknown[];
  position?: number;
}

/** The devices' columns lie side by side. Each device's sensors are its last, after a counter and digital pins. */
export function openSignalsHeadings(lines: string[]): Heading[] | undefined {
  const json = lines.find((line) => /^\W{0,4}\{/.test(line) && line.includes('"column"'));
  const devices = Object.values(parseObject(json?.slice(json.indexOf('{')) ?? '')).filter(isDevice);
  if (devices.length === 0) return undefined;
  return devices
    .sort((a, b) => Number(a.position) - Number(b.position))
    .flatMap(({ column, sensor }) =>
      column.map((name, index) => {
        const attached = sensor[index - (column.length - sensor.length)];
        const heading = { name: String(name), unit: '' };
        return typeof attached === 'string'
          ? { ...heading, sensor: attached }
          : { ...heading, isSignal: false };
      }),
    );
}

/** Empty for text that is no JSON object. */
export function parseObject(text: string): Record<string, unknown> {
  try {
    return { ...(JSON.parse(text) as object) };
  } catch {
    return {};
  }
}

function isDevice(value: unknown): value is Device {
  const { column, sensor } = (value ?? {}) as Partial<Device>;
  return Array.isArray(column) && Array.isArray(sensor) && column.every((name) => typeof name === 'string');
}
