import { idOf, type Name } from '@stackelgrid/market';
import { ELEMENT_NOUNS, horizonOf, type Scenario } from '@stackelgrid/model';

/**
 * Names what a model holds. After the stem comes the element: `_G8` from a plain id, else its place in its list, as in
 * `output12`. Then come the places of the lost line, the period and the outcome: `_x7_t3_s2`.
 */
export class Names {
  /** The ids that names do not show, after what stands for them. */
  readonly legend = new Map<string, string>();
  readonly #scenario: Scenario;
  readonly #periods: (string | null)[];
  readonly #outcomes: (string | null)[];

  constructor(scenario: Scenario) {
    const { periods, outcomes } = horizonOf(scenario);
    this.#scenario = scenario;
    [this.#periods, this.#outcomes] = [periods.map(({ id }) => id), outcomes.map(({ id }) => id)];
  }

  of({ stem, place: { label, period, outcome } }: Name): string {
    let name = stem;
    if (label) {
      const { kind, element, outage } = label;
      const id = idOf(this.#scenario, label);
      name += /^\w{1,40}$/.test(id) ? `_${id}` : this.#place('', ELEMENT_NOUNS[kind.list], element, id);
      if (outage !== undefined) name += this.#place('_x', 'line', outage, this.#scenario.lines[outage].id);
    }
    if (period !== undefined) name += this.#place('_t', 'period', period, this.#periods[period]);
    if (outcome !== undefined) name += this.#place('_s', 'outcome', outcome, this.#outcomes[outcome]);
    return name;
  }

  /** Nothing for the one period or outcome of a scenario that lists none. */
  #place(mark: string, noun: string, index: number, id: string | null): string {
    if (id === null) return '';
    this.legend.set(`${noun} ${index + 1}`, id);
    return mark + (index + 1);
  }
}
