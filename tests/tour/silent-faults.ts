// Faults that leave the reply to their stimulus right: one of each kind, for each transition of the tour.
import { isDeepStrictEqual } from 'node:util';
import { Status } from '../../harness/codec/index.js';
import { trafficForms } from '../../harness/reference/common/traffic.js';
import { meetNeeds } from '../../harness/runner/needs.js';
import { runSuite } from '../../harness/runner/run.js';
import { inProcessSut } from '../../harness/sut/in-process.js';
import { suite } from '../../suites/index.js';
import { legsOf, modelOf, tour } from '../../suites/tour/index.js';
import { actorState } from '../../suites/tour/model.js';
import { SCENES } from '../../suites/tour/scenes.js';
import { isSend, plant } from '../suites/faults/kit.js';

export const tourOnly = (...ids: string[]) => ({
  ...suite,
  purposes: tour.filter(({ id }) => ids.length === 0 || ids.includes(id)),
});

function setActive(state, peer, server: number, active: boolean, role) {
  if (role === 'asp') return void Object.assign(peer.own, { state: active ? 'active' : 'inactive', active: undefined });
  peer.active = peer.active.filter((id) => id !== server);
  if (active) Object.assign(peer, { up: true, member: [...new Set([...peer.member, server])] });
  // In front, where an override AS looks for its one active ASP.
  if (active) peer.active.push(server);
  if (active) state.peers = [peer, ...state.peers.filter((other) => other !== peer)];
  state.servers[server].state = state.peers.some((each) => each.active.includes(server)) ? 'active' : 'inactive';
  state.timers = state.timers.filter(({ name, subject }) => name !== 'recovery' || subject !== server);
}

const isActive = (peer, server: number, role) =>
  role === 'asp' ? peer.own.state === 'active' : peer.active.includes(server);

/** Each spoils one ASP in one AS, and gives false where there is nothing to spoil. */
const KINDS = {
  'goes active': ({ state, peer, server, role }) =>
    !isActive(peer, server, role) && (setActive(state, peer, server, true, role), true),
  'goes inactive': ({ state, peer, server, role }) =>
    isActive(peer, server, role) && (setActive(state, peer, server, false, role), true),
  'comes up': ({ peer, asp, role }) =>
    role !== 'asp' && !peer.up && Boolean(Object.assign(peer, { up: true, aspId: asp.id, member: [...asp.servers] })),
  'goes down': ({ peer, role }) =>
    role !== 'asp' && peer.up && peer.active.length === 0 && Boolean(Object.assign(peer, { up: false, member: [] })),
  'loses its traffic': ({ peer, server, role, spoil }) => isActive(peer, server, role) && spoil('to', 0),
  'gets its traffic twice': ({ peer, server, role, spoil }) => isActive(peer, server, role) && spoil('to', 2),
  'has what it sends lost': ({ peer, server, role, spoil }) => isActive(peer, server, role) && spoil('from', 0),
  'has what it sends doubled': ({ peer, server, role, spoil }) => isActive(peer, server, role) && spoil('from', 2),
};

/** After these the RFC leaves the state, or the traffic, to the SUT. */
function leavesOpen({ role }, { move }, state: string, kind: string): boolean {
  if (move.stopsTraffic && /inactive|los/.test(kind)) return true;
  if (role === 'sgp' || move.inert || move.handshake?.from === state) return false;
  return role === 'asp'
    ? /ASP(UP|AC)_ACK/.test(move.kind)
    : move.kind.endsWith('_ACK') || move.params.status === Status.AlternateAspActive;
}

function isStimulus({ kind, params }, input): boolean {
  if (kind === 'loss') return input.kind === 'closed';
  if (input.kind !== 'received' || input.decoded.type !== kind) return false;
  const telling = Object.keys(params).filter(
    (key) => typeof params[key] !== 'object' || /^(routingC|interfaceId)/.test(key),
  );
  return telling.every((key) => isDeepStrictEqual(input.decoded.params[key], params[key]));
}

function planted(profile, actors, place: string, step, victim, kind: string) {
  const { role, protocol } = profile;
  const { type } = trafficForms[protocol];
  const peerOf = (state, { asp }) =>
    role === 'asp' ? state.peers[0] : state.peers.find((each) => each.asp === asp.index);
  let due = false;
  let spoilt: { way: string; copies: number; peer: number; state } | undefined;
  const seen = { struck: false };
  const sut = plant(profile, {
    input(input, state, config) {
      const at = actors.map((actor) => actorState(config, actor, peerOf(state, actor))).join('+');
      due = at === place && isStimulus(step.move, input) && input.peer === peerOf(state, actors[step.actor])?.id;
      return input;
    },
    effects(effects, { input, state }) {
      const peer = peerOf(state, victim.actor);
      const spoil = (way, copies) => Boolean((spoilt = { way, copies, peer: peer.id, state }));
      const was = spoilt;
      if (due && peer && KINDS[kind]({ state, peer, server: victim.server, asp: victim.actor.asp, role, spoil }))
        seen.struck = true;
      if (was?.state !== state) return effects;
      return effects.flatMap((effect) => {
        const passesOn = isSend(effect, type) || (effect.kind === 'deliver' && effect.primitive === 'data');
        const hit =
          was.way === 'to'
            ? isSend(effect, type) && effect.peer === was.peer
            : passesOn && input.kind === 'received' && input.peer === was.peer;
        return hit ? Array(was.copies).fill(effect) : [effect];
      });
    },
  });
  return { sut, seen };
}

export interface SilentFault {
  name: string;
  /** Undefined if there was nothing to spoil in the state that the transition leads to. */
  caught(): Promise<'by the tour' | 'by another case' | 'in a note' | false | undefined>;
}

const hasFinding = ({ findings }) => findings.length > 0;
const runOn = (sut, cases) => runSuite(sut, cases, { check: false, bail: hasFinding });

export function silentFaults(profile): SilentFault[] {
  const sound = inProcessSut(profile);
  return SCENES.filter(({ roles }) => roles?.includes(profile.role) ?? true).flatMap((scene) => {
    const server = meetNeeds(scene.needs, sound, false);
    if (typeof server === 'string') return [];
    const { actors } = modelOf(sound, scene, server);
    const victims = actors.flatMap((actor, index) => actor.servers.map((each) => ({ actor, index, server: each })));
    return Object.entries(scene.places).flatMap(([name, [place]]) =>
      legsOf(sound, scene, place, server, false)
        .filter((leg) => leg.length === 1)
        .flatMap(([step]) =>
          victims.flatMap((victim) =>
            Object.keys(KINDS)
              .filter((kind) => !leavesOpen(profile, step, place.split('+')[step.actor]!, kind))
              .map((kind) => ({
                name: `${scene.name}/${name}: after ${step.move.name} of ASP ${step.actor}, ASP ${victim.index} in AS ${victim.server} ${kind}`,
                async caught() {
                  const plantOne = () => planted(profile, actors, place, step, victim, kind);
                  const { sut, seen } = plantOne();
                  if ((await runOn(sut, tourOnly(`tour/${scene.name}/${name}`))).cases.some(hasFinding))
                    return 'by the tour';
                  if (!seen.struck) return undefined;
                  // The fault may stop the traffic before this case has seen any.
                  const { cases, notes } = await runOn(plantOne().sut, suite);
                  if (cases.some(hasFinding)) return 'by another case';
                  // A way that has never worked may not be provisioned, so that is no finding.
                  return /los/.test(kind) && /No test traffic/.test(String(notes)) && 'in a note';
                },
              })),
          ),
        ),
    );
  });
}
