import { Layout, leaderMpcc, type LeaderMpcc, type LeaderOptions, type PostOutageLimit } from '@stackelgrid/market';
import { snapshotsOf, type Scenario } from '@stackelgrid/model';
import type { Cleared } from '../clearing/cleared.ts';
import { OutageWatch } from '../clearing/outage-watch.ts';
import { scalesOver } from '../clearing/sparse-clearing.ts';
import { nearestPowerOfTwo } from '../interior/reduction.ts';
import type { Poll } from '../sparse/graph.ts';
import { Choices } from './choices.ts';
import { convexFormOf, type ConvexForm, type Units } from './convex-form.ts';
import { neededLimits } from './needed-limits.ts';

/** Up to this many post-outage limits, over all periods and outcomes, are stated from the start. */
const MOST_STATED = 3000;

/** The firm's problem with the post-outage limits that have mattered so far. */
export interface Model {
  mpcc: LeaderMpcc;
  form: ConvexForm;
}

/** A market of any kind, and the firm that leads it. */
export class LinkedProblem {
  readonly scenario: Scenario;
  readonly options: LeaderOptions;
  readonly layout: Layout;
  readonly units: Units;
  readonly choices: Choices;
  /** By outcome. The clearings and the model share them. */
  readonly watches: OutageWatch[];
  /** False where the model may lack post-outage limits, so that it bounds nothing by itself. */
  readonly statesAllLimits: boolean;
  readonly poll: Poll;
  model: Model;

  constructor(scenario: Scenario, options: LeaderOptions, poll: Poll) {
    [this.scenario, this.options, this.poll] = [scenario, options, poll];
    const layout = (this.layout = new Layout(scenario));
    const { periods, outcomes, hours } = layout.horizon;
    const { level, cost } = scalesOver(layout, { outcome: null, periods: [0, periods.length] });
    const [megawatts, dollars] = [level, nearestPowerOfTwo((cost * periods.length) / hours)];
    this.units = { megawatts, dollars, money: (megawatts * dollars * hours) / periods.length / outcomes.length };
    this.watches = outcomes.map(() => new OutageWatch(layout, poll));
    this.statesAllLimits = scenario.security !== 'n-1' || this.stateLimits();
    this.model = this.build();
    this.choices = new Choices(scenario, this.model.mpcc, options);
  }

  /** The model whose columns are those of the latest clearings. */
  modelFor(clearings: readonly Cleared[]): Model {
    const known = this.model.mpcc.clearings;
    const isCurrent = clearings.every(({ program }, outcome) => program.lower.length === known[outcome].columns.length);
    return isCurrent ? this.model : (this.model = this.build());
  }

  /** The plan at a point of the model. */
  planAt(point: ArrayLike<number>): Float64Array {
    const { sizes } = this.model.form;
    return this.choices.plan(({ variable }) => point[variable] * sizes[variable]);
  }

  /** Puts every post-outage limit that says something into the watches, unless there are too many. */
  private stateLimits(): boolean {
    const { periods, outcomes } = this.layout.horizon;
    const most = MOST_STATED / periods.length / outcomes.length;
    const needed: PostOutageLimit[][] = [];
    for (const { id } of outcomes) {
      const snapshotAt = snapshotsOf(this.scenario, id);
      for (const period of periods.keys()) {
        const limits = neededLimits(this.layout, snapshotAt(period), most);
        if (!limits) return false;
        needed.push(limits);
      }
    }
    needed.forEach((limits, k) => this.watches[Math.floor(k / periods.length)].expect(k % periods.length, limits));
    return true;
  }

  private build(): Model {
    const mpcc = leaderMpcc(this.layout, {
      ...this.options,
      // Without fixed demand, the demand curves bound the prices and strong duality only costs time.
      strongDuality:
        this.scenario.demands.some(({ quantity }) => quantity !== undefined) || Boolean(this.scenario.contracts),
      formOf: (outcome) => ({
        voltageLaw: 'loops',
        postOutageLimits: (period) => this.watches[outcome].limitsIn(period),
      }),
    });
    return { mpcc, form: convexFormOf(mpcc, this.units) };
  }
}
