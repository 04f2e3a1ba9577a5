export * from './analyze-ecg';
export type { Lesson } from './lessons';
