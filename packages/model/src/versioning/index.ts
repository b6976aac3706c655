export { applyChanges, hasChanges, type Changes } from './changes.ts';
export { changesBetween, diffElement, diffScenarios, type ElementDiff, type FieldDiff } from './diff.ts';
export { emptyScenario, type FieldValue } from './elements.ts';
export { mergeScenarios, type Conflict, type Resolution, type Sides } from './merge.ts';
