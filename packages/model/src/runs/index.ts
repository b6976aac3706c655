export { parseRunRequest } from './check.ts';
export { consumption } from './consumption.ts';
export { biddingFirms } from './firms.ts';
export { liveBuses, priceRange } from './live-buses.ts';
export * from './request.ts';
export type * from './result.ts';
export { STUDY_PARAMETER_INFO } from './study-parameters.ts';
export { studyPointRequest, studyPoints, studyPointScenario } from './study-points.ts';
export { assembleStudy, emptyStudyRow, studyRow } from './study-table.ts';
