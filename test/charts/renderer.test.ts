import { readFileSync } from 'node:fs';
import { createCanvas } from 'canvas';
import { expect, test, vi } from 'vitest';
import { Plotter } from '../../src/charts/draw/renderer.ts';
import { packagePath } from '../../src/paths.ts';

// The renderer uses private parts of both libraries. These tests fail when an upgrade moves one.

const json = (path) => JSON.parse(readFileSync(packagePath(path), 'utf8'));

test.each(['chart.js', 'chartjs-node-canvas'])('%s is pinned to the version installed', (name) => {
  const { dependencies, devDependencies } = json('package.json');
  expect({ ...dependencies, ...devDependencies }[name]).toBe(
    json(`node_modules/${name}/package.json`).version,
  );
});

const SIZE = { width: 200, height: 120 };
const PLOT = { x: 40, y: 10, width: 100, height: 100 };
const [RED, WHITE] = [
  [255, 0, 0, 255],
  [255, 255, 255, 255],
];

function surface() {
  const pen = createCanvas(SIZE.width, SIZE.height).getContext('2d');
  const plotter = new Plotter(pen, SIZE, 1);
  const draw = (type, style, values) => {
    const data = values.map((y, x) => ({ x, y }));
    const marks = {
      type,
      datasets: [{ ...style, data }],
      x: { min: -0.5, max: 1.5 },
      y: { min: 0, max: 10 },
    };
    plotter.draw(marks, PLOT, () => {
      pen.fillStyle = 'white';
      pen.fillRect(0, 0, SIZE.width, SIZE.height);
    });
  };
  return { pen, draw, pixel: (x, y) => [...pen.getImageData(x, y, 1, 1).data] };
}

const BARS = { backgroundColor: 'red', barThickness: 20 };

test('bars are placed in the given plot, on the given canvas, by one call each', () => {
  const { pen, draw, pixel } = surface();
  const filled = vi.spyOn(pen, 'fillRect');
  draw('bar', BARS, [3, 8]);
  // A unit is 50 pixels across and 10 down, so the bars' centres are at 65 and 115, and their feet at 110.
  expect(filled.mock.calls.slice(1).map((box) => box.map(Math.round))).toEqual([
    [55, 80, 20, 30],
    [105, 30, 20, 80],
  ]);
  expect([pixel(65, 81), pixel(65, 78), pixel(5, 5)]).toEqual([RED, WHITE, WHITE]);
});

test('a kept chart draws its new data and none of the old', () => {
  const { draw, pixel } = surface();
  draw('bar', BARS, [3, 8]);
  draw('bar', BARS, [9]);
  expect([pixel(65, 21), pixel(65, 18), pixel(115, 100)]).toEqual([RED, WHITE, WHITE]);
});

test('a line runs between its points', () => {
  const { draw, pixel } = surface();
  draw('line', { borderColor: 'red', borderWidth: 4, pointRadius: 0 }, [2, 6]);
  expect([pixel(90, 70), pixel(90, 60), pixel(50, 100)]).toEqual([RED, WHITE, WHITE]);
});
