import { InputError } from '../errors.ts';
import type { ListName } from '../scenario.ts';
import type { FieldValue, Values } from './elements.ts';

/** `ours` is what is being written to, `theirs` what comes in, and `base` what both started from. */
export type Sides<T> = Record<'base' | 'ours' | 'theirs', T>;
export type Side = keyof Sides<unknown>;

export function mapSides<T, U>({ base, ours, theirs }: Sides<T>, map: (side: T) => U): Sides<U> {
  return { base: map(base), ours: map(ours), theirs: map(theirs) };
}

/** Without `list` it is in the settings. The field `order` of `periods` has no `elementId`. */
export interface Place {
  list?: ListName;
  elementId?: string;
  field?: string;
}

/** One value of a profile that both sides changed. */
export interface PeriodConflict extends Partial<Sides<number>> {
  /** `null` where the scenario has no periods. */
  period: string | null;
  /** `null` for the profile's plain `values`. */
  outcome: string | null;
}

export interface Conflict extends Place, Sides<FieldValue | Values> {
  /**
   * `field`: both sides set one field, or added one element and differ in it. `removal`: one side changed an element
   * that the other removed. `invalid`: the merged element breaks a rule. The last two hold whole elements, `undefined`
   * where a side has none.
   */
  type: 'field' | 'removal' | 'invalid';
  /** For the `values` or `outcomes` of a profile: the values that clash. */
  periods?: PeriodConflict[];
  message: string;
}

/**
 * Settles the conflict at its place, by a side or by a new value of the field (`null` clears it). Taking a side of an
 * `invalid` conflict takes that side's whole element, with the others that it needs. Where one place has a second
 * conflict once its first is settled, it takes a second resolution.
 */
export interface Resolution extends Place {
  /** With `period` or `outcome` it is for one value of a profile; without, `take` settles all that clash. */
  period?: string | null;
  outcome?: string | null;
  take?: Side;
  value?: FieldValue;
}

function check({ take, value, field }: Resolution): void {
  if ((take === undefined) === (value === undefined)) {
    throw new InputError('A resolution takes a side or gives a value. Give exactly one of the two.');
  }
  if (value !== undefined && field === undefined) {
    throw new InputError('A resolution with a value must name the field that it is for.');
  }
}

const keyOf = ({ list, elementId, field, period, outcome }: Resolution) =>
  JSON.stringify([list, elementId, field, period, outcome]);

/** The conflicts of one merge, and the resolutions that are still to be used. */
export class Disputes {
  readonly conflicts: Conflict[] = [];
  readonly #resolutions = new Map<string, Resolution[]>();

  constructor(resolutions: readonly Resolution[]) {
    for (const resolution of resolutions) {
      check(resolution);
      const key = keyOf(resolution);
      if (!this.#resolutions.get(key)?.push(resolution)) this.#resolutions.set(key, [resolution]);
    }
  }

  /** Each is used once: one that chose a field's value must not go on to replace its whole element unasked. */
  useResolution(place: Resolution): Resolution | undefined {
    return this.#resolutions.size > 0 ? this.#resolutions.get(keyOf(place))?.shift() : undefined;
  }
}
