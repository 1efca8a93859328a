// tshark reads what we encode. Its fields are held against the meaning we started from; our decoder plays no part.
//
// Where tshark 4.0 falls short of the RFCs, the expectation follows it, and the test vectors hold the rest:
// - It shows only the first integer of an M2UA Interface Identifier list (RFC 3331, 3.3.2.7).
// - It reads an M2UA or M3UA INFO String as ASCII, not UTF-8, and ends any INFO String at a null.
// - In a SUA Routing Key it files the parts of a Source Address under `destination`.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { SocketAddress } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { messageArbitrary } from '../../generators/arbitraries.js';
import { fullMessages, minimalMessage } from '../../generators/samples.js';
import { encode, messageSpec, tables, type Message, type ProtocolName, type Table } from '../../harness/codec/index.js';
import { toHex } from '../../harness/support/bytes.js';
import { valuesOf } from '../codec/support.js';

/** tshark's field for a value, or its fields by member. `@` stands for `source` or `destination`. */
type Names = Record<string, string | Record<string, string>>;

const PAYLOAD = 'data.data';
const COMMON: Names = {
  infoString: 'info_string',
  diagnostic: 'diagnostic_information',
  heartbeatData: 'heartbeat_data',
  trafficMode: 'traffic_mode_type',
  errorCode: 'error_code',
  status: { type: 'status_type', information: 'status_info' },
  aspId: 'asp_identifier',
  correlationId: 'correlation_identifier',
  registrationStatus: 'registration_status',
  deregistrationStatus: 'deregistration_status',
};
const ADDRESS = { routingIndicator: '@.routing_indicator', gt: '@.gt_bit', pc: '@.pc_bit', ssnBit: '@.ssn_bit' };
const label = (name: string) => ({ start: `${name}_start`, end: `${name}_end`, value: `${name}_value` });

const NAMES: Record<ProtocolName, Names> = {
  m2ua: {
    ...COMMON,
    interfaceId: 'interface_identifier_int',
    interfaceText: 'interface_identifier_text',
    interfaceRange: { start: 'interface_identifier_start', stop: 'interface_identifier_stop' },
    data: PAYLOAD,
    ttcData: { li: 'data_2_li', rest: PAYLOAD },
    state: 'state',
    event: 'event',
    congestionStatus: 'congestion_status',
    discardStatus: 'discard_status',
    action: 'action',
    sequence: 'sequence_number',
    retrievalResult: 'retrieval_result',
    localKeyId: 'local_lk_identifier',
    sdtId: 'sdt_identifier',
    sdlId: 'sdl_identifier',
  },
  m3ua: {
    ...COMMON,
    routingContext: 'routing_context',
    networkAppearance: 'network_appearance',
    affectedPointCode: { mask: 'affected_point_code_mask', pointCode: 'affected_point_code_pc' },
    userCause: { cause: 'unavailability_cause', user: 'user_identity' },
    congestionLevel: 'congestion_level',
    concernedDestination: 'concerned_dpc',
    localKeyId: 'local_rk_identifier',
    destinationPointCode: { mask: 'dpc_mask', pointCode: 'dpc_pc' },
    serviceIndicators: 'si',
    originatingPointCodes: { mask: 'opc_list_mask', pointCode: 'opc_list_pc' },
    protocolData: {
      ...Object.fromEntries(['opc', 'dpc', 'si', 'ni', 'mp', 'sls'].map((name) => [name, `protocol_data_${name}`])),
      data: PAYLOAD,
    },
  },
  sua: {
    ...COMMON,
    correlationId: 'correlation_id',
    routingContext: 'routing_context',
    networkAppearance: 'network_appearance',
    affectedPointCode: { mask: 'affected_point_code_mask', pointCode: 'affected_pointcode_dpc' },
    userCause: { cause: 'cause_user_cause', user: 'cause_user_user' },
    congestionLevel: 'congestion_level',
    localKeyId: 'local_routing_key_identifier',
    hopCount: 'ss7_hop_counter_counter',
    sourceAddress: ADDRESS,
    sourceAddresses: ADDRESS,
    destinationAddress: ADDRESS,
    destinationAddresses: ADDRESS,
    globalTitle: {
      gti: '@.gti',
      count: '@.global_title_number_of_digits',
      translationType: '@.global_title_translation_type',
      numberingPlan: '@.global_title_numbering_plan',
      natureOfAddress: '@.global_title_nature_of_address',
      digits: '@.global_title_digits',
    },
    pointCode: '@.point_code',
    ssn: '@.ssn',
    ipv4: '@.ipv4_address',
    ipv6: '@.ipv6_address',
    hostname: '@.hostname.name',
    sourceReference: 'source_reference_number',
    destinationReference: 'destination_reference_number',
    sccpCause: { type: 'sccp_cause_type', value: 'sccp_cause_value' },
    sequenceNumber: {
      received: 'sequence_number_receive_sequence_number',
      more: 'sequence_number_more_data_bit',
      sent: 'sequence_number_sent_sequence_number',
    },
    receiveSequenceNumber: 'receive_sequence_number_number',
    aspCapabilities: { protocolClasses: 'protocol_classes', interworking: 'asp_capabilities_interworking' },
    credit: 'credit',
    data: 'data',
    drnLabel: label('drn_label'),
    tidLabel: label('tid_label'),
    smi: 'smi_smi',
    importance: 'importance_importance',
    messagePriority: 'message_priority_priority',
    protocolClass: { returnOnError: 'protocol_class_return_on_error_bit', class: 'protocol_class_class' },
    sequenceControl: 'sequence_control_sequence_control',
    segmentation: {
      first: 'segmentation_first_bit',
      remaining: 'segmentation_number_of_remaining_segments',
      reference: 'segmentation_reference',
    },
  },
};

/** A value cut up and written as tshark does it. */
function asTshark(table: Table, key: string, value: unknown): unknown {
  const bytes = value as Uint8Array;
  if (key === 'infoString' && table.name !== 'sua')
    return Buffer.from(value as string)
      .toString('latin1')
      .replace(/[\x80-\xff]/g, '\ufffd');
  if (key === 'status') return { type: (value as number) >>> 16, information: (value as number) & 0xffff };
  if (key === 'ttcData') return { li: bytes[0], rest: bytes.subarray(1) };
  if (key === 'ipv4') return bytes.join('.');
  if (key === 'ipv6')
    return new SocketAddress({ family: 'ipv6', address: toHex(bytes).replace(/....(?!$)/g, '$&:') }).address;
  if (key === 'globalTitle') {
    const { digits } = value as { digits: string };
    return {
      ...(value as object),
      count: digits.length,
      digits: digits.replace(/[a-f]/g, (code) => `${parseInt(code, 16)}`),
    };
  }
  if (!/^(source|destination)Address/.test(key)) return value;
  const { addressIndicator: bits } = value as { addressIndicator: number };
  return { ...(value as object), gt: bits >> 2, pc: (bits >> 1) & 1, ssnBit: bits & 1 };
}

type Fields = Record<string, (string | number)[]>;

function expectedFields(table: Table, message: Message): Fields {
  const spec = messageSpec(table, message.type);
  const fields: Fields = {};
  const add = (name: string, value: unknown) => {
    if (name === PAYLOAD && (value as Uint8Array).length === 0) return;
    (fields[name === PAYLOAD ? name : `${table.name}.${name}`] ??= []).push(
      value instanceof Uint8Array ? toHex(value) : (value as number),
    );
  };
  add('version', 1);
  add('message_class', spec.messageClass);
  add('message_type', spec.messageType);
  add('message_length', encode(table, message).length);
  for (const { path, slot, value } of valuesOf(spec, message.params)) {
    const { key, layout } = slot.param;
    const names = NAMES[table.name][key];
    if (!names && layout.shape === 'group') continue;
    if (!names) throw new Error(`No tshark field is named for ${key}`);
    if (key === 'interfaceId' && path.length === 1 && !slot.split && fields['m2ua.interface_identifier_int']) continue;
    const partInKey = path[0] === 'routingKey' && layout.shape !== 'group';
    const side = partInKey || path.some((step) => step.startsWith('destinationAddress')) ? 'destination' : 'source';
    const shown = asTshark(table, key, value);
    if (typeof names === 'string') add(names.replace('@', side), shown);
    else
      for (const [member, name] of Object.entries(names))
        add(name.replace('@', side), (shown as Record<string, unknown>)[member]);
  }
  return fields;
}

const folder = mkdtempSync(join(tmpdir(), 'sigspec-tshark-'));
afterAll(() => rmSync(folder, { recursive: true }));

function dissect(table: Table, packets: Uint8Array[], fields: string[]): Record<string, string[]>[] {
  const [dump, capture] = [join(folder, 'dump.txt'), join(folder, 'messages.pcap')];
  const run = (command: string, args: string[]) =>
    execFileSync(command, args, { encoding: 'utf8', stdio: 'pipe', maxBuffer: 2 ** 28 });
  writeFileSync(dump, packets.map((bytes) => `000000${toHex(bytes).replace(/../g, ' $&')}\n`).join(''));
  run('text2pcap', ['-S', `${table.port},${table.port},${table.ppid}`, dump, capture]);
  const protocols = ['frame', 'eth', 'ethertype', 'ip', 'sctp', table.name, 'data'];
  const off = run('tshark', ['-G', 'protocols'])
    .trim()
    .split('\n')
    .map((line) => line.split('\t')[2]!)
    .filter((name) => !protocols.includes(name));
  const json = run('tshark', [
    '-r',
    capture,
    '-T',
    'json',
    ...off.flatMap((name) => ['--disable-protocol', name]),
    ...fields.flatMap((name) => ['-e', name]),
  ]);
  return JSON.parse(json).map((packet: { _source: { layers: object } }) => packet._source.layers);
}

const COMPLAINTS = ['_ws.malformed', '_ws.expert.message'];

describe.each(Object.values(tables))('tshark reads $name', (table) => {
  const messages = table.messages.flatMap(({ type }) => [
    minimalMessage(table, type),
    ...fullMessages(table, type),
    ...fc.sample(
      messageArbitrary(table, type).filter(({ params }) => !params.infoString?.includes('\0')),
      { seed: 3868, numRuns: 40 },
    ),
  ]);
  const expected = messages.map((message) => expectedFields(table, message));
  const names = [...new Set(expected.flatMap(Object.keys)), ...COMPLAINTS];
  let seen: Record<string, string[]>[];
  beforeAll(() => {
    seen = dissect(
      table,
      messages.map((message) => encode(table, message)),
      names,
    );
  });

  it.each(table.messages)('$type to the same values, and none malformed', ({ type }) => {
    expect(seen).toHaveLength(messages.length);
    messages.forEach((message, index) => {
      if (message.type !== type) return;
      const wanted = expected[index]!;
      const got = Object.entries(seen[index]!).map(([name, values]) => [
        name,
        values.map((value) =>
          typeof wanted[name]?.[0] === 'number' ? Number(value) : value === '<MISSING>' ? '' : value,
        ),
      ]);
      expect.soft(Object.fromEntries(got), toHex(encode(table, message))).toEqual(wanted);
    });
  });

  it('and would call a broken message malformed', () => {
    const broken = encode(table, { type: 'ASPUP', params: { aspId: 1 } }).subarray(0, 14);
    expect(dissect(table, [broken], COMPLAINTS)[0]).toHaveProperty(['_ws.malformed']);
  });
});
