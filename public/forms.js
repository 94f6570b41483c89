// Comforts for forms: each of them works without this script.

const POLL_MS = 500;

document.addEventListener(
  'change',
  ({ target }) => target.form?.matches('[data-submits]') && target.form.submit(),
);

// An address is easier to read and share without its empty fields.
document.addEventListener('formdata', ({ target, formData }) => {
  if (!target.matches('[data-tidies]')) return;
  for (const [name, value] of [...formData]) {
    const row = /^(.+\d)_/.exec(name)?.[1];
    if (value === '' || (row && !target.elements[row]?.value)) formData.delete(name);
  }
});

/** With no `share`, the text is a problem. */
function showProgress(form, text, share) {
  const line = form.querySelector('.progress');
  line.hidden = false;
  line.querySelector('span').textContent = text;
  Object.assign(line.querySelector('progress'), { hidden: share === undefined, value: share ?? 0 });
  line.classList.toggle('problem', share === undefined);
  form.querySelector('button').disabled = share !== undefined;
}

/** Follows the server's download of a source to its end, after starting it if `start` is set. */
async function watchFetch(form, start) {
  const ask = async (address, method) => {
    const { sources, error } = await (
      await fetch(address, { method, headers: { Accept: 'application/json' } })
    ).json();
    if (error) throw new Error(error);
    return sources.find(({ id }) => id === form.dataset.fetches);
  };
  try {
    let state = await (start ? ask(form.getAttribute('action'), 'POST') : ask('/sources.json'));
    if (!start && !state.progress && !state.dataset) return;
    while (state.progress) {
      const { step, share } = state.progress;
      showProgress(form, `${step}…\u00a0${Math.floor(100 * share)}%`, share);
      await new Promise((resolve) => setTimeout(resolve, POLL_MS));
      state = await ask('/sources.json');
    }
    // The Data page explains what went wrong. Choices made among synthetic figures need not exist in real ones.
    const isPlain = state.dataset && !state.warnings?.length && form.closest('.warning');
    location.assign(isPlain ? location.pathname : '/datasets');
  } catch ({ name, message }) {
    showProgress(form, name === 'Error' ? message : 'The connection was lost. Reload to see how far it got.');
  }
}

for (const form of document.querySelectorAll('[data-fetches]')) watchFetch(form, false);

function upload(form) {
  const show = (text, share) => showProgress(form, text, share);
  const bytes = [...form.elements.file.files].reduce((sum, { size }) => sum + size, 0);
  if (bytes > form.dataset.uploads) return show('That is larger than this server takes.');

  const request = new XMLHttpRequest();
  const watchLoad = async () => {
    const { loading } = await (await fetch('/datasets.json')).json();
    if (request.readyState === XMLHttpRequest.DONE) return;
    show('Reading…', loading?.share ?? 0);
    setTimeout(watchLoad, POLL_MS);
  };
  request.upload.onprogress = ({ loaded, total }) => show('Uploading…', loaded / total);
  request.upload.onload = watchLoad;
  request.onloadend = () => {
    const { ids, error = 'The connection was lost. Reload to see whether the file arrived.' } =
      request.response ?? {};
    if (ids) location.assign(request.getResponseHeader('Location'));
    // The page that comes back shows the files' rows, and asks what it needs to know.
    else if (request.status === 422 && form.matches('[data-asks]')) form.submit();
    else show(error);
    // A setting may let the files be read, and they are still there to try again.
    if (request.status === 422) for (const section of form.querySelectorAll('details')) section.open = true;
  };
  request.open('POST', `${form.getAttribute('action')}?words=form`);
  request.setRequestHeader('Accept', 'application/json');
  request.responseType = 'json';
  request.send(new FormData(form));
}

document.addEventListener('submit', (event) => {
  const { confirms, uploads, fetches } = event.target.dataset;
  if (uploads || fetches || (confirms && !confirm(confirms))) event.preventDefault();
  if (uploads) upload(event.target);
  if (fetches) watchFetch(event.target, true);
});
