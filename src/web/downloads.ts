import { figureCsv, figureFileName, figureJson } from '../charts/export.ts';
import { pictureOf } from '../charts/figure.ts';
import { Fault } from '../errors.ts';
import { choiceField, plainOptions } from '../page/field.ts';
import { readForm } from '../page/form.ts';
import type { Content } from '../page/page.ts';
import type { Workers } from '../pool/pool.ts';
import { nextTurn } from '../turns.ts';
import type { Format, Reply } from './reply.ts';

function oneOf<T extends string>(noun: string, values: T[]) {
  return choiceField<T>({ label: noun, noun, options: plainOptions(values), fallback: values[0]! });
}

const SHORT_PIECE = 50_000;

const PICTURE_FIELDS = {
  scale: oneOf('scale', ['1', '2']),
  theme: oneOf('theme', ['light', 'dark']),
  layout: oneOf('layout', ['regular', 'narrow']),
};

export async function download(
  { figures, lead, absent = {} }: Content,
  format: Exclude<Format, 'html'>,
  params: URLSearchParams,
  workers: Workers,
  signal?: AbortSignal,
): Promise<Reply> {
  if (figures.length === 0) throw new Fault('usage', lead?.text ?? 'This page has nothing to download.');
  const wanted = params.get('chart') ?? '';
  if (Object.hasOwn(absent, wanted) && !figures.some(({ id }) => id === wanted))
    throw new Fault('usage', `chart: ${absent[wanted]}`);
  const { values, problems } = readForm(
    {
      chart: oneOf(
        'chart',
        figures.map(({ id }) => id),
      ),
      ...PICTURE_FIELDS,
    },
    params,
  );
  if (problems[0]) throw new Fault('usage', problems[0].message);
  const figure = figures.find(({ id }) => id === values.chart)!;
  const file = { format, fileName: figureFileName(figure) };
  if (format === 'json' || format === 'csv') {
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
  const request = {
    picture,
    scale: Number(values.scale),
    theme: values.theme,
    narrow: values.layout === 'narrow',
  };
  return {
    ...file,
    body: await workers.run('charts', format === 'png' ? 'drawPng' : 'drawSvg', request, { signal }),
  };
}
