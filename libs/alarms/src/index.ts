export * from './catalogue';
export * from './limits';
export type { AlarmTick, OpenAlarm } from './alarm-watcher';
export * from './repeats';
export * from './watch-alarms';
export * from './lifecycle/lifecycle';
