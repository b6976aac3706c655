import { InputError, type Scenario } from '@stackelgrid/model';
import { checkFormat, outputFile, type OutputFile } from '../files.ts';
import { AMPL_FORMS, amplText, type AmplForm } from './ampl.ts';
import { LeaderMpcc } from './leader.ts';
import { lpText } from './lp.ts';
import { commentText } from './text.ts';

export const LEADER_MODEL_FORMATS = ['lp', 'mod'] as const;

export interface LeaderModelOptions {
  format: (typeof LEADER_MODEL_FORMATS)[number];
  firm: string;
  /** For `mod`. Default: `mpcc`. */
  form?: AmplForm;
  /** Adds strong duality with McCormick envelopes, which bounds the relaxation where the firm is pivotal. */
  strongDuality?: boolean;
}

/** Writes a firm's bidding problem for another solver: CPLEX LP with SOS1 sets, or AMPL. */
export function writeLeaderModel(scenario: Scenario, options: LeaderModelOptions): OutputFile {
  const { format, firm, form = 'mpcc', strongDuality = false } = options;
  checkFormat(format, LEADER_MODEL_FORMATS);
  checkFormat(form, AMPL_FORMS);
  if (format === 'lp' && form === 'nlp') throw new InputError('The NLP form is for AMPL only. Write a .mod file.');
  const mpcc = new LeaderMpcc(scenario, firm, strongDuality);
  const comments = [
    `The best bids of firm ${commentText(firm)} in ${commentText(scenario.name)}, written by Stackelgrid.`,
    "The objective is the firm's profit in $/h, with ties in the clearing broken in its favour.",
    'bid and price are in $/MWh; output, demand, shed and flow in MW; angle in radians times the base power.',
    'up and down are the multipliers of limits, room their slacks, and loop those of the voltage law.',
    ...[...mpcc.legend].map(([place, id]) => `${place} has the id ${commentText(id)}`),
  ];
  return outputFile(format, format === 'lp' ? lpText(mpcc, comments) : amplText(mpcc, comments, form));
}
