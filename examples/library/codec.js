// Writes a message, reads it back, and reads a damaged one.
import { decode, encode, m3ua, summarizeBytes, toFrame, TrafficMode, writeFrame } from 'sigspec';

const bytes = encode(m3ua, { type: 'ASPAC', params: { trafficMode: TrafficMode.override, routingContext: [7] } });
console.log(Buffer.from(bytes).toString('hex'));
console.log(summarizeBytes(m3ua, bytes));

// A frame is the wire format, in which any field can be given a wrong value.
const frame = toFrame(m3ua, { type: 'ASPUP', params: { aspId: 1 } });
for (const tlv of frame.tlvs) tlv.length = 200;
for (const { kind, offset } of decode(m3ua, writeFrame(frame)).defects) console.log(`${kind} at octet ${offset}`);
