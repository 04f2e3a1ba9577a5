import { type Address, kernels, results } from '../kernels/kernels';
import { OutlineSlot } from '../kernels/result-slots';
import { WAVE_RATE_HZ } from './waveform';

const MS_PER_POINT = 1000 / WAVE_RATE_HZ;

/** The form of a beat in a few numbers, none of which changes with polarity. */
export class Outline {
  amplitudeMv = 0;
  durationMs = 0;
  /** From the onset to the steepest point: short when the conduction system starts the beat. */
  riseMs = 0;
  /** The time that the whole amplitude would take at the steepest slope. */
  bluntnessMs = 0;
  /** The inverse of the mean angular frequency. */
  slownessMs = 0;
  /** The mean of three estimates of the QRS duration, each of which some forms mislead. */
  widthMs = 0;
  /** The T wave's height against the amplitude: positive when it points away from the complex. */
  discordance = 0;

  measure(wave: Address): void {
    kernels.measureOutline(wave);
    this.amplitudeMv = results[OutlineSlot.Amplitude];
    this.durationMs = MS_PER_POINT * results[OutlineSlot.Duration];
    this.riseMs = MS_PER_POINT * results[OutlineSlot.Rise];
    this.bluntnessMs = MS_PER_POINT * results[OutlineSlot.Bluntness];
    this.slownessMs = MS_PER_POINT * results[OutlineSlot.Slowness];
    this.widthMs =
      (this.durationMs + 3 * this.bluntnessMs + 2 * MS_PER_POINT * results[OutlineSlot.Bulk]) / 3;
    this.discordance = results[OutlineSlot.Discordance];
  }
}
