export * from './alarm-id';
export * from './api';
export * from './events';
export * from './frames';
export * from './input-error';
export * from './samples';
export * from './topics';
export * from './review';
