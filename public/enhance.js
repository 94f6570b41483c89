// Comforts only: every page works without this script.

const SETTLE_MS = 200;
let timer;
let pending;

/** What a form is made of, its chosen values aside. */
const shapeOf = (form) =>
  [...form.elements]
    .map((field) => [field.name, field.length, field.ariaInvalid, field.type === 'hidden' && field.value])
    .join();

function adopt(page) {
  const focused = document.activeElement?.id;
  const open = [...document.querySelectorAll('details[open][id]')].map(({ id }) => id);
  for (const region of document.querySelectorAll('[data-live]'))
    region.replaceWith(page.getElementById(region.id));
  // Replacing a list in which someone is typing would lose their place, so an unchanged form stays.
  const [form, newForm] = [document, page].map((root) => root.getElementById('controls'));
  if (shapeOf(form) !== shapeOf(newForm)) form.replaceWith(newForm);
  for (const id of open) document.getElementById(id)?.setAttribute('open', '');
  // Focusing a date again would drop the digits typed so far.
  if (document.activeElement?.id !== focused) document.getElementById(focused)?.focus();
  document.title = page.title;
  hideTip();
}

async function redraw(form) {
  const fields = [...new FormData(form)].filter(([, value]) => value !== '');
  const address = `${form.getAttribute('action')}?${new URLSearchParams(fields)}`;
  pending?.abort();
  pending = new AbortController();
  document.getElementById('results').ariaBusy = 'true';
  try {
    const response = await fetch(address, { signal: pending.signal });
    const page = new DOMParser().parseFromString(await response.text(), 'text/html');
    if (!page.getElementById('results')) throw new Error('Not a page with results');
    adopt(page);
    history.pushState(null, '', address);
    shown = location.search;
  } catch (error) {
    if (error.name !== 'AbortError') location.assign(address);
  }
}

document.addEventListener('change', ({ target }) => {
  if (!target.form?.matches('[data-redraws]')) return;
  clearTimeout(timer);
  // A date changes with each digit of its year.
  if (target.validity.valid) timer = setTimeout(redraw, SETTLE_MS, target.form);
});

let shown = location.search;
addEventListener('popstate', () => location.search !== shown && location.reload());
// A browser restores the controls as they were left, which need not be what the page shows.
addEventListener(
  'pageshow',
  ({ persisted }) => persisted || document.querySelector('[data-redraws]')?.reset(),
);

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

/** What src/web/hotspots.ts wrote of a heat map, read when it is first pointed at. */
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
