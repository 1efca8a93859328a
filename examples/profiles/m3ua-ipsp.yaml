# An M3UA IP Server Process in the double exchange model, played by sigspec itself:
#
#   sigspec run m3ua-ipsp.yaml
#
# To describe your own SUT, change the address, the configuration and the timers, and put your own
# commands under `actions`.
version: 1
name: example M3UA IPSP
protocol: m3ua
role: ipsp # sigspec connects, and plays the peer IPSP
transport:
  kind: sctp-udp # real SCTP streams, with no kernel support and no privileges
  host: 127.0.0.1
  port: 2905
  udpPort: 9904
pointCode: 0.0.1
ownRoutingContext: 5 # what `sigspec serve` asks for its own traffic under
applicationServers: # those of sigspec's end
  - routingContext: 10
    trafficMode: override
    pointCode: 0.1.2
    asps: [{ id: 1 }]
features:
  doubleExchange: true # false for the single exchange
  retransmission: true # it repeats a request that is not acknowledged
timers:
  recovery: 3s # T(r); several `send` commands have to fit in it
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
  send: *act # traffic from the IPSP's user
  delivered: *act # print what the user was told
