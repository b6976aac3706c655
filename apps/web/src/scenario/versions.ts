import type { Scenario } from '@stackelgrid/model';
import { useMemo } from 'react';
import { client } from '../api/client.ts';
import { VersionQuery, type VersionBrief } from '../api/page-queries.ts';
import { useFixedQuery } from '../api/queries.ts';
import { useScenario } from './scenario.ts';

export interface LoadedVersion extends VersionBrief {
  parents: { number: number }[];
  scenario: Scenario;
}

/** A version with its whole network. While another is loading, the one before stays; `null` if there is none. */
export function useVersion(
  number: number | undefined,
  ofScenario?: string,
): { version: LoadedVersion | null | undefined; error?: string } {
  const openId = useScenario().id;
  const scenarioId = ofScenario ?? openId;
  const { data, error } = useFixedQuery(
    VersionQuery,
    number === undefined ? null : { scenarioId, number },
    ({ scenario }) => !!scenario?.version,
  );
  const version = useMemo(() => {
    if (!data) return undefined;
    const found = data.scenario?.version;
    return found ? { ...found, scenario: found.network.document as Scenario } : null;
  }, [data]);
  return { version, error };
}

export async function preloadVersion(scenarioId: string, number: number): Promise<void> {
  await client.query(VersionQuery, { scenarioId, number });
}
