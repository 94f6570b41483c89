import { type Advice, joined, type Message } from '../../advice.ts';
import { Fault } from '../../errors.ts';
import type { LabelRole, Use } from '../recipe/roles.ts';
import type { FileRecipe, Recipe } from '../recipe/schema.ts';

/** A label that needs a meaning. */
export interface OpenLabel {
  role: LabelRole;
  label: string;
}

/** A question that a file's rows raise. */
export interface RowQuestion {
  /** It starts with the file's name. */
  located: Message;
  /** It is asked in these words where the rows are there to see. */
  beside?: Message;
}

/** A guess at one file's recipe. The file can be read by it once nothing is `open` and it has no `faults`. */
export interface Draft {
  recipe: FileRecipe;
  /** What it says of the whole data set. */
  ofAll?: Pick<Recipe, 'figures' | 'projectedFrom'>;
  /** What was assumed. */
  remarks: Message[];
  /** The questions that the header leaves open, or else why the table is no mortality data. */
  open: Message[];
  faults: RowQuestion[];
  /** This is absent where the table shows no sign of deaths or rates. */
  awaits?: 'measure' | 'columns';
  openLabels?: OpenLabel[];
  /** The columns that divide the rows, and have no use yet. */
  dividing?: string[];
  /** What the page proposes for columns that the recipe does not name. */
  suggested?: [column: string, use: Use][];
  /** The labels of its ages, by which those of other files are understood. */
  ages?: string[];
  /** It is a data set of its own, since two such files are often editions of the same figures. */
  standsAlone?: boolean;
  /** Release 69166bf could not read it. */
  byNewerRules?: boolean;
  /** It is clearly meant for the dashboard, so a question stops a command. Any other file becomes a plain table. */
  mustFit: boolean;
}

export const isSettled = ({ open, faults }: Pick<Draft, 'open' | 'faults'>): boolean =>
  open.length + faults.length === 0;

/** Gives the draft that `guess` makes, or else one that has only the fault that stopped it. */
export function draftOrFault(path: string, guess: () => Draft): Draft {
  try {
    return guess();
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    return { recipe: { path }, remarks: [], open: [], faults: [{ located: error.wording }], mustFit: true };
  }
}

/** A draft's questions as a page asks them, beside the file's rows. */
export const questionsBesideRows = ({ open, faults }: Draft): Message[] => [
  ...open,
  ...faults.map(({ located, beside = located }) => beside),
];

/** All of a draft's questions, one to a line. `where` names the file. */
export function problemOfDraft({ open, faults }: Draft, where: string): Advice {
  const [first, ...others] = joined(open, '\n');
  const start = typeof first === 'string' ? first.replace(/^[A-Z]/, (letter) => letter.toLowerCase()) : first;
  return joined(
    [start !== undefined && [`${where}: `, start, ...others], ...faults.map(({ located }) => located)],
    '\n',
  );
}
