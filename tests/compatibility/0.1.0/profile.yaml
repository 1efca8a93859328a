# A sigspec profile: it describes the system under test (SUT).
# Only protocol, role and transport are required. docs/profiles.md has every key.
version: 1
name: My M3UA SGP                 # what reports call the SUT
protocol: m3ua                    # m2ua, m3ua or sua
role: sgp                         # the SUT's role: sgp, asp or ipsp
# lab: true                       # allows fuzzing off loopback; never on live signalling

transport:
  # The kinds are
  #   sctp      the kernel's SCTP where it has one, else userland over raw IP (needs root)
  #   sctp-udp  SCTP over UDP (RFC 6951), with no privilege
  #   tcp       with no privilege, and no streams to judge
  kind: sctp
  host: 127.0.0.1                 # the SUT's address; a list for multi-homing
  port: 2905                      # where the SUT listens
  # localHost: 127.0.0.1          # sigspec's address
  # listen: true                  # if the SUT connects to sigspec
  # udpPort: 9899                 # for sctp-udp

pointCodeFormat: itu              # itu (3-8-3) or ansi (8-8-8)
pointCode: 0.0.1                  # the SUT's own

# The Application Servers that the SUT is provisioned with. sigspec plays their ASPs.
# A case that needs a traffic mode or more ASPs than stand here is skipped.
applicationServers:
  - routingContext: 10            # leave it out if none was coordinated
    trafficMode: override         # override, loadshare or broadcast
    pointCode: 0.1.0              # traffic for this point code goes to this AS
    asps: [{ id: 1 }, { id: 2 }]  # each has an id, a localPort or both
  - routingContext: 20
    trafficMode: loadshare
    pointCode: 0.2.0
    asps: [{ id: 3 }, { id: 4 }]
  - routingContext: 30
    trafficMode: broadcast
    pointCode: 0.3.0
    asps: [{ id: 5 }, { id: 6 }]

# What the SUT claims. The cases about an option run only if it is claimed.
features:
  registration: false             # dynamic registration of routing keys
  # relay: true                   # it routes traffic between its ASes
  # heartbeat: true               # it sends a heartbeat every timers.beat

# The SUT's provisioned timers.
timers:
  recovery: 2s                    # T(r)
  ack: 2s                         # T(ack)
  beat: 30s                       # T(beat)

# How long sigspec waits.
patience:
  reply: 2s                       # for an answer
  silence: 300ms                  # to be sure that none comes

# Shell commands that make the SUT act, run in this file's folder.
# actions:
#   start: ./sut.sh start
#   stop: ./sut.sh stop
