# The SUT of the examples in this folder.
name: example gateway
protocol: m3ua
role: sgp
transport: { kind: tcp, host: 127.0.0.1, port: 29051 }
applicationServers:
  - { routingContext: 1, trafficMode: override, asps: [{ id: 1 }, { id: 2 }] }
