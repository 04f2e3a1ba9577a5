import { computed, effect, signal, type Signal } from '@preact/signals';

/** A choice that this browser remembers. A stored value that is no longer on offer gives the default. */
function preference<Value>(name: string, choices: readonly Value[], initial: Value): Signal<Value> {
  const key = `wardbeat.${name}`;
  const chosen = signal(choices.find((choice) => String(choice) === localStorage.getItem(key)) ?? initial);
  effect(() => localStorage.setItem(key, String(chosen.value)));
  return chosen;
}

export const SPEEDS_MM_PER_S = [12.5, 25, 50];
export const GAINS_MM_PER_MV = [2.5, 5, 10, 20, 40];
export const TILES_PER_PAGE = [8, 16, 32, 64];
/** None of them is silence: sound is paused for a bed, for a limited time, where every station sees it. */
export const VOLUMES = [0.25, 0.5, 1];

export const speedMmPerS = preference('speed', SPEEDS_MM_PER_S, 25);
export const gainMmPerMv = preference('gain', GAINS_MM_PER_MV, 10);
export const paperScale = computed(() => ({
  speedMmPerS: speedMmPerS.value,
  gainMmPerMv: gainMmPerMv.value,
}));
export const isFiltered = preference('filtered', [true, false], true);
export const tilesPerPage = preference('tiles', TILES_PER_PAGE, 64);
export const bedOrder = preference<'bed' | 'urgency'>('order', ['bed', 'urgency'], 'bed');
export const volume = preference('volume', VOLUMES, 0.5);
