import { graphql, type ResultOf } from './graphql.ts';

// What a page needs before it can show anything. `preloadPage` asks for these, so this file imports no component.

export const PersonFragment = graphql(`
  fragment Person on User {
    id
    name
    email
  }
`);
export type Person = ResultOf<typeof PersonFragment>;

export const ViewerQuery = graphql(`
  query Viewer {
    viewer {
      id
      name
      email
      unreadCount
      teams {
        id
        name
        viewerRole
      }
    }
  }
`);

export const TeamFragment = graphql(
  `
    fragment TeamAccess on Team {
      id
      name
      viewerRole
      members {
        role
        joinedAt
        user {
          ...Person
        }
      }
    }
  `,
  [PersonFragment],
);

export const TeamQuery = graphql(
  `
    query Team($id: ID!) {
      team(id: $id) {
        ...TeamAccess
      }
    }
  `,
  [TeamFragment],
);

export const VersionBriefFragment = graphql(`
  fragment VersionBrief on Version {
    id
    number
    message
    createdAt
    author {
      id
      name
      email
    }
  }
`);
export type VersionBrief = ResultOf<typeof VersionBriefFragment>;

export const ScenarioQuery = graphql(
  `
    query Scenario($id: ID!, $branch: String!) {
      scenario(id: $id) {
        id
        name
        archivedAt
        importWarnings
        team {
          ...TeamAccess
        }
        branch(name: $branch) {
          id
          name
          head {
            ...VersionBrief
          }
        }
      }
    }
  `,
  [TeamFragment, VersionBriefFragment],
);

export const VersionQuery = graphql(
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

export const RunBriefFragment = graphql(`
  fragment RunBrief on Run {
    id
    request
    state
    status
    profit
    moneyUnit
    meanPrice
  }
`);

export const RunQuery = graphql(
  `
    query Run($id: ID!) {
      run(id: $id) {
        ...RunBrief
        failure
        isOutdated
        createdAt
        solverRelease
        author {
          name
          email
        }
        scenario {
          id
        }
        version {
          id
          number
          branchName
        }
        study {
          id
          request
        }
        point {
          index
          label
          value
        }
      }
    }
  `,
  [RunBriefFragment],
);

export const ResultQuery = graphql(`
  query Result($id: ID!) {
    run(id: $id) {
      resultDocument(byPeriod: false)
    }
  }
`);
