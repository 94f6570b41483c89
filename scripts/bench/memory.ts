import { residentMb } from './figures.ts';
import { benchedPages, mixedRequests, type PageRequest } from './requests.ts';
import { recordTable, verdict } from './results.ts';
import { startGraunt, using } from './servers.ts';
import type { Suite } from './suites.ts';
import { checked, visitAll } from './visit.ts';

const READINGS = 10;

function watch(
  count: number,
  clients: number,
  next: () => PageRequest,
  cacheMb: number,
  targetMb: number,
): Promise<void> {
  return using(startGraunt({ workers: 2, 'cache-mb': cacheMb }), async ({ url, pid }) => {
    const readings: [number, number][] = [];
    for (let sent = 0; sent < count; ) {
      const goal = sent + count / READINGS;
      await visitAll(url, clients, () => (sent < goal && ++sent ? next() : undefined), checked);
      readings.push([sent, residentMb(pid).now]);
    }
    const { peak } = residentMb(pid);
    recordTable([
      ['Requests', ...readings.map(([sent]) => String(sent)), 'Peak', 'Target'],
      [
        'Resident MB',
        ...readings.map(([, mb]) => mb.toFixed(0)),
        peak.toFixed(0),
        verdict(`under ${targetMb}`, peak < targetMb),
      ],
    ]);
  });
}

function watchThreePages(): Promise<void> {
  const pages = benchedPages();
  let turn = 0;
  return watch(3000, 4, () => pages[turn++ % pages.length]!.next(), 0, 500);
}

export const memory: Suite = {
  about:
    "The server's memory while four clients ask for One Country, All Countries and Compare, uncached and on two workers.",
  measure: watchThreePages,
};

export const soak: Suite = {
  about:
    "The server's memory while six clients ask for a mix of pages and downloads, uncached and on two workers.",
  measure: () => watch(50_000, 6, mixedRequests(), 0, 600),
};
