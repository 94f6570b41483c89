import { mean, sum } from 'd3-array';

export interface Line {
  slope: number;
  /** The sum of the squared distances of x from its mean. */
  spread: number;
  at(x: number): number;
}

/** The least-squares line through two points or more. */
export function fitLine(points: { x: number; y: number }[]): Line {
  const [meanX, meanY] = [mean(points, ({ x }) => x)!, mean(points, ({ y }) => y)!];
  const spread = sum(points, ({ x }) => (x - meanX) ** 2);
  const slope = sum(points, ({ x, y }) => (x - meanX) * (y - meanY)) / spread;
  return { slope, spread, at: (x) => meanY + slope * (x - meanX) };
}
