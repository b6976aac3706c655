import type { Field, ListName, Scenario } from '@stackelgrid/model';
import { typedText } from '../draft/values.ts';
import { valueText } from '../history/diffs.ts';
import { firmColours } from '../lib/colours.ts';
import { inputText } from '../lib/format.ts';
import type { SheetColumn } from '../sheet/cells.ts';
import { Swatch } from '../ui/layout.tsx';
import { defaultText } from './defaults.ts';
import styles from './network.module.css';

/** The cell's editor and the inspector have every digit. */
const TABLE_DIGITS = 6;

type Referred = Pick<Scenario, 'firms' | 'profiles'>;

/** What to offer while a field is typed. */
export function choicesOf({ type, choices, refersTo }: Field, referred: Referred): readonly string[] | undefined {
  if (refersTo === 'firms' || refersTo === 'profiles') return referred[refersTo]?.map(({ id }) => id);
  return type === 'boolean' ? ['yes', 'no'] : choices;
}

export function columnsOf(list: ListName, fields: readonly Field[], referred: Referred, named: boolean): SheetColumn[] {
  const colourOf = firmColours(referred.firms);
  return fields.map((field) => {
    const { name, title, unit, description, type, refersTo } = field;
    const isSeries = type === 'series' || type === 'seriesByOutcome';
    return {
      ...{ name, title, unit, description },
      numeric: type === 'number',
      wide: isSeries || (name === 'name' && named),
      readOnly: isSeries,
      choices: choicesOf(field, referred),
      typed: (row) => typedText(field, row[name]),
      text(row) {
        if (row[name] == null) return defaultText(name, row);
        return isSeries ? valueText(list, name, row[name]) : inputText(row[name], TABLE_DIGITS);
      },
      show(text, row) {
        if (row[name] === undefined) return <span className={styles.default}>{text}</span>;
        if (name === 'id' && row.stepOf !== undefined) return <span className={styles.step}>{text}</span>;
        const isFirm = refersTo === 'firms' || (list === 'firms' && name === 'id');
        return isFirm ? <Swatch colour={colourOf(text)}>{text}</Swatch> : text;
      },
    };
  });
}
