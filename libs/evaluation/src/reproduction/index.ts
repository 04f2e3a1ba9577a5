export { featuresStep, observe } from './corpus';
export { findByDefault } from './default-classifier';
export { type Findings, type MitdbRecord, openMitdb, UNSEEN_RECORDS, USED_RECORDS } from './mitdb';
export { reproduce, type Reproduction } from './reproduce';
export { methodParts, summaryParts } from './reproduction-report';
