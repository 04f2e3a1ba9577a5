export type { AlarmEpisode, Beat, Findings } from './figures/findings';
export { documentOf, type Heading, pagesOf, paragraph } from './pages/pages';
export { hrvOf, normalIntervals, successivePairs } from './figures/hrv';
export { firstWhere, itemsIn } from './figures/spans';
export { type Interval, Timeline } from './figures/timeline';
export { describeHrvBasis, hrvFacts, NO_HRV } from './pages/summary';
export { PAGE_STYLE } from './pages/style';
export { composeReport, type WantedSignal } from './report';
export { composeStrip } from './printed-strip';
