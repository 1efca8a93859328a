# The SUA ASP that osmo-stp-asp.cfg sets up.
version: 1
name: osmo-stp 1.6.0 (SUA ASP)
protocol: sua
role: asp
transport:
  kind: sctp
  host: 192.0.2.2
  port: 14001
  localHost: 192.0.2.1
applicationServers:
  - routingContext: 110
    trafficMode: override
    pointCode: 0.13.6
features:
  retransmission: true
patience:
  reply: 1s
  silence: 200ms
actions:
  # By itself it connects again only after 5 s.
  start: bash restart-asp.sh
