// Redraws the page in place when a control changes.
import { adopt, readyRegions } from './adopt.js';

const SETTLE_MS = 200;
let timer;
let pending;
let shown = location.search;

const status = Object.assign(document.createElement('div'), { className: 'spoken', role: 'status' });
document.body.append(status);

function addressOf(form, extra = {}) {
  const fields = [...new FormData(form), ...Object.entries(extra)].filter(([, value]) => value !== '');
  return `${form.getAttribute('action')}?${new URLSearchParams(fields)}`;
}

/**
 * Tells whether the choice was drawn. A `frame` is one of a run, as the slider makes:
 * it is neither dimmed nor announced, and the run is one entry in the history.
 */
export async function redraw(form, { frame = false, extra } = {}) {
  const [chosen, address] = [addressOf(form), addressOf(form, extra)];
  clearTimeout(timer);
  pending?.abort();
  pending = new AbortController();
  const { signal } = pending;
  if (!frame) document.getElementById('results').ariaBusy = 'true';
  try {
    const response = await fetch(address, { signal });
    const page = new DOMParser().parseFromString(await response.text(), 'text/html');
    const newForm = page.getElementById('controls');
    if (!newForm || !page.getElementById('results')) throw new Error('Not a page with results');
    // The server has turned "add this country" into the list of countries.
    const settled = response.ok ? addressOf(newForm) : address;
    const regions = await readyRegions(page);
    signal.throwIfAborted();
    history[frame && history.state?.frame ? 'replaceState' : 'pushState']({ frame }, '', settled);
    shown = location.search;
    document.title = page.title;
    adopt(regions, addressOf(form) === chosen ? newForm : undefined);
    if (!frame) status.textContent = page.title;
    return response.ok;
  } catch (error) {
    if (error.name !== 'AbortError') location.assign(address);
    return false;
  }
}

document.addEventListener('change', ({ target }) => {
  if (!target.name || !target.form?.matches('[data-redraws]')) return;
  clearTimeout(timer);
  // A date changes with each digit of its year, and a list with each arrow key.
  if (target.validity.valid) timer = setTimeout(redraw, target.hidden ? 0 : SETTLE_MS, target.form);
});

document.addEventListener('submit', (event) => {
  if (!event.target.matches('[data-redraws]')) return;
  event.preventDefault();
  redraw(event.target);
});

document.addEventListener('click', (event) => {
  const link = event.target.closest('.chips a');
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  redraw(link.closest('form'), { extra: { remove: new URL(link.href).searchParams.get('remove') } });
});

addEventListener('popstate', () => {
  if (location.search === shown) return;
  pending?.abort();
  location.reload();
});
