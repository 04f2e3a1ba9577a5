import { BATTERY_PERCENT, type Frame } from '@wardbeat/protocol';
import type { DeviceReport } from '../ward/journal/entries';

/** Another device has taken over when it has been alone for this long. */
const TAKEOVER_MS = 3000;
/** Two devices are taken to send for this long after the last sign of it. */
const CONTEST_MS = 10_000;
/** A battery's level is told again when it has moved this far, or passed a limit, and no oftener than this. */
const BATTERY_STEP = { percent: 5, everyMs: 2000 };

type DeviceNews = Pick<DeviceReport, 'device' | 'isContested'>;

/** Follows which device sends to a bed, and its battery. It reads no clock, and has news seldom. */
export class DeviceWatch {
  private name?: string;
  private batteryPercent?: number;
  private rival?: { name: string; sinceMs: number; lastMs: number; batteryPercent?: number };
  private contestedAtMs = -Infinity;
  private toldAtMs = -Infinity;

  /** `told` is what the ward knows already. */
  constructor(
    private told: DeviceNews,
    nowMs: number,
  ) {
    ({ name: this.name, batteryPercent: this.batteryPercent } = told.device);
    if (told.isContested) this.contestedAtMs = nowMs;
  }

  seeFrame({ device = this.name, batteryPercent }: Frame, arrivalMs: number): void {
    this.name ??= device;
    if (device !== undefined && device !== this.name) return this.seeRival(device, batteryPercent, arrivalMs);
    if (this.rival) this.seeContest(this.rival.lastMs);
    this.rival = undefined;
    this.batteryPercent = batteryPercent ?? this.batteryPercent;
  }

  seeBattery(percent: number): void {
    if (this.rival) this.rival.batteryPercent = percent;
    else this.batteryPercent = percent;
  }

  /** Devices without names are told apart where their frames are put in order. */
  seeContest(nowMs: number): void {
    this.contestedAtMs = nowMs;
  }

  news(nowMs: number): DeviceNews | undefined {
    const { rival, told } = this;
    if (rival && nowMs - rival.sinceMs >= TAKEOVER_MS && rival.lastMs > rival.sinceMs) {
      [this.name, this.batteryPercent, this.rival] = [rival.name, rival.batteryPercent, undefined];
    }
    const { name, batteryPercent } = this;
    const isContested = Math.abs(nowMs - this.contestedAtMs) < CONTEST_MS;
    const isBatteryDue =
      Math.abs(nowMs - this.toldAtMs) >= BATTERY_STEP.everyMs &&
      differs(batteryPercent, told.device.batteryPercent);
    if (name === told.device.name && isContested === told.isContested && !isBatteryDue) return undefined;
    this.toldAtMs = nowMs;
    return (this.told = { device: { name, batteryPercent }, isContested });
  }

  private seeRival(name: string, batteryPercent: number | undefined, arrivalMs: number): void {
    if (this.rival && this.rival.name !== name) this.seeContest(arrivalMs);
    if (this.rival?.name !== name) this.rival = { name, sinceMs: arrivalMs, lastMs: arrivalMs };
    this.rival.lastMs = arrivalMs;
    this.rival.batteryPercent = batteryPercent ?? this.rival.batteryPercent;
  }
}

function differs(percent?: number, toldPercent?: number): boolean {
  if (percent === undefined || toldPercent === undefined) return percent !== toldPercent;
  const hasPassed = (limit: number): boolean => percent < limit !== toldPercent < limit;
  return (
    Math.abs(percent - toldPercent) >= BATTERY_STEP.percent || Object.values(BATTERY_PERCENT).some(hasPassed)
  );
}
