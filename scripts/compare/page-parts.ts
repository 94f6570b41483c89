// Takes a page of HTML apart, so that a difference can say which part of it changed.

const matches = (html: string, pattern: RegExp): string[] =>
  [...html.matchAll(pattern)].map(([whole, group]) => group ?? whole);

const ENTITIES: Record<string, string> = { lt: '<', gt: '>', amp: '&', quot: '"' };

const unescaped = (html: string): string =>
  html.replace(/&(?:#(\d+)|(lt|gt|amp|quot));/g, (_, code, name) =>
    code ? String.fromCodePoint(Number(code)) : ENTITIES[name]!,
  );

const tidied = (text: string): string => unescaped(text).replace(/\s+/g, ' ').trim();

/** A line for each paragraph, item or row. */
const linesOf = (html: string): string[] =>
  html
    .replace(/<\/t[dh]>/g, ' |')
    .split(/<\/?(?:p|li|tr|h\d|div|dt|dd|summary|label|title|a class)\b[^>]*>/)
    .flatMap((line) => tidied(line.replace(/<[^>]*>/g, ' ')) || []);

const linksOf = (html: string): string[] => matches(html, /<a [^>]*href="([^"]*)"/g).map(unescaped);

export interface Control {
  /** `select`, or the type of an input. */
  type: string;
  value: string;
  options: string[];
  labels: string[];
}

/** The controls of a page's own form, by name. Chips are hidden inputs. */
export function controlsOf(html: string): Map<string, Control> {
  const form = /<form [^>]*id="controls".*?<\/form>/s.exec(html)?.[0] ?? '';
  return new Map(
    matches(form, /<select .*?<\/select>|<input [^>]*>/gs).map((tag) => {
      const attribute = (name: string): string =>
        unescaped(new RegExp(` ${name}="([^"]*)"`).exec(tag)?.[1] ?? '');
      const type = tag.startsWith('<select') ? 'select' : attribute('type') || 'text';
      const selected = /<option value="([^"]*)"[^>]* selected/.exec(tag)?.[1];
      const isUnchecked = type === 'checkbox' && !/ checked\b/.test(tag);
      const control = {
        type,
        value: selected === undefined ? (isUnchecked ? '' : attribute('value')) : unescaped(selected),
        options: matches(tag, /<option value="([^"]*)"/g).map(unescaped),
        labels: matches(tag, /(?:<optgroup label="|<option [^>]*>)([^<"]*)/g).map(tidied),
      };
      return [attribute('name'), control];
    }),
  );
}

/** Gives bytes a name that follows their content. */
export type Keep = (bytes: Buffer, extension: string) => string;

const LISTS = /<(select|datalist) .*?<\/\1>/gs;
const TABLES = /<table.*?<\/table>/gs;
const SHARING = /<details class="share".*?<\/details>/gs;
const HOTSPOTS = /<svg class="hotspots.*?<\/svg>|data-cells="[^"]*"/gs;
const RANKING = /<div class="ranking">.*/gs;
const NOTES = /<ul class="notes">.*?<\/ul>/gs;
const FIGURES = /<section class="panel .*?<\/section>/gs;

function figureParts(html: string, keep: Keep): Record<string, unknown> {
  const png = /src="data:image\/png;base64,([^"]*)"/.exec(html)?.[1];
  const figure = png ? html.replace(png, '') : html;
  const part = (pattern: RegExp): string => matches(figure, pattern).join('\n');
  const rest = [TABLES, SHARING, HOTSPOTS, RANKING, NOTES].reduce(
    (left, one) => left.replace(one, ''),
    figure,
  );
  return {
    title: matches(figure, /^<section [^>]*aria-label="([^"]*)"/g).map(tidied),
    ...(png && { picture: keep(Buffer.from(png, 'base64'), 'png') }),
    alt: matches(figure, /<img [^>]*alt="([^"]*)"/g).map(tidied),
    sizes: matches(figure, /<(?:img|source) [^>]*(width="\d+" height="\d+")/g),
    hotspots: part(HOTSPOTS) && keep(Buffer.from(part(HOTSPOTS).replaceAll('><', '>\n<')), 'txt'),
    notes: linesOf(part(NOTES)),
    table: linesOf(part(TABLES)),
    ranking: linesOf(part(RANKING)),
    share: linesOf(part(SHARING)),
    text: linesOf(rest),
    links: linksOf(figure.replace(HOTSPOTS, '')),
  };
}

/** An embed has no sections, and is taken as one figure. */
export function pageParts(html: string, keep: Keep): Record<string, unknown> {
  if (!html.includes('id="masthead"')) return { figures: { embed: figureParts(html, keep) } };
  const main = /<main.*<\/main>/s.exec(html)![0];
  const rest = main.replace(FIGURES, '').replace(LISTS, '');
  const controls = [...controlsOf(main)].map(([name, { type, value, options, labels }]) => {
    const listed = options.length > 0 && keep(Buffer.from([...options, ...labels].join('\n')), 'txt');
    return [name, { type, value, options: listed }];
  });
  const figures = matches(main, FIGURES).map((figure) => [
    /id="figure-([^"]*)"/.exec(figure)![1],
    figureParts(figure, keep),
  ]);
  return {
    head: matches(html, /(?:<title>|<meta property="[^"]*" content=")([^<"]*)/g).map(tidied),
    navigation: linksOf(/<header.*?<\/header>/s.exec(html)![0]),
    controls: Object.fromEntries(controls),
    text: linesOf(rest),
    links: linksOf(rest),
    figures: Object.fromEntries(figures),
  };
}
