// The tip that follows the pointer over a chart.

const tip = Object.assign(document.createElement('div'), {
  className: 'tip',
  hidden: true,
  ariaHidden: 'true',
});
document.body.append(tip);

function shapeTip(spot) {
  // The browser's own tooltip would come up late, on top of this one.
  spot.dataset.tip ??= spot.removeChild(spot.querySelector('title')).textContent;
  return spot.dataset.tip;
}

const heatMaps = new WeakMap();
let outline;

/** What src/web/figures/hotspots.ts wrote of a heat map, read when it is first pointed at. */
function heatMapOf(cells) {
  if (!heatMaps.has(cells)) {
    const { values, ...rest } = JSON.parse(cells.closest('.picture').dataset.cells);
    heatMaps.set(cells, { ...rest, values: values.split(','), edges: JSON.parse(cells.dataset.edges) });
  }
  return heatMaps.get(cells);
}

function cellTip(cells, pointer) {
  const { columns, rows, values, edges, words, decimals, unit } = heatMapOf(cells);
  const { x, y } = pointer.matrixTransform(cells.getScreenCTM().inverse());
  const [column, row] = [x, y].map((at, axis) =>
    edges[axis].findIndex(([from, to]) => at >= from && at < to),
  );
  if (column < 0 || row < 0) return undefined;
  const [[left, right], [top, bottom]] = [edges[0][column], edges[1][row]];
  outline = cells.querySelector('path');
  outline.setAttribute('d', `M${left - 0.5} ${top - 0.5}H${right + 0.5}V${bottom + 0.5}H${left - 0.5}z`);
  const value = values[column * rows.length + row];
  const digits = value.includes('.') ? { maximumSignificantDigits: 3 } : { minimumFractionDigits: decimals };
  const number = (value / 10 ** decimals).toLocaleString('en-US', digits).replace('-', '−');
  return `${columns[column]}, ${rows[row]}: ${words[value] ?? `${number} ${unit}`}`;
}

function hideTip() {
  tip.hidden = true;
  outline?.removeAttribute('d');
}

function showTip({ target, clientX, clientY }) {
  hideTip();
  const spot = target.closest?.('.hotspots a, .hotspots .cells');
  const text = spot && (spot.matches('a') ? shapeTip(spot) : cellTip(spot, new DOMPoint(clientX, clientY)));
  if (!text) return;
  tip.hidden = false;
  tip.textContent = text;
  // Where it last stood, the window's edge may have wrapped it.
  tip.style.left = '0';
  tip.style.left = `${Math.max(4, Math.min(clientX + 14, document.documentElement.clientWidth - tip.offsetWidth - 4))}px`;
  tip.style.top = `${Math.max(4, clientY - tip.offsetHeight - 10)}px`;
}

document.addEventListener('pointermove', showTip);
// A finger taps without moving.
document.addEventListener('pointerdown', showTip);
addEventListener('scroll', hideTip, true);
document.addEventListener('redrawn', hideTip);
