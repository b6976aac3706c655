import { Button, Group, MultiSelect, Radio, SimpleGrid, Stack, TagsInput, Textarea, TextInput } from '@mantine/core';
import { plantsOf, type Scenario } from '@stackelgrid/model';
import { Panel } from '../ui/layout.tsx';
import { NumberField } from '../ui/number-field.tsx';
import { hasFixedLoad, NUMBERS, type NumberName, type Owner, type SetupForm } from './setup-form.ts';

interface Props {
  scenario: Scenario;
  form: SetupForm;
  set(values: Partial<SetupForm>): void;
}

function Figure({
  form,
  set,
  name,
  ...texts
}: Omit<Props, 'scenario'> & { name: NumberName; description: string; placeholder?: string }) {
  const { title, unit } = NUMBERS[name];
  return (
    <NumberField
      {...texts}
      label={unit ? `${title} (${unit})` : title}
      unit={unit}
      inputWrapperOrder={['label', 'input', 'error', 'description']}
      value={form[name]}
      onChange={(text) => set({ [name]: text })}
    />
  );
}

function Choice<Value extends string>(props: {
  label: string;
  options: Record<Value, string>;
  value: Value;
  onChange(value: Value): void;
}) {
  return (
    <Radio.Group aria-label={props.label} value={props.value} onChange={(value) => props.onChange(value as Value)}>
      <Group gap="8px 20px">
        {Object.entries<string>(props.options).map(([value, label]) => (
          <Radio key={value} size="xs" fz="sm" value={value} label={label} />
        ))}
      </Group>
    </Radio.Group>
  );
}

function OwnerLists({ scenario: { generators }, form: { owners, rest }, set }: Props) {
  const units = plantsOf(generators).map(({ first: { id, bus } }) => ({ value: id, label: `${id} at bus ${bus}` }));
  const buses = [...new Set(generators.map(({ bus }) => bus))];
  const change = (index: number, values: Partial<Owner>) =>
    set({ owners: owners.with(index, { ...owners[index], ...values }) });
  return (
    <>
      {owners.map((owner, index) => (
        <Group key={index} gap="xs" align="flex-start" role="group" aria-label={`Owner ${index + 1}`}>
          <TextInput
            label="Firm"
            w={110}
            value={owner.firm}
            onChange={({ target }) => change(index, { firm: target.value })}
          />
          <MultiSelect
            label="Owns these generators"
            flex="2 1 200px"
            searchable
            limit={50}
            hidePickedOptions
            data={units}
            value={owner.generators}
            onChange={(chosen) => change(index, { generators: chosen })}
          />
          <MultiSelect
            label="And all at these buses"
            flex="1 1 150px"
            searchable
            limit={50}
            hidePickedOptions
            data={buses}
            value={owner.buses}
            onChange={(chosen) => change(index, { buses: chosen })}
          />
        </Group>
      ))}
      <Group justify="space-between" align="flex-end">
        <TextInput
          label="Firm that owns the rest"
          placeholder="None"
          w={200}
          value={rest}
          onChange={({ target }) => set({ rest: target.value })}
        />
        <Button variant="default" onClick={() => set({ owners: [...owners, { firm: '', generators: [], buses: [] }] })}>
          Add a firm
        </Button>
      </Group>
    </>
  );
}

const OWNERSHIP = {
  share: 'Share evenly',
  choose: 'Choose by generator or bus',
  table: 'Paste a table',
  keep: 'Leave as it is',
};

export function FirmsStep(props: Props) {
  const { form, set } = props;
  return (
    <Panel padded title="1. Who owns the generators?">
      <Stack gap="sm">
        <Choice
          label="Ownership"
          options={OWNERSHIP}
          value={form.ownership}
          onChange={(ownership) => set({ ownership })}
        />
        {form.ownership === 'share' && (
          <TagsInput
            label="Firms"
            description="Generators without an owner are dealt to these, evening out capacity. Type a name and press Enter."
            value={form.sharing}
            onChange={(sharing) => set({ sharing })}
          />
        )}
        {form.ownership === 'choose' && <OwnerLists {...props} />}
        {form.ownership === 'table' && (
          <Textarea
            label="Rows with their header"
            description="A firm column, and a generator or bus column."
            placeholder={'Generator\tFirm\nG1\tA\nG2\tB'}
            rows={6}
            value={form.ownerTable}
            onChange={({ target }) => set({ ownerTable: target.value })}
          />
        )}
      </Stack>
    </Panel>
  );
}

export function BidsStep({ form, set }: Props) {
  return (
    <Panel padded title="2. How high may they bid?">
      <SimpleGrid cols={{ base: 1, sm: 3 }}>
        <Figure
          {...{ form, set }}
          name="minBid"
          placeholder="As it is"
          description="If never set: 0, or the cost if that is lower."
        />
        <Figure
          {...{ form, set }}
          name="maxBid"
          placeholder="As it is"
          description="If never set: the price cap, else the highest choke price."
        />
        <Figure
          {...{ form, set }}
          name="priceCap"
          placeholder="None"
          description="Fixed demand may be shed at this price."
        />
      </SimpleGrid>
    </Panel>
  );
}

const DEMAND = {
  choke: 'Curves with a choke price',
  elasticity: 'Curves with an elasticity',
  keep: 'Leave loads fixed',
};

export function DemandStep({ scenario, form, set }: Props) {
  return (
    <Panel
      padded
      title="3. How does demand answer to price?"
      about={
        hasFixedLoad(scenario)
          ? 'The prices start from what this load costs to serve. The paper uses a reference price of 30 and a choke price of 40.'
          : 'There is no fixed load to turn into a curve.'
      }
    >
      <Stack gap="sm">
        {hasFixedLoad(scenario) && (
          <Choice label="Demand" options={DEMAND} value={form.demand} onChange={(demand) => set({ demand })} />
        )}
        <SimpleGrid cols={{ base: 1, sm: 3 }}>
          {form.demand !== 'keep' && (
            <Figure
              {...{ form, set }}
              name="referencePrice"
              description="Each bus takes its present load at this price."
            />
          )}
          {form.demand === 'choke' && (
            <Figure {...{ form, set }} name="chokePrice" description="Demand falls to zero at this price." />
          )}
          {form.demand === 'elasticity' && (
            <Figure
              {...{ form, set }}
              name="elasticity"
              description="The percent of demand lost for each percent on the price."
            />
          )}
          <Figure {...{ form, set }} name="demandScale" description="1 leaves it as it is." />
        </SimpleGrid>
      </Stack>
    </Panel>
  );
}
