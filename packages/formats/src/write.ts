import { FORMAT, type Scenario } from '@stackelgrid/model';
import { FILE_FORMATS, SCENARIO_FORMATS, type ScenarioFormat, type WriteOptions } from './catalog.ts';
import { checkFormat, type OutputFile } from './files.ts';
import { LIMITS, megabytes } from './limits.ts';

export async function writeScenario(
  scenario: Scenario,
  format: ScenarioFormat,
  options: WriteOptions = {},
): Promise<OutputFile> {
  checkFormat(format, SCENARIO_FORMATS);
  const file = (await FILE_FORMATS[format].write?.(scenario, options)) as OutputFile;
  if (file.bytes.length <= LIMITS.fileBytes) return file;
  const size = `The file has ${megabytes(file.bytes.length)}, and Stackelgrid reads at most ${megabytes(LIMITS.fileBytes)}.`;
  return { ...file, warnings: [...file.warnings, `${size} Round the profiles, or take fewer periods.`] };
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
export async function writeTemplate(format: ScenarioFormat): Promise<OutputFile> {
  if (format !== 'zip') return writeScenario(TEMPLATE, format);
  return (await import('./table-files.ts')).writeTables(TEMPLATE, format, { withEmpty: true });
}
