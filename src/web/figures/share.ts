import { sum } from 'd3-array';
import ejs from 'ejs';
import type { Embedded } from '../../charts/tasks.ts';
import { type LinkParams, queryString } from '../../page/form.ts';
import type { Content, Panel } from '../../page/page.ts';
import type { Visit } from '../pages.ts';

/** Where a page's figures are. */
export interface Address {
  route: string;
  params: LinkParams;
}

/** The same, for readers elsewhere. */
export interface SharedAddress extends Address {
  origin: string;
  isPrivate: boolean;
}

export interface Sharing {
  address: string;
  citation: string;
  snippet: string;
  /** Why others may not be able to open the address. */
  isLocal: boolean;
  isPrivate: boolean;
}

/** The data set and every choice, defaults too, so that an address goes on showing the same figure when those change. */
export function lastingParams(
  { dataset, carried, reading }: Visit,
  { defaults }: Pick<Content, 'defaults'>,
): LinkParams {
  const params: LinkParams = { dataset: dataset?.id ?? carried.dataset, ...reading.params, ...defaults };
  for (const { name, value } of reading.controls) params[name] ??= value;
  return params;
}

export const downloadAddress = (
  { route, params }: Address,
  { id }: Panel,
  format: string,
  extra: LinkParams,
): string => `${route}.${format}${queryString({ ...params, chart: id, ...extra })}`;

export const pageAddress = ({ origin, route, params }: SharedAddress, extra: LinkParams): string =>
  origin + route + queryString({ ...params, ...extra });

/** A browser goes to the fragment. A site that fetches a preview never sends that, and so needs `chart`. */
export const figureAddress = (shared: SharedAddress, { id }: Panel): string =>
  `${pageAddress(shared, { chart: id })}#figure-${encodeURIComponent(id)}`;

// In pixels, as public/embed.css lays a frame out. Widths of letters are averages, on the wide side.
const FRAME = { width: 600, phoneWidth: 320, margins: 32, footer: 44, scrollbar: 20 };
const NOTE = { letter: 6.2, line: 19, gap: 4 };
const HEADING = { letter: 10.5, line: 25, gap: 16 };
const TABLE = { row: 32, head: 76, mostRows: 10 };

/** Enough for the figure and its notes at the snippet's width and on a phone. Only a long table scrolls. */
function frameHeight({ title, subtitle, source, warning, notes, rows }: Panel, drawn?: Embedded): number {
  const heightAt = (width: number, picture?: number): number => {
    const text = (words: string, { letter, line, gap } = NOTE): number =>
      Math.ceil((words.length * letter) / (width - FRAME.margins)) * line + gap;
    const figure =
      picture ??
      sum([title, subtitle, source], (words) => text(words, words === title ? HEADING : NOTE) + HEADING.gap) +
        TABLE.head +
        TABLE.row * Math.min(Math.max(rows.length, 2), TABLE.mostRows);
    return figure + sum(warning ? [warning, ...notes] : notes, (words) => text(words)) + FRAME.footer;
  };
  const column = drawn && drawn.columnHeight + (drawn.narrow ? 0 : FRAME.scrollbar);
  const most = Math.max(
    heightAt(FRAME.width, column),
    heightAt(FRAME.phoneWidth, drawn?.narrow?.height ?? column),
  );
  return Math.ceil(most / 10) * 10;
}

/** Each part ends as a sentence does. */
export const sentences = (...parts: (string | undefined)[]): string =>
  parts.flatMap((part) => (part ? part.replace(/(?<![.!?])$/, '.') : [])).join(' ');

const LOOPBACK = /^https?:\/\/(([^:]*\.)?localhost|127(\.\d+){3}|0\.0\.0\.0|\[::1?\])(:|$)/i;

export function sharingOf(panel: Panel, drawn: Embedded | undefined, shared: SharedAddress): Sharing {
  const { id, title, subtitle, source, warning } = panel;
  const address = figureAddress(shared, panel);
  const [src, label] = [pageAddress(shared, { chart: id, embed: 1 }), title].map((text) =>
    ejs.escapeXML(text),
  );
  const size = `width="${FRAME.width}" height="${frameHeight(panel, drawn)}"`;
  return {
    address,
    citation: `${sentences(title, subtitle, warning, `Source: ${source}`)} Made with Graunt, ${address}`,
    snippet: `<iframe src="${src}" title="${label}" ${size} style="max-width:100%;border:0" loading="lazy"></iframe>`,
    isLocal: LOOPBACK.test(shared.origin),
    isPrivate: shared.isPrivate,
  };
}
