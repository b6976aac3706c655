import type { Scenario } from '@stackelgrid/model';
import { useMemo } from 'react';
import { client } from '../api/client.ts';
import { graphql } from '../api/graphql.ts';
import { useFixedQuery } from '../api/queries.ts';
import { useScenario, VersionBriefFragment, type VersionBrief } from './scenario.ts';

const VersionQuery = graphql(
  `
    query Version($scenarioId: ID!, $number: Int!) {
      scenario(id: $scenarioId) {
        version(number: $number) {
          ...VersionBrief
          parents {
            number
          }
          network {
            document
          }
        }
      }
    }
  `,
  [VersionBriefFragment],
);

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
  const { data, error } = useFixedQuery(VersionQuery, number === undefined ? null : { scenarioId, number });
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

/** A version's number from the address. What is no number names no version. */
export function versionNumber(param: string | null): number | undefined {
  if (param === null) return undefined;
  return /^\d{1,9}$/.test(param) ? Number(param) : 0;
}
