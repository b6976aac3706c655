export { readScenario, scenarioJsonSchema, writeLeaderModel, writeResult, writeScenario } from '@stackelgrid/formats';
export type { InputFile, LeaderModelOptions, OutputFile, ResultFormat, ScenarioFormat } from '@stackelgrid/formats';
