import type * as ChartJs from 'chart.js';
import type { BarElement, BarProps, Chart, ChartDataset, ChartOptions, CoreScaleOptions } from 'chart.js';
import { ChartJSNodeCanvas } from 'chartjs-node-canvas';
import { fractionAlong } from './axis.ts';
import type { Box, Marks, Span } from './draft.ts';
import type { Pen } from './text.ts';

/** chartjs-node-canvas hands out the class of charts, which has the rest of Chart.js as its properties. */
type Library = typeof Chart & typeof ChartJs;

const NO_SPAN: Span = { min: 0, max: 1 };

function registerSpanScale(library: Library): void {
  /** The draft has chosen an axis's span and writes its labels, so this scale only turns values into pixels. */
  class SpanScale extends library.Scale<CoreScaleOptions & Span> {
    static id = 'span';
    private span = NO_SPAN;

    /** The layout calls this to size the axis, which has no ticks and takes no room. */
    override update(): void {
      const { min, max, log } = this.options;
      this.span = { min, max, log };
      this.min = min;
      this.max = max;
      this.width = 0;
      this.height = 0;
    }

    override getPixelForValue(value: number): number {
      // On a log axis, bars start at the edge.
      return this.getPixelForDecimal(this.span.log && value === 0 ? 0 : fractionAlong(this.span, value));
    }
  }
  library.register(SpanScale);
}

function registerPlainBars(library: Library): void {
  /** Our bars have no border and no rounding, so one call to the canvas does what Chart.js does in six. */
  class PlainBarController extends library.BarController {
    static override id = 'plainBar';

    override draw(): void {
      const pen = this.chart.ctx;
      const bars = this.getMeta().data as (BarElement & BarProps)[];
      for (const { x, y, base, width, height, horizontal, options } of bars) {
        // A missing value has a bar of no length.
        if (base === (horizontal ? x : y)) continue;
        pen.fillStyle = options.backgroundColor as string;
        if (horizontal) pen.fillRect(Math.min(x, base), y - height / 2, Math.abs(x - base), height);
        else pen.fillRect(x - width / 2, Math.min(y, base), width, Math.abs(y - base));
      }
    }
  }
  library.register(PlainBarController);
}

/** The render methods of chartjs-node-canvas make a new canvas and chart for each picture, so only its Chart.js is taken. */
function loadLibrary(): Library {
  let library!: Library;
  new ChartJSNodeCanvas({
    width: 1,
    height: 1,
    chartCallback(loaded) {
      library = loaded as Library;
    },
  });
  const { Colors, Decimation, Legend, SubTitle, Title, Tooltip } = library;
  library.unregister(Colors, Decimation, Legend, SubTitle, Title, Tooltip);
  registerSpanScale(library);
  registerPlainBars(library);
  return library;
}

const library = loadLibrary();

/** Each dataset states its own type, so that one chart can draw any marks. */
function datasetsOf({ type, indexAxis = 'x', datasets }: Marks): ChartDataset[] {
  return datasets.map((dataset) => ({
    ...dataset,
    type: type === 'bar' ? 'plainBar' : type,
    indexAxis,
  })) as ChartDataset[];
}

/** Draws marks on one canvas with Chart.js. The chart is kept, since making one costs more than updating it. */
export class Plotter {
  private chart?: Chart;
  private underlay?: () => void;

  /** The pen's canvas must have `size`. Chart.js enlarges it by `scale` at the first drawing. */
  constructor(
    readonly pen: Pen,
    private readonly size: { width: number; height: number },
    private readonly scale: number,
  ) {}

  /** `underlay` paints what lies under the marks. */
  draw(marks: Marks, plot: Box, underlay: () => void): void {
    const data = { datasets: datasetsOf(marks) };
    const options = this.optionsFor(marks, plot);
    this.underlay = underlay;
    if (this.chart) {
      this.chart.data = data;
      this.chart.options = options;
      this.chart.update('none');
    } else {
      const plugins = [{ id: 'underlay', beforeDraw: () => this.underlay?.() }];
      this.chart = new library.Chart(this.pen, { type: 'line', data, options, plugins });
    }
  }

  /** Chart.js holds every chart until it is destroyed. */
  close(): void {
    this.chart?.destroy();
  }

  private optionsFor({ x = NO_SPAN, y = NO_SPAN }: Marks, plot: Box): ChartOptions {
    const scaleOf = ({ min, max, log }: Span): object => ({ type: 'span', display: false, min, max, log });
    const padding = {
      left: plot.x,
      top: plot.y,
      right: this.size.width - plot.x - plot.width,
      bottom: this.size.height - plot.y - plot.height,
    };
    return {
      responsive: false,
      animation: false,
      parsing: false,
      events: [],
      devicePixelRatio: this.scale,
      layout: { autoPadding: false, padding },
      scales: { x: scaleOf(x), y: scaleOf(y) },
    };
  }
}
