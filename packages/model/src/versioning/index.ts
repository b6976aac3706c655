export { changesBetween } from './changes-between.ts';
export { applyChanges, carriedProfiles, hasChanges, type Changes } from './changes.ts';
export type { Conflict, PeriodConflict, Resolution, Sides } from './conflicts.ts';
export { diffElement, diffScenarios, type ElementDiff, type FieldDiff, type PeriodDiff } from './diff.ts';
export { emptyScenario, isSameValue, type FieldValue } from './elements.ts';
export { mergeScenarios } from './merge.ts';
export { positionDiffs } from './positions.ts';
export type { ValueChange } from './series.ts';
