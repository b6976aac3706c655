'use client';

import { Button, Text } from '@mantine/core';
import { graphql, type ResultOf } from '../api/graphql.ts';
import { mutate, RefusalFragment, report } from '../api/mutations.ts';
import { PersonFragment } from '../api/page-queries.ts';
import { MoreFragment, usePages } from '../api/pages.ts';
import { NoteText } from '../discussion/note-text.tsx';
import { routes } from '../lib/routes.ts';
import { Frame } from '../shell/frame.tsx';
import { useViewer } from '../shell/viewer.tsx';
import { TextLink } from '../ui/controls.tsx';
import { Paged } from '../ui/fetched.tsx';
import { Empty, ListRow, Muted, Page, PageHeader, Panel } from '../ui/layout.tsx';
import { Pill } from '../ui/notice.tsx';
import { Avatar } from '../ui/person.tsx';
import { Time } from '../ui/time.tsx';

const InboxQuery = graphql(
  `
    query Inbox($after: String) {
      viewer {
        inbox(first: 30, after: $after) {
          totalCount
          pageInfo {
            ...More
          }
          nodes {
            id
            createdAt
            readAt
            isReply
            annotation {
              id
              body
              author {
                ...Person
              }
              thread {
                id
              }
              scenario {
                id
                name
              }
            }
          }
        }
      }
    }
  `,
  [MoreFragment, PersonFragment],
);
const pickInbox = ({ viewer }: ResultOf<typeof InboxQuery>) => viewer.inbox;

const MarkRead = graphql(
  `
    mutation MarkRead($input: MarkMentionsReadInput!) {
      result: markMentionsRead(input: $input) {
        __typename
        ...Refusal
      }
    }
  `,
  [RefusalFragment],
);
const markRead = (mentionIds?: string[]) => mutate(MarkRead, { mentionIds }).catch(report);

export function InboxPage() {
  const viewer = useViewer();
  const mentions = usePages(InboxQuery, {}, pickInbox);
  return (
    <Frame crumbs={[{ title: 'Inbox', href: '/inbox' }]}>
      <Page width={880}>
        <PageHeader
          title="Inbox"
          actions={
            viewer.unreadCount > 0 && (
              <Button variant="default" onClick={() => markRead()}>
                Mark all as read
              </Button>
            )
          }
        />
        <Panel>
          <Paged
            pages={mentions}
            empty={
              <Empty title="Nothing here yet">
                When a colleague mentions you with @, or replies in a thread that you wrote in, it appears here.
              </Empty>
            }
          >
            {(nodes) =>
              nodes.map(
                ({ id, createdAt, readAt, isReply, annotation: { id: noteId, author, body, thread, scenario } }) => (
                  <ListRow
                    key={id}
                    before={<Avatar person={author} size={30} />}
                    after={!readAt && <Pill tone="info">Unread</Pill>}
                  >
                    <Text component="div" size="sm" fw={500} onClick={() => readAt ?? markRead([id])}>
                      <TextLink href={routes.scenario(scenario.id, 'discussion', { thread: thread?.id ?? noteId })}>
                        {author.name} {isReply ? 'replied' : 'mentioned you'} in {scenario.name}
                      </TextLink>
                    </Text>
                    <Text component="div" lineClamp={3}>
                      <NoteText people={[viewer, author]}>{body}</NoteText>
                    </Text>
                    <Muted>
                      {author.email}, <Time at={createdAt} />
                    </Muted>
                  </ListRow>
                ),
              )
            }
          </Paged>
        </Panel>
      </Page>
    </Frame>
  );
}
