# An M3UA Application Server Process, played by sigspec itself:
#
#   sigspec run m3ua-asp.yaml
#
# To describe your own SUT, change the address, the configuration and the timers, and put your own
# commands under `actions`.
version: 1
name: example M3UA ASP
protocol: m3ua
role: asp # sigspec listens, and plays the gateway
transport:
  kind: sctp-udp # real SCTP streams, with no kernel support and no privileges
  host: 127.0.0.1
  localHost: 127.0.0.1 # where sigspec listens
  port: 2905
  udpPort: 9903
applicationServers:
  - routingContext: 10
    trafficMode: override
    pointCode: 0.1.2
    asps: [{ id: 1 }]
destinations: # what the ASP reaches through the gateway
  - { pointCode: 1.0.1 }
features:
  retransmission: true # it repeats a request that is not acknowledged
timers:
  ack: 600ms # T(ack)
patience:
  silence: 100ms # how long nothing must come, where nothing may
actions:
  # Starts the SUT, unless `sigspec serve` has this file already. sigspec ends what it started.
  start: sigspec act "$SIGSPEC_PROFILE" alive || sigspec serve "$SIGSPEC_PROFILE"
  # `sigspec act` finds the action's name and values in the SIGSPEC_* variables.
  up: &act sigspec act "$SIGSPEC_PROFILE" # layer management asks for a state
  down: *act
  active: *act
  inactive: *act
  send: *act # traffic from the ASP's user
  delivered: *act # print what the user was told
