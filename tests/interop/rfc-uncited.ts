// The paragraphs with a capital MUST, SHALL or SHOULD that no requirement of that level cites, in the RFC's order.
// Each has the id of the requirement that it repeats or is judged under, or the reason why it is left out.

const NO_DUTY = 'The word stands in a condition, and 4.3.4.4 makes that Notify a MAY.';
const SMOOTH_START = 'It gives way to the smooth start of 4.3.2: see traffic-waits-for-n-asps.';

export const UNCITED = {
  m2ua: {
    must: {
      'p11.2': 'data-only-to-active-asp',
      'p24.9': 'mandatory-parameters-present',
      'p35.3': 'heartbeat-acknowledged',
      'p38.3': 'integer-identifiers-supported',
      'p72.3': NO_DUTY,
      'p87.5': 'm2ua-extensions-documented',
      'p87.9': 'm2ua-extensions-documented',
      'p87.10': 'm2ua-extensions-documented',
    },
    should: {
      'p67.6': 'The next sentence lets an ASP Active go without any Interface Identifier.',
      'p71.6': 'pending-queues-traffic',
      'p85.5': 'm2ua-security-needs-met',
      'p85.11': 'm2ua-security-needs-met',
    },
  },
  m3ua: {
    must: {
      'p33.7': 'layout-is-the-rfcs',
      'p49.3': 'heartbeat-acknowledged',
      'p54.8': 'mandatory-parameters-present',
      'p55.3': 'registration-answered',
      'p57.9': 'mandatory-parameters-present',
      'p65.4': 'error-unsupported-has-diagnostic',
      'p70.8': 'traffic-not-on-stream-0',
      'p81.2': 'Sections 4.3 and 5.6.2 make the second ASP Up optional.',
      'p83.6': 'asp-active-without-keys-answered',
      'p86.6': 'asp-inactive-acknowledged',
      'p115.5': 'extensions-registered-and-documented',
      'p115.9': 'extensions-registered-and-documented',
      'p115.10': 'extensions-registered-and-documented',
    },
    should: {
      'p12.1': 'one-side-is-the-client',
      'p18.9': SMOOTH_START,
      'p20.1': 'one-side-is-the-client',
      'p20.2': 'one-side-is-the-client',
      'p58.3': 'result-in-one-response',
      'p83.5': 'asp-active-without-keys-answered',
      'p85.1': SMOOTH_START,
      'p85.4': SMOOTH_START,
      'p85.5': SMOOTH_START,
      'p88.3': 'pending-queues-traffic',
    },
  },
  sua: {
    must: {
      'p52.2': 'heartbeat-acknowledged',
      'p77.3': 'spare-bits-ignored',
      'p88.7': 'parameter-values-valid',
      'p108.7': NO_DUTY,
      'p120.1': 'It stands in an example, so ipsp-that-connects-starts only warns.',
      'p122.5': 'extensions-registered-and-documented',
      'p122.8': 'extensions-registered-and-documented',
      'p122.12': 'extensions-registered-and-documented',
      'p122.13': 'extensions-registered-and-documented',
    },
    should: {
      'p79.4': 'reserved-bits-zero',
      'p90.8': 'reserved-bits-zero',
      'p108.1': 'pending-queues-traffic',
      'p112.10': 'Section 4.1.1 puts the same messages on stream 0.',
    },
  },
};
