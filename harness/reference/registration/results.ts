// Registration and Deregistration Responses: each key or context of a request gets one result.
import {
  DeregistrationStatus,
  LinkRegistrationStatus,
  RegistrationStatus,
  type Message,
  type Params,
  type ProtocolName,
} from '../../codec/index.js';
import { isError } from '../common/errors.js';
import type { Demand, Need } from '../effects.js';
import type { Scope } from '../scope.js';
import { slice, type Key, type PeerId, type PeerState } from '../state.js';
import type { Step } from '../step.js';
import type { Outcome } from './statuses.js';

export type Response = 'REG_RSP' | 'DEREG_RSP';

/** One result, by its meaning. */
export interface Result {
  /** The local identifier of a key, or the context to deregister. */
  item: Key | undefined;
  status: number | undefined;
  context: Key | undefined;
}

/** How many results the reference puts in one message. A judge follows no request with more. */
export const MAX_RESULTS = 256;

/** What a judge has seen asked and not yet answered. Until then it cannot tell what the node has. */
export const unanswered = slice('unanswered-keys', (): { peer: PeerId; type: Response; item: Key }[] => []);

export function resultsIn(scope: Scope, { registrationResult, deregistrationResult }: Params): Result[] {
  return (registrationResult ?? deregistrationResult ?? []).map((result) => {
    const [context] = scope.read(result);
    return registrationResult
      ? { item: result.localKeyId, status: result.registrationStatus, context }
      : { item: context, status: result.deregistrationStatus, context };
  });
}

export function writeResults(scope: Scope, type: Response, results: readonly Result[]): Params {
  const written = results.map(({ item, status, context = 0 }): Params => {
    const result = scope.write([context]);
    if (type === 'DEREG_RSP') result.deregistrationStatus = status;
    else [result.localKeyId, result.registrationStatus] = [Number(item), status];
    return result;
  });
  return type === 'REG_RSP' ? { registrationResult: written } : { deregistrationResult: written };
}

function inWords(statuses: Readonly<Record<string, number>>): Map<number | undefined, string> {
  const words = (name: string): string =>
    name.replace(/\B[A-Z]/g, ' $&').replace(/Dpc|Asp|Sd[lt]i/, (word) => word.toUpperCase());
  return new Map(Object.entries(statuses).map(([name, status]) => [status, words(name)]));
}

const STATUS_NAMES = {
  key: inWords(RegistrationStatus),
  link: inWords(LinkRegistrationStatus),
  deregistration: inWords(DeregistrationStatus),
};

/** A status in words, as in "Permission Denied (5)". */
export function statusName(protocol: ProtocolName, type: Response, status: number | undefined): string {
  const names = STATUS_NAMES[type === 'DEREG_RSP' ? 'deregistration' : protocol === 'm2ua' ? 'link' : 'key'];
  return `${names.get(status) ?? 'Undefined'} (${status})`;
}

/** A demand on results. It is put to the test only by a result that it `binds`; by default by any. */
interface Rule {
  because: string;
  text: string;
  holds(results: Result[]): boolean;
  binds?(result: Result): boolean;
}

export interface Answer {
  type: Response;
  /** By item: what may become of it, and the context in the reference's own result. */
  outcomes: Map<Key, Outcome & { written: Key }>;
  /** What else has to hold of the results of one message. */
  rules?: Rule[];
  /** What has to hold of an Error that comes in place of a result. */
  demands?: Demand[];
  need?: Need;
  /** Applies one result to the state. It may be given the same one twice. */
  learn(step: Step, peer: PeerState, result: Result): void;
}

function demandsOf({ scope, protocol }: Step, { type, outcomes, rules = [], demands: given = [] }: Answer): Demand[] {
  const key = type === 'REG_RSP' ? 'registrationResult' : 'deregistrationResult';
  const demands = [...given];
  const demand = (because: string, text: string, holds: Rule['holds'], binds: Rule['binds'] = () => true): void =>
    void demands.push({
      because,
      key,
      text,
      holds: (seen) => holds(resultsIn(scope, seen)),
      binds: (seen) => resultsIn(scope, seen).some(binds),
    });

  const named = (results: Result[]): boolean => results.every(({ item }) => outcomes.has(item ?? NaN));
  if (type === 'REG_RSP')
    demand(
      'registration-echoes-local-id',
      'The Registration Response has a local identifier that no key of the request has',
      named,
    );
  else
    demand(
      'deregistration-echoes-context',
      `The ${scope.name} of a result in the Deregistration Response is not one of the request`,
      named,
    );
  for (const [item, { because, status, or }] of outcomes) {
    const subject = type === 'REG_RSP' ? `key ${item}` : `${scope.name} ${item}`;
    demand(
      because,
      `The ${type === 'REG_RSP' ? 'Registration' : 'Deregistration'} Response has the wrong status for ${subject}: ${statusName(protocol, type, status)} was due`,
      (results) =>
        !or || results.every((each) => each.item !== item || each.status === status || or.includes(each.status ?? NaN)),
      (each) => each.item === item && each.status === status,
    );
  }
  for (const { because, text, holds, binds } of rules) demand(because, text, holds, binds);
  return demands;
}

/** Answers a request, in one response or in several. */
export function respond(step: Step, peer: PeerState, answer: Answer): void {
  const { type, outcomes, need = 'required', learn } = answer;
  const { scope, protocol } = step;
  const { id } = peer;
  const all = [...outcomes];
  const errors: number[] = [];
  for (const outcome of outcomes.values()) if (outcome.errors) errors.push(...outcome.errors);
  const standsIn = (seen: Message): boolean => isError(seen) && errors.includes(seen.params.errorCode ?? NaN);
  const inOne = protocol === 'm2ua' && type === 'DEREG_RSP';
  const size = inOne ? all.length : step.judging || all.length < 2 ? MAX_RESULTS : step.choose(MAX_RESULTS, 1);
  const demands = demandsOf(step, answer);
  if (inOne && need === 'required' && errors.length === 0) {
    demands.push({
      because: 'deregistration-in-one-response',
      key: 'deregistrationResult',
      text: 'The response lacks a result for an Interface Identifier of the request',
      binds: () => all.length > 1,
      holds: (seen) => resultsIn(scope, seen).length >= all.length,
    });
  }
  for (let start = 0; start < all.length; start += size) {
    const part = all.slice(start, start + size);
    const results = part.map(([item, { status, written }]) => ({ item, status, context: written }));
    step.send(peer, type, writeResults(scope, type, results), part[0]?.[1].because ?? '', {
      need,
      items: part.map(([item]) => item),
      names: (seen, item) =>
        seen.errorCode === undefined ? resultsIn(scope, seen).some((r) => r.item === item) : undefined,
      accepts: (seen) => seen.type === type || (all.length === 1 && standsIn(seen)),
      demands,
      then(next, seen) {
        const given = resultsIn(scope, seen.params).filter(({ item }) => outcomes.has(item ?? NaN));
        const waiting = unanswered(next.state);
        for (const item of isError(seen) ? outcomes.keys() : given.map((result) => result.item)) {
          const at = waiting.findIndex((each) => each.peer === id && each.type === type && each.item === item);
          if (at >= 0) waiting.splice(at, 1);
        }
        const asker = next.peer(id);
        if (asker?.up) for (const result of given) learn(next, asker, result);
      },
    });
  }
  if (!step.judging) return;
  if (need === 'required') unanswered(step.state).push(...all.map(([item]) => ({ peer: id, type, item })));
  // An Error for one part of a request does not tell what became of the rest, and may come beside a result.
  step.unspecifiedIf(peer, standsIn);
  const repeats = (seen: Message): boolean =>
    seen.type === type && resultsIn(scope, seen.params).some(({ item }) => outcomes.has(item ?? NaN));
  if (protocol === 'm3ua' && errors.length === 0)
    step.forbid(peer, 'result-in-one-response', 'A result came again in another response', repeats);
  else step.unspecifiedIf(peer, repeats);
}
