import { InputError } from '@stackelgrid/model';
import { buildProgram } from '../build.ts';
import type { Layout } from '../layout.ts';
import type { Form } from '../stage.ts';
import { addChoices, holdingsOf, type LeaderOptions } from './choices.ts';
import { Conditions } from './conditions.ts';
import { MpccDraft, Polynomial } from './draft.ts';
import { addProfit } from './profit.ts';
import { addStrongDuality } from './strong-duality.ts';

/** Over all periods and outcomes. Each takes about a kilobyte of memory, and half of one in a file. */
const MOST_COLUMNS = 250_000;

/** A firm's best choices, with the clearing replaced by its KKT conditions and ties broken in the firm's favour. */
export interface LeaderMpcc extends Pick<MpccDraft, 'variables' | 'constraints' | 'pairs'> {
  /** The expected total in $, to be maximised. It is concave. */
  profit: Polynomial;
  /** By outcome. */
  clearings: Conditions[];
}

/** Periods, outcomes and outages multiply a market, so its size is judged from one period, before the rest is built. */
function checkSize(layout: Layout, statesAllOutages: boolean): void {
  const { scenario, horizon } = layout;
  const copies = horizon.periods.length * horizon.outcomes.length;
  const outages =
    statesAllOutages && scenario.security === 'n-1' ? layout.outages.lost.length * layout.outages.monitored.length : 0;
  if (copies === 1 && outages === 0) return;
  const columns =
    copies * (buildProgram(layout, { periods: [0, 1], postOutageLimits: () => [] }).cost.length + outages);
  if (columns <= MOST_COLUMNS) return;
  const remedies = [
    ...(copies > 1 ? ['keep fewer periods or outcomes'] : []),
    ...(outages > 0 ? ['exempt outages with contingency set to false'] : []),
  ];
  throw new InputError(
    `The clearings in this firm's problem have about ${columns.toLocaleString('en-US')} variables, and a model may ` +
      `hold ${MOST_COLUMNS.toLocaleString('en-US')}. To make it smaller, ${remedies.join(', or ')}.`,
  );
}

interface MpccOptions extends LeaderOptions {
  /** Adds an inequality that bounds the relaxation where the firm is pivotal. */
  strongDuality?: boolean;
  /** The form of each outcome's program, by index. Default: in full. */
  formOf?: (outcome: number) => Form;
}

export function leaderMpcc(layout: Layout, options: MpccOptions): LeaderMpcc {
  checkSize(layout, !options.formOf);
  const { outcomes } = layout.horizon;
  const draft = new MpccDraft();
  const programs = outcomes.map(({ id }, index) => buildProgram(layout, { outcome: id, ...options.formOf?.(index) }));
  const holdings = programs.map((program, outcome) => holdingsOf(program, options.firm, outcome));
  const allHoldings = holdings.flatMap((byColumn) => [...byColumn.values()]);
  addChoices(draft, layout.scenario, options, allHoldings);
  const profit = new Polynomial();
  const clearings = programs.map((program, outcome) => {
    const conditions = new Conditions(draft, program, outcome, holdings[outcome]);
    addProfit(profit, conditions, options.firm, outcomes[outcome].probability);
    if (options.strongDuality) addStrongDuality(draft, conditions, outcome);
    return conditions;
  });
  const { variables, constraints, pairs } = draft;
  return { variables, constraints, pairs, profit, clearings };
}
