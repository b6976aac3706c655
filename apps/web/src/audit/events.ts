import { graphql, type ResultOf } from '../api/graphql.ts';
import { MoreFragment } from '../api/pages.ts';

export const EventsQuery = graphql(
  `
    query AuditEvents($id: ID!, $filter: AuditFilter, $after: String) {
      team(id: $id) {
        auditEvents(first: 50, after: $after, filter: $filter) {
          totalCount
          pageInfo {
            ...More
          }
          nodes {
            sequence
            createdAt
            summary
            hash
            changes(filter: $filter) {
              totalCount
              nodes(first: 8) {
                subject
                elementKind
                type
                field
                period
                outcome
                before
                after
              }
            }
            actor {
              name
              email
            }
            scenario {
              id
              name
            }
            version {
              number
            }
            run {
              id
            }
            annotation {
              id
              thread {
                id
              }
            }
          }
        }
      }
    }
  `,
  [MoreFragment],
);
export const pickEvents = ({ team }: ResultOf<typeof EventsQuery>) => team?.auditEvents;
export type AuditEvent = NonNullable<ReturnType<typeof pickEvents>>['nodes'][number];
