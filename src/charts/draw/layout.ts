import { hasValues, whyBlank, withholdsSome } from '../describe.ts';
import type { Chart, Picture } from '../figure.ts';
import { barColumns } from '../kinds/bar-columns.ts';
import { emptyChart } from '../kinds/empty.ts';
import { heatMap } from '../kinds/heat-map.ts';
import { horizontalBars } from '../kinds/horizontal-bars.ts';
import { mapChart } from '../kinds/map.ts';
import { pieChart } from '../kinds/pie.ts';
import { uprightBars } from '../kinds/upright-bars.ts';
import { xyChart } from '../kinds/xy.ts';
import type { Draft, Stage } from './draft.ts';
import { type Frame, frameFor, MARGIN } from './frame.ts';
import { glyphNotes } from './glyph-notes.ts';
import type { Theme } from './theme.ts';

/** The widths are those of the columns in public/styles/figures.css, so that pictures show pixel for pixel. */
const SIZES = {
  half: { width: 600, height: 440 },
  full: { width: 900, height: 500 },
  wide: { width: 1232, height: 480 },
  narrow: { width: 344, height: 400 },
};

function draftFor(chart: Chart, stage: Stage): Draft {
  const blank = hasValues(chart)
    ? whyBlank(chart)
    : withholdsSome(chart)
      ? 'Too few deaths to show'
      : 'No data for this choice';
  if (blank) return emptyChart(blank, stage);
  if (chart.kind === 'bar' && chart.inColumns) return barColumns(chart, stage);
  if (chart.kind === 'bar')
    return chart.horizontal ? horizontalBars(chart, stage) : uprightBars(chart, stage);
  if (chart.kind === 'heat') return heatMap(chart, stage);
  if (chart.kind === 'pie') return pieChart(chart, stage);
  return chart.kind === 'map' ? mapChart(chart, stage) : xyChart(chart, stage);
}

export interface PictureLayout {
  draft: Draft;
  frame: Frame;
  /** These notes are printed under the chart. */
  notes: string[];
}

export function layOut(
  picture: Picture,
  theme: Theme,
  narrow: boolean,
  format: 'png' | 'svg' = 'png',
): PictureLayout {
  const lacking = glyphNotes(picture);
  // An SVG holds its texts as text, and the reader's own fonts draw them.
  const notes = format === 'png' ? lacking : [];
  const size = SIZES[narrow ? 'narrow' : picture.chart.size];
  const draft = draftFor(picture.chart, {
    theme,
    narrow,
    width: size.width - 2 * MARGIN,
    isVector: format === 'svg',
  });
  return { draft, frame: frameFor(picture, draft, theme, size, notes), notes };
}
