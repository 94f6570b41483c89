import { extent } from 'd3-array';
import { utcDay, utcMinute, utcMonth, utcTicks, utcYear } from 'd3-time';
import { DAY_MS } from '../../table/dates.ts';
import type { Period } from '../figure.ts';
import type { Axis } from './axis.ts';
import { abbreviated, widest } from './text.ts';

const ROOM_PER_TICK = 120;

/** Chooses the coarsest date format that tells the ticks apart. */
function labelStyle(ticks: Date[]): Intl.DateTimeFormatOptions {
  const allOn = (unit: { floor(date: Date): Date }): boolean =>
    ticks.every((tick) => +unit.floor(tick) === +tick);
  if (allOn(utcYear)) return { year: 'numeric' };
  if (allOn(utcMonth)) return { month: 'short', year: 'numeric' };
  if (allOn(utcDay)) return { day: 'numeric', month: 'short', year: 'numeric' };
  const clock = { hour: '2-digit', minute: '2-digit' } as const;
  return allOn(utcMinute) ? { day: 'numeric', month: 'short', ...clock } : { ...clock, second: '2-digit' };
}

/** Labels every period, or every second, third and so on, as there is room. */
export function spacedAxis(periods: Period[], room: number): Axis {
  const pad = periods.length === 1 ? 1 : 0;
  const [min, max] = [periods[0]!.x - pad, periods.at(-1)!.x + pad];
  const needed = ((widest(periods.map(({ label }) => label)) + 10) / room) * (max - min);
  const shown: Period[] = [];
  for (const period of periods) if (period.x - (shown.at(-1)?.x ?? -Infinity) >= needed) shown.push(period);
  return { min, max, ticks: shown.map(({ x }) => x), labels: shown.map(({ label }) => label) };
}

/** The same for the names of the calendar, which may be abbreviated. */
export function periodAxis(periods: Period[], room: number): Axis {
  const names = periods.map(({ label }) => label);
  const labels = abbreviated(names, room / periods.length - 10);
  return spacedAxis(
    periods.map(({ x }, index) => ({ x, label: labels[index]! })),
    room,
  );
}

/** Spans the times exactly, with ticks at round moments of the calendar. */
export function timeAxis(times: number[], room: number): Axis {
  const [first = 0, last = 0] = extent(times);
  const [min, max] = first === last ? [first - DAY_MS, last + DAY_MS] : [first, last];
  const most = Math.max(2, Math.floor(room / ROOM_PER_TICK) + 1);
  const all = utcTicks(new Date(min), new Date(max), most);
  const newYear = Math.max(
    0,
    all.findIndex((tick) => +utcYear.floor(tick) === +tick),
  );
  const ticks = all.filter((_, index) => (index - newYear) % Math.ceil(all.length / (most + 1)) === 0);
  const { format } = new Intl.DateTimeFormat('en-GB', { timeZone: 'UTC', ...labelStyle(ticks) });
  return { min, max, ticks: ticks.map(Number), labels: ticks.map((tick) => format(tick)) };
}
