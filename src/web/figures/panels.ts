import { altText, hasValues } from '../../charts/describe.ts';
import type { ThemeName } from '../../charts/draw/theme.ts';
import { type Picture, pictureOf } from '../../charts/figure.ts';
import { forColumn } from '../../charts/resize.ts';
import type { Embedded, Geometry } from '../../charts/tasks.ts';
import { formatNumber } from '../../format.ts';
import type { LinkParams } from '../../page/form.ts';
import { LISTED_OF_MANY, MAX_LISTED_PLACES, type Panel } from '../../page/page.ts';
import type { Workers } from '../../pool/pool.ts';
import { render } from '../templates.ts';
import { cellTips, hotspotsFor } from './hotspots.ts';
import { placeNotes } from './notes.ts';
import { type Address, downloadAddress, type SharedAddress, sharingOf } from './share.ts';

/** How a frame wants its picture. With no theme, it follows the reader's. */
interface Look {
  theme?: ThemeName;
  layout?: 'regular' | 'column';
}

function imageOf(
  picture: Picture,
  { base64, shapes, regular, narrow, column }: Embedded,
  png: (extra: LinkParams) => string,
  followsReader: boolean,
): object {
  const srcset = (variant: LinkParams): string => `${png(variant)} 1x, ${png({ ...variant, scale: 2 })} 2x`;
  const dark = '(prefers-color-scheme: dark)';
  const sourcesFor = (layout: string, maxWidth: number, geometry?: Geometry): unknown[] => {
    const media = `screen and (max-width: ${maxWidth}px)`;
    return [
      geometry &&
        followsReader && {
          ...geometry,
          media: `${media} and ${dark}`,
          srcset: srcset({ layout, theme: 'dark' }),
        },
      geometry && { ...geometry, media, srcset: srcset({ layout }) },
    ];
  };
  const sources = [
    ...sourcesFor('narrow', 520, narrow),
    ...sourcesFor('column', 1000, column),
    followsReader && { ...regular, media: `screen and ${dark}`, srcset: srcset({ theme: 'dark' }) },
  ];
  const hotspots = hotspotsFor(picture.chart, shapes);
  return {
    ...regular,
    base64,
    alt: altText(picture),
    dense: png({ scale: 2 }),
    sources: sources.filter(Boolean),
    scrolls: !narrow,
    cellTips: picture.chart.kind === 'heat' && cellTips(picture.chart),
    overlays: Object.entries(column ? { wide: regular } : { regular, narrow }).flatMap(
      ([layout, geometry]) => (geometry ? [{ ...geometry, layout, hotspots: hotspots(geometry) }] : []),
    ),
  };
}

function withShortTable(panel: Panel): Panel {
  const { chart, rows, notes } = panel;
  if (chart?.kind !== 'map' || rows.length <= MAX_LISTED_PLACES) return panel;
  const note = `The table on this page has the first ${LISTED_OF_MANY} of ${formatNumber(rows.length)} places. The CSV and JSON have them all.`;
  return { ...panel, rows: rows.slice(0, LISTED_OF_MANY), notes: [...notes, note] };
}

/** What views/partials/figure.ejs shows, on a page or in a frame. */
export async function drawPanel(
  panel: Panel,
  address: Address,
  look: Look,
  workers: Workers,
  signal?: AbortSignal,
): Promise<{ panel: Panel; drawn?: Embedded; image?: object }> {
  const own = pictureOf(panel);
  if (!own || !hasValues(own.chart)) return { panel: { ...panel, ...panel.excerpt } };
  const picture = look.layout === 'column' ? forColumn(own) : own;
  const drawn = await workers.run('charts', 'drawEmbedded', { ...picture, theme: look.theme }, { signal });
  const png = (extra: LinkParams): string => downloadAddress(address, panel, 'png', { ...look, ...extra });
  return {
    panel: { ...panel, ...panel.excerpt, notes: [...panel.notes, ...drawn.notes] },
    drawn,
    image: imageOf(picture, drawn, png, !look.theme),
  };
}

/** A figure's HTML: its picture, downloads, ways to share it, notes and table. */
export async function renderPanel(
  given: Panel,
  said: string[],
  address: Address,
  shared: SharedAddress,
  workers: Workers,
  signal?: AbortSignal,
): Promise<string> {
  const { panel, drawn, image } = await drawPanel(withShortTable(given), address, {}, workers, signal);
  const formats = drawn ? ['png', 'svg', 'csv', 'json'] : ['csv', 'json'];
  return render('partials/panel', {
    panel,
    image,
    notes: placeNotes(panel, said),
    sharing: sharingOf(panel, drawn, shared),
    downloads: formats.map((format) => ({
      label: format.toUpperCase(),
      href: downloadAddress(address, panel, format, format === 'png' ? { scale: 2 } : {}),
    })),
  });
}
