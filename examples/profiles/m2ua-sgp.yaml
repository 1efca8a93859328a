# An M2UA signalling gateway with simulated SS7 links, played by sigspec itself:
#
#   sigspec run m2ua-sgp.yaml
#
# To describe your own SUT, change the address, the configuration and the timers, and put your own
# commands under `actions`.
version: 1
name: example M2UA gateway
protocol: m2ua
role: sgp
transport:
  kind: sctp-udp # real SCTP streams, with no kernel support and no privileges
  host: 127.0.0.1
  port: 2904
  udpPort: 9902
applicationServers:
  - interfaceIds: [1, 2]
    trafficMode: override
    asps: [{ id: 1 }, { id: 2 }]
  - interfaceIds: [3]
    trafficMode: loadshare
    asps: [{ id: 3 }, { id: 4 }]
features:
  congestionLevels: true
timers:
  recovery: 3s # T(r); several `send` commands have to fit in it
patience:
  silence: 100ms # how long nothing must come, where nothing may
actions:
  # Starts the SUT, unless `sigspec serve` has this file already. sigspec ends what it started.
  start: sigspec act "$SIGSPEC_PROFILE" alive || sigspec serve "$SIGSPEC_PROFILE"
  # `sigspec act` finds the action's name and values in the SIGSPEC_* variables.
  block: &act sigspec act "$SIGSPEC_PROFILE" # lock an ASP out
  unblock: *act
  send: *act # an MSU arrives on a link
  link: *act # a link fails, congests or has a processor outage
  delivered: *act # print what was passed to MTP2
