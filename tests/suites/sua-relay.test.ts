// RFC 3868 leaves relaying to the deployment, so a gateway that says no is not blamed. One that loses traffic is.
import { expect, test } from 'vitest';
import { runSuite } from '../../harness/runner/run.js';
import { writtenSuite as suite } from '../../suites/index.js';
import { referenceProfile } from '../../suites/reference-profiles.js';
import { isSend, plant, received, send, type Fault } from './faults/kit.js';

const profile = referenceProfile('sua', 'sgp');

const loses: Fault['effects'] = (effects) => effects.filter((effect) => !isSend(effect, 'CLDT'));

const declines: Fault['effects'] = (effects, moment) => {
  const input = received(moment, 'CLDT');
  if (!input) return effects;
  const { routingContext, protocolClass, sourceAddress, destinationAddress } = input.decoded.params;
  const turned = { sourceAddress: destinationAddress, destinationAddress: sourceAddress };
  const returned = send(input.peer, 'CLDR', { routingContext, sccpCause: { type: 1, value: 4 }, ...turned });
  return protocolClass?.returnOnError ? [returned] : [];
};

async function verdicts(effects: Fault['effects'], only: string) {
  const { cases } = await runSuite(plant(profile, { effects }), suite, { only: [only] });
  return cases.map(({ verdict }) => verdict);
}

test.each([
  'traffic/reaches-active-asp',
  'traffic/broadcast-correlation-id',
  'traffic/loadshare-one-copy',
  'recovery/queue-delivered',
  'recovery/queue-after-expiry',
  'connectionless/class-0',
  'coupling/refused',
])('%s, run by itself, is skipped at a gateway that declines to relay', async (id) => {
  expect(await verdicts(declines, id)).toEqual(['skipped']);
});

test('a gateway that claims to relay and loses the traffic fails', async () => {
  expect(await verdicts(loses, 'traffic/reaches-active-asp')).toEqual(['fail']);
});
