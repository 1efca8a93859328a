// As much of ITU TCAP as routing by TID Label needs.

const END = 0x64;
const CONTINUE = 0x65;
const ORIGINATING_TID = 0x48;
const DESTINATION_TID = 0x49;
const TID_OCTETS = 4;

/** The four-octet destination TID of a short Continue or End. */
export function destinationTid(data: Uint8Array): number | undefined {
  const [type, length, first, firstLength = 0] = data;
  if (length !== data.length - 2 || length > 0x7f) return undefined;
  const at = type === END ? 2 : type === CONTINUE && first === ORIGINATING_TID ? 4 + firstLength : -1;
  if (data[at] !== DESTINATION_TID || data[at + 1] !== TID_OCTETS || at + 2 + TID_OCTETS > data.length)
    return undefined;
  return Buffer.from(data).readUInt32BE(at + 2);
}

/** A Continue with no components. */
export function tcapContinue(originating: number, destination: number): Uint8Array {
  const message = Buffer.from([CONTINUE, 12, ORIGINATING_TID, 4, 0, 0, 0, 0, DESTINATION_TID, 4, 0, 0, 0, 0]);
  message.writeUInt32BE(originating, 4);
  message.writeUInt32BE(destination, 10);
  return message;
}
