import type { Workers } from '../../pool/pool.ts';
import type { Visit } from '../pages.ts';
import type { Reply } from '../reply.ts';
import { render } from '../templates.ts';
import { chosenFigure, oneOf, valuesOrFault } from './downloads.ts';
import { placeNotes } from './notes.ts';
import { drawPanel } from './panels.ts';
import { figureAddress, lastingParams, type SharedAddress } from './share.ts';

export const EMBED_FIELDS = {
  theme: oneOf('theme', ['auto', 'light', 'dark']),
  layout: oneOf('layout', ['column', 'regular']),
};

export const isEmbed = (params: URLSearchParams): boolean => params.get('embed') === '1';

/** Users' text is escaped by now, so these patterns meet only Graunt's own tags. */
function framed(status: number, data: object): Reply {
  // No other page would show in the frame. <base target> does not reach a chart's SVG links in every browser.
  const body = render('embed', data).replaceAll('<a href=', '<a target="_blank" href=');
  // Another site could lay a frame under its own page, and have a reader press what it holds.
  return { status, format: 'html', body, framable: !/<(form|button)\b/.test(body) };
}

/** One figure alone, for a frame on another site. */
export async function embed(
  visit: Visit,
  publisher: Omit<SharedAddress, 'params'>,
  params: URLSearchParams,
  workers: Workers,
  signal?: AbortSignal,
): Promise<Reply> {
  const { theme, layout } = valuesOrFault(EMBED_FIELDS, params);
  const figure = await chosenFigure(visit.reading, params, signal);
  const shared = { ...publisher, params: lastingParams(visit, figure) };
  const look = { layout, theme: theme === 'auto' ? undefined : theme };
  const shown = await drawPanel(figure, shared, look, workers, signal);
  return framed(200, {
    ...shown,
    ...look,
    notes: placeNotes(shown.panel),
    title: figure.title,
    back: figureAddress(shared, figure),
  });
}

/** In place of the usual page of a failure, which no frame may show. */
export const embedFailure = (status: number, message: string): Reply =>
  framed(status, { title: 'This figure cannot be shown', message });
