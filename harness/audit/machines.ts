import { tables, type ProtocolName } from '../codec/index.js';
import type { Profile, Role } from '../profile/profile.js';
import { createMachine, type Machine } from '../reference/machine.js';
import { PATIENCE_MS } from './limits.js';

/** A profile that says nothing, so that every peer is a stranger. It is written out to spare loading the schema. */
export function bareProfile(protocol: ProtocolName, role: Role): Profile {
  const { port } = tables[protocol];
  return {
    name: 'capture',
    protocol,
    role,
    transport: { kind: 'sctp', stack: 'auto', hosts: [], port, localHosts: [], listen: false, udpPort: 0 },
    lab: false,
    pointCodeFormat: 'itu',
    networkIndicator: 0,
    applicationServers: [{ interfaceIds: [], minActive: 1, asps: [{}] }],
    destinations: [],
    // A gateway without registration says so with an Error, and an Error for a valid request is never held against it.
    features: role === 'sgp' ? { registration: true } : {},
    registration: { unsupported: [], keys: [] },
    // The oracle runs no timer on a capture.
    timers: { recovery: 0, ack: 0, beat: 0, audit: 0, ias: 0, iar: 0 },
    patience: { reply: PATIENCE_MS, silence: 0, connect: 0, action: 0, tolerance: 0, longest: 0, alignment: 0 },
    actions: {},
  };
}

const machines = new Map<string, Machine>();

/** The reference for a node about which only the protocol and the role are known. */
export function bareMachine(protocol: ProtocolName, role: Role): Machine {
  const machine = machines.get(protocol + role) ?? createMachine(bareProfile(protocol, role));
  machines.set(protocol + role, machine);
  return machine;
}
