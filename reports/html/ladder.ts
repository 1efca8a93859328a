// A case's trace as a ladder diagram: a line for each of sigspec's associations, and the SUT's on the right.
import { unique } from '../../harness/results/group.js';
import type { CaseResult, Finding, TraceEvent } from '../../harness/results/results.js';
import { findingVerdict } from '../../harness/results/outcome.js';
import { messageLine } from '../evidence.js';
import { badge, type RunView } from './common.js';
import { h, Markup } from './markup.js';
import { decodedMessage } from './message.js';

/** Further associations share the last line, and their arrows are labelled. */
const LANES = 5;
/** Beside those that a finding points to. */
const MOST_EVENTS = 500;

interface Rung {
  event: TraceEvent;
  lane: number;
  /** Its lane does not say whose it is. */
  crowded: boolean;
  findings: Finding[];
}

function rung({ run }: RunView, { event, lane, crowded, findings }: Rung): Markup {
  const { kind, peer, hex, stream, ppid, unordered, frame, text } = event;
  const flags = findings.map((finding) => [badge(findingVerdict(finding), finding.requirement), ' ']);
  if (kind !== 'sent' && kind !== 'received') {
    const what = kind === 'note' ? '' : kind === 'action' ? 'Action' : `${peer ?? 'Association'} ${kind}`;
    const said =
      kind === 'closed' && text?.startsWith(kind)
        ? `${peer ?? 'Association'} ${text}`
        : [what, text].filter(Boolean).join(': ');
    return h`<div class="aside p${lane}"><span>${flags}${said}</span></div>`;
  }
  const line = messageLine(run, hex ?? '');
  const cut = line.search(/ [[(]|$/);
  const remarks = [
    crowded && peer,
    stream !== undefined && `stream ${stream}`,
    unordered && 'unordered',
    frame !== undefined && `frame ${frame}`,
    text,
  ];
  const marks = findings.flatMap((finding) => (finding.observed === hex ? (finding.marks ?? []) : []));
  return h`
    <details class="arrow ${kind} p${lane}${findings.length > 0 && ' faulty'}">
      <summary><span>${flags}<b>${line.slice(0, cut)}</b>${line.slice(cut)} <small>${remarks.filter(Boolean).join(' · ')}</small></span></summary>
      ${decodedMessage(run, hex ?? '', marks)}
      <small>${kind === 'sent' ? 'To' : 'From'} the SUT${ppid !== undefined && `, payload protocol identifier ${ppid}`}</small>
    </details>`;
}

export function ladder(view: RunView, { trace, findings }: Pick<CaseResult, 'trace' | 'findings'>): Markup {
  if (trace.length === 0) return h``;
  const peers = unique(trace.flatMap(({ peer }) => peer ?? []));
  const lanes = peers.length > LANES ? [...peers.slice(0, LANES - 1), 'others'] : peers.length ? peers : ['sigspec'];
  const rows = trace.flatMap((event, index) => {
    const own = findings.filter((finding) => finding.event === index);
    if (index >= MOST_EVENTS && own.length === 0) return [];
    const place = Math.max(0, peers.indexOf(event.peer ?? ''));
    const step = {
      event,
      lane: Math.min(place, LANES - 1),
      crowded: peers.length > LANES && place >= LANES - 1,
      findings: own,
    };
    const { kind, peer, hex, stream, ppid, unordered, frame, text } = event;
    const words = text === undefined && own.length === 0 ? '' : JSON.stringify([text, own]);
    const key = `${view.run.protocol} ${step.lane} ${step.crowded} ${kind} ${hex} ${stream} ${ppid} ${unordered} ${frame} ${words} ${peer}`;
    const part = view.parts.shared(key, () => rung(view, step));
    // Only numbers go in, and there is one of these for every event of a run.
    const setup = event.setup === true && own.length === 0 ? ' class="setup"' : '';
    return new Markup(`<li${setup} data-event="${index}" data-part="${part}"><time>${event.at.toFixed(1)}</time></li>`);
  });
  const lines = lanes.map((name, lane) => h`<span class="lane p${lane}">${name}</span>`);
  return h`
    <div class="ladder">
      <div class="lanes"><time>ms</time>${lines}<span class="lane sut">SUT</span></div>
      <ol>${rows}</ol>
    </div>
    <p class="hint">
      Select an arrow to decode its message.
      ${trace.some(({ setup }) => setup) && ' Dashed arrows only set up or clear up.'}
      ${rows.length < trace.length && ` ${trace.length - rows.length} later events are only in results.json and trace.pcapng.`}
    </p>`;
}
