import { listOf, LISTS, snapshotsOf, type Scenario } from '@stackelgrid/model';
import { LabelsDraft, ProgramDraft } from './draft.ts';
import type { Layout } from './layout.ts';
import { balances } from './parts/balances.ts';
import { contracts } from './parts/contracts.ts';
import { demand } from './parts/demand.ts';
import { generators } from './parts/generators.ts';
import { interfaces } from './parts/interfaces.ts';
import { network } from './parts/network.ts';
import { ramps } from './parts/ramps.ts';
import { security } from './parts/security.ts';
import { storage } from './parts/storage.ts';
import type { MarketProgram, Position } from './program.ts';
import { Stage, type Form, type Part } from './stage.ts';

/** The market. A new kind of constraint is one more file in `parts/`, named here. */
const PARTS: readonly Part[] = [balances, generators, demand, network, interfaces, security, ramps, storage, contracts];

/** Whether the periods must be cleared together. If not, each may have a program of its own. */
export function hasLinkedPeriods(scenario: Scenario): boolean {
  return PARTS.some(({ links }) => links?.(scenario));
}

/** After this many periods the size of the whole program can be guessed. */
const SAMPLE = 50;

export interface ProgramOptions extends Partial<Form> {
  /** Default: the first. */
  outcome?: string | null;
  /** The first period, and the one after the last. Default: all. */
  periods?: readonly [number, number];
  /** Called after each period, and may throw to end the work. */
  poll?: () => void;
}

/** The operator's problem. By default it is stated in full: in bus angles, and with every post-outage limit. */
export function buildProgram(layout: Layout, options: ProgramOptions = {}): MarketProgram {
  const { scenario, horizon } = layout;
  const { outcome = horizon.outcomes[0].id, periods: [firstPeriod, end] = [0, horizon.periods.length] } = options;
  const form: Form = {
    voltageLaw: options.voltageLaw ?? 'angles',
    postOutageLimits: options.postOutageLimits ?? (() => layout.outages.allLimits()),
  };
  const snapshotAt = snapshotsOf(scenario, outcome);
  const room = LISTS.reduce((sum, list) => sum + listOf(scenario, list).length, 1);
  const drafts = { program: new ProgramDraft(room), columns: new LabelsDraft(room), rows: new LabelsDraft(room) };
  const hours = horizon.periods.slice(firstPeriod, end).map((period) => period.hours);
  const positions: Position[][] = [];
  let stage: Stage | undefined;
  for (let period = firstPeriod; period < end; period++) {
    const span = { period, hours: hours[period - firstPeriod], isLast: period === end - 1 };
    stage = new Stage(drafts, { layout, form, snapshot: snapshotAt(period), ...span }, stage);
    for (const { add } of PARTS) add(stage);
    stage.previous = undefined;
    positions.push(stage.positions);
    drafts.columns.endPeriod();
    drafts.rows.endPeriod();
    if (period === firstPeriod + SAMPLE) drafts.program.expectGrowth(hours.length / SAMPLE);
    options.poll?.();
  }
  const labels = { columnLabels: drafts.columns.finish(), rowLabels: drafts.rows.finish() };
  return {
    ...drafts.program.finish(options.poll),
    ...labels,
    scenario,
    layout,
    outcome,
    firstPeriod,
    hours,
    positions,
  };
}
