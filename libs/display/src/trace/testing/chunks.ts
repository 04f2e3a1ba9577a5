/** A waveform event of lead II, whose samples come from a function of seconds since the chunk began. */
export function chunk(t, durationS, mvAt: (s: number) => number | null = () => 0, fs = 250) {
  const samples = Array.from({ length: Math.round(durationS * fs) }, (_, index) => mvAt(index / fs));
  return { type: 'waveform', t, end: t + 1000 * durationS, fs, unit: 'mV', leads: { II: samples } } as any;
}

export function beat(t, beatClass = 'N', more = {}) {
  return { type: 'beat', t, class: beatClass, label: 'normal', rr: 0.8, confidence: 1, ...more } as any;
}
