import { figureCsv, figureFileName, figureJson } from '../../charts/export.ts';
import { pictureOf } from '../../charts/figure.ts';
import { forColumn } from '../../charts/resize.ts';
import { Fault } from '../../errors.ts';
import { choiceField, plainOptions } from '../../page/field.ts';
import { type Fields, readForm, type Values } from '../../page/form.ts';
import type { Content, Panel, Reading } from '../../page/page.ts';
import type { Workers } from '../../pool/pool.ts';
import { nextTurn } from '../../turns.ts';
import type { Format, Reply } from '../reply.ts';

export function oneOf<T extends string>(noun: string, values: T[]) {
  return choiceField<T>({ label: noun, noun, options: plainOptions(values), fallback: values[0]! });
}

const SHORT_PIECE = 50_000;

export const PICTURE_FIELDS = {
  scale: oneOf('scale', ['1', '2']),
  theme: oneOf('theme', ['light', 'dark']),
  layout: oneOf('layout', ['regular', 'narrow', 'column', 'preview']),
};

export function valuesOrFault<F extends Fields>(fields: F, params: URLSearchParams): Values<F> {
  const { values, problems } = readForm(fields, params);
  if (problems[0]) throw new Fault('usage', problems[0].message);
  return values;
}

/** The one figure of a page that `chart` names. With no form to correct, any problem is a Fault. */
export async function chosenFigure(
  { problems, build }: Reading,
  params: URLSearchParams,
  signal?: AbortSignal,
  whole?: boolean,
): Promise<Panel & Pick<Content, 'defaults'>> {
  if (problems.length > 0) throw new Fault('usage', problems.map(({ message }) => message).join(' '));
  const { figures: shown, unlisted = [], lead, defaults, absent = {} } = await build(signal, whole);
  const figures = [...shown, ...unlisted];
  if (figures.length === 0) throw new Fault('usage', lead?.text ?? 'This page has no figure.');
  const ids = figures.map(({ id }) => id);
  const wanted = params.get('chart') ?? '';
  if (Object.hasOwn(absent, wanted) && !ids.includes(wanted))
    throw new Fault('usage', `chart: ${absent[wanted]}`);
  const { chart } = valuesOrFault({ chart: oneOf('chart', ids) }, params);
  return { ...figures[ids.indexOf(chart)]!, defaults };
}

/** A file, for the server to send or for `graunt export` to write. */
export async function download(
  reading: Reading,
  format: Exclude<Format, 'html'>,
  params: URLSearchParams,
  workers: Workers,
  signal?: AbortSignal,
): Promise<Reply & { figure: Panel }> {
  const isData = format === 'json' || format === 'csv';
  const figure = await chosenFigure(reading, params, signal, isData);
  const { scale, theme, layout } = valuesOrFault(PICTURE_FIELDS, params);
  const file = { format, figure, fileName: figureFileName(figure) };
  if (isData) {
    if (figure.tooLarge) throw new Fault('limit', figure.tooLarge);
    const pieces: Buffer[] = [];
    for (const piece of (format === 'json' ? figureJson : figureCsv)(figure)) {
      // Other requests get a turn between the pieces of a long download.
      if (pieces.push(Buffer.from(piece)) > 3 || piece.length > SHORT_PIECE) await nextTurn(signal);
    }
    return { ...file, body: Buffer.concat(pieces) };
  }

  const picture = pictureOf(figure);
  if (!picture)
    throw new Fault(
      'usage',
      `chart: ${figure.undrawn ?? 'This is a table with no picture. Download it as .csv or .json.'}`,
    );
  if (layout === 'preview' && format === 'svg') throw new Fault('usage', 'layout: A preview is a .png.');
  const request = {
    picture: layout === 'column' ? forColumn(picture) : picture,
    scale: Number(scale),
    theme,
    narrow: layout === 'narrow',
  };
  const task = format === 'svg' ? 'drawSvg' : layout === 'preview' ? 'drawPreview' : 'drawPng';
  return { ...file, body: await workers.run('charts', task, request, { signal }) };
}
