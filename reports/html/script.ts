/** The page's script: lazy parts, filters and links. All markup comes escaped from the renderer, none from here. */
export const SCRIPT: string = String.raw`
'use strict';
const all = (selector, root = document) => [...root.querySelectorAll(selector)];
const byId = (id) => document.getElementById(id);
const filters = byId('filters');
let parts;

async function unpack() {
  const text = atob(byId('parts').textContent);
  const octets = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) octets[index] = text.charCodeAt(index);
  const stream = new Response(octets).body.pipeThrough(new DecompressionStream('gzip'));
  parts = (await new Response(stream).text()).split('\n');
}

const unpacked = new Promise((loaded) => addEventListener('load', loaded)).then(unpack);
const whenUnpacked = (handler) => (event) => (parts ? handler(event) : unpacked.then(() => handler(event)));
const pendingBlocks = () => all('.block[data-part]');

function build(element) {
  const number = element.dataset.part;
  if (number === undefined) return;
  delete element.dataset.part;
  element.insertAdjacentHTML('beforeend', parts[number]);
  all('li[data-part]', element).forEach(build);
}

function buildBlocksInTurn() {
  const some = pendingBlocks().slice(0, 10);
  some.forEach(build);
  if (some.length) setTimeout(buildBlocksInTurn, 20);
}

function hideEmpty(holders, rows) {
  for (const holder of holders) holder.hidden = !holder.querySelector(rows + ':not([hidden])');
}

function filterCases() {
  pendingBlocks().forEach(build);
  const cases = all('.case');
  const { q, verdict, topic, run } = Object.fromEntries(new FormData(filters));
  const terms = q.toLowerCase().split(/\s+/).filter(Boolean);
  const wordsOf = (row) => (row.firstChild.textContent + ' ' + row.dataset.words).toLowerCase();
  for (const row of cases) {
    row.hidden = !(
      (!verdict || row.dataset.verdict === verdict) &&
      (!topic || row.dataset.topic === topic) &&
      (!run || row.closest('[data-run]').dataset.run === run) &&
      terms.every((term) => wordsOf(row).includes(term))
    );
  }
  hideEmpty(all('#cases .block, [data-run]'), '.case');
  const shown = cases.filter((row) => !row.hidden).length;
  byId('shown').textContent = shown < cases.length ? 'Filtered: showing ' + shown + ' of ' + cases.length + ' cases.' : '';
}

function setFilters(query) {
  const values = new URLSearchParams(query);
  for (const field of all('[name]', filters)) field.value = values.get(field.name) ?? '';
  filterCases();
}

function filterRequirements(standing) {
  byId('standing').value = standing;
  for (const row of all('[data-standing]')) row.hidden = standing !== '' && row.dataset.standing !== standing;
  hideEmpty(all('#requirements .block'), '[data-standing]');
  byId('standing-shown').textContent = standing && 'Filtered: showing only the requirements that are ' + standing + '.';
}

function markEvents(target, events) {
  for (const row of all('.held')) row.classList.remove('held');
  const ladder = events && target.querySelector('.ladder');
  const rows = ladder ? all('[data-event]', ladder).filter((row) => events.split(',').includes(row.dataset.event)) : [];
  for (const row of rows) row.classList.add('held');
  return rows.length > 0;
}

function followLink() {
  const [id, query] = location.hash.slice(1).split('?');
  if (id && !byId(id)) pendingBlocks().forEach(build);
  const target = byId(id);
  if (!target) return;
  const events = new URLSearchParams(query).get('events');
  if (query !== undefined && events === null) setFilters(query);
  else if (target.hidden && target.matches('.case')) setFilters('');
  else if (target.hidden) filterRequirements('');
  if (target.matches('details')) {
    build(target);
    target.open = true;
  }
  const show = markEvents(target, events) ? () => target.querySelector('.held').scrollIntoView({ block: 'center' }) : () => target.scrollIntoView();
  show();
  // Blocks that come into view are laid out only now, which may move the target.
  requestAnimationFrame(() => requestAnimationFrame(show));
}

function prepareToPrint() {
  pendingBlocks().forEach(build);
  for (const finding of all('#findings .finding')) {
    build(finding);
    finding.open = true;
  }
}

function onClick({ target }) {
  // The toggle event would come only after an empty case had been painted.
  if (target.closest('summary')) build(target.closest('details'));
  // A link to where the page already is raises no hashchange.
  if (target.closest('a')?.href === location.href) setTimeout(followLink);
}

document.addEventListener('toggle', whenUnpacked(({ target }) => target.open && build(target)), true);
document.addEventListener('click', whenUnpacked(onClick));
document.addEventListener('submit', (event) => event.preventDefault());
filters.addEventListener('input', whenUnpacked(filterCases));
filters.addEventListener('reset', whenUnpacked(() => setFilters('')));
byId('standing').addEventListener('input', ({ target }) => filterRequirements(target.value));
addEventListener('hashchange', whenUnpacked(followLink));
addEventListener('beforeprint', whenUnpacked(prepareToPrint));
unpacked.then(followLink).then(buildBlocksInTurn);
`;
