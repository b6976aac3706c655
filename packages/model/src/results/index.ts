export type * from './analysis.ts';
export * from './clearing.ts';
export * from './leader.ts';
export * from './nash.ts';
