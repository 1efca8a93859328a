# Statements about what lies behind a node, or about the protocol's own future.

routing-key-in-one-network:
  text: Routing keys exclude each other, and none spans several network appearances.
  level: must
  roles: [sgp, ipsp]
  section: 1.2.2
  unobservable: It is a rule for provisioning, which no message shows.

sccp-management-interworking:
  text: A gateway turns SCCP management on the SS7 side into SNM messages and back, and may pass an ASP's congestion on.
  level: should
  roles: [sgp]
  section: 1.4.5
  unobservable: The SS7 side is not seen. The SNM messages that result have requirements of their own.

congestion-indicated-to-user:
  text: An ASP or IPSP tells its users of local congestion and of congestion in the IP network.
  level: must
  roles: [asp, ipsp]
  section: 1.5.6
  unobservable: How congestion is detected is left to the implementation, so a test cannot cause it.

response-returns-to-its-sgp:
  text: An ASP sends a response to the SGP that the message came from, under the same Routing Context.
  level: must
  roles: [asp]
  section: 1.5.2
  unobservable: Only the ASP's user knows which message responds to which.

network-appearance-error-names-value:
  text: A Network Appearance that is not configured draws an Error "Invalid Network Appearance" that carries the value.
  level: must
  roles: [sgp]
  section: 3.9.12
  unobservable: An ASP sends one only in a Routing Key, and 4.4.1 answers that with a Registration Result instead.

diagnostic-information-is-free:
  text: Diagnostic Information may hold anything that bears on the error, such as the start of the message or its Traffic Mode Type.
  level: may
  section: 3.9.7
  unobservable: The parameter is optional, and any content is allowed.

asp-identifier-where-address-is-dynamic:
  text: A Notify carries an ASP Identifier where the gateway cannot tell its ASPs by address and port.
  level: must
  roles: [sgp, ipsp]
  section: 3.7.2
  unobservable: How a gateway tells its ASPs apart is a matter of provisioning, and the RFC does not say whose identifier is meant.

hop-counter-starts-at-maximum:
  text: The node that originates a message sets its SS7 Hop Counter to the maximum, which is 15 or less.
  level: must
  section: 1.5.3
  unobservable: The maximum is the network's choice. The range is judged in every message.

address-indicator-shapes-sccp-address:
  text: The Address Indicator says which parts of an address go into the SCCP message, or came out of it.
  level: must
  roles: [sgp]
  section: 3.10.2.2
  unobservable: It shows only in the SCCP message on the SS7 side.

addresses-share-ip-version:
  text: A source and a destination that are both IP addresses are of the same IP version.
  level: should
  section: 3.10.2.6
  unobservable: The addresses are those that the node's user gives it.

priority-included-where-used:
  text: Message Priority is included in networks that have it, such as ANSI ones, and is 0xFF where the user gave none.
  level: must
  section: 3.10.20
  unobservable: Neither the network's use of priorities nor the user's request shows on the association.

sequence-control-groups-messages:
  text: The messages of a group have one Sequence Control, chosen so that groups spread over the SLS values.
  level: must
  section: 3.10.22
  unobservable: Only the node's user knows which messages form a group.

layer-management-primitives:
  text: The requests of layer management about associations and status are carried out and confirmed, and it is told of each change of state.
  level: must
  section: 4.2
  unobservable: It happens at the boundary to layer management, which no peer sees.

management-sent-in-sequence:
  text: Messages other than traffic, SNM and heartbeats are given to SCTP for ordered delivery.
  level: should
  section: 4.2.1
  unobservable: The transports do not report the unordered flag.

newer-node-supports-older-versions:
  text: A node of a newer version also supports the versions of its peers.
  level: should
  section: 4.3.4.1.1
  unobservable: There is only one version.

loadsharing-asps-interchangeable:
  text: Each ASP of a loadshare AS can process any message of that AS.
  level: must
  roles: [asp, ipsp]
  section: 4.3.4.3
  unobservable: It is a property of the application above SUA.

snm-stream-and-order:
  text: Reports on destinations are sent, and processed, in sequence.
  level: must
  roles: [sgp, asp]
  section: 4.5.1
  unobservable: The order of events on the SS7 side is not seen, and 4.1.1 contradicts this section about the stream.

mtp3-restart-reported:
  text: A gateway that is cut off from SS7 reports its destinations as unavailable, also when audited, until MTP3 has restarted.
  level: should
  roles: [sgp]
  section: 4.6
  unobservable: On the association a restart looks like the loss and return of destinations, which have requirements of their own.

dialogues-stay-with-their-asp:
  text: Without labels, a gateway still keeps a transaction or a connection with one ASP, unless the ASPs share their state.
  level: must
  roles: [sgp]
  section: 4.7.2
  unobservable: Whether the ASPs share state is a matter of provisioning, which no message shows.

asp-labels-unique:
  text: The ASPs of an AS that uses labels each give a label of their own, at one position, and the same to every gateway.
  level: must
  roles: [asp]
  section: 4.7.2.1
  unobservable: It binds several ASPs together, and a run sees one.

security-considerations-apply:
  text: The security considerations for SIGTRAN protocols, in RFC 3788, apply.
  level: must
  section: 6
  unobservable: IPsec and TLS lie below the adaptation layer, and their use is a matter of deployment.

registered-port-recommended:
  text: An SGP listens on port 14001, or on one that is configured.
  level: may
  roles: [sgp]
  section: 7.2
  unobservable: Any port is allowed, and the profile names it.

extensions-registered-and-documented:
  text: New classes, types and parameters are assigned by IANA, are documented in full, and do not harm the working of the protocol.
  level: must
  section: 7.3
  unobservable: It binds the authors of extensions, and not an implementation.
