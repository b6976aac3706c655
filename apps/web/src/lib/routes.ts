type Params = Record<string, string | number | null | undefined>;

function link(path: string, params: Params = {}): string {
  const given = Object.entries(params).flatMap(([name, value]) => (value == null ? [] : [[name, String(value)]]));
  return given.length > 0 ? `${path}?${new URLSearchParams(given)}` : path;
}

export const MAIN_BRANCH = 'main';

/** Keeps a link on a branch. */
export const onBranch = (name: string) => ({ branch: name === MAIN_BRANCH ? null : name });

type ScenarioPage = 'runs' | 'compare' | 'discussion' | 'history' | 'diff' | 'audit' | 'setup';

export const routes = {
  team: (id: string, page?: 'members' | 'audit') => `/teams/${id}${page ? `/${page}` : ''}`,
  network: (id: string, params?: Params) => link(`/scenarios/${id}`, params),
  scenario: (id: string, page: ScenarioPage, params?: Params) => link(`/scenarios/${id}/${page}`, params),
  run: (scenarioId: string, id: string, params?: Params) => link(`/scenarios/${scenarioId}/runs/${id}`, params),
  login: (next: string) => link('/login', { next: next === '/' ? null : next }),
};

/** A version's number from the address. What is no number names no version. */
export function versionNumber(param: string | null): number | undefined {
  if (param === null) return undefined;
  return /^\d{1,9}$/.test(param) ? Number(param) : 0;
}
