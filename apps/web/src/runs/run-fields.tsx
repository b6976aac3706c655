import { Group, MultiSelect, NativeSelect, NumberInput, Select, Textarea } from '@mantine/core';
import {
  LEADER_METHODS,
  STUDY_PARAMETER_INFO,
  STUDY_PARAMETERS,
  type LeaderMethod,
  type Scenario,
  type StudyParameter,
} from '@stackelgrid/model';
import { messageOf } from '../api/mutations.ts';
import { firmOptions } from '../lib/elements.ts';
import { count, listOf } from '../lib/format.ts';
import { METHOD_TITLES } from '../results/titles.ts';
import { readValues, solvedKind, type RunForm } from './run-form.ts';

interface Props {
  scenario: Scenario;
  form: RunForm;
  set(values: Partial<RunForm>): void;
}

export const KIND_TITLES = { clearing: 'Clearing', leader: 'Leader', nash: 'Nash', study: 'Study' };

function previewOf(text: string): string {
  try {
    const values = readValues(text);
    return values.length > 0
      ? `${count(values.length, 'point')}: ${listOf(values.map(String), 8)}`
      : 'A list, a pasted column, or a range such as 10 to 50 by 5.';
  } catch (error) {
    return messageOf(error);
  }
}

export function StudyFields({ scenario, form, set }: Props) {
  const { description, list, unit, runKinds } = STUDY_PARAMETER_INFO[form.parameter];
  return (
    <>
      <NativeSelect
        label="Vary"
        description={description}
        data={STUDY_PARAMETERS.map((value) => ({ value, label: STUDY_PARAMETER_INFO[value].title }))}
        value={form.parameter}
        onChange={({ target }) => set({ parameter: target.value as StudyParameter, elementId: null })}
      />
      {list && (
        <Select
          key={list}
          label={list === 'lines' ? 'Line' : 'Generator'}
          placeholder="Type its id"
          searchable
          limit={50}
          data={scenario[list].map(({ id }) => id)}
          value={form.elementId}
          onChange={(elementId) => set({ elementId })}
        />
      )}
      {unit && (
        <Textarea
          label={`Values (${unit})`}
          description={previewOf(form.values)}
          inputWrapperOrder={['label', 'input', 'description']}
          autosize
          maxRows={5}
          value={form.values}
          onChange={({ target }) => set({ values: target.value })}
        />
      )}
      {runKinds.length > 1 && (
        <NativeSelect
          label="At each point, run"
          data={runKinds.map((value) => ({ value, label: KIND_TITLES[value] }))}
          value={solvedKind(form)}
          onChange={({ target }) => set({ pointKind: target.value as RunForm['pointKind'] })}
        />
      )}
    </>
  );
}

export function SearchFields({ scenario, form, set }: Props) {
  const kind = solvedKind(form);
  if (kind === 'clearing') return null;
  const varied = form.kind === 'study' ? form.parameter : undefined;
  const firms = firmOptions(scenario);
  const choosesMethod = kind === 'leader' && varied !== 'method';
  return (
    <>
      {kind === 'leader' && varied !== 'leader' && (
        <NativeSelect
          label="Firm"
          data={firms}
          value={form.firm}
          onChange={({ target }) => set({ firm: target.value })}
        />
      )}
      {kind === 'nash' && (
        <MultiSelect
          label="Firms that bid strategically"
          placeholder={form.firms.length > 0 ? '' : 'All firms'}
          data={firms}
          value={form.firms}
          onChange={(chosen) => set({ firms: chosen })}
        />
      )}
      {choosesMethod && (
        <NativeSelect
          label="Method"
          description={
            form.method === 'global'
              ? 'Finds the best bids, and proves that none are better.'
              : 'A local method, as in the paper. It cannot prove that its bids are the best.'
          }
          data={LEADER_METHODS.map((value) => ({ value, label: METHOD_TITLES[value] }))}
          value={form.method}
          onChange={({ target }) => set({ method: target.value as LeaderMethod })}
        />
      )}
      <Group grow align="flex-start">
        <NumberInput
          label={varied ? 'Time limit for each point (s)' : 'Time limit (s)'}
          hideControls
          allowNegative={false}
          value={form.timeLimit}
          onChange={(timeLimit) => set({ timeLimit })}
        />
        {choosesMethod && form.method !== 'global' && (
          <NumberInput
            label="Starting points"
            placeholder="Automatic"
            hideControls
            allowNegative={false}
            allowDecimal={false}
            value={form.starts}
            onChange={(starts) => set({ starts })}
          />
        )}
      </Group>
    </>
  );
}
