# The M3UA ASP that osmo-stp-asp.cfg sets up.
version: 1
name: osmo-stp 1.6.0 (M3UA ASP)
protocol: m3ua
role: asp
transport:
  kind: sctp
  host: 192.0.2.2
  port: 2905
  localHost: 192.0.2.1
applicationServers:
  - routingContext: 10
    trafficMode: override
    pointCode: 0.1.2
features:
  retransmission: true
patience:
  reply: 1s
  silence: 200ms
actions:
  # By itself it connects again only after 5 s.
  start: bash restart-asp.sh
