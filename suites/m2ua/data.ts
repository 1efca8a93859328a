// Data and Data Acknowledge, in both roles: sections 3.3.1.1 and 3.3.1.2.
import { NARROWBAND_PDU } from '../../harness/reference/m2ua/maup.js';
import type { Config } from '../../harness/reference/step.js';
import { trafficBetween } from '../../harness/tester/far-side.js';
import { expectTakenOrRefused, inWords } from '../common/controls.js';
import { VERSION_2 } from '../common/steps.js';
import { expectOnlyAt, expectTraffic, proveTraffic, trafficDue } from '../common/traffic-steps.js';
import { ErrorCode, purpose, toHex, type Context, type Peer, type Purpose } from '../kit.js';
import { A_LINK, A_LIVE_LINK, activeLink, LinkUnderTest, TWO_LINKS } from './steps.js';

/** An active association whose first link is in service, if it can be brought there. */
async function ready(context: Context): Promise<{ peer: Peer; aligned: boolean; link: LinkUnderTest }> {
  const link = await activeLink(context);
  const { asp: peer } = link;
  if (context.profile.role === 'sgp') return { peer, link, aligned: await link.align() };
  // Towards an ASP, it is the SUT that asks for the link, and sigspec confirms at once.
  return context.exchange.setup(async () => {
    let asked = await peer.maybe('ESTABLISH_REQ', link.own);
    if (!asked && context.exchange.sut.actions.has('link')) {
      await context.act('link', { interfaceId: link.key, request: 'establish' });
      asked = await peer.maybe('ESTABLISH_REQ', link.own, context.profile.patience.reply);
    }
    return { peer, link, aligned: asked !== undefined };
  });
}

/** Waits for a Data Acknowledge. Only a link that is not in service is ground for an Error instead. */
async function expectAck(context: Context, { peer, aligned, link }: Awaited<ReturnType<typeof ready>>): Promise<void> {
  const because = 'data-ack-sent';
  if (aligned) return void (await peer.expect('DATA_ACK', {}, { because }));
  const answer = await expectTakenOrRefused(context, peer, 'DATA_ACK', { whenTaken: because, whenSilent: because });
  if (answer.type === 'DATA_ACK') return;
  if (context.profile.role === 'sgp') link.notAligned();
  const refusal = `the ASP answered Data on a link that it had not established with ${inWords(context, answer)}`;
  context.skip(
    context.exchange.sut.actions.has('link')
      ? `actions.link drew no Establish Request, and ${refusal}`
      : `Needs actions.link, since ${refusal}`,
  );
}

/** A link on which plain Data with a Correlation Id has been acknowledged. */
async function acknowledging(context: Context): ReturnType<typeof ready> {
  const link = await ready(context);
  await context.exchange.setup(() => {
    context.sendTraffic(link.peer, {}, { correlationId: 7 });
    return expectAck(context, link);
  });
  return link;
}

/** Another AS that has links, and an ASP that is in no other. */
function otherServer({ topology }: Config, server: number): number | undefined {
  const index = topology.servers.findIndex(({ keys, minActive }, each) => {
    const asp = topology.asps.find(({ servers, blocked }) => servers.includes(each) && !blocked);
    return each !== server && keys.length > 0 && minActive === 1 && asp?.servers.length === 1;
  });
  return index < 0 ? undefined : index;
}

const ACK = ['data-ack-sent', 'data-ack-echoes-id', 'maup-names-its-link'] as const;

export const data: Purpose[] = [
  purpose({
    id: 'data/acknowledged',
    summary: 'Each Data with a Correlation Id, 0 and the highest among them, draws a Data Acknowledge with that id.',
    covers: ACK,
    needs: A_LINK,
    async run(context) {
      const link = await ready(context);
      for (const correlationId of [0x0102_0304, 0, 0xffff_ffff]) {
        context.sendTraffic(link.peer, {}, { correlationId });
        await expectAck(context, link);
      }
    },
  }),
  purpose({
    id: 'data/longest-acknowledged',
    summary: 'The longest MSU of a narrowband link is acknowledged like any other.',
    covers: ACK,
    needs: A_LINK,
    async run(context) {
      const link = await acknowledging(context);
      const extra = NARROWBAND_PDU - trafficBetween(context.config, undefined, undefined).data.length;
      context.sendTraffic(link.peer, { extra }, { correlationId: 1 });
      await expectAck(context, link);
    },
  }),
  purpose({
    id: 'data/not-acknowledged',
    summary: 'Data without a Correlation Id draws no Data Acknowledge, also after Data that had one.',
    covers: ['data-ack-only-for-correlation-id'],
    needs: A_LINK,
    async run(context) {
      const { peer } = await acknowledging(context);
      context.sendTraffic(peer);
      await peer.expectNone('DATA_ACK');
    },
  }),
  purpose({
    id: 'data/other-form',
    summary:
      'Protocol Data in the form that the SUT does not use, TTC or plain, does not stop its own form being taken.',
    covers: ACK,
    needs: A_LINK,
    async run(context) {
      const link = await acknowledging(context);
      const { data: pdu } = trafficBetween(context.config, undefined, undefined);
      const other = context.profile.features.ttc ? { data: pdu } : { ttcData: Uint8Array.of(pdu.length, ...pdu) };
      link.peer.send('DATA', other);
      await link.peer.maybe('ERR');
      context.sendTraffic(link.peer, {}, { correlationId: 2 });
      await expectAck(context, link);
    },
  }),
  purpose({
    id: 'data/ttc-sent',
    summary: 'A node of the TTC variant sends its MSUs as TTC Protocol Data, behind a Length Indicator octet.',
    covers: ['ttc-data-begins-with-li', 'pdu-within-mtp3-limit'],
    needs: { keys: true, traffic: true, features: { ttc: true } },
    async run(context) {
      const { peer } = await ready(context);
      const observed = await proveTraffic(context, peer);
      context.check(observed.params.ttcData !== undefined, 'The MSU was sent as plain Protocol Data', { observed });
    },
  }),
  purpose({
    id: 'data/reaches-user',
    summary: 'The MSU of a Data message is passed on unchanged: by a gateway to the link, by an ASP to MTP3.',
    covers: ['data-reaches-user'],
    needs: { ...A_LIVE_LINK, actions: ['delivered'] },
    async run(context) {
      const { peer, aligned, link } = await ready(context);
      if (!aligned && context.profile.role === 'sgp') link.notAligned();
      await context.expectDelivery('data', { data: toHex(context.sendTraffic(peer).data) });
    },
  }),
  purpose({
    id: 'data/names-its-link',
    summary: 'An MSU from the second link of an AS reaches the ASP under the identifier of that link.',
    covers: ['traffic-names-its-as', 'pdu-within-mtp3-limit'],
    roles: ['sgp'],
    needs: { ...TWO_LINKS, actions: ['send'] },
    async run(context) {
      const link = await activeLink(context, context.server.keys[1]);
      if (context.profile.features.liveLink !== false) await link.inService();
      const sent = trafficBetween(context.config, undefined, context.server.index);
      await context.act('send', { interfaceId: link.key, data: toHex(sent.data) });
      const observed = await expectTraffic(context, link.asp, sent, trafficDue(context));
      context.check(link.own(observed), 'The Data does not carry the Interface Identifier of its link', { observed });
    },
  }),
  purpose({
    id: 'data/selects-its-as',
    summary: 'An MSU from a link of one AS does not reach the active ASP of another.',
    covers: ['traffic-follows-routing-key'],
    needs: {
      keys: true,
      traffic: true,
      unless: ({ index }, config) =>
        config.profile.transport.listen || otherServer(config, index) === undefined
          ? 'Needs a second AS in applicationServers, with an ASP of its own'
          : undefined,
    },
    async run(context) {
      const asp = await context.peers.active();
      const other = await context.peers.active({ server: otherServer(context.config, context.server.index) });
      await expectOnlyAt(context, asp, other, await (await context.farSide()).send());
    },
  }),
  purpose({
    id: 'data/diagnostic',
    summary: 'The Diagnostic Information of an Error about long Data, if there is any, holds its first 40 octets.',
    covers: ['error-diagnostic-quotes-message', 'version-error-diagnostic'],
    roles: ['sgp'],
    needs: A_LINK,
    async run({ peers, sendTraffic, unknownKey }) {
      const asp = await peers.active();
      sendTraffic(asp, { extra: 100 }, unknownKey.params);
      await asp.expectError(ErrorCode.InvalidInterfaceIdentifier, { because: 'error-invalid-key' });
      sendTraffic(asp, { extra: 100 }, {}, VERSION_2);
      await asp.expectError(ErrorCode.InvalidVersion, { because: 'error-invalid-version' });
    },
  }),
];
