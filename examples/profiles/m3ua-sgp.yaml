# An M3UA signalling gateway, played by sigspec itself:
#
#   sigspec run m3ua-sgp.yaml
#
# To describe your own SUT, change the address, the configuration and the timers, and put your own
# commands under `actions`.
version: 1
name: example M3UA gateway
protocol: m3ua
role: sgp
transport:
  kind: sctp-udp # real SCTP streams, with no kernel support and no privileges
  host: 127.0.0.1
  port: 2905
  udpPort: 9901
pointCode: 0.0.1
applicationServers:
  - routingContext: 10
    trafficMode: override
    pointCode: 0.1.2
    asps: [{ id: 1 }, { id: 2 }]
  - routingContext: 20
    trafficMode: loadshare
    pointCode: 0.2.4
    asps: [{ id: 3 }, { id: 4 }]
  - routingContext: 30
    trafficMode: override
    pointCode: 0.3.6
    asps: [{ id: 5 }]
destinations: # beyond the gateway, in the SS7 network
  - { pointCode: 1.0.1, state: available }
  - { pointCode: 1.0.2, state: unavailable }
features:
  relay: true # it routes between its ASes, so one of them can stand in for the SS7 side
timers:
  recovery: 600ms # T(r)
patience:
  silence: 100ms # how long nothing must come, where nothing may
actions:
  # Starts the SUT, unless `sigspec serve` has this file already. sigspec ends what it started.
  start: sigspec act "$SIGSPEC_PROFILE" alive || sigspec serve "$SIGSPEC_PROFILE"
  # `sigspec act` finds the action's name and values in the SIGSPEC_* variables.
  block: &act sigspec act "$SIGSPEC_PROFILE" # lock an ASP out
  unblock: *act
  send: *act # traffic from the SS7 side
  destination: *act # a destination changes state
  delivered: *act # print what went to the SS7 side
