// The forms of an address: RFC 3868, section 3.10.2.
import { SOURCE_HAS_POINT_CODE } from '../../harness/reference/sua/addresses.js';
import { readyForTraffic } from '../common/asp-steps.js';
import { expectTraffic, proveTraffic, trafficDue } from '../common/traffic-steps.js';
import {
  AddressIndicator,
  purpose,
  RoutingIndicator,
  type Address,
  type GlobalTitle,
  type Params,
  type Purpose,
} from '../kit.js';
import { addressesOf, byTitle, checkDemands, expectNotRefused, provenFarSide, TITLE, towardsSut } from './steps.js';

const { Ssn } = AddressIndicator;

/** Makes an address of some form out of one that routes on SSN and point code. */
type Form = (plain: Address) => Address;

function title(parts: Partial<GlobalTitle>): Form {
  return (plain) => ({ ...byTitle(plain), globalTitle: { ...TITLE, ...parts } });
}

/** The name and the IP addresses are those of the loopback interface, in case the SUT acts on them. */
function host(routingIndicator: number, parts: Partial<Address>): Form {
  return ({ ssn }) => ({ routingIndicator, addressIndicator: Ssn, ssn, ...parts });
}

const ODD = TITLE.digits.slice(0, -1);
const FORMS: Record<string, [what: string, ...forms: Form[]]> = {
  'title-gti-1': [
    'a global title with only a nature of address, of even and of odd length',
    title({ gti: 1 }),
    title({ gti: 1, digits: ODD }),
  ],
  'title-gti-2': [
    'a global title with only a translation type',
    title({ gti: 2, translationType: 10, numberingPlan: 0, natureOfAddress: 0 }),
  ],
  'title-gti-3': [
    'a global title with a translation type and a numbering plan, of even and of odd length',
    title({ gti: 3, natureOfAddress: 0 }),
    title({ gti: 3, natureOfAddress: 0, digits: ODD }),
  ],
  'title-gti-4': ['an international global title, of even and of odd length', title({}), title({ digits: ODD })],
  'title-alone': [
    'a global title with no point code, and with an SSN of 0 or none',
    (plain) => ({
      ...byTitle(plain),
      addressIndicator: AddressIndicator.GlobalTitle | Ssn,
      pointCode: undefined,
      ssn: 0,
    }),
    () => ({
      routingIndicator: RoutingIndicator.GlobalTitle,
      addressIndicator: AddressIndicator.GlobalTitle,
      globalTitle: TITLE,
    }),
  ],
  'ssn-and-point-code': [
    'SSN and point code, with a global title beside them, or with the point code marked as not for SCCP',
    (plain) => ({ ...byTitle(plain), routingIndicator: RoutingIndicator.SsnAndPointCode }),
    (plain) => ({ ...plain, addressIndicator: Ssn }),
  ],
  hostname: ['a host name', host(RoutingIndicator.Hostname, { hostname: 'localhost' })],
  ipv4: ['SSN and IPv4 address', host(RoutingIndicator.SsnAndIpAddress, { ipv4: Uint8Array.of(127, 0, 0, 1) })],
  ipv6: [
    'SSN and IPv6 address',
    host(RoutingIndicator.SsnAndIpAddress, { ipv6: Uint8Array.of(...new Uint8Array(15), 1) }),
  ],
};

export const addresses: Purpose[] = [
  ...Object.entries(FORMS).map(([name, [what, ...forms]]) =>
    purpose({
      id: `addresses/${name}`,
      summary: `A CLDT whose addresses are ${what} is not refused for its form. It need not be deliverable.`,
      covers: ['address-forms-valid'],
      async run(context) {
        const { sourceAddress, destinationAddress } = addressesOf(towardsSut(context));
        const inForm = (form: Form): Params => ({
          sourceAddress: form(sourceAddress),
          destinationAddress: form(destinationAddress),
        });
        await expectNotRefused(context, forms.map(inForm));
      },
    }),
  ),
  purpose({
    id: 'addresses/source-has-point-code',
    summary: "A gateway's CLDT has the point code in its Source Address, even if the sender left it out.",
    covers: ['source-address-has-point-code'],
    needs: { traffic: true },
    async run(context) {
      const asp = await context.peers.active();
      const far = await provenFarSide(context, asp);
      const sent = await far.send();
      checkDemands(context, await expectTraffic(context, asp, sent, trafficDue(context)), [SOURCE_HAS_POINT_CODE]);
      if (!far.peer) return;
      const sourceAddress = { ...addressesOf(sent).sourceAddress, addressIndicator: Ssn, pointCode: undefined };
      const { match } = context.sendTraffic(far.peer, { to: context.server.index }, { sourceAddress });
      const relayed = await asp.maybe('CLDT', match);
      if (relayed) checkDemands(context, relayed, [SOURCE_HAS_POINT_CODE]);
    },
  }),
  purpose({
    id: 'addresses/destination-has-point-code',
    summary: "An ASP's CLDT for a subsystem of an SS7 node has the point code in its Destination Address.",
    covers: ['destination-address-has-point-code'],
    needs: { traffic: true },
    async run(context) {
      const gateway = await readyForTraffic(context);
      const observed = await proveTraffic(context, gateway);
      const { routingIndicator, pointCode } = observed.params.destinationAddress ?? {};
      if (routingIndicator !== RoutingIndicator.SsnAndPointCode)
        context.skip('The ASP routed its CLDT on something else than SSN and point code');
      context.check(
        pointCode !== undefined,
        'The Destination Address routes on SSN and point code, and has no point code',
        { observed },
      );
    },
  }),
];
