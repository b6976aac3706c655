export { splitFileName, type InputFile, type OutputFile, type Reading } from './files.ts';
export { scenarioJsonSchema } from './json/schema.ts';
export { checkFileSize, LIMITS } from './limits.ts';
export {
  BID_TIMINGS,
  LEADER_MODEL_FORMATS,
  STRATEGIES,
  writeLeaderModel,
  type LeaderModelOptions,
} from './mpcc/write.ts';
export { readFolder, readScenario, updateTableFromFile } from './read.ts';
export { RESULT_FORMATS, resultTableNames, writeResult, type ResultFormat } from './results/write.ts';
export { decodeText } from './text/decode.ts';
export { SCENARIO_FORMATS, writeScenario, writeTemplate, type ScenarioFormat } from './write.ts';
