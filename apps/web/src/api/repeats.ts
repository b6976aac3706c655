import { graphql } from './graphql.ts';
import { ask } from './queries.ts';

/** With the same key, a request that is sent again takes effect once. */
export const newIdempotencyKey = () => crypto.getRandomValues(new Uint32Array(4)).join('-');

/** The last request of each mutation, for as long as nobody knows whether it took effect. */
const unanswered = new Map<object, { request: string; idempotencyKey: string }>();

/** Gives the input a key unless it has one: a new key, or that of the same input if its answer never came. */
export async function withKey<Input, Answer>(
  mutation: object,
  input: Input,
  send: (input: Input) => Promise<Answer>,
): Promise<Answer> {
  const [request, last] = [JSON.stringify(input), unanswered.get(mutation)];
  const attempt = last?.request === request ? last : { request, idempotencyKey: newIdempotencyKey() };
  unanswered.set(mutation, attempt);
  const answer = await send({ idempotencyKey: attempt.idempotencyKey, ...input });
  if (unanswered.get(mutation) === attempt) unanswered.delete(mutation);
  return answer;
}

const SavedVersion = graphql(`
  query SavedVersion($scenarioId: ID!, $idempotencyKey: String!) {
    scenario(id: $scenarioId) {
      savedVersion(idempotencyKey: $idempotencyKey) {
        __typename
        id
        number
        message
      }
    }
  }
`);

/**
 * A draft keeps its key. If the answer to its save was lost and it is saved again with another message, the server
 * refuses the key, but the draft has been saved: this finds its version.
 */
export async function savedEarlier(input: unknown) {
  const { scenarioId, baseVersionId, idempotencyKey } = input as Record<string, string | undefined>;
  if (!scenarioId || !baseVersionId || !idempotencyKey) return undefined;
  return (await ask(SavedVersion, { scenarioId, idempotencyKey })).scenario?.savedVersion;
}
