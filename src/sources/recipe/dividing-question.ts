import type { Mention } from '../../advice.ts';
import { type Advice, advice, joined, setting, shellWord } from '../../advice.ts';
import { quoted } from '../../format.ts';
import type { Cell } from '../../table/table.ts';
import { GROUP_WORDS, hasWordIn } from '../../vocabulary/headers.ts';
import { type Role, roleSetting } from './roles.ts';

/** Asks of a column that tells two rows of one cell apart. `values` are those two rows', and `role` what its name suggests. */
export function dividingQuestion(column: string, values: Cell[], role?: Role): Advice {
  const [first, second] = values.map((value) => (value === null ? 'an empty cell' : quoted(String(value))));
  const about = (flag: string, value: string): Mention => ({ ...setting(flag, shellWord(value)), column });
  const kept = about('where', `${column}=${values.find((value) => value !== null)}`);
  return joined([
    advice`The column ${quoted(column)} divides the rows, as into ${first!} and ${second!}. Make it a group with ${about('group', column)}, add it up with ${about('sum-over', column)}, or keep one value with ${kept}.`,
    role
      ? advice`Or make it the ${role} with ${roleSetting(role, column)}.`
      : !hasWordIn(column, GROUP_WORDS) &&
        advice`If it has a role, such as the age or the sex, give it that with ${{ ...setting('column', 'ROLE=NAME'), column }}.`,
  ]);
}
