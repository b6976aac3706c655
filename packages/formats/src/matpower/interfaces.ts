import type { Interface, Line } from '@stackelgrid/model';
import { CaseError, NO_LIMIT } from '../importing.ts';
import type { Warnings } from '../warnings.ts';
import { namedRows, UNLIMITED } from './columns.ts';
import type { CaseFile } from './statements.ts';

/** The branches of each interface in `mpc.if.map`, where a negative row number counts a branch in reverse. */
function membersOf({ tables }: CaseFile, lines: readonly Line[]) {
  const kept = new Set(lines.map(({ id }) => id));
  const members = new Map<number, { forward: string[]; reverse: string[] }>();
  for (const { INTERFACE, BRANCH, line } of namedRows('if.map', tables['if.map'])) {
    const row = Math.abs(BRANCH);
    if (!tables.branch?.[row - 1]) {
      throw new CaseError(line, `interface ${INTERFACE} has branch ${row}, which is no row of mpc.branch. Mend it.`);
    }
    const lists = members.get(INTERFACE) ?? { forward: [], reverse: [] };
    members.set(INTERFACE, lists);
    if (kept.has(`L${row}`)) lists[BRANCH > 0 ? 'forward' : 'reverse'].push(`L${row}`);
  }
  return members;
}

/** The limits of `mpc.if`. Notes in `origins` the line of each. */
export function caseInterfaces(
  file: CaseFile,
  lines: readonly Line[],
  origins: Map<object, number>,
  warnings: Warnings,
): Interface[] {
  const members = membersOf(file, lines);
  const limits = namedRows('if.lims', file.tables['if.lims']);
  const limited = new Set(limits.map(({ INTERFACE }) => INTERFACE));
  for (const number of members.keys()) {
    if (!limited.has(number)) warnings.add('An interface without a row in mpc.if.lims limits nothing', `IF${number}`);
  }
  return limits.map(({ INTERFACE, LOWER, UPPER, line }) => {
    const { forward = [], reverse = [] } = members.get(INTERFACE) ?? {};
    if (forward.length + reverse.length === 0) {
      throw new CaseError(line, `interface ${INTERFACE} has no branch in mpc.if.map. Add one, or remove its limits.`);
    }
    const id = `IF${INTERFACE}`;
    const [minFlow, maxFlow] = [LOWER, UPPER].map((limit) => {
      if (Math.abs(limit) < UNLIMITED) return limit + 0;
      warnings.add(`An interface with no limit on one side was given one of ${NO_LIMIT} MW`, id);
      return Math.sign(limit) * NO_LIMIT;
    });
    const built = {
      id,
      forward,
      ...(reverse.length > 0 && { reverse }),
      maxFlow,
      ...(minFlow !== -maxFlow && { minFlow }),
    };
    origins.set(built, line);
    return built;
  });
}
