# Debian's osmo-stp 1.6.0 as an M3UA gateway on this machine, which needs a kernel with SCTP.
# Each value below repeats one of osmo-stp.cfg.
#   sigspec doctor m3ua.yaml
#   sigspec run m3ua.yaml
name: osmo-stp
protocol: m3ua
role: sgp
transport: { kind: sctp, host: 127.0.0.1, port: 2905, localHost: 127.0.0.1 }
pointCode: 0.0.1
applicationServers:
  - routingContext: 10
    trafficMode: override
    pointCode: 0.1.0
    asps: [{ id: 1, localPort: 3001 }, { id: 2, localPort: 3002 }]
  - routingContext: 20
    trafficMode: loadshare
    pointCode: 0.2.0
    asps: [{ id: 3, localPort: 3003 }, { id: 4, localPort: 3004 }]
  - routingContext: 30
    trafficMode: broadcast
    pointCode: 0.3.0
    asps: [{ id: 5, localPort: 3005 }, { id: 6, localPort: 3006 }]
  - routingContext: 40
    trafficMode: override
    pointCode: 0.4.0
    asps: [{ id: 7, localPort: 3007 }]
  - routingContext: 50
    trafficMode: override
    pointCode: 0.5.0
    asps: [{ id: 8, localPort: 3008 }]
destinations:
  - { pointCode: 0.9.0, state: available }
features:
  relay: true # so one AS stands in for the SS7 side, and no `send` is needed
  registration: true
timers:
  recovery: 1s
# The console's `block` answers "Not supported yet", and it can neither send traffic nor show any.
actions:
  start: osmo-stp -c osmo-stp.cfg
  stop: ./ctl
  alive: ./ctl
  destination: ./ctl
