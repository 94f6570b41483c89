// A slider and a play button beside the list of years.
import { redraw } from './redraw.js';

const DRAG_FRAME_MS = 150;
/** Playing takes about this long, within the limits of a frame. */
const PLAY_MS = 20_000;
const [MIN_FRAME_MS, MAX_FRAME_MS] = [250, 1000];

const element = (tag, properties) => Object.assign(document.createElement(tag), properties);
const wait = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

export function addTimeline(control) {
  const select = control.querySelector('select');
  const last = select.length - 1;
  const frameMs = Math.min(MAX_FRAME_MS, Math.max(MIN_FRAME_MS, PLAY_MS / last));
  // It moves by position in the list, so that every stop is a year of the data however far apart they lie.
  const slider = element('input', { type: 'range', id: 'timeline', max: last, ariaLabel: 'Timeline' });
  const button = element('button', { type: 'button', id: 'play', className: 'play' });
  let playing = false;
  let drawing = false;

  function showYear() {
    slider.value = select.selectedIndex;
    slider.ariaValueText = select.selectedOptions[0].text;
  }

  function moveTo(index) {
    select.selectedIndex = index;
    showYear();
  }

  function setPlaying(value) {
    playing = value;
    button.ariaLabel = playing ? 'Pause' : 'Play';
    button.title = button.ariaLabel;
  }

  /** One frame at a time, until the page shows the chosen year and there is no next one to play. */
  async function drawFrames() {
    if (drawing) return;
    drawing = true;
    for (let drawn; select.isConnected && drawn !== select.selectedIndex; ) {
      drawn = select.selectedIndex;
      const shortest = wait(playing ? frameMs : DRAG_FRAME_MS);
      const isDrawn = await redraw(select.form, { frame: true });
      if (!isDrawn || select.selectedIndex === last) setPlaying(false);
      await shortest;
      if (playing && drawn === select.selectedIndex) moveTo(drawn + 1);
    }
    drawing = false;
  }

  slider.addEventListener('input', () => {
    setPlaying(false);
    moveTo(slider.valueAsNumber);
    drawFrames();
  });
  button.addEventListener('click', () => {
    setPlaying(!playing);
    if (!playing) return;
    moveTo(select.selectedIndex === last ? 0 : select.selectedIndex + 1);
    drawFrames();
  });
  for (const type of ['change', 'settled']) select.addEventListener(type, showYear);
  // Each frame replaces the links and the table, so they hold still for whoever turns to them.
  for (const type of ['click', 'mousedown', 'focusin', 'change', 'popstate', 'pagehide'])
    addEventListener(type, ({ target }) => target === button || target === slider || setPlaying(false));

  setPlaying(false);
  showYear();
  const row = element('div', { className: 'track' });
  select.replaceWith(row);
  row.append(button, slider, select);
}
