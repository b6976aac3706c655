import { DEFAULT_BASE_MVA } from '@stackelgrid/model';
import { tidy } from '../importing.ts';
import type { IsClosed } from './branches.ts';
import type { Element } from './frames.ts';
import { ratingOf, type PandapowerNetwork, type Terminal } from './network.ts';

const RADIANS = Math.PI / 180;

/** Two windings. The impedance and the magnetising admittance are on a base of 1 MVA and the rated voltages. */
interface Windings {
  ends: Terminal[];
  kilovolts: number[];
  shift: number;
  resistance: number;
  reactance: number;
  conductance?: number;
  susceptance?: number;
}

/** What a tap changer does to its winding: a factor on its voltage, and an angle in degrees. */
function tapOf(transformer: Element, tap: string): { factor: number; angle: number } {
  const number = (name: string) => transformer.number(`${tap}_${name}`, NaN);
  const steps = number('pos') - number('neutral') || 0;
  const [share, degrees] = [(steps * number('step_percent')) / 100 || 0, number('step_degree') || 0];
  // Release 2 has a flag where release 3 has a type.
  const isOld = transformer.cell(`${tap}_phase_shifter`) !== undefined;
  const kind =
    transformer.text(`${tap}_changer_type`) ||
    (isOld && (transformer.flag(`${tap}_phase_shifter`, false) ? 'Ideal' : 'Ratio'));
  if (kind === 'Ideal') return { factor: 1, angle: degrees ? steps * degrees : (2 * Math.asin(share / 2)) / RADIANS };
  if (kind !== 'Ratio' && kind !== 'Symmetrical') return { factor: 1, angle: 0 };
  const [along, across] = [1 + share * Math.cos(degrees * RADIANS), share * Math.sin(degrees * RADIANS)];
  return { factor: Math.hypot(along, across), angle: Math.atan(across / along) / RADIANS };
}

function withTap(windings: Windings, side: number, { factor, angle }: ReturnType<typeof tapOf>): Windings {
  const kilovolts = windings.kilovolts.with(side, windings.kilovolts[side] * factor);
  return { ...windings, kilovolts, shift: windings.shift + (side === 0 ? angle : -angle) };
}

function electricsOf({
  ends,
  kilovolts,
  shift,
  resistance: r,
  reactance: x,
  conductance: g = 0,
  susceptance: b = 0,
}: Windings) {
  // The admittance lies between the two halves of the impedance, which in series makes z + z²·y/4.
  const series = x + ((r * r - x * x) * b + 2 * r * x * g) / 4;
  const [high, low] = kilovolts.map((rated, side) => rated / ends[side].kilovolts);
  return { reactance: tidy(series * DEFAULT_BASE_MVA * high * low), ...(shift !== 0 && { phaseShift: tidy(shift) }) };
}

/** From the short-circuit voltages in percent, on a base of `rating`. */
function impedanceOf(transformer: Element, winding: string, rating: number): [resistance: number, reactance: number] {
  const [whole, real] = ['vk', 'vkr'].map((part) => transformer.number(`${part}${winding}_percent`) / 100 / rating);
  if (!(Math.abs(whole) >= Math.abs(real)))
    transformer.fail(`vkr${winding}_percent is above vk${winding}_percent. Mend them.`);
  return [real, Math.sign(whole) * Math.sqrt(whole ** 2 - real ** 2)];
}

function admittanceOf(transformer: Element, rating: number, parallel = 1) {
  const conductance = (transformer.number('pfe_kw', 0) / 1000) * parallel;
  const whole = (transformer.number('i0_percent', 0) / 100) * rating;
  return { conductance, susceptance: -Math.sqrt(Math.max(0, whole ** 2 - conductance ** 2)) };
}

function refuseTables(transformer: Element): void {
  const column = ['tap_dependency_table', 'tap_dependent_impedance', 'tap_at_star_point'].find((name) =>
    transformer.flag(name, false),
  );
  if (column && transformer.flag('in_service', true)) {
    transformer.fail(`${column} is not read. Write the values of the present tap into its row, and set it to False.`);
  }
}

export function addTwoWindings(network: PandapowerNetwork, transformer: Element, isClosed: IsClosed): void {
  refuseTables(transformer);
  const sides = ['hv', 'lv'];
  const parallel = transformer.number('parallel', 1);
  const rating = transformer.number('sn_mva') * parallel;
  const [resistance, reactance] = impedanceOf(transformer, '', rating);
  let windings: Windings = {
    ends: sides.map((side) => network.busOf(transformer, `${side}_bus`)),
    kilovolts: sides.map((side) => transformer.number(`vn_${side}_kv`)),
    shift: transformer.number('shift_degree', 0),
    resistance,
    reactance,
    ...admittanceOf(transformer, rating, parallel),
  };
  for (const tap of ['tap', 'tap2']) {
    const side = sides.indexOf(transformer.text(`${tap}_side`));
    if (side >= 0) windings = withTap(windings, side, tapOf(transformer, tap));
  }
  const limit = ratingOf(transformer, rating * transformer.number('df', 1));
  network.addLine(windings.ends, isClosed(transformer, ...windings.ends), {
    id: transformer.id,
    ...electricsOf(windings),
    ...limit,
  });
}

/** Three transformers around a star bus, which has the voltage of the high side. */
export function addThreeWindings(network: PandapowerNetwork, transformer: Element, isClosed: IsClosed): void {
  refuseTables(transformer);
  const sides = ['hv', 'mv', 'lv'];
  const ratings = sides.map((side) => transformer.number(`sn_${side}_mva`));
  // Each side's short-circuit voltage is that from it to the next, on the lower of their ratings.
  const pairs = sides.map((side, at) =>
    impedanceOf(transformer, `_${side}`, Math.min(ratings[at], ratings[(at + 1) % 3])),
  );
  const star = { ...network.busOf(transformer, 'hv_bus'), id: `${transformer.id} star`, isOn: true };
  network.lists.buses.push({ id: star.id });
  sides.forEach((side, at) => {
    const bus = network.busOf(transformer, `${side}_bus`);
    const [resistance, reactance] = [0, 1].map(
      (part) => (pairs[at][part] + pairs[(at + 2) % 3][part] - pairs[(at + 1) % 3][part]) / 2,
    );
    let windings: Windings = {
      ends: at === 0 ? [bus, star] : [star, bus],
      kilovolts: ['hv', side].map((rated) => transformer.number(`vn_${rated}_kv`)),
      shift: at === 0 ? 0 : transformer.number(`shift_${side}_degree`, 0),
      resistance,
      reactance,
      ...(at === 0 && admittanceOf(transformer, ratings[0])),
    };
    if (transformer.text('tap_side') === side) windings = withTap(windings, Math.min(at, 1), tapOf(transformer, 'tap'));
    const line = { id: `${transformer.id} ${side}`, ...electricsOf(windings), ...ratingOf(transformer, ratings[at]) };
    network.addLine(windings.ends, isClosed(transformer, bus), line);
  });
}
