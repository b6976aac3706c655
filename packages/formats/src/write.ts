import { FORMAT, type Scenario } from '@stackelgrid/model';
import { checkFormat, outputFile, type OutputFile } from './files.ts';
import { jsonText } from './json/write.ts';
import { matpowerText } from './matpower/write.ts';
import { csvZipBytes, workbookBytes } from './tables/output.ts';
import { helpTable, scenarioTables } from './tables/write.ts';

/** `zip` is a zip of CSV files. All but `m` give the scenario back exactly. */
export const SCENARIO_FORMATS = ['json', 'm', 'xlsx', 'zip'] as const;
export type ScenarioFormat = (typeof SCENARIO_FORMATS)[number];

export async function writeScenario(scenario: Scenario, format: ScenarioFormat): Promise<OutputFile> {
  checkFormat(format, SCENARIO_FORMATS);
  if (format === 'json') return outputFile(format, jsonText(scenario));
  if (format === 'm') {
    const { text, warnings } = matpowerText(scenario);
    return outputFile(format, text, warnings);
  }
  const tables = [...scenarioTables(scenario), helpTable()];
  return outputFile(format, await (format === 'xlsx' ? workbookBytes(tables) : csvZipBytes(tables)));
}

const TEMPLATE: Scenario = {
  format: FORMAT,
  name: 'My market',
  description: 'Two firms and two buses. Replace the rows with your own; the Help table explains each column.',
  baseMva: 100,
  priceCap: 200,
  firms: [{ id: 'A' }, { id: 'B' }],
  buses: [
    { id: '1', name: 'North' },
    { id: '2', name: 'South' },
  ],
  lines: [{ id: 'L1', from: '1', to: '2', reactance: 0.1, maxFlow: 80 }],
  generators: [
    { id: 'G1', bus: '1', firm: 'A', maxOutput: 200, costIntercept: 15, costSlope: 0.05 },
    { id: 'G2', bus: '2', firm: 'B', maxOutput: 150, costIntercept: 30, costSlope: 0.1 },
  ],
  demands: [
    { id: 'D1', bus: '1', quantity: 40 },
    { id: 'D2', bus: '2', priceIntercept: 100, priceSlope: 0.4 },
  ],
};

/** A small working market with every column, to be typed over. */
export function writeTemplate(format: ScenarioFormat): Promise<OutputFile> {
  return writeScenario(TEMPLATE, format);
}
