import { hasValues } from '../../charts/describe.ts';
import { PREVIEW_SIZE } from '../../charts/resize.ts';
import type { Content, Panel } from '../../page/page.ts';
import { downloadAddress, pageAddress, type SharedAddress, sentences } from './share.ts';

/** What another site shows beside a link to a page. */
interface Preview {
  title: string;
  description: string;
  address: string;
  image?: { address: string; width: number; height: number; alt: string };
}

const isDrawn = ({ chart }: Panel): boolean => Boolean(chart && hasValues(chart));

/** Of the figure that `chart` names, or else of the page and its first picture. */
export function previewOf(
  page: { title: string; summary: string },
  { figures }: Content,
  shared: SharedAddress,
  chart: string | null,
): Preview {
  const named = figures.find(({ id }) => id === chart);
  const figure = named ?? figures.find(isDrawn) ?? figures[0];
  const address = pageAddress(shared, { chart: named?.id });
  if (!figure) return { title: page.title, description: page.summary, address };
  const { subtitle, source, warning, caution } = figure;
  const title = named?.title ?? page.title;
  return {
    title,
    description: sentences(
      warning,
      figure.title === title ? '' : figure.title,
      caution,
      subtitle,
      `Source: ${source}`,
    ),
    address,
    image: isDrawn(figure)
      ? {
          ...PREVIEW_SIZE,
          address: shared.origin + downloadAddress(shared, figure, 'png', { layout: 'preview' }),
          alt: sentences(warning, `Chart: ${figure.title}`, caution),
        }
      : undefined,
  };
}
