// This is the only file that uses private parts of Chart.js and chartjs-node-canvas. Both are pinned for it.
import type { BarElement, BarProps, Chart, ChartConfiguration, ChartDataset, Scale } from 'chart.js';
import { ChartJSNodeCanvas } from 'chartjs-node-canvas';
import { LRUCache } from 'lru-cache';
import { fractionAlong } from './axis.ts';
import type { Box, Marks, Span } from './draft.ts';
import type { Pen } from './text.ts';

interface GivenScale extends Scale {
  place(span: Span, plot: Box): void;
}

/** The draft has chosen an axis's span and place and writes its labels, so this scale only turns values into pixels. */
function givenScale(Base: typeof Scale): new (...args: never[]) => GivenScale {
  return class extends Base {
    static id = 'given';
    private span: Span = { min: 0, max: 1 };

    place(span: Span, { x, y, width, height }: Box): void {
      this.span = span;
      [this.min, this.max] = [span.min, span.max];
      [this.left, this.right, this.top, this.bottom] = [x, x + width, y, y + height];
      this.beforeLayout?.();
      this.configure();
    }

    override getPixelForValue(value: number): number {
      // On a log axis, bars start at the edge.
      return this.getPixelForDecimal(this.span.log && value === 0 ? 0 : fractionAlong(this.span, value));
    }
  };
}

/** Our bars have no border and no rounding, so one call does what Chart.js does in six. */
function drawPlainBar(this: BarElement & BarProps, pen: CanvasRenderingContext2D): void {
  const { x, y, base, width, height, horizontal } = this;
  pen.fillStyle = this.options.backgroundColor as string;
  if (horizontal) pen.fillRect(Math.min(x, base), y - height / 2, Math.abs(x - base), height);
  else pen.fillRect(x - width / 2, Math.min(y, base), width, Math.abs(y - base));
}

/** Constructing a ChartJSNodeCanvas loads Chart.js anew, so a worker has one and hands it each canvas. */
const renderer = new ChartJSNodeCanvas({
  width: 1,
  height: 1,
  chartCallback(chartJs) {
    const { registry } = chartJs as unknown as typeof Chart;
    registry.addScales(givenScale((chartJs as unknown as { Scale: typeof Scale }).Scale) as never);
    Object.assign((registry.getElement('bar') as unknown as typeof BarElement).prototype, {
      draw: drawPlainBar,
    });
  },
}) as unknown as { _createCanvas(): object; renderChart(configuration: ChartConfiguration): Chart };

const SCALE = { type: 'given', display: false };
const UNUSED_PLUGINS = {
  legend: false,
  title: false,
  subtitle: false,
  tooltip: false,
  colors: false,
  decimation: false,
};
const MAX_KEPT_CHARTS = 6;

/**
 * Draws marks on one canvas with Chart.js. Making a chart and resolving its options costs several times as much
 * as placing and drawing its data, so a chart is kept for each recent style, and only its data and axes change.
 */
export class Plotter {
  private readonly charts = new LRUCache<string, Chart>({
    max: MAX_KEPT_CHARTS,
    dispose: (chart) => chart.destroy(),
  });

  constructor(
    readonly pen: Pen,
    private readonly size: { width: number; height: number },
    private readonly scale: number,
  ) {
    // The frame paints every pixel before Chart.js draws, and must stay.
    pen.clearRect = () => {};
  }

  /** `underlay` paints what lies under the marks. */
  draw({ type, indexAxis, datasets, x, y }: Marks, plot: Box, underlay: () => void): void {
    const styles = datasets.map((dataset): ChartDataset => ({ ...dataset, data: [] }));
    const key = JSON.stringify([type, indexAxis, styles]);
    const chart = this.charts.get(key) ?? this.emptyChart({ type, indexAxis, datasets: styles });
    this.charts.set(key, chart);

    const { width, height } = plot;
    const edges = { left: plot.x, top: plot.y, right: plot.x + width, bottom: plot.y + height };
    Object.assign(chart.chartArea, edges, { width, height });
    if (x) (chart.scales.x as GivenScale).place(x, plot);
    if (y) (chart.scales.y as GivenScale).place(y, plot);
    const controllers = datasets.map(({ data }, index) => {
      // Chart.js would watch an array that can grow.
      chart.data.datasets[index]!.data = Object.preventExtensions(data);
      const { controller } = chart.getDatasetMeta(index);
      controller.buildOrUpdateElements();
      return controller;
    });
    for (const controller of controllers) controller.update('none');

    this.pen.setTransform(this.scale, 0, 0, this.scale, 0, 0);
    underlay();
    chart.draw();
  }

  /** Chart.js holds every chart until it is destroyed. */
  close(): void {
    this.charts.clear();
  }

  private emptyChart({ type, indexAxis = 'x', datasets }: Marks): Chart {
    // Chart.js sizes the canvas it is given, which would throw the kept pixels away. It gets a stand-in.
    const standIn = { ...this.size, getContext: () => this.pen };
    Object.defineProperty(this.pen, 'canvas', { value: standIn, configurable: true });
    renderer._createCanvas = () => standIn;
    return renderer.renderChart({
      type,
      data: { datasets },
      options: {
        indexAxis,
        parsing: false,
        scales: type === 'pie' ? {} : { x: SCALE, y: SCALE },
        devicePixelRatio: this.scale,
        events: [],
        plugins: UNUSED_PLUGINS,
      },
    } as unknown as ChartConfiguration);
  }
}
