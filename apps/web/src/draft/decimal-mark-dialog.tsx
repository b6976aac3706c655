import { Radio, Stack } from '@mantine/core';
import type { AmbiguousNumberError, DecimalMark } from '@stackelgrid/model';
import { useState } from 'react';
import { FormDialog } from '../ui/form-dialog.tsx';

interface Props {
  doubt: AmbiguousNumberError;
  onAnswer(mark: DecimalMark): void;
  onClose(): void;
}

const MARKS = { '.': 'the point marks decimals', ',': 'the comma marks decimals' };

export function DecimalMarkDialog({ doubt: { text, readings }, onAnswer, onClose }: Props) {
  const [mark, setMark] = useState<DecimalMark | null>(null);
  return (
    <FormDialog
      title={`Which number is ${text}?`}
      action="Paste"
      disabled={!mark}
      onSubmit={async () => mark && onAnswer(mark)}
      onClose={onClose}
    >
      <Radio.Group
        label="Your answer holds for all that you pasted."
        value={mark}
        onChange={(value) => setMark(value as DecimalMark)}
      >
        <Stack gap="xs" mt="xs">
          {(['.', ','] as const).map((each) => (
            <Radio key={each} size="xs" value={each} label={`${readings[each]}: ${MARKS[each]}`} />
          ))}
        </Stack>
      </Radio.Group>
    </FormDialog>
  );
}
