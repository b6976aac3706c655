import { graphql, type ResultOf } from '../api/graphql.ts';
import { RefusalFragment } from '../api/mutations.ts';
import { PersonFragment } from '../api/page-queries.ts';
import { MoreFragment } from '../api/pages.ts';

const NoteFragment = graphql(
  `
    fragment Note on Annotation {
      id
      body
      createdAt
      editedAt
      author {
        ...Person
      }
    }
  `,
  [PersonFragment],
);
export type NoteData = ResultOf<typeof NoteFragment>;

const ThreadFragment = graphql(
  `
    fragment Thread on Annotation {
      ...Note
      element {
        kind
        id
      }
      elementChanged(branch: $branch)
      baseVersion {
        number
        successor(branch: $branch) {
          branchName
          version {
            number
          }
        }
      }
      resolvedAt
      resolvedBy {
        name
        email
      }
      run {
        id
      }
      version {
        number
      }
      replies(first: 20) {
        totalCount
        nodes {
          ...Note
        }
      }
    }
  `,
  [NoteFragment],
);
export type ThreadData = ResultOf<typeof ThreadFragment>;

export const ScenarioThreads = graphql(
  `
    query ScenarioThreads($id: ID!, $branch: String, $filter: AnnotationFilter, $after: String) {
      subject: scenario(id: $id) {
        annotations(first: 20, after: $after, filter: $filter) {
          totalCount
          pageInfo {
            ...More
          }
          nodes {
            ...Thread
          }
        }
      }
    }
  `,
  [MoreFragment, ThreadFragment],
);

export const RunThreads = graphql(
  `
    query RunThreads($id: ID!, $branch: String, $filter: AnnotationFilter, $after: String) {
      subject: run(id: $id) {
        annotations(first: 20, after: $after, filter: $filter) {
          totalCount
          pageInfo {
            ...More
          }
          nodes {
            ...Thread
          }
        }
      }
    }
  `,
  [MoreFragment, ThreadFragment],
);

export const pickThreads = ({ subject }: ResultOf<typeof ScenarioThreads>) => subject?.annotations;

export const OneThread = graphql(
  `
    query OneThread($id: ID!, $branch: String) {
      annotation(id: $id) {
        ...Thread
      }
    }
  `,
  [ThreadFragment],
);

export const Replies = graphql(
  `
    query Replies($id: ID!, $after: String) {
      annotation(id: $id) {
        replies(first: 200, after: $after) {
          totalCount
          pageInfo {
            ...More
          }
          nodes {
            ...Note
          }
        }
      }
    }
  `,
  [MoreFragment, NoteFragment],
);

export const Revisions = graphql(`
  query Revisions($id: ID!) {
    annotation(id: $id) {
      revisions {
        body
        writtenAt
      }
    }
  }
`);

export const Annotate = graphql(
  `
    mutation Annotate($input: AnnotateInput!) {
      result: annotate(input: $input) {
        __typename
        ...Refusal
      }
    }
  `,
  [RefusalFragment],
);
export const Reply = graphql(
  `
    mutation Reply($input: ReplyToAnnotationInput!) {
      result: replyToAnnotation(input: $input) {
        __typename
        ...Refusal
      }
    }
  `,
  [RefusalFragment],
);
export const EditNote = graphql(
  `
    mutation EditNote($input: EditAnnotationInput!) {
      result: editAnnotation(input: $input) {
        __typename
        ...Refusal
      }
    }
  `,
  [RefusalFragment],
);
export const Resolve = graphql(
  `
    mutation Resolve($input: ResolveAnnotationInput!) {
      result: resolveAnnotation(input: $input) {
        __typename
        ...Refusal
      }
    }
  `,
  [RefusalFragment],
);
