export * from './advance-with';
export * from './lists';
export * from './ticks';
export * from './rhythm';
export * from './analyze-beats';
export type * from './model/beat-model';
export * from './model/feature-row';
export * from './model/trained-model';
export type { MainsHz } from './signal/filter';
