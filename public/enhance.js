// Comforts only: every page works without these scripts.
import { addPlacePicker } from './scripts/place-picker.js';
import './scripts/print.js';
import './scripts/redraw.js';
import { addTimeline } from './scripts/timeline.js';
import './scripts/tips.js';
import './share.js';

const enhanced = new WeakSet();

function enhanceControls() {
  document.getElementById('controls')?.classList.add('redraws');
  for (const control of document.querySelectorAll('.control:is(.place, .adder, .timeline)')) {
    if (!enhanced.has(control)) (control.matches('.timeline') ? addTimeline : addPlacePicker)(control);
    enhanced.add(control);
  }
}

enhanceControls();
document.addEventListener('redrawn', enhanceControls);
