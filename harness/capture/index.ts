export type * from './capture.js';
export { CaptureParser } from './parser.js';
export { readCapture } from './read.js';
export { traceToPcapng } from './write-pcapng.js';
