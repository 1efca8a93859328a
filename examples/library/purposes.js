// Test purposes of one's own: sigspec run gateway.yaml --purposes purposes.js --only acme
import { purpose } from 'sigspec';

/** @type {import('sigspec').OwnRequirement[]} */
export const requirements = [
  {
    id: 'acme-prompt-heartbeat',
    text: 'A gateway in our network answers a Heartbeat within 500 ms.',
    level: 'must',
    section: '4.3.4.6',
    roles: ['sgp'],
  },
];

export const purposes = [
  purpose({
    id: 'acme/prompt-heartbeat',
    summary: 'A Heartbeat is answered within 500 ms.',
    covers: ['acme-prompt-heartbeat'],
    async run({ peers }) {
      const asp = await peers.inactive();
      asp.send('BEAT');
      await asp.expect('BEAT_ACK', {}, { within: 500 });
    },
  }),
  purpose({
    id: 'acme/flapping-asp',
    summary: 'An ASP that goes up and down ten times is acknowledged each time.',
    covers: ['asp-up-acknowledged', 'asp-down-acknowledged'],
    roles: ['sgp'],
    async run({ peers }) {
      const asp = await peers.down();
      for (let round = 0; round < 10; round++) {
        asp.send('ASPUP');
        await asp.expect('ASPUP_ACK');
        asp.send('ASPDN');
        await asp.expect('ASPDN_ACK', {}, { because: 'asp-down-acknowledged' });
      }
    },
  }),
];
