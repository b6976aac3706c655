import {
  Button,
  Group,
  MultiSelect,
  NumberInput,
  Radio,
  SimpleGrid,
  Stack,
  TagsInput,
  Textarea,
  TextInput,
} from '@mantine/core';
import type { Scenario } from '@stackelgrid/model';
import { Panel } from '../ui/layout.tsx';
import { hasFixedLoad, type Owner, type SetupForm } from './setup-form.ts';

interface Props {
  scenario: Scenario;
  form: SetupForm;
  set(values: Partial<SetupForm>): void;
}

type NumberName = 'minBid' | 'maxBid' | 'referencePrice' | 'chokePrice' | 'elasticity' | 'demandScale' | 'priceCap';

function NumberField({
  form,
  set,
  name,
  ...texts
}: Omit<Props, 'scenario'> & { name: NumberName; label: string; description: string; placeholder?: string }) {
  return (
    <NumberInput
      {...texts}
      hideControls
      inputWrapperOrder={['label', 'input', 'description']}
      value={form[name]}
      onChange={(value) => set({ [name]: value })}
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
  const units = generators.map(({ id, bus }) => ({ value: id, label: `${id} at bus ${bus}` }));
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
        <NumberField
          {...{ form, set }}
          name="minBid"
          label="Lowest bid ($/MWh)"
          placeholder="As it is"
          description="If never set: 0, or the cost if that is lower."
        />
        <NumberField
          {...{ form, set }}
          name="maxBid"
          label="Highest bid ($/MWh)"
          placeholder="As it is"
          description="If never set: the price cap, else the highest choke price."
        />
        <NumberField
          {...{ form, set }}
          name="priceCap"
          label="Price cap ($/MWh)"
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
            <NumberField
              {...{ form, set }}
              name="referencePrice"
              label="Reference price ($/MWh)"
              description="Each bus takes its present load at this price."
            />
          )}
          {form.demand === 'choke' && (
            <NumberField
              {...{ form, set }}
              name="chokePrice"
              label="Choke price ($/MWh)"
              description="Demand falls to zero at this price."
            />
          )}
          {form.demand === 'elasticity' && (
            <NumberField
              {...{ form, set }}
              name="elasticity"
              label="Elasticity"
              description="The percent of demand lost for each percent on the price."
            />
          )}
          <NumberField
            {...{ form, set }}
            name="demandScale"
            label="Scale demand by"
            description="1 leaves it as it is."
          />
        </SimpleGrid>
      </Stack>
    </Panel>
  );
}
