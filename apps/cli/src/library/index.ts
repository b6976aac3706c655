// The package's public library. A name listed in this folder is released, and stays.
export * from './formats.ts';
export * from './model.ts';
export * from './solver.ts';
