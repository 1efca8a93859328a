// `sigspec init --from`: a capture of a working link in, the text of a profile out.
import { basename } from 'node:path';
import { readCapture, sourceName } from '../capture/read.js';
import type { ProtocolName } from '../codec/index.js';
import type { Role } from '../profile/profile.js';
import { plural } from '../results/outcome.js';
import { UserError } from '../support/errors.js';
import { chooseSystem, systemName, type Selector } from './choose.js';
import { featureLines } from './feature-lines.js';
import { comment, given, guessed, layOut, seen, text } from './lines.js';
import { Network } from './network-lines.js';
import { serverLines } from './server-lines.js';
import { serversOf } from './servers.js';
import { MAX_SURVEYED, Survey } from './survey.js';
import { systemsOf, type System } from './systems.js';
import { standInAddresses, transportLines, type TransportChoices } from './transport-lines.js';

export interface DraftChoices extends TransportChoices {
  role: Role;
  /** Only systems of this protocol, which also stands for any SIGTRAN whose ports name none. */
  protocol?: ProtocolName;
  system?: Selector;
}

export interface Draft {
  text: string;
  protocol: ProtocolName;
  /** The system, in words. */
  system: string;
  /** Sentences on what limited the draft. They are in its text too. */
  notes: string[];
}

function notesOn({ links, synthesised, handshake }: System): string[] {
  return [
    synthesised &&
      'The capture is a trace of sigspec, which makes up its addresses and ports. Set `transport` yourself.',
    !handshake &&
      !links.some(({ own, peer }) => own.sent.has('ASPUP') || peer.sent.has('ASPUP')) &&
      'The capture misses the start of the link, where ASP Identifiers and traffic modes show.',
    links.every(({ association }) => !association.seen.every(Boolean)) && 'The capture shows only one direction.',
  ].filter((note) => note !== false);
}

function profileText(system: System, choices: DraftChoices, source: string, notes: readonly string[]): string {
  const { protocol, fit, listens } = system;
  const { role } = choices;
  const { servers, unplaced } = serversOf(system, role);
  const network = new Network(system, role, servers);
  const routed = protocol !== 'm2ua';
  const standIn = standInAddresses(system);
  const aspsConnect = listens === (role !== 'asp') && !system.synthesised;
  const name = `${protocol.toUpperCase()} ${role.toUpperCase()} at ${choices.host ?? system.addresses[0]}`;
  const roleLine = (): string => {
    if (fit === 'shown') return seen(`role: ${role}`, 'in its messages');
    return role === 'ipsp'
      ? given('role: ipsp', '--role')
      : guessed(`role: ${role}`, 'no message shows which end has it');
  };
  return layOut([
    comment(`A sigspec profile, drafted from ${source === '-' ? 'a capture on standard input' : basename(source)}.`),
    '# Check what is marked "guessed" and fill in what is "not seen". docs/profiles.md has every key.',
    '# sigspec takes the place of the peer and disturbs traffic: use it on a link that is out of service.',
    ...notes.map((note) => comment(note)),
    'version: 1',
    `name: ${text(name)}`,
    seen(`protocol: ${protocol}`),
    roleLine(),
    '',
    ...transportLines(system, role, choices),
    '',
    ...(routed ? network.lines() : []),
    '',
    ...serverLines(servers, unplaced, { protocol, role, aspsConnect, standIn, pointCode: network.pointCode }),
    '',
    ...(routed ? network.destinationLines() : []),
    '',
    ...featureLines(system, role, servers),
  ]).replace(/\n+$/, '\n');
}

/** Drafts a profile from a pcap or pcapng file, or from standard input for `-`. Throws a UserError if it cannot. */
export async function draftProfile(source: string, choices: DraftChoices): Promise<Draft> {
  const { role, protocol } = choices;
  const survey = new Survey();
  const summary = await readCapture(source, { unnamed: protocol }, survey);
  const links = survey.links.filter(
    ({ association }) =>
      association.protocol === (protocol ?? association.protocol) &&
      (role !== 'ipsp' || association.protocol !== 'm2ua'),
  );
  let system: System;
  try {
    if (links.length === 0) {
      const wanted = protocol?.toUpperCase() ?? (role === 'ipsp' ? 'M3UA or SUA' : 'M2UA, M3UA or SUA');
      const others = Object.keys(summary.messages).map((name) => `It has ${name.toUpperCase()}.`);
      const none = `There is no ${wanted} traffic in its ${plural(summary.frames, 'frame')}.`;
      throw new UserError([none, ...others, ...summary.notes].join(' '));
    }
    system = chooseSystem(systemsOf(links, role), role, choices.system, choices.host);
  } catch (thrown) {
    throw thrown instanceof UserError ? new UserError(`${sourceName(source)}: ${thrown.message}`) : thrown;
  }
  const notes = [
    ...notesOn(system),
    ...(survey.unsound > 0 ? [`Messages in the capture that were too faulty to learn from: ${survey.unsound}.`] : []),
    ...(summary.associations > MAX_SURVEYED ? [`Only its first ${MAX_SURVEYED} associations were looked at.`] : []),
    ...summary.notes,
  ];
  const profile = profileText(system, choices, source, notes);
  return { text: profile, protocol: system.protocol, system: systemName(system), notes };
}
