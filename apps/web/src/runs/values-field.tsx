import { Button, Group, Stack, Textarea } from '@mantine/core';
import { AmbiguousNumberError, STUDY_PARAMETER_INFO, type StudyParameter } from '@stackelgrid/model';
import { messageOf } from '../api/mutations.ts';
import { count, listOf } from '../lib/format.ts';
import { readValues, type TypedValues } from './study-values.ts';

interface Props {
  parameter: StudyParameter;
  typed: TypedValues;
  onChange(typed: TypedValues): void;
}

function previewOf({ parameter, typed }: Props): { text: string; doubt?: AmbiguousNumberError } {
  const hourly = parameter === 'loadProfile';
  const hint = hourly
    ? 'A factor for each hour: a list, or a pasted column, alone or beside the hours.'
    : 'A list, a pasted column, or a range such as 10 to 50 by 5.';
  try {
    const values = readValues(typed, parameter);
    const read = `${count(values.length, hourly ? 'hour' : 'point')}: ${listOf(values.map(String), 8)}`;
    return { text: values.length > 0 ? read : hint };
  } catch (error) {
    return { text: messageOf(error), doubt: error instanceof AmbiguousNumberError ? error : undefined };
  }
}

/** A study's values, with how they are read. Where a number could be read in two ways, it asks. */
export function ValuesField(props: Props) {
  const { parameter, typed, onChange } = props;
  const { text, doubt } = previewOf(props);
  return (
    <Stack gap={6}>
      <Textarea
        label={`Values (${STUDY_PARAMETER_INFO[parameter].unit})`}
        description={text}
        inputWrapperOrder={['label', 'input', 'description']}
        autosize
        maxRows={5}
        value={typed.text}
        onChange={({ target }) => onChange({ text: target.value })}
      />
      {doubt && (
        <Group gap="xs">
          {(['.', ','] as const).map((mark) => (
            <Button key={mark} variant="default" size="compact-sm" onClick={() => onChange({ ...typed, mark })}>
              Read {doubt.text} as {doubt.readings[mark]}
            </Button>
          ))}
        </Group>
      )}
    </Stack>
  );
}
