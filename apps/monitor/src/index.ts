export { accessFileOf } from './access/exposure';
export { DemoModule } from './api/demo.module';
export { loadSettings } from './settings/load-settings';
export type { Settings, SettingsInput } from './settings/schema';
export { type Monitor, startMonitor } from './start-monitor';
export { type Review, startReview } from './start-review';
