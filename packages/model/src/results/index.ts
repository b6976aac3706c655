export type * from './analysis.ts';
export type * from './clearing.ts';
export * from './leader.ts';
export * from './nash.ts';
