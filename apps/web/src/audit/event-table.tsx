import { Table } from '@mantine/core';
import { fieldTitle, periodTitle, valueText } from '../history/diffs.ts';
import { listOfKind } from '../lib/elements.ts';
import { count, shortened } from '../lib/format.ts';
import { routes } from '../lib/routes.ts';
import { TextLink } from '../ui/controls.tsx';
import { Muted } from '../ui/layout.tsx';
import { Time } from '../ui/time.tsx';
import styles from './audit.module.css';
import type { AuditEvent } from './events.ts';

const LONGEST_VALUE = 120;

function Change({ change }: { change: AuditEvent['changes']['nodes'][number] }) {
  const { subject, elementKind, type, field, period, outcome, before, after } = change;
  const list = listOfKind(elementKind);
  const text = (value: unknown) => shortened(valueText(list, field, value), LONGEST_VALUE);
  const place = period === null && outcome === null ? fieldTitle(list, field).toLowerCase() : periodTitle(change);
  // Early events of a member did not record the value that they replaced.
  const was = before === null && subject.startsWith('Member ') ? 'not recorded' : text(before);
  return (
    <li>
      {subject}
      {type !== 'CHANGED' && ` (${type.toLowerCase()})`}, {place}: {type !== 'ADDED' && was}
      {type === 'CHANGED' && ' → '}
      {type !== 'REMOVED' && <b>{text(after)}</b>}
    </li>
  );
}

function Changes({ event: { changes, scenario, version } }: { event: AuditEvent }) {
  if (changes.totalCount === 0) return null;
  const more = changes.totalCount - changes.nodes.length;
  return (
    <ul className={styles.changes} aria-label="Changes">
      {changes.nodes.map((change, index) => (
        <Change key={index} change={change} />
      ))}
      {more > 0 && scenario && version && (
        <li>
          <TextLink href={routes.scenario(scenario.id, 'diff', { to: version.number })}>
            and {count(more, 'more change')}
          </TextLink>
        </li>
      )}
    </ul>
  );
}

function Where({ event: { scenario, run, annotation, version }, named }: { event: AuditEvent; named: boolean }) {
  if (!scenario) return null;
  const { id, name } = scenario;
  const [title, href] = annotation
    ? ['Thread', routes.scenario(id, 'discussion', { thread: (annotation.thread ?? annotation).id })]
    : run
      ? ['Run', routes.run(id, run.id)]
      : version
        ? [`Version ${version.number}`, routes.scenario(id, 'diff', { to: version.number })]
        : ['Scenario', routes.network(id)];
  return <TextLink href={href}>{named ? name : title}</TextLink>;
}

/** On a phone, each row becomes a block. */
export function EventTable({ events, namesScenarios }: { events: AuditEvent[]; namesScenarios: boolean }) {
  return (
    <Table className={styles.events} borderColor="var(--border)" aria-label="Events">
      <Table.Thead>
        <Table.Tr>
          {['No.', 'What', 'When', 'Who', 'Where'].map((title) => (
            <Table.Th key={title} scope="col">
              {title}
            </Table.Th>
          ))}
        </Table.Tr>
      </Table.Thead>
      <Table.Tbody>
        {events.map((event) => (
          <Table.Tr key={event.sequence}>
            <Table.Td className={styles.number} title={`Hash ${event.hash}`}>
              {event.sequence}
            </Table.Td>
            <Table.Td>
              {event.summary}
              <Changes event={event} />
            </Table.Td>
            <Table.Td className={styles.when}>
              <Time at={event.createdAt} exact />
            </Table.Td>
            <Table.Td className={styles.who}>
              {event.actor?.name ?? 'The system'} <Muted>{event.actor?.email}</Muted>
            </Table.Td>
            <Table.Td className={styles.where}>
              <Where event={event} named={namesScenarios} />
            </Table.Td>
          </Table.Tr>
        ))}
      </Table.Tbody>
    </Table>
  );
}
