// A message may name settings. They stay data, which a terminal shows as flags and a page as the names of its fields.

/** A setting, by its flag without the dashes, and the value that the message proposes for it. */
export type Mention = {
  flag: string;
  value?: string;
  /** The field that says the same on the page, where that is not the setting's own. */
  field?: string;
  /** The role that it gives to a column. */
  role?: string;
  /** The column that it is about. */
  column?: string;
};

export type Advice = (string | Mention)[];

/** A plain string names no setting. */
export type Message = string | Advice;

export const setting = (flag: string, value?: string): Mention => ({ flag, value });

const partsOf = (given: Message | Mention | number): Advice =>
  Array.isArray(given) ? given : [typeof given === 'number' ? String(given) : given];

/** A tag for templates, as in advice`Set ${setting('decimal')} to point or comma.` */
export function advice(texts: TemplateStringsArray, ...inserted: (Message | Mention | number)[]): Advice {
  return texts.flatMap((text, at) => [text, ...partsOf(inserted[at] ?? '')]).filter((part) => part !== '');
}

/** Puts messages one after another, and passes over any that a condition left out. */
export function joined(messages: (Message | false | undefined)[], separator = ' '): Advice {
  return messages
    .filter((message): message is Message => Boolean(message))
    .flatMap((message, at) => (at > 0 ? [separator, ...partsOf(message)] : partsOf(message)));
}

export const mentionsIn = (message: Message): Mention[] =>
  partsOf(message).filter((part) => typeof part !== 'string');

export function withFlags(message: Message): string {
  const asFlag = ({ flag, value }: Mention): string => `--${flag}${value === undefined ? '' : ` ${value}`}`;
  return partsOf(message)
    .map((part) => (typeof part === 'string' ? part : asFlag(part)))
    .join('');
}

/** The messages that name settings. Reports give all messages as text for programs, and keep these beside it for the page. */
export const adviceAmong = (messages: Message[]): Advice[] =>
  messages.filter((message): message is Advice => mentionsIn(message).length > 0);

/** Quotes a flag's value where a shell would split or expand it. */
export const shellWord = (text: string): string =>
  /^[\p{L}\p{N}_.,:=+/-]*$/u.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
