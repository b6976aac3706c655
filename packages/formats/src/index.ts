export type { InputFile, OutputFile, Reading } from './files.ts';
export { checkFileSize, LIMITS } from './limits.ts';
export { readScenario } from './read.ts';
