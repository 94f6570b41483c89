import ejs from 'ejs';
import type { Embedded } from '../../charts/tasks.ts';
import { type LinkParams, queryString } from '../../page/form.ts';
import type { Content, Panel } from '../../page/page.ts';
import type { Visit } from '../pages.ts';
import { placeNotes } from './notes.ts';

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

// These sizes are in pixels, as public/embed.css lays a frame out.
const FRAME_WIDTH = 600;
const FOOTER_HEIGHT = 50;
const NOTE_HEIGHT = 60;
const FOLD_HEIGHT = 30;
const TABLE = { head: 300, row: 32, mostRows: 10 };

/** A frame has room for the whole figure, and for three lines of each note that is not folded. More make it scroll. */
function frameHeight(panel: Panel, drawn?: Embedded): number {
  const { warning, notes, rows } = panel;
  const { shown } = placeNotes(panel);
  const figureHeight = drawn
    ? Math.max(drawn.regular.height, drawn.narrow?.height ?? 0)
    : TABLE.head + TABLE.row * Math.min(rows.length, TABLE.mostRows);
  const noteCount = shown.length + (warning ? 1 : 0);
  return (
    figureHeight + noteCount * NOTE_HEIGHT + (notes.length > shown.length ? FOLD_HEIGHT : 0) + FOOTER_HEIGHT
  );
}

/** Each part ends as a sentence does. */
export const sentences = (...parts: (string | undefined)[]): string =>
  parts.flatMap((part) => (part ? part.replace(/(?<![.!?])$/, '.') : [])).join(' ');

const LOOPBACK = /^https?:\/\/(([^:]*\.)?localhost|127(\.\d+){3}|0\.0\.0\.0|\[::1?\])(:|$)/i;

export function sharingOf(panel: Panel, drawn: Embedded | undefined, shared: SharedAddress): Sharing {
  const { id, title, subtitle, source, warning, caution } = panel;
  const address = figureAddress(shared, panel);
  const [src, label] = [pageAddress(shared, { chart: id, embed: 1 }), title].map((text) =>
    ejs.escapeXML(text),
  );
  const size = `width="${FRAME_WIDTH}" height="${frameHeight(panel, drawn)}"`;
  return {
    address,
    citation: `${sentences(title, subtitle, warning, caution, `Source: ${source}`)} Made with Graunt, ${address}`,
    snippet: `<iframe src="${src}" title="${label}" ${size} style="max-width:100%;border:0" loading="lazy"></iframe>`,
    isLocal: LOOPBACK.test(shared.origin),
    isPrivate: shared.isPrivate,
  };
}
