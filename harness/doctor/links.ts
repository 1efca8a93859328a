// Whether an M2UA gateway's link comes into service, and if not, why.
import { header } from '../reference/m2ua/maup.js';
import { about, alignLink } from '../tester/links.js';
import type { Examination, Member } from './examination.js';
import { listText, scopePath } from './keys.js';

export async function checkLink(examination: Examination, member: Member): Promise<void> {
  const { chart, config, profile } = examination;
  const { keys = [] } = config.topology.servers[member.server] ?? {};
  const [key] = keys;
  if (key === undefined || profile.features.liveLink === false) return;
  await examination.visit(async (visit) => {
    const peer = await visit.peers.active(member);
    if (await alignLink(visit.exchange, peer, key)) return chart.confirmed.push(`link ${key} comes into service`);
    if (keys.length > 1) {
      await visit.ask(peer, 'ASPAC', header(key));
      peer.send('ESTABLISH_REQ', header(key));
      if (await peer.maybe('ESTABLISH_CFM', about(key), profile.patience.alignment))
        return chart.differ(
          scopePath(profile, member.server),
          `lists ${listText(keys)}, and the SUT serves link ${key} only after an ASP Active that names it alone. List one, to test the rest`,
        );
    }
    chart.differ(
      ['features', 'liveLink'],
      `is not false, and link ${key} did not come into service within patience.alignment`,
    );
  });
}
