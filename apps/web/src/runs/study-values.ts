import {
  InputError,
  MOST_STUDY_POINTS,
  parseSeries,
  STUDY_PARAMETER_INFO,
  type DecimalMark,
  type StudyParameter,
} from '@stackelgrid/model';

/** What is typed in a study's box of values, and the decimal mark if its author has been asked for that. */
export interface TypedValues {
  text: string;
  mark?: DecimalMark;
}

const RANGE = /^(\S.{0,40}?) +to +(.{1,40}?) +by +(.{1,40})$/i;

/** A factor this large is almost surely a load in MW, or an hour. */
const LARGEST_PROFILE_FACTOR = 20;

function spread(from: number, to: number, step: number): number[] {
  const points = Math.floor(Math.abs((to - from) / step) + 1e-9) + 1;
  if (!(points <= MOST_STUDY_POINTS))
    throw new InputError(`That range has more than ${MOST_STUDY_POINTS} points. Take a larger step.`);
  return Array.from({ length: points }, (_, index) =>
    Number((from + Math.sign(to - from) * Math.abs(step) * index).toFixed(10)),
  );
}

/** A list, cells pasted from a spreadsheet, or "0.8 to 1.2 by 0.1". */
export function readValues({ text, mark }: TypedValues, parameter: StudyParameter): number[] {
  const options = { unit: STUDY_PARAMETER_INFO[parameter].unit, mark };
  const range = RANGE.exec(text.trim())?.slice(1);
  const read = parseSeries(range ? range.join(', ') : text, options);
  if (range && read.length !== 3) throw new InputError('Give a range three numbers, such as 10 to 30 by 5.');
  const values = range ? spread(read[0], read[1], read[2]) : read;
  const tooLarge = values.findIndex((value) => value > LARGEST_PROFILE_FACTOR);
  if (parameter === 'loadProfile' && tooLarge >= 0) {
    throw new InputError(
      `Hour ${tooLarge + 1} would multiply the scenario’s demand by ${values[tooLarge]}. ` +
        `Give factors of at most ${LARGEST_PROFILE_FACTOR}, such as 0.8: divide loads in MW by the scenario’s own.`,
    );
  }
  return values;
}
