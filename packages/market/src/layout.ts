import { horizonOf, plantsOf, type Horizon, type Plant, type Scenario } from '@stackelgrid/model';
import { Grid } from './network/grid.ts';
import { shortLoops, type Loop } from './network/loops.ts';
import { Outages } from './network/outages.ts';

/** What holds in every period and outcome of a scenario. Each piece is worked out when it is first needed. */
export class Layout {
  readonly scenario: Scenario;
  readonly horizon: Horizon;
  /** Only its topology counts here; limits come from each period's snapshot. */
  readonly grid: Grid;
  #loops: Loop[] | undefined;
  #outages: Outages | undefined;
  #plants: Plant[] | undefined;
  #lineIndex: Map<string, number> | undefined;

  constructor(scenario: Scenario, grid = new Grid(scenario, 1)) {
    this.scenario = scenario;
    this.horizon = horizonOf(scenario);
    this.grid = grid;
  }

  get loops(): readonly Loop[] {
    return (this.#loops ??= shortLoops(this.scenario, this.grid));
  }

  get outages(): Outages {
    return (this.#outages ??= new Outages(this.scenario, this.grid));
  }

  get plants(): readonly Plant[] {
    return (this.#plants ??= plantsOf(this.scenario.generators));
  }

  indexOfLine(id: string): number {
    this.#lineIndex ??= new Map(this.scenario.lines.map((line, index) => [line.id, index]));
    return this.#lineIndex.get(id) ?? -1;
  }
}
