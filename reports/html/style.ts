const BASE = `
:root { --ink: #1c2430; --soft: #566170; --rule: #d5dae1; --panel: #f5f6f8; --link: #17509c; --lane: 6.5rem;
  --mono: ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace; font-size: 15px; scroll-padding-top: 3.6rem; }
.pass { --tone: #17663a; --tint: #e8f4ec; }
.warn { --tone: #7a5200; --tint: #fdf3d7; }
.fail { --tone: #ab1f1a; --tint: #fcebea; }
.inconclusive { --tone: #5b3a9e; --tint: #f0ebfa; }
.skipped { --tone: #3f4c5e; --tint: #e9edf2; }
.error { --tone: #96195f; --tint: #fbe9f3; }
.part { --tone: #14606b; --tint: #e2f2f4; }
.none, .incidental { --tone: #687282; --tint: #fff; }
* { box-sizing: border-box; }
[hidden] { display: none !important; }
body { margin: 0; color: var(--ink); background: #fff; font: 1rem/1.45 system-ui, 'Segoe UI', Helvetica, Arial, sans-serif; overflow-wrap: break-word; }
main { max-width: 84rem; margin: 0 auto; padding: 0 1.5rem; }
nav { position: sticky; top: 0; z-index: 3; display: flex; gap: 1.3rem; padding: .6rem max(1.5rem, 50% - 40.5rem); overflow-x: auto; white-space: nowrap; background: var(--ink); color: #fff; }
nav a { color: #dbe3ee; text-decoration: none; }
nav span { margin-left: auto; font-weight: 600; }
h1 { margin: 1.3rem 0 0; font-size: 1.6rem; }
h2 { margin: 2rem 0 .6rem; font-size: 1.25rem; }
h4 { margin: .9rem 0 .3rem; font-size: .93rem; }
h3 { margin: 1.2rem 0 .4rem; font-size: 1rem; }
p { margin: .3rem 0; }
a { color: var(--link); }
code, .id { font: .87rem var(--mono); overflow-wrap: anywhere; }
small, em, .hint, footer { color: var(--soft); }
summary { cursor: pointer; }
footer { margin: 2.5rem 0; font-size: .87rem; }
dl { display: grid; grid-template-columns: 7rem minmax(0, 1fr); gap: .35rem .8rem; margin: .6rem 0; }
dt { color: var(--soft); }
dd { margin: 0; }
dd ul { margin: 0; padding-left: 1.1rem; }
.wide dl { grid-template-columns: 11rem minmax(0, 1fr); }
form { display: flex; flex-wrap: wrap; gap: .5rem; margin: .5rem 0; }
input, select, button { max-width: 100%; padding: .35rem .5rem; border: 1px solid #9aa3b0; border-radius: 3px; background: #fff; font: inherit; }
input { flex: 1 1 18rem; }
[role=status] { font-weight: 600; }
.rfc { white-space: nowrap; }
.badge { display: inline-block; padding: 0 .45rem; border-radius: 3px; background: var(--tint); color: var(--tone); font-size: .87rem; font-weight: 600; white-space: nowrap; }
.block { content-visibility: auto; contain-intrinsic-size: auto 1800px; }
.block[data-part] { height: 1800px; }
`;

const SUMMARY = `
.partial { margin: .7rem 0; padding: .5rem .9rem; border: 2px dashed #7a5200; background: #fdf3d7; }
.outcome { margin: .9rem 0; padding: .6rem 1rem; border-left: 6px solid var(--tone); background: var(--tint); }
.outcome strong { margin-right: .6rem; color: var(--tone); font-size: 1.35rem; }
.tiles { display: grid; grid-template-columns: repeat(auto-fit, minmax(8.5rem, 1fr)); gap: .6rem; margin: 0 0 .9rem; padding: 0; list-style: none; }
.tiles a { display: block; padding: .4rem .8rem; border: 1px solid var(--rule); border-top: 3px solid var(--tone); color: var(--tone); text-decoration: none; }
.tiles a:hover { background: var(--tint); }
.tiles b { margin-right: .2rem; font-size: 1.3rem; line-height: 1.2; }
.levels { display: flex; flex-wrap: wrap; gap: 0 1rem; }
.faults, .runs { margin-bottom: .7rem; }
.faults th:first-child { width: 1.5rem; padding-right: 0; color: var(--soft); }
.faults td:nth-child(2) { width: 1%; }
.faults td:nth-child(4) { width: 17%; }
.faults td:nth-child(5) { width: 27%; }
.faults small { display: inline-block; }
.grid.counts td, .grid.counts thead th + th { text-align: right; }
.key { display: grid; grid-template-columns: repeat(auto-fit, minmax(26rem, 1fr)); gap: 0 2rem; font-size: .93rem; }
.key dl { grid-template-columns: 8rem minmax(0, 1fr); gap: .15rem .8rem; }
.counts { margin: .6rem 0 1rem; }
.sign-off { display: none; }
.scroll { overflow-x: auto; }
.grid { width: 100%; border-collapse: collapse; }
.grid th, .grid td, [role=row] > div { padding: .25rem .6rem; text-align: left; vertical-align: top; }
.grid tr, [role=row] { border-bottom: 1px solid var(--rule); }
.grid thead th, [role=columnheader] { background: var(--panel); font-size: .87rem; font-weight: 600; }
.grid thead small, .grid tbody th { font-weight: 400; }
.runs td:first-child, .grid thead small { overflow-wrap: anywhere; }
.matrix td a { display: inline-block; margin-right: .25rem; }
.matrix tbody tr:last-child { border-top: 2px solid var(--soft); }
.matrix tbody tr:last-child th { font-weight: 600; }
[role=row] { display: grid; grid-template-columns: 12rem minmax(0, 5fr) 10.5rem minmax(0, 5fr); font-size: .93rem; }
[role=row] p { margin: 0 0 .15rem; }
[role=row]:target { outline: 2px solid var(--link); outline-offset: -2px; }
`;

const EVIDENCE = `
.finding { margin: .7rem 0; padding: .5rem .9rem; border: 1px solid var(--rule); border-left: 4px solid var(--tone); }
.finding:target { outline: 2px solid var(--link); }
.incidental { color: var(--soft); font-size: .93rem; }
.message { padding: .2rem .5rem; background: var(--panel); font-size: .9rem; }
.message table { width: 100%; border-collapse: collapse; table-layout: fixed; }
.message th, .message td { padding: .05rem .5rem .05rem 0; text-align: left; vertical-align: baseline; }
.message th { width: 26%; font-weight: 400; }
.message td:last-child { width: 42%; font: .82rem/1.5 var(--mono); }
.message .d0 th { font-weight: 700; }
.d1 th { padding-left: .8rem; } .d2 th { padding-left: 1.6rem; } .d3 th { padding-left: 2.4rem; }
.listing { padding: .2rem .5rem; background: var(--panel); font: .82rem/1.5 var(--mono); white-space: pre-wrap; overflow-wrap: anywhere; }
mark { border: 1.5px solid #ab1f1a; background: #ffe2df; color: inherit; font-weight: 700; }
.defect { color: #ab1f1a; }
.case { border-bottom: 1px solid var(--rule); }
.case > summary { display: grid; grid-template-columns: 1rem 8.5rem minmax(0, 2fr) minmax(0, 4fr); gap: .5rem; align-items: baseline; padding: .3rem 0; }
.case > summary::before { content: '▸'; color: var(--soft); }
.case[open] > summary::before { content: '▾'; }
.case > summary:hover, .case[open] > summary { background: var(--panel); }
.case > summary .badge { justify-self: start; }
.detail { padding: .2rem 0 1rem 1.5rem; }
`;

const LADDER = `
.p0 { --p: 0; } .p1 { --p: 1; } .p2 { --p: 2; } .p3 { --p: 3; } .p4 { --p: 4; }
.ladder { position: relative; margin-top: 1rem; padding-right: 2rem; font-size: .9rem; }
.ladder time { width: 6rem; padding-right: 1.6rem; flex: none; color: var(--soft); font: .8rem/1.9 var(--mono); text-align: right; }
.ladder li::before { content: '#' attr(data-event); position: absolute; left: -1.4rem; color: var(--soft); font: .7rem/2.2 var(--mono); }
.lanes { display: flex; height: 2rem; }
.lane { position: absolute; top: 0; bottom: 0; left: calc(7rem + var(--p) * var(--lane)); width: var(--lane); transform: translateX(-50%); overflow: hidden; font-weight: 600; text-align: center; white-space: nowrap;
  background: linear-gradient(#9aa3b0, #9aa3b0) 50% 1.5rem / 2px 100% no-repeat; }
.lane.sut { left: calc(100% - 2rem); width: 4rem; }
.ladder ol { position: relative; margin: 0; padding: 0 0 .5rem; list-style: none; }
.ladder li { display: flex; margin-bottom: .4rem; }
.arrow, .aside { flex: 1; min-width: 0; margin-left: calc(1rem + var(--p) * var(--lane)); }
.arrow > summary { position: relative; display: block; padding: 0 1rem 2px; border-bottom: 2px solid; }
.arrow > summary:hover b { text-decoration: underline; }
.arrow > summary > span, .aside > span, .arrow > small { background: #fff; }
.arrow > summary::after { content: ''; position: absolute; bottom: -7px; border: 6px solid transparent; }
.sent > summary::after { right: -1px; border-right: 0; border-left: 11px solid; }
.received > summary::after { left: -1px; border-left: 0; border-right: 11px solid; }
.received > summary { text-align: right; }
.arrow > .message { margin: .5rem 1rem 0; color: var(--ink); }
.arrow > small { margin-left: 1rem; }
.aside { padding: 0 1rem; color: var(--soft); font-style: italic; }
.faulty > summary { color: #ab1f1a; border-bottom-width: 3px; }
.held { outline: 2px solid var(--link); outline-offset: 2px; }
.setup { color: #6b7583; }
.setup b { font-weight: 400; }
.setup .arrow > summary { border-bottom: 1px dashed; }
`;

const MEDIA = `
@media screen and (max-width: 50rem) {
  :root { --lane: 3.2rem; }
  [role=row], .case > summary, dl, .key, .runs { display: block; }
  .runs { overflow-x: auto; }
}
@page { margin: 14mm 12mm; @bottom-right { content: counter(page) ' / ' counter(pages); font: 8pt sans-serif; } }
@media print {
  :root { font-size: 8.5pt; print-color-adjust: exact; }
  nav, form { display: none; }
  main { max-width: none; padding: 0; }
  a { color: inherit; text-decoration: none; }
  main { counter-reset: section; }
  h2::before { counter-increment: section; content: counter(section) '. '; }
  #findings, #requirements, #cases { break-before: page; }
  .sign-off { display: block; break-inside: avoid; }
  .tiles { display: flex; }
  .tiles li { flex: 1 1 auto; white-space: nowrap; }
  .faults, .case > summary { font-size: .93rem; }
  .faults td:nth-child(4) { width: 19%; }
  [role=table] { display: table; width: 100%; table-layout: fixed; border-collapse: collapse; }
  [role=rowgroup] { display: table-header-group; break-inside: avoid; }
  [role=table] .block { display: table-row-group; }
  [role=row] { display: table-row; font-size: .87rem; }
  [role=row] > div { display: table-cell; }
  [role=row] code, [role=row] .id { font-size: .78rem; }
  [role=columnheader]:nth-child(1) { width: 12.5rem; }
  [role=columnheader]:nth-child(3) { width: 10rem; }
  #system, #declared { break-inside: avoid; }
  .sign-off table { table-layout: fixed; }
  .sign-off td { height: 3rem; }
  h2, h3, h4, h2 + p, h3 + p { break-after: avoid; }
  tr, [role=row], .finding, .ladder li, .case > summary { break-inside: avoid; }
  .finding > summary { list-style: none; }
  .case > summary::before { visibility: hidden; }
  .block { content-visibility: visible; }
  .scroll { overflow: visible; }
  .matrix a .badge { white-space: normal; }
  :target { outline: none !important; }
}
`;

/** The page's style sheet. */
export const STYLE: string = BASE + SUMMARY + EVIDENCE + LADDER + MEDIA;

/** Names the report at the foot of each printed page. Every character is escaped, so none can end the string. */
export function runningFoot(text: string): string {
  const escaped = [...text].map((sign) => `\\${(sign.codePointAt(0) ?? 0).toString(16)} `).join('');
  return `@page { @bottom-left { content: '${escaped}'; font: 8pt sans-serif; } }`;
}
