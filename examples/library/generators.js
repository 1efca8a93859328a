// A property test over valid messages of every type. Put your own parser in the place of `decode`.
import fc from 'fast-check';
import { decode, encode, messageArbitrary, sua } from 'sigspec';

const property = fc.property(messageArbitrary(sua), (message) => {
  const { type, defects } = decode(sua, encode(sua, message));
  return type === message.type && defects.length === 0;
});
const { failed, numRuns } = fc.check(property, { seed: 1, numRuns: 200 });
console.log(failed ? 'A valid message was refused' : `${numRuns} valid messages were accepted`);
