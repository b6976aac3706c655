import {
  LEADER_MODEL_FORMATS,
  SCENARIO_FORMATS,
  writeLeaderModel,
  type LeaderModelOptions,
} from '@stackelgrid/formats';
import { InputError } from '@stackelgrid/model';
import { printWarnings } from './disk.ts';
import { loadScenario } from './load.ts';
import { formatOf, saveFile, saveScenario } from './save.ts';

export type ConvertOptions = Partial<Omit<LeaderModelOptions, 'format'>>;

export async function convert(file: string, out: string, options: ConvertOptions): Promise<void> {
  const format = formatOf(out, [...SCENARIO_FORMATS, ...LEADER_MODEL_FORMATS]);
  const isModel = format === 'lp' || format === 'mod';
  const { firm, form, strongDuality } = options;
  if (isModel && firm === undefined) {
    throw new InputError(`A .${format} file holds one firm's bidding problem. Name the firm with --firm.`);
  }
  if (!isModel && (firm ?? form ?? strongDuality) !== undefined) {
    throw new InputError('--firm, --form and --strong-duality are for .lp and .mod files. Leave them out.');
  }
  const { scenario, warnings } = await loadScenario(file);
  printWarnings(warnings);
  if (isModel && firm !== undefined) await saveFile(writeLeaderModel(scenario, { ...options, format, firm }), out);
  else await saveScenario(scenario, out);
  console.log(`Wrote ${out}.`);
}
