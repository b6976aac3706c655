/** The tabs that GraphiQL opens with. None needs a variable, so each runs as it stands. */
export const EXAMPLE_QUERIES = [
  `# Press Ctrl-Enter to run. Other tabs hold more.
# The book on the left describes every field.
query MyScenarios {
  viewer {
    email
    teams {
      id
      name
      scenarios(first: 10) {
        nodes {
          id
          name
          branch { head { id number message } }
        }
      }
    }
  }
}
`,
  `# The cheapest generators of the latest scenario.
query CheapestGenerators {
  viewer {
    teams {
      scenarios(first: 1) {
        nodes {
          name
          branch {
            head {
              network {
                generators(orderBy: COST_INTERCEPT, first: 5) { id bus firm costIntercept maxOutput }
              }
            }
          }
        }
      }
    }
  }
}
`,
  `# The ten dearest buses that power passes through, and
# the congested lines, in the latest leader run of each scenario.
query DearestBuses {
  viewer {
    teams {
      scenarios(first: 5) {
        nodes {
          name
          latestRun(filter: { kind: LEADER, state: DONE }) {
            result {
              ... on LeaderResult {
                firm
                status
                profit
                clearing {
                  buses(where: { field: LIVE, equals: true }, orderBy: PRICE, descending: true, first: 10) {
                    id
                    price
                  }
                  lines(where: { field: SHADOW_PRICE, above: 0 }) { id flow shadowPrice }
                }
              }
            }
          }
        }
      }
    }
  }
}
`,
  `# Who changed what, and is the record intact?
query AuditTrail {
  viewer {
    teams {
      name
      auditEvents(first: 10) {
        nodes {
          createdAt
          actor { email }
          summary
          changes { nodes(first: 5) { subject field before after } }
        }
      }
      auditVerification { intact problem head { sequence hash } }
    }
  }
}
`,
];
