import { TextInput, type TextInputProps } from '@mantine/core';
import { parseNumber } from '@stackelgrid/model';
import { useState } from 'react';
import { messageOf } from '../api/mutations.ts';
import { pastedCells } from './keys.ts';

interface Props extends Omit<TextInputProps, 'value' | 'onChange'> {
  /** It may be typed after the number. */
  unit?: string;
  value: string;
  onChange(text: string): void;
}

function problemWith(text: string, unit: string | undefined): string | undefined {
  try {
    if (text.trim()) parseNumber(text, { unit });
    return undefined;
  } catch (error) {
    return messageOf(error);
  }
}

/** A box for one number. Its form keeps the text as typed, and reads it with `parseNumber`. */
export function NumberField({ unit, value, onChange, ...props }: Props) {
  const [typing, setTyping] = useState(false);
  return (
    <TextInput
      autoComplete="off"
      error={!typing && problemWith(value, unit)}
      {...props}
      value={value}
      onChange={({ target }) => {
        setTyping(true);
        onChange(target.value);
      }}
      onPaste={(event) => {
        const cells = pastedCells(event);
        if (cells === undefined) return;
        setTyping(false);
        onChange(cells);
      }}
      onBlur={() => setTyping(false)}
    />
  );
}
