/** The page's script: lazy parts, filters and links. All markup comes escaped from the renderer, none from here. */
export const SCRIPT: string = String.raw`
'use strict';
const all = (selector, root = document) => [...root.querySelectorAll(selector)];
const byId = (id) => document.getElementById(id);
const filters = byId('filters');
const cases = all('.case');
let parts;

function build(element) {
  const number = element.dataset.part;
  if (number === undefined) return;
  delete element.dataset.part;
  parts ??= byId('parts').textContent.split('\n');
  element.insertAdjacentHTML('beforeend', parts[number]);
  all('[data-part]', element).forEach(build);
}

function hideEmpty(holders, rows) {
  for (const holder of holders) holder.hidden = !holder.querySelector(rows + ':not([hidden])');
}

function filterCases() {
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

function followLink() {
  const [id, query] = location.hash.slice(1).split('?');
  const target = byId(id);
  if (!target) return;
  if (query !== undefined) setFilters(query);
  else if (target.hidden && target.matches('.case')) setFilters('');
  else if (target.hidden) filterRequirements('');
  if (target.matches('details')) {
    build(target);
    target.open = true;
  }
  target.scrollIntoView();
  // Blocks that come into view are laid out only now, which may move the target.
  requestAnimationFrame(() => requestAnimationFrame(() => target.scrollIntoView()));
}

document.addEventListener('toggle', ({ target }) => target.open && build(target), true);
document.addEventListener('submit', (event) => event.preventDefault());
document.addEventListener('click', ({ target }) => {
  if (target.closest('summary')) build(target.closest('details'));
  // A link to where the page already is raises no hashchange.
  if (target.closest('a')?.href === location.href) setTimeout(followLink);
});
filters.addEventListener('input', filterCases);
filters.addEventListener('reset', () => setFilters(''));
byId('standing').addEventListener('input', ({ target }) => filterRequirements(target.value));
addEventListener('hashchange', followLink);
addEventListener('beforeprint', () => {
  for (const finding of all('#findings .finding')) {
    build(finding);
    finding.open = true;
  }
});
followLink();
`;
