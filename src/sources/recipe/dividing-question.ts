import { type Advice, advice, joined, type Mention, setting, shellWord } from '../../advice.ts';
import { quoted } from '../../format.ts';
import type { Cell } from '../../table/table.ts';
import { GROUP_WORDS, hasWordIn } from '../../vocabulary/headers.ts';
import { type Role, roleSetting } from './roles.ts';

function divides(column: string, values: Cell[]): string {
  const [first, second] = values.map((value) => (value === null ? 'an empty cell' : quoted(String(value))));
  return `The column ${quoted(column)} divides the rows, as into ${first} and ${second}.`;
}

const about = (column: string, flag: string, value: string): Mention => ({
  ...setting(flag, shellWord(value)),
  column,
});

/** Asks of a column that tells two rows of one cell apart. `values` are those two rows', and `role` what its name suggests. */
export function dividingQuestion(column: string, values: Cell[], role?: Role): Advice {
  const kept = about(column, 'where', `${column}=${values.find((value) => value !== null)}`);
  return joined([
    divides(column, values),
    advice`Make it a group with ${about(column, 'group', column)}, add it up with ${about(column, 'sum-over', column)}, or keep one value with ${kept}.`,
    role
      ? advice`Or make it the ${role} with ${roleSetting(role, column)}.`
      : !hasWordIn(column, GROUP_WORDS) &&
        advice`If it has a role, such as the age or the sex, give it that with ${about(column, 'column', 'ROLE=NAME')}.`,
  ]);
}

/** The same question on a page, where the choice above the column already proposes an answer. */
export const dividingChoice = (column: string, values: Cell[]): Advice =>
  advice`${divides(column, values)} Check ${about(column, 'column', 'ROLE=NAME')}, or keep one value under ${about(column, 'where', 'FILTER')}.`;
