export type { AlarmEpisode, Beat, Findings } from './figures/findings';
export { documentOf, type Heading, pagesOf } from './pages/pages';
export { PAGE_STYLE } from './pages/style';
export { composeReport, type WantedSignal } from './report';
export { composeStrip } from './printed-strip';
