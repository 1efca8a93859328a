// Every case of a profile as a vitest test: npx vitest run gateway.test.js
import { builtInSuite, extendSuite, inProcessSut } from 'sigspec';
import { describeProfile } from 'sigspec/vitest';
import { purposes, requirements } from './purposes.js';

describeProfile(new URL('gateway.yaml', import.meta.url), {
  suite: extendSuite(builtInSuite, { purposes, requirements }),
  // The reference stands in for your gateway. Leave this out to test the address in the profile.
  sut: inProcessSut,
});
