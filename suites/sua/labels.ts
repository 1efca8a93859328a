// TID and DRN Labels: RFC 3868, sections 4.7.2.1 and 4.7.3.
import { tcapContinue } from '../../harness/reference/sua/tcap.js';
import { ask, expectTakenOrRefused, proveRequest, readyToVary, rehearse } from '../common/controls.js';
import {
  ErrorCode,
  purpose,
  type Context,
  type Label,
  type Needs,
  type Params,
  type Peer,
  type Purpose,
} from '../kit.js';
import { Connection } from './connection.js';
import { couple, release } from './coupling.js';
import { provenFarSide, relay } from './steps.js';

const NEEDS: Needs = { features: { labels: true }, trafficMode: 'loadshare' };
const WITH_CONNECTIONS: Needs = { ...NEEDS, features: { labels: true, class2: true }, asps: 2, relay: true };
const KINDS = { tid: ['tidLabel', 31], drn: ['drnLabel', 23] } as const;
/** Every valid label is in one place, in case the gateway remembers it from case to case. */
const PLACE = { start: 23, end: 16 };

function labelsOf(value: number): Params {
  return { tidLabel: { ...PLACE, value }, drnLabel: { ...PLACE, value } };
}

function turnedRound({ sourceAddress, destinationAddress }: Params): Params {
  return { sourceAddress: destinationAddress, destinationAddress: sourceAddress };
}

/** The next ASP of the AS, active under its labels. */
async function labelled({ peers }: Context, value: number): Promise<Peer> {
  const asp = await peers.inactive();
  asp.send('ASPAC', labelsOf(value));
  await asp.expect('ASPAC_ACK', undefined, { because: 'plausible-labels-accepted' });
  return asp;
}

function bothLabelled(context: Context): Promise<[Peer, Peer]> {
  return context.exchange.setup(async () => [await labelled(context, 1), await labelled(context, 2)]);
}

/** What is wrong with a label, the label for a field whose last bit is given, and whether another ASP is active. */
const FLAWS: Record<string, [what: string, label: (lastBit: number) => Partial<Label>, second?: true]> = {
  'out-of-range': ['starts beyond its last bit', (lastBit) => ({ start: lastBit + 1, end: lastBit - 6 })],
  reversed: ['ends above its start', () => ({ start: 16, end: 23 })],
  'too-long': ['is 17 bits long', () => ({ end: 7 })],
  'other-start': ['starts elsewhere than that of another ASP', () => ({ start: 22 }), true],
  'other-end': ['ends elsewhere than that of another ASP', () => ({ end: 17 }), true],
  duplicate: ['has the value of another ASP', () => ({ value: 1 }), true],
};

export const labels: Purpose[] = [
  purpose({
    id: 'labels/answered',
    summary: 'An ASP Active with both labels is acknowledged. A gateway that does not claim them may send an Error.',
    covers: ['plausible-labels-accepted'],
    needs: { trafficMode: 'loadshare' },
    async run(context) {
      const asp = await readyToVary(context, 'ASPAC');
      if (context.profile.features.labels) return void (await ask(asp, 'ASPAC', { params: labelsOf(1) }));
      asp.send('ASPAC', labelsOf(1));
      await expectTakenOrRefused(context, asp, 'ASPAC_ACK', { whenTaken: 'plausible-labels-accepted' });
    },
  }),
  purpose({
    id: 'labels/distinct-accepted',
    summary: 'Two ASPs with labels of their own, in one place, are both activated.',
    covers: ['plausible-labels-accepted'],
    needs: { ...NEEDS, asps: 2 },
    async run(context) {
      await proveRequest(context, 'ASPAC');
      for (const value of [1, 2]) await labelled(context, value);
    },
  }),
  ...Object.entries(KINDS).flatMap(([kind, [key, lastBit]]) =>
    Object.entries(FLAWS).map(([name, [what, flawed, second]]) =>
      purpose({
        id: `labels/${kind}-${name}`,
        summary: `An ASP Active whose ${kind.toUpperCase()} Label ${what} draws Invalid Loadsharing Label.`,
        covers: ['implausible-label-refused'],
        needs: { ...NEEDS, asps: second ? 2 : 1 },
        async run(context) {
          const plausible = (): Promise<Peer> => labelled(context, 1);
          await (second ? context.exchange.setup(plausible) : rehearse(context, plausible));
          const asp = await context.peers.inactive();
          asp.send('ASPAC', { ...labelsOf(2), [key]: { ...PLACE, value: 2, ...flawed(lastBit) } });
          const alsoInvalid = name === 'out-of-range' ? [ErrorCode.InvalidParameterValue] : [];
          await asp.expectError([ErrorCode.InvalidLoadsharingLabel, ...alsoInvalid]);
        },
      }),
    ),
  ),
  purpose({
    id: 'labels/routing-by-tid',
    summary: 'A TCAP Continue goes to the ASP whose label is in its destination TID, whatever its Sequence Control.',
    covers: ['tid-label-selects-asp'],
    symptoms: ['loadshare-selects-one-asp'],
    needs: { ...NEEDS, asps: 2, traffic: true },
    async run(context) {
      const asps = await bothLabelled(context);
      const far = await provenFarSide(context, ...asps);
      for (const [index, asp] of asps.entries()) {
        for (const sls of [0, 1]) {
          const { match } = await far.send({ sls, data: tcapContinue(sls, ((index + 1) << PLACE.end) + sls) });
          await asp.expect('CLDT', match);
        }
      }
    },
  }),
  purpose({
    id: 'labels/routing-by-drn',
    summary: 'The messages of a connection go to the ASP whose label is in their destination reference.',
    covers: ['drn-label-selects-asp'],
    needs: WITH_CONNECTIONS,
    async run(context) {
      const asps = await bothLabelled(context);
      const { sender, addresses } = await relay(context, ...asps);
      for (const [index, asp] of asps.entries()) {
        const caller = new Connection(context, asp, 2, ((index + 1) << PLACE.end) + 1);
        const called = new Connection(context, sender);
        await couple(caller, called, turnedRound(addresses));
        await caller.expect('CODT', { data: called.sendData() });
        await release(called, caller);
      }
    },
  }),
  purpose({
    id: 'labels/drn-of-inactive-asp',
    summary: 'Data for the label of an ASP that has gone inactive is not given to the other ASP.',
    covers: ['drn-label-selects-asp'],
    needs: WITH_CONNECTIONS,
    async run(context) {
      const [leaver, stayer] = await bothLabelled(context);
      const { sender, addresses } = await relay(context, leaver, stayer);
      const called = new Connection(context, sender);
      const caller = new Connection(context, leaver, 2, (1 << PLACE.end) + 2);
      await context.exchange.setup(async () => {
        await couple(caller, called, turnedRound(addresses));
        await caller.expect('CODT', { data: called.sendData() });
      });
      await context.peers.deactivate(leaver);
      // An inactive ASP cannot release it.
      caller.theirs = undefined;
      await stayer.expectNone('CODT', { data: called.sendData() });
    },
  }),
];
