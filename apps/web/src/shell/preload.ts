import type { TadaDocumentNode } from 'gql.tada';
import type { AnyVariables } from 'urql';
import { client } from '../api/client.ts';
import { ResultQuery, RunQuery, ScenarioQuery, TeamQuery, VersionQuery, ViewerQuery } from '../api/page-queries.ts';
import { arrangeInBackground, layoutWorker } from '../diagram/layout/background.ts';
import { recallLayout } from '../diagram/layout/memory.ts';
import { knownPlaces, type Topology } from '../diagram/layout/positions.ts';
import { MAIN_BRANCH, versionNumber } from '../lib/routes.ts';

/** A failure is left for the page to meet, and to explain. */
async function cached<Data, Variables extends AnyVariables>(
  query: TadaDocumentNode<Data, Variables>,
  variables: NoInfer<Variables>,
): Promise<Data | undefined> {
  return (await client.query(query, variables)).data;
}

async function preloadDiagram(scenarioId: string, number: number): Promise<void> {
  const version = (await cached(VersionQuery, { scenarioId, number }))?.scenario?.version;
  const topology = version?.network.document as Topology | undefined;
  if (topology && !knownPlaces(topology, recallLayout(scenarioId)))
    await arrangeInBackground(topology).catch(() => undefined);
}

async function preloadRun(id: string): Promise<void> {
  const run = (await cached(RunQuery, { id }))?.run;
  if (run?.state === 'DONE') void cached(ResultQuery, { id });
  if (run) await preloadDiagram(run.scenario.id, run.version.number);
}

async function preloadScenario(id: string, [page, runId]: string[], params: URLSearchParams): Promise<void> {
  const answer = cached(ScenarioQuery, { id, branch: params.get('branch') ?? MAIN_BRANCH });
  if (page && !runId) return;
  if (recallLayout(id).size === 0) layoutWorker();
  if (runId) return preloadRun(runId);
  const number = versionNumber(params.get('version')) ?? (await answer)?.scenario?.branch?.head.number;
  if (number) await preloadDiagram(id, number);
}

/**
 * Asks for a page's data, and arranges its network, while its code is still loading. Left to the components, each
 * step would wait for the one before it to be rendered.
 */
export function preloadPage({ pathname, searchParams }: URL): void {
  const [section, id, ...rest] = pathname.split('/').filter(Boolean);
  if (section !== 'teams' && section !== 'scenarios') return;
  void cached(ViewerQuery, {});
  if (id) void (section === 'teams' ? cached(TeamQuery, { id }) : preloadScenario(id, rest, searchParams));
}
