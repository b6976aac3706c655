import { requireScenario, type Caller, type Run, type Version } from '@stackelgrid/store';

/** Users' text as a file name that is safe on every system. */
function fileNameOf(title: string, ending: string): string {
  const stem = [...title.replace(/[^\p{L}\p{N}]+/gu, '-').replace(/^-|-$/g, '')];
  return `${stem.slice(-100).join('')}.${ending}`;
}

export const FILE_NAMES = {
  version: async (caller: Caller, { scenarioId, number }: Version, ending: string, firm = '') =>
    fileNameOf(
      `${(await requireScenario(caller, scenarioId)).name} v${number} ${firm}`,
      ending === 'pypsa' ? 'pypsa.zip' : ending,
    ),
  result: async (caller: Caller, { scenarioId, kind, id }: Run, ending: string, table = '') =>
    fileNameOf(`${(await requireScenario(caller, scenarioId)).name} ${kind} ${id.slice(0, 8)} ${table}`, ending),
  audit: ({ name }: { name: string }, ending: string) => fileNameOf(`${name} audit`, ending),
  template: (ending: string) => fileNameOf('stackelgrid template', ending),
};
