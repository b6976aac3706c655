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
export {
  RESULT_FORMATS,
  resultTableNames,
  writeResult,
  type ResultFormat,
  type ResultOptions,
} from './results/write.ts';
export { readOrigin, reviseScenario } from './revise.ts';
export { prepareMarket } from './tables/prepare.ts';
export { updateTable, type TableUpdate, type TableUpdateOptions } from './tables/update.ts';
export { readRunBids, type RunBids } from './pypsa/bids.ts';
export type { Attachment } from './series/attach.ts';
export { addProfiles, type ProfileOptions, type SeriesFile } from './series/profiles.ts';
export { readValueColumn, type ValueColumnOptions } from './series/values.ts';
export { decodeText } from './text/decode.ts';
export { readOwnerFile, updateTableFromFile } from './update.ts';
export { writeScenario, writeTemplate } from './write.ts';
export { unzipFiles } from './zip.ts';
