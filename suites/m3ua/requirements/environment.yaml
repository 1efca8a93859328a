# Statements about what lies behind a node, or about the protocol's own future.
routing-key-in-one-cluster:
  text: A Routing Key belongs to one AS, and does not reach beyond one Signalling Point Management Cluster.
  level: must
  roles: [sgp, ipsp]
  section: 1.2
  unobservable: It is a rule for provisioning, which no message shows.
tcp-may-carry-m3ua:
  text: TCP may take the place of SCTP where its functions are not needed.
  level: may
  section: 1.3.1
  unobservable: The profile names the transport, and the cases run over either.
narrowband-limit-kept:
  text: Towards an SS7 network that cannot carry more, a gateway keeps to 272 octets of signalling information.
  level: must
  roles: [sgp]
  section: 1.3.2.1
  unobservable: It shows only on the SS7 side, whose limit is a matter of provisioning.
one-side-is-the-client:
  text: One end of an association is set up as its client, by default the ASP, so that no second association arises.
  level: should
  section: 1.4.8
  unobservable: It is a rule for provisioning. The profile says which end connects.
client-and-server-supported:
  text: An SGP and an ASP can each be the client or the server.
  level: should
  roles: [sgp, asp]
  section: 1.4.8
  unobservable: A run sees one configuration.
sgps-of-one-sg-agree:
  text: The SGPs of one SG share the states of routes, ASes and ASPs, and have the same key for an AS. They may reroute traffic among themselves.
  level: should
  roles: [sgp]
  section: 1.4.1
  unobservable: It binds several SGPs together, and a run sees one.
provisioned-keys-unique:
  text: Each SS7 message matches one Routing Key at most, a default key aside.
  level: should
  roles: [sgp, ipsp]
  section: 1.4.2.2
  unobservable: It is a rule for provisioning. Keys that are registered have a requirement of their own.
unmatched-traffic-default:
  text: Traffic that matches no Routing Key may go to a default AS, or be dropped.
  level: may
  roles: [sgp, ipsp]
  section: 1.4.2.4
  unobservable: The treatment is left to the implementation, so every outcome is right.
mtp3-management-interworking:
  text: A gateway terminates the management messages of MTP3, and turns them into M3UA messages.
  level: must
  roles: [sgp]
  section: 1.4.3.2
  unobservable: The SS7 side is not seen. The SSNM messages that result have requirements of their own.
congestion-indicated-to-user:
  text: An ASP or IPSP tells its users of congestion in the IP network.
  level: must
  roles: [asp, ipsp]
  section: 1.4.6
  unobservable: How congestion is detected is left to the implementation, so a test cannot cause it.
transfer-controlled-on-congestion:
  text: A gateway may send Transfer Controlled into the SS7 network when the IP network or an ASP is congested.
  level: may
  roles: [sgp]
  section: 1.4.6
  unobservable: It shows only on the SS7 side.
fields-in-network-byte-order:
  text: Every field is sent with its most significant octet first.
  level: must
  section: 3.1
  unobservable: Another order shows as a wrong length, tag or value, and those have requirements of their own.
padding-at-most-three-octets:
  text: A parameter is padded with no more than three octets.
  level: must
  section: 3.2
  unobservable: Further zeros read as a parameter of length 0, and are reported as a wrong Parameter Length.
concerned-destination-from-asp-only:
  text: The Concerned Destination of an SCON is used only from an ASP to a gateway, which addresses its Transfer Controlled with it.
  level: must
  roles: [sgp]
  section: 3.4.4
  unobservable: Its use shows only on the SS7 side, and section 3 lets any message carry a parameter that is not used.
congestion-level-only-where-defined:
  text: An SCON has no Congestion Indications where the network has no congestion levels.
  level: must
  roles: [sgp]
  section: 3.4.4
  unobservable: Nothing on the association shows which congestion method the network uses.
key-for-all-networks-stands-alone:
  text: A key that has no Network Appearance and applies to every network is the only one registered on its association.
  level: must
  roles: [asp, ipsp]
  section: 3.6.1
  unobservable: A key without a Network Appearance may as well be for the only network, and no message tells the two apart.
modes-not-mixed:
  text: Override, loadshare and broadcast are not mixed within one Routing Context.
  level: should
  roles: [asp, ipsp]
  section: 3.7.1
  unobservable: It binds several ASPs together, and a run sees one. The refusal by a gateway has a requirement of its own.
layer-management-primitives:
  text: The requests of layer management about associations and status are carried out and confirmed, and it is told of each change of state.
  level: must
  section: 4.2
  unobservable: It happens at the boundary to layer management, which no peer sees.
management-sent-in-sequence:
  text: Messages other than DATA, SSNM and heartbeats are given to SCTP for ordered delivery.
  level: should
  section: 4.2.1
  unobservable: The transports do not report the unordered flag.
gateway-saves-asp-identifier:
  text: A gateway saves the ASP Identifier of an ASP Up.
  level: should
  roles: [sgp, ipsp]
  section: 4.3.4.1
  unobservable: It shows only in a Notify about that ASP, which has requirements of its own.
first-active-may-set-mode:
  text: Where no traffic mode is configured, the ASP Active that makes the AS active may set it.
  level: may
  roles: [sgp, ipsp]
  section: 4.3.4.3
  unobservable: A gateway may as well have a mode that the profile does not give, so every answer is right.
loadsharing-asps-interchangeable:
  text: Each ASP of a loadshare AS can process any message of that AS.
  level: must
  roles: [asp, ipsp]
  section: 4.3.4.3
  unobservable: It is a property of the application above M3UA.
asps-coordinate-n:
  text: The ASPs of an n+k AS agree on how many are active, and send traffic only once n are.
  level: should
  roles: [asp, ipsp]
  section: 4.3.4.3
  unobservable: It binds several ASPs together, and a run sees one.
reports-may-be-sequenced:
  text: DUNA, DAVA, SCON and DRST may be sent in sequence, and DUPU and DAUD without.
  level: may
  roles: [sgp, asp]
  section: 4.5.1
  unobservable: The transports do not report the unordered flag.
nif-isolation-takes-asps-down:
  text: A gateway that loses its nodal interworking function sends its ASPs ASP Down Ack, and refuses ASP Up for management reasons.
  level: should
  roles: [sgp]
  section: 4.7
  unobservable: It is a guideline about a function inside the gateway, whose failure a test cannot cause. Both messages are accepted at any time.
nif-failure-deactivates-asps:
  text: A gateway that can no longer serve an AS sends its ASPs ASP Inactive Ack, and refuses ASP Active for management reasons.
  level: should
  roles: [sgp]
  section: 4.7
  unobservable: It is a guideline about a function inside the gateway, whose failure a test cannot cause. Both messages are accepted at any time.
newer-node-supports-older-versions:
  text: A node of a newer version also supports the versions of its peers.
  level: should
  section: 4.8
  unobservable: There is only one version.
security-considerations-apply:
  text: The security considerations for SIGTRAN protocols, in RFC 3788, are followed.
  level: must
  section: 6
  unobservable: IPsec and TLS lie below the adaptation layer, and their use is a matter of deployment.
registered-port-recommended:
  text: An SGP listens on port 2905, or on one that is configured.
  level: may
  roles: [sgp]
  section: 7.2
  unobservable: Any port is allowed, and the profile names it.
extensions-registered-and-documented:
  text: New classes, types and parameters are assigned by IANA, are documented in full, and do not harm the working of the protocol.
  level: must
  section: 7.3
  unobservable: It binds the authors of extensions, and not an implementation.
failover-keeps-stable-calls:
  text: The failure of one signalling process does not lose stable calls or transactions.
  level: should
  section: A.1
  unobservable: It is a property of the application above M3UA.
