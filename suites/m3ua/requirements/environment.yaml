# Statements about what lies behind a node, or about the protocol's own future.

routing-key-in-one-cluster:
  text: A Routing Key belongs to one AS, and does not reach beyond one Signalling Point Management Cluster.
  level: must
  roles: [sgp, ipsp]
  section: 1.2 p8.2
  unobservable: It is a rule for provisioning, which no message shows.

tcp-may-carry-m3ua:
  text: TCP may take the place of SCTP where its functions are not needed.
  level: may
  section: 1.3.1 p9.9 keyword
  unobservable: The profile names the transport, and the cases run over either.

narrowband-limit-kept:
  text: Towards an SS7 network that cannot carry more, a gateway keeps to 272 octets of signalling information.
  level: must
  roles: [sgp]
  section: 1.3.2.1 p10.7
  unobservable: It shows only on the SS7 side, whose limit is a matter of provisioning.

one-side-is-the-client:
  text: One end of an association is set up as its client, by default the ASP, so that no second association arises.
  level: should
  section: 1.4.8 p19.11 keyword
  unobservable: It is a rule for provisioning. The profile says which end connects.

client-and-server-supported:
  text: An SGP and an ASP can each be the client or the server.
  level: should
  roles: [sgp, asp]
  section: 1.4.8 p19.11
  unobservable: A run sees one configuration.

sgps-of-one-sg-agree:
  text: The SGPs of one SG share the states of routes, ASes and ASPs, and have the same key for an AS. They may reroute traffic among themselves.
  level: should
  roles: [sgp]
  section: 1.4.1 p13.2 keyword
  unobservable: It binds several SGPs together, and a run sees one.

provisioned-keys-unique:
  text: Each SS7 message matches one Routing Key at most, a default key aside.
  level: should
  roles: [sgp, ipsp]
  section: 1.4.2.2 p15.2 keyword
  unobservable: It is a rule for provisioning. Keys that are registered have a requirement of their own.

unmatched-traffic-default:
  text: Traffic that matches no Routing Key may go to a default AS, or be dropped.
  level: may
  roles: [sgp, ipsp]
  section: 1.4.2.4 p16.2 keyword
  unobservable: The treatment is left to the implementation, so every outcome is right.

mtp3-management-interworking:
  text: A gateway terminates the management messages of MTP3, and turns them into M3UA messages.
  level: must
  roles: [sgp]
  section: 1.4.3.2 p17.8 keyword
  unobservable: The SS7 side is not seen. The SSNM messages that result have requirements of their own.

transfer-controlled-on-congestion:
  text: A gateway may send Transfer Controlled into the SS7 network when the IP network or an ASP is congested.
  level: may
  roles: [sgp]
  section: 1.4.6 p19.4 keyword
  unobservable: It shows only on the SS7 side.

concerned-destination-from-asp-only:
  text: The Concerned Destination of an SCON is used only from an ASP to a gateway, which addresses its Transfer Controlled with it.
  level: must
  roles: [sgp]
  section: 3.4.4 p42.4
  unobservable: Its use shows only on the SS7 side, and section 3 lets any message carry a parameter that is not used.

congestion-level-only-where-defined:
  text: An SCON has no Congestion Indications where the network has no congestion levels.
  level: must
  roles: [sgp]
  section: 3.4.4 p42.6
  unobservable: Nothing on the association shows which congestion method the network uses.

key-for-all-networks-stands-alone:
  text: A key that has no Network Appearance and applies to every network is the only one registered on its association.
  level: must
  roles: [asp, ipsp]
  section: 3.6.1 p53.2 keyword
  unobservable: A key without a Network Appearance may as well be for the only network, and no message tells the two apart.

asps-coordinate-n:
  text: The ASPs of an n+k AS agree on how many are active, and send traffic only once n are.
  level: should
  roles: [asp, ipsp]
  section: 4.3.4.3 p85.2
  unobservable: It binds several ASPs together, and a run sees one.

nif-isolation-takes-asps-down:
  text: A gateway that loses its nodal interworking function sends its ASPs ASP Down Ack, and refuses ASP Up for management reasons.
  level: should
  roles: [sgp]
  section: 4.7 p97.3
  unobservable: It is a guideline about a function inside the gateway, whose failure a test cannot cause. Both messages are accepted at any time.

nif-failure-deactivates-asps:
  text: A gateway that can no longer serve an AS sends its ASPs ASP Inactive Ack, and refuses ASP Active for management reasons.
  level: should
  roles: [sgp]
  section: 4.7 p97.4
  unobservable: It is a guideline about a function inside the gateway, whose failure a test cannot cause. Both messages are accepted at any time.

failover-keeps-stable-calls:
  text: The failure of one signalling process does not lose stable calls or transactions.
  level: should
  section: A.1 p121.2
  unobservable: It is a property of the application above M3UA.
