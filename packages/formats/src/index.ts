export {
  FILE_FORMATS,
  READ_ENDINGS,
  READABLE_FILES,
  SCENARIO_FORMATS,
  type ScenarioFormat,
  type WriteOptions,
} from './catalog.ts';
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
export { readFolder, readScenario } from './read.ts';
export { RESULT_FORMATS, resultTableNames, writeResult, type ResultFormat } from './results/write.ts';
export { prepareMarket } from './tables/prepare.ts';
export { updateTable, type TableUpdate, type TableUpdateOptions } from './tables/update.ts';
export { decodeText } from './text/decode.ts';
export { readOwnerFile, updateTableFromFile } from './update.ts';
export { writeScenario, writeTemplate } from './write.ts';
