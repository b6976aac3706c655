import { BID_TIMINGS, Layout, leaderMpcc, STRATEGIES, type LeaderOptions } from '@stackelgrid/market';
import { InputError, quote, type Scenario } from '@stackelgrid/model';
import { checkFormat, outputFile, type OutputFile } from '../files.ts';
import { AMPL_FORMS, amplText, type AmplForm } from './ampl.ts';
import { lpText } from './lp.ts';
import { namedModel } from './model.ts';
import { Names } from './names.ts';
import { commentText } from './text.ts';

export { BID_TIMINGS, STRATEGIES };
export const LEADER_MODEL_FORMATS = ['lp', 'mod'] as const;

export interface LeaderModelOptions extends LeaderOptions {
  format: (typeof LEADER_MODEL_FORMATS)[number];
  /** For `mod`. Default: `mpcc`. */
  form?: AmplForm;
  /** Adds strong duality with McCormick envelopes, which bounds the relaxation where the firm is pivotal. */
  strongDuality?: boolean;
}

function checkChoice(option: string, value: string | undefined, known: readonly string[]): void {
  if (value === undefined || known.includes(value)) return;
  throw new InputError(`The option ${option} cannot be ${quote(String(value))}. Choose one of ${known.join(', ')}.`);
}

function heading({ name, periods, outcomes, security }: Scenario, firm: string): string[] {
  const profit = periods?.length || outcomes?.length ? 'expected profit in $' : 'profit in $/h';
  return [
    `The best bids of firm ${commentText(firm)} in ${commentText(name)}, written by Stackelgrid.`,
    `The objective is the firm's ${profit}, with ties in the clearing broken in its favour.`,
    'bid and price are in $/MWh; output, demand, shed and flow in MW; angle in radians times the base power.',
    'up and down are the multipliers of limits, room their slacks, and loop those of the voltage law.',
    ...(security === 'n-1' ? ['_x7 in a name stands for the outage of line 7.'] : []),
    ...(periods?.length ? ['_t3 in a name stands for period 3.'] : []),
    ...(outcomes?.length ? ['_s2 in a name stands for outcome 2.'] : []),
  ];
}

/** Writes a firm's bidding problem for another solver: CPLEX LP with SOS1 sets, or AMPL. */
export function writeLeaderModel(scenario: Scenario, options: LeaderModelOptions): OutputFile {
  const { format, firm, form = 'mpcc', bids, strategy } = options;
  checkFormat(format, LEADER_MODEL_FORMATS);
  checkFormat(form, AMPL_FORMS);
  checkChoice('bids', bids, BID_TIMINGS);
  checkChoice('strategy', strategy, STRATEGIES);
  if (format === 'lp' && form === 'nlp') throw new InputError('The NLP form is for AMPL only. Write a .mod file.');
  const names = new Names(scenario);
  const model = namedModel(leaderMpcc(new Layout(scenario), options), names);
  const legend = Array.from(names.legend, ([place, id]) => `${place} has the id ${commentText(id)}`);
  const comments = [...heading(scenario, firm), ...legend];
  return outputFile(format, format === 'lp' ? lpText(model, comments) : amplText(model, comments, form));
}
