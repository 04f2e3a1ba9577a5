import { describe, expect, it } from 'vitest';
import { DeviceWatch } from './device-watch';

/** The news of a bed whose frames, twice a second, are those that `framesAt` gives for each time in seconds. */
function newsOf(framesAt, told = { device: {}, isContested: false }) {
  const watch = new DeviceWatch(told, 0);
  return Array.from({ length: 80 }, (_, step) => step / 2).flatMap((s) => {
    for (const frame of framesAt(s)) watch.seeFrame(frame, 1000 * s);
    const { device, isContested } = watch.news(1000 * s) ?? {};
    return device
      ? [
          [s, device.name, device.batteryPercent, isContested && 'contested']
            .filter((part) => part || part === 0)
            .join(' '),
        ]
      : [];
  });
}
const [a, b] = [{ device: 'a' }, { device: 'b' }];

describe('the watch on a bed’s device', () => {
  it('has no news of a device that tells nothing, or that the ward knows', () => {
    expect(newsOf(() => [{}])).toEqual([]);
    expect(newsOf((s) => [s % 2 ? a : {}], { device: { name: 'a' }, isContested: false })).toEqual([]);
  });

  it('tells a device that takes over, without the last one’s battery, and also after a restart', () => {
    expect(newsOf((s) => [s < 10 ? { ...a, batteryPercent: 50 } : b])).toEqual(['0 a 50', '13 b']);
    expect(newsOf(() => [b], { device: { name: 'a' }, isContested: false })).toEqual(['3 b']);
  });

  it('tells two that send at once from a takeover, until one stops', () => {
    expect(newsOf((s) => (s >= 5 && s < 20 ? [b, a] : [a]))).toEqual(['0 a', '5 a contested', '29.5 a']);
    expect(newsOf((s) => (s < 5 ? [a] : s < 20 ? [a, b] : [b]))).toEqual([
      '0 a',
      '5.5 a contested',
      '22.5 b contested',
      '29 b',
    ]);
  });

  it('tells a battery that runs down, and not its jitter', () => {
    expect(newsOf((s) => [{ batteryPercent: s < 20 ? 50 + (s % 1) * 4 : s < 30 ? 16 : 14 }])).toEqual([
      '0 50',
      '20 16',
      '30 14',
    ]);
  });
});
