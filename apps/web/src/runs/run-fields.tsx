import { Group, MultiSelect, NativeSelect, Select } from '@mantine/core';
import {
  DEFAULT_TIME_LIMIT,
  LEADER_METHODS,
  RUN_KIND_TABLE,
  STUDY_PARAMETER_INFO,
  STUDY_PARAMETERS,
  type LeaderMethod,
  type Scenario,
  type StudyParameter,
} from '@stackelgrid/model';
import { firmOptions } from '../lib/elements.ts';
import { METHOD_TITLES } from '../results/titles.ts';
import { NumberField } from '../ui/number-field.tsx';
import { optionsOf } from '../ui/options.ts';
import { limitKind, solvedKind, takesLocalMethods, typedValues, type RunForm } from './run-form.ts';
import { ValuesField } from './values-field.tsx';

interface Props {
  scenario: Scenario;
  form: RunForm;
  set(values: Partial<RunForm>): void;
}

const STRATEGY_TITLES = { bids: 'Its bids', capacity: 'The MW that it offers', both: 'Both' };
const TIMING_TITLES = { 'per-period': 'Anew for each period', constant: 'Once for all periods' };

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
        <ValuesField
          parameter={form.parameter}
          typed={typedValues(form)}
          onChange={(typed) => set({ values: { ...form.values, [form.parameter]: typed } })}
        />
      )}
      {runKinds.length > 1 && (
        <NativeSelect
          label="At each point, run"
          data={runKinds.map((value) => ({ value, label: RUN_KIND_TABLE[value].title }))}
          value={solvedKind(form)}
          onChange={({ target }) => set({ pointKind: target.value as RunForm['pointKind'] })}
        />
      )}
    </>
  );
}

export function OptionFields({ scenario, form, set }: Props) {
  const takes = new Set<string>(RUN_KIND_TABLE[solvedKind(form)].options);
  const limit = limitKind(form);
  const varied = form.kind === 'study' ? form.parameter : undefined;
  const firms = firmOptions(scenario);
  const choosesMethod = takes.has('method') && varied !== 'method' && takesLocalMethods(scenario, form);
  return (
    <>
      {takes.has('firm') && varied !== 'leader' && (
        <NativeSelect
          label="Firm"
          data={firms}
          value={form.firm}
          onChange={({ target }) => set({ firm: target.value })}
        />
      )}
      {takes.has('firms') && (
        <MultiSelect
          label="Firms that bid strategically"
          placeholder={form.firms.length > 0 ? '' : 'All firms'}
          data={firms}
          value={form.firms}
          onChange={(chosen) => set({ firms: chosen })}
        />
      )}
      {takes.has('strategy') && !varied && (
        <Group grow>
          <NativeSelect
            label="It chooses"
            data={optionsOf(STRATEGY_TITLES)}
            value={form.strategy}
            onChange={({ target }) => set({ strategy: target.value as RunForm['strategy'] })}
          />
          {(scenario.periods?.length ?? 0) > 1 && (
            <NativeSelect
              label="How often"
              data={optionsOf(TIMING_TITLES)}
              value={form.bids}
              onChange={({ target }) => set({ bids: target.value as RunForm['bids'] })}
            />
          )}
        </Group>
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
        <NumberField
          label={varied ? 'Time limit for each point (s)' : 'Time limit (s)'}
          unit="s"
          placeholder={limit === 'search' ? String(DEFAULT_TIME_LIMIT) : 'None'}
          value={form.timeLimits[limit]}
          onChange={(text) => set({ timeLimits: { ...form.timeLimits, [limit]: text } })}
        />
        {choosesMethod && form.method !== 'global' && (
          <NumberField
            label="Starting points"
            placeholder="Automatic"
            value={form.starts}
            onChange={(starts) => set({ starts })}
          />
        )}
      </Group>
    </>
  );
}
