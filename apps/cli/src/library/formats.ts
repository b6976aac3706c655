export {
  addProfiles,
  readScenario,
  scenarioJsonSchema,
  writeLeaderModel,
  writeResult,
  writeScenario,
} from '@stackelgrid/formats';
export type {
  Attachment,
  InputFile,
  LeaderModelOptions,
  OutputFile,
  ProfileOptions,
  ResultFormat,
  ScenarioFormat,
  SeriesFile,
} from '@stackelgrid/formats';
export { loadScenario } from '../files/load.ts';
